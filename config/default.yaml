# yaml-language-server: $schema=schema.json
#
# What we would defend today: every stage's own defaults, which `alisio reference settings` lists.
# This file is read first on each run, and --config and --set go on top of it. Settings are keyed by
# node, as in
#
# extremes:
#   return_periods: [10, 50]
# report:
#   language: es

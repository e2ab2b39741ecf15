# What we would defend today: every stage's own defaults. This file is read first on each run, and
# --config and --set go on top of it. Settings are keyed by node, as in
#
# extremes:
#   return_periods: [10, 50]

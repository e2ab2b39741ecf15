# Malagón De La Ossa (2020) as published: no quality control but the 2.5 sd trim of daily means.
qc:
  procedure: none
means:
  exclude_airports: true
extremes:
  methods: [malagon2020]
  recommend: malagon2020

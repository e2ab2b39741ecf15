months: Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec
page.synthetic: "Synthetic data: this page was made from invented records. Do not use its figures."
network.title: Wind across the network
station.status: "Status: {status}. Valid days: {days}."
column.code: Code
column.name: Station
column.valid_days: Valid days
column.mean: Mean speed (m/s)
column.status: Status
column.reason: Reason
status.analysed: Analysed
status.short: Short record
status.suspect: Suspect
status.excluded: Excluded
status.failed: Failed
axis.date: Date
axis.speed: Speed (m/s)
axis.days: Days
axis.period: Return period (years)
chart.series: Daily mean speed
chart.histogram: Histogram of daily means
chart.levels: Return levels of maxima
law.wei: Weibull
law.ray: Rayleigh
law.ln3: Lognormal
law.gum: Gumbel
law.gev: GEV
law.exp: Exponential

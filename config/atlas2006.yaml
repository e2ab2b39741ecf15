# IDEAM and UPME (2006), annex 3: months are filled by seasonal ARIMA only, and Weibull laws are
# fitted by regression, to each calendar month's means as well as to the hours.
fill_months:
  methods: [sarima]
distributions:
  frequencies_by_month: true
  weibull:
    methods: [regression]

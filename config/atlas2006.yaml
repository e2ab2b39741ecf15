# IDEAM and UPME (2006), annex 3: months are filled by seasonal ARIMA only.
fill_months:
  methods: [sarima]

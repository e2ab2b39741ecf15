months: ene feb mar abr may jun jul ago sep oct nov dic
page.synthetic: "Datos sintéticos: esta página se hizo con registros inventados. No use sus cifras."
network.title: El viento en la red
station.status: "Estado: {status}. Días válidos: {days}."
column.code: Código
column.name: Estación
column.valid_days: Días válidos
column.mean: Velocidad media (m/s)
column.status: Estado
column.reason: Motivo
status.analysed: Analizada
status.short: Registro corto
status.suspect: Dudosa
status.excluded: Excluida
status.failed: Con error
axis.date: Fecha
axis.speed: Velocidad (m/s)
axis.days: Días
axis.period: Periodo de retorno (años)
chart.series: Velocidad media diaria
chart.histogram: Histograma de las medias diarias
chart.levels: Niveles de retorno de los máximos
law.wei: Weibull
law.ray: Rayleigh
law.ln3: Lognormal
law.gum: Gumbel
law.gev: GEV
law.exp: Exponencial

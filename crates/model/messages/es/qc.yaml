# Notas de la etapa qc.
qc_breakpoint: "La velocidad media cambia en {month}, de {before} a {after} m/s. Revise si el sensor fue trasladado o reemplazado, o si quedó resguardado."
qc_trend: "La velocidad media tiene una tendencia de {slope} m/s por año. Puede deberse a un rodamiento gastado o a árboles que crecen, además del clima."

# Notas de las etapas describe y extremes.
summary_few_days: "Algunos estadísticos requieren al menos cuatro días."
summary_constant: "Todos los días tienen la misma velocidad, por lo que algunos estadísticos no existen."
summary_calm_day: "La media y la desviación geométricas no existen, porque un día tiene velocidad 0."
extremes_too_few: "La muestra tiene menos de cinco valores."
extremes_constant: "Todos los valores de la muestra son iguales."
extremes_infeasible: "La muestra es muy corta o tiene demasiados empates: ninguna distribución tiene sus L-momentos."
extremes_out_of_range: "Esta distribución no puede tomar la forma de la muestra."

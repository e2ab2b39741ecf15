# Notas de la etapa extremes.

# Notas de la etapa gapfill.

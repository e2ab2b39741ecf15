# Notas de la etapa distributions.

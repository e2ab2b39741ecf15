# Notas de la etapa qc.

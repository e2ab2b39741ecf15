# Notas de la etapa ingest.

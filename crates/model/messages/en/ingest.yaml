# Notes of the ingest stage.

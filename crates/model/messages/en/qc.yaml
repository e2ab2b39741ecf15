# Notes of the qc stage.

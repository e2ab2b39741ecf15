# Notes of the gapfill stage.

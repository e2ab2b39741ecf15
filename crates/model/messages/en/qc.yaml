# Notes of the qc stage.
qc_breakpoint: "The mean speed shifts in {month}, from {before} to {after} m/s. Check whether the sensor was moved, replaced or sheltered."
qc_trend: "The mean speed has a trend of {slope} m/s a year. A worn bearing or growing trees can cause that, as well as the climate."

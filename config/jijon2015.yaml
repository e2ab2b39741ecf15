# Jijón and others (2015): the mast rules as printed, with equation 1 corrected; multiple
# regression; and speeds under 1 m/s set to 0.
qc:
  procedure: jijon2015
  range: { max_speed: 35.5556 } # 128 km/h; the paper's abstract says 50 m/s
fill_heights:
  method: multiple
  calm_below: 1.0

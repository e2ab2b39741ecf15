//! Laws of extremes: likelihood fits, priors and pooling.

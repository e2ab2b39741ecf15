//! Distributions of speed, the wind climate and power density.

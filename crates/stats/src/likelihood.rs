//! Laws of positive values, fitted by maximum likelihood.

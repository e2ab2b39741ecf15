//! Estimators of the two-parameter Weibull law.

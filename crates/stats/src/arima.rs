//! Seasonal ARIMA with regressors and missing values.

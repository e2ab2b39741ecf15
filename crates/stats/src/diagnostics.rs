//! Tests on residuals.

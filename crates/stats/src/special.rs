//! Special functions, in forms that are defined on the whole real line.

use std::f64::consts::SQRT_2;

use statrs::function::{erf, gamma};

use crate::optimize;

/// The standard normal distribution function.
pub fn normal_cdf(z: f64) -> f64 {
    0.5 * erf::erfc(-z / SQRT_2)
}

/// The inverse of [`normal_cdf`].
pub fn normal_quantile(p: f64) -> f64 {
    -SQRT_2 * erf::erfc_inv(2.0 * p)
}

/// Beyond this shape the series converge slowly, and the cube root of the variable is normal to
/// better than 1e-7 (Wilson and Hilferty, 1931).
const NEARLY_NORMAL: f64 = 1e5;

/// The distribution function of a gamma law of unit scale; NaN unless `shape` is positive.
pub fn gamma_cdf(shape: f64, x: f64) -> f64 {
    if x <= 0.0 || x == f64::INFINITY {
        f64::from(x > 0.0)
    } else if shape > NEARLY_NORMAL {
        normal_cdf(((x / shape).cbrt() - 1.0 + 1.0 / (9.0 * shape)) * 3.0 * shape.sqrt())
    } else {
        gamma::checked_gamma_lr(shape, x).unwrap_or(f64::NAN)
    }
}

/// The inverse of [`gamma_cdf`].
pub fn gamma_quantile(shape: f64, p: f64) -> f64 {
    if p.is_nan() || p >= 1.0 {
        return p * f64::INFINITY;
    }
    // Newton's steps from Wilson and Hilferty's value nearly always do, at a tenth of the cost.
    let mut x = shape
        * (1.0 - 1.0 / (9.0 * shape) + normal_quantile(p.max(0.0)) / (3.0 * shape.sqrt())).powi(3);
    let log_gamma = gamma::ln_gamma(shape);
    for _ in 0..6 {
        if x <= 0.0 || !x.is_finite() {
            break;
        } else if shape > NEARLY_NORMAL {
            return x;
        }
        let step = (gamma_cdf(shape, x) - p) / ((shape - 1.0) * x.ln() - x - log_gamma).exp();
        x -= step;
        if step.abs() < 1e-7 * x.min(x.sqrt()) {
            return x;
        }
    }
    let far = shape + 10.0 * shape.sqrt() + 40.0;
    optimize::root(|x| gamma_cdf(shape, x) - p, 0.0, far, 1e-14).unwrap_or(f64::NAN)
}

/// The polynomial with these coefficients, constant term first.
pub(crate) fn polynomial(coefficients: &[f64], z: f64) -> f64 {
    coefficients.iter().rev().fold(0.0, |sum, coefficient| sum * z + coefficient)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn quantiles_match_the_tables() {
        assert!((normal_quantile(0.975) - 1.959_963_984_540_054).abs() < 1e-9);
        assert!((normal_cdf(-1.0) - 0.158_655_253_931_457).abs() < 1e-9);
        // Half of the 95 % point of χ² with 10 degrees of freedom.
        assert!((gamma_quantile(5.0, 0.95) - 18.307_038_053_275_146 / 2.0).abs() < 1e-9);
    }

    #[test]
    fn the_gamma_function_is_continuous_where_its_method_changes() {
        let x = NEARLY_NORMAL + 300.0;
        assert!((gamma_cdf(NEARLY_NORMAL, x) - gamma_cdf(NEARLY_NORMAL + 1e-6, x)).abs() < 1e-6);
        assert_eq!((gamma_cdf(2.0, -1.0), gamma_cdf(2.0, f64::INFINITY)), (0.0, 1.0));
    }
}

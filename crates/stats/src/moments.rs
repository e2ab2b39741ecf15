//! Means, spreads and shapes of a sample.

/// The arithmetic mean; none of an empty sample.
pub fn mean(values: &[f64]) -> Option<f64> {
    // Summing from the first value makes the mean of equal values exact, and their variance 0.
    let first = *values.first()?;
    Some(first + values.iter().map(|value| value - first).sum::<f64>() / values.len() as f64)
}

/// The mean of the `power`th powers of the deviations from the mean.
fn central(values: &[f64], power: i32) -> Option<f64> {
    let mean = mean(values)?;
    Some(values.iter().map(|value| (value - mean).powi(power)).sum::<f64>() / values.len() as f64)
}

/// The variance with divisor n − 1; none of fewer than two values.
pub fn variance(values: &[f64]) -> Option<f64> {
    let n = values.len() as f64;
    central(values, 2).filter(|_| n > 1.0).map(|second| second * n / (n - 1.0))
}

/// The standard deviation with divisor n − 1; none of fewer than two values.
pub fn sd(values: &[f64]) -> Option<f64> {
    variance(values).map(f64::sqrt)
}

/// Skewness corrected for sample size; none of fewer than three values, or if all are equal.
pub fn skew(values: &[f64]) -> Option<f64> {
    let n = values.len() as f64;
    let second = central(values, 2).filter(|&second| second > 0.0 && n > 2.0)?;
    Some((n * (n - 1.0)).sqrt() / (n - 2.0) * central(values, 3)? / second.powf(1.5))
}

/// Excess kurtosis corrected for sample size; none of fewer than four values, or if all are equal.
pub fn kurtosis(values: &[f64]) -> Option<f64> {
    let n = values.len() as f64;
    let second = central(values, 2).filter(|&second| second > 0.0 && n > 3.0)?;
    let ratio = central(values, 4)? / (second * second);
    Some((n - 1.0) / ((n - 2.0) * (n - 3.0)) * ((n + 1.0) * ratio - 3.0 * (n - 1.0)))
}

/// The covariance with divisor n − 1; none of fewer than two pairs, or if the lengths differ.
pub fn covariance(x: &[f64], y: &[f64]) -> Option<f64> {
    if x.len() != y.len() || x.len() < 2 {
        return None;
    }
    let (mean_x, mean_y) = (mean(x)?, mean(y)?);
    let products = x.iter().zip(y).map(|(x, y)| (x - mean_x) * (y - mean_y));
    Some(products.sum::<f64>() / (x.len() - 1) as f64)
}

/// Pearson's correlation; none where [`covariance`] is, or if either sample is constant.
pub fn correlation(x: &[f64], y: &[f64]) -> Option<f64> {
    let spread = Some(sd(x)? * sd(y)?).filter(|&spread| spread > 0.0)?;
    Some((covariance(x, y)? / spread).clamp(-1.0, 1.0))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn moments_match_scipy() {
        let x = [2.0, 8.0, 0.0, 4.0, 1.0, 9.0, 9.0, 0.0];
        assert_eq!(mean(&x), Some(4.125));
        assert!((variance(&x).unwrap() - 15.839_285_714_285_714).abs() < 1e-12);
        assert!((skew(&x).unwrap() - 0.330_582_180_407_974_6).abs() < 1e-12);
        assert!((kurtosis(&x).unwrap() + 2.098_602_258_096_087).abs() < 1e-12);
        let r = correlation(&[1.0, 2.0, 3.0, 4.0, 5.0], &[10.0, 9.0, 2.5, 6.0, 4.0]).unwrap();
        assert!((r + 0.742_610_657_232_505_7).abs() < 1e-12);
    }

    #[test]
    fn a_constant_has_no_shape() {
        let x = [0.1; 7];
        assert_eq!((sd(&x), skew(&x), kurtosis(&x)), (Some(0.0), None, None));
        assert_eq!((correlation(&x, &x), mean(&[]), variance(&[1.0])), (None, None, None));
    }
}

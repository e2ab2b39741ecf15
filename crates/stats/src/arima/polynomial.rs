//! Polynomials in the lag operator, constant term first.

use crate::diagnostics::extend_autoregression;

pub(super) fn multiply(a: &[f64], b: &[f64]) -> Vec<f64> {
    let mut product = vec![0.0; a.len() + b.len() - 1];
    for (shift, a) in a.iter().enumerate() {
        product[shift..].iter_mut().zip(b).for_each(|(sum, b)| *sum += a * b);
    }
    product
}

/// The lags and weights of the recursion x(t) = Σ weight·x(t − lag) that a polynomial sets to 0.
pub(super) fn recursion(polynomial: &[f64]) -> Vec<(usize, f64)> {
    let terms = polynomial.iter().enumerate().skip(1);
    terms.filter(|(_, c)| **c != 0.0).map(|(lag, c)| (lag, -c)).collect()
}

/// Divides a sequence by the polynomial of a [`recursion`], with zeros before its start.
pub(super) fn divide(sequence: &mut [f64], recursion: &[(usize, f64)]) {
    for t in 0..sequence.len() {
        for &(lag, weight) in recursion.iter().take_while(|(lag, _)| *lag <= t) {
            sequence[t] += weight * sequence[t - lag];
        }
    }
}

/// The first `count` terms of one polynomial over another.
pub(super) fn ratio(above: &[f64], below: &[f64], count: usize) -> Vec<f64> {
    let mut terms = above.to_vec();
    terms.resize(count, 0.0);
    divide(&mut terms, &recursion(below));
    terms
}

/// The autoregression with these partial autocorrelations.
pub(super) fn from_partials(partials: impl Iterator<Item = f64>) -> Vec<f64> {
    let mut coefficients = Vec::new();
    partials.for_each(|partial| extend_autoregression(&mut coefficients, partial));
    coefficients
}

/// The partial autocorrelations of an autoregression; none unless it is stationary.
pub(super) fn partials(mut coefficients: Vec<f64>) -> Option<Vec<f64>> {
    for order in (0..coefficients.len()).rev() {
        let partial = Some(coefficients[order]).filter(|partial| partial.abs() < 1.0)?;
        let scale = 1.0 / (1.0 - partial * partial);
        for low in 0..order.div_ceil(2) {
            let high = order - 1 - low;
            let (a, b) = (coefficients[low], coefficients[high]);
            coefficients[low] = (a + partial * b) * scale;
            coefficients[high] = (b + partial * a) * scale;
        }
    }
    Some(coefficients)
}

/// The first `count` autocovariances of an ARMA process with innovations of variance 1; none
/// unless it is stationary.
pub(super) fn autocovariances(ar: &[f64], ma: &[f64], count: usize) -> Option<Vec<f64>> {
    let partials = partials(ar[1..].iter().map(|c| -c).collect())?;
    // Those of the pure autoregression come from the Yule-Walker equation of each order in turn.
    let mut pure = Vec::with_capacity(count + ma.len());
    pure.push(1.0 / partials.iter().map(|r| 1.0 - r * r).product::<f64>());
    let mut coefficients = Vec::with_capacity(partials.len());
    for lag in 0..count + ma.len() - 1 {
        if let Some(&partial) = partials.get(lag) {
            extend_autoregression(&mut coefficients, partial);
        }
        pure.push(coefficients.iter().zip(pure.iter().rev()).map(|(c, gamma)| c * gamma).sum());
    }
    let mut mixed = vec![0.0; count];
    let terms = || ma.iter().enumerate().filter(|(_, c)| **c != 0.0);
    for (i, a) in terms() {
        for (j, b) in terms() {
            for (lag, gamma) in mixed.iter_mut().enumerate() {
                *gamma += a * b * pure[(lag + i).abs_diff(j)];
            }
        }
    }
    Some(mixed)
}

//! What a fitted model says of each period: missing values and residuals.

use nalgebra::DVector;

use super::Fit;
use super::filter::{Forecast, transpose};

/// A value that is not known exactly.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Estimate {
    /// Its expectation.
    pub value: f64,
    /// Its standard error.
    pub sd: f64,
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

/// The backward recursions of de Jong (1989), applied to every column.
pub(super) fn interpolate(fit: &Fit) -> Vec<(usize, Estimate)> {
    let design = &fit.design;
    let Some(process) = design.process(&fit.coefficients) else { return Vec::new() };
    let (size, width) = (process.size(), design.width);
    let (mut all_errors, mut all_covariances) = (Vec::new(), Vec::new());
    design.filter(&process, |forecast| {
        all_errors.extend_from_slice(forecast.errors);
        all_covariances.extend_from_slice(forecast.covariances);
    });
    let (slopes, slope_covariance) = fit.solution.regression();

    // What later values say about the state, for each column, and the variance of that.
    let (mut scores, mut information) = (vec![0.0; width * size], vec![0.0; size * size]);
    let mut estimates = Vec::new();
    let periods = all_errors.chunks_exact(width).zip(all_covariances.chunks_exact(size + 1));
    for (t, (errors, covariances)) in periods.enumerate().rev() {
        let precision = if design.present[t] { 1.0 / covariances[0] } else { 0.0 };
        let step_back = |vector: &mut [f64]| {
            let (explained, last) = (precision * dot(&covariances[1..], vector), vector[size - 1]);
            vector.copy_within(..size - 1, 1);
            vector[0] = -explained;
            process.recursion.iter().for_each(|&(lag, weight)| vector[size - lag] += weight * last);
        };
        for (score, error) in scores.chunks_exact_mut(size).zip(errors) {
            step_back(score);
            score[0] += precision * error;
        }
        information.chunks_exact_mut(size).for_each(step_back);
        transpose(&mut information, size);
        information.chunks_exact_mut(size).for_each(step_back);
        information[0] += precision;
        if design.present[t] {
            continue;
        }
        let unexplained = |i: usize| errors[i] - dot(covariances, &scores[i * size..][..size]);
        let regressors = DVector::from_fn(width - 1, |i, _| unexplained(i));
        let rows = information.chunks_exact(size).zip(covariances);
        let learnt: f64 = rows.map(|(row, weight)| weight * dot(row, covariances)).sum();
        let spread = covariances[0] - learnt + regressors.dot(&(&slope_covariance * &regressors));
        // The series holds 0 here, so what is left unexplained is minus its interpolation.
        let value = slopes.dot(&regressors) - unexplained(width - 1);
        estimates.push((t, Estimate { value, sd: (spread.max(0.0) * fit.variance()).sqrt() }));
    }
    estimates.reverse();
    estimates
}

/// Rotates each whitened row into a triangle; what remains of the series is its residual.
pub(super) fn residuals(fit: &Fit) -> Vec<f64> {
    let Some(process) = fit.design.process(&fit.coefficients) else { return Vec::new() };
    let width = fit.design.width;
    let (mut triangle, mut row) = (vec![0.0_f64; width * (width - 1)], vec![0.0; width]);
    for &(column, precision) in &fit.design.precisions {
        triangle[column * width + column] = precision.sqrt();
    }
    let mut residuals = Vec::new();
    fit.design.filter(&process, |Forecast { present, errors, covariances }| {
        if !present {
            return residuals.push(f64::NAN);
        }
        row.iter_mut().zip(errors).for_each(|(cell, error)| *cell = error / covariances[0].sqrt());
        let rounding = 1e-9 * dot(&row[..width - 1], &row).sqrt();
        for (i, pivots) in triangle.chunks_exact_mut(width).enumerate() {
            let is_new = pivots[i] == 0.0;
            if is_new && row[i].abs() <= rounding {
                continue;
            }
            let length = pivots[i].hypot(row[i]);
            let (cos, sin) = (pivots[i] / length, row[i] / length);
            for (kept, cell) in pivots[i..].iter_mut().zip(&mut row[i..]) {
                (*kept, *cell) = (cos * *kept + sin * *cell, cos * *cell - sin * *kept);
            }
            if is_new {
                return residuals.push(f64::NAN);
            }
        }
        residuals.push(row[width - 1]);
    });
    residuals
}

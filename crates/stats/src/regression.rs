//! Ordinary least squares.

use nalgebra::{DMatrix, DVector};

use crate::moments::{covariance, mean, variance};

/// A straight line.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Line {
    /// Its value at 0.
    pub intercept: f64,
    /// Its rise for each unit of x.
    pub slope: f64,
}

impl Line {
    /// The least-squares line of `y` on `x`; none if `x` is constant or the lengths differ.
    pub fn fit(x: &[f64], y: &[f64]) -> Option<Self> {
        let slope = covariance(x, y)? / variance(x).filter(|&spread| spread > 0.0)?;
        Some(Self { intercept: mean(y)? - slope * mean(x)?, slope })
    }

    /// Its value at `x`.
    pub fn at(&self, x: f64) -> f64 {
        self.intercept + self.slope * x
    }
}

/// A linear function of several predictors, with a constant.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Linear {
    /// The constant.
    pub intercept: f64,
    /// One coefficient for each predictor.
    pub slopes: Vec<f64>,
    /// The sum of the squared residuals.
    pub residual_sum: f64,
    /// The share of the variance explained; 1 for a constant response.
    pub r2: f64,
}

impl Linear {
    /// The least-squares fit of `y` on columns of the same length; none if a column is constant or
    /// a combination of the others.
    pub fn fit(columns: &[impl AsRef<[f64]>], y: &[f64]) -> Option<Self> {
        let columns: Vec<&[f64]> = columns.iter().map(AsRef::as_ref).collect();
        let size = columns.len();
        // Solving on correlations keeps the system well scaled, and needs no copy of the data.
        let sds: Vec<f64> =
            columns.iter().map(|x| Some(variance(x)?.sqrt())).collect::<Option<_>>()?;
        let (mut among, mut with_y) = (DMatrix::identity(size, size), DVector::zeros(size));
        for (i, x) in columns.iter().enumerate() {
            with_y[i] = covariance(x, y).filter(|_| sds[i] > 0.0)? / sds[i];
            for j in 0..i {
                among[(i, j)] = covariance(x, columns[j])? / (sds[i] * sds[j]);
                among[(j, i)] = among[(i, j)];
            }
        }
        let factor = among.cholesky().filter(|c| (0..size).all(|i| c.l_dirty()[(i, i)] > 1e-6))?;
        let solved = factor.solve(&with_y);
        let slopes: Vec<f64> = solved.iter().zip(&sds).map(|(beta, sd)| beta / sd).collect();
        let means: Vec<f64> = columns.iter().map(|x| mean(x)).collect::<Option<_>>()?;
        let intercept = mean(y)? - dot(&slopes, means);
        let fitted = |row: usize| intercept + dot(&slopes, columns.iter().map(|x| x[row]));
        let residual_sum = y.iter().enumerate().map(|(row, y)| (y - fitted(row)).powi(2)).sum();
        let total = variance(y)? * (y.len() - 1) as f64;
        let r2 = if total > 0.0 { 1.0 - residual_sum / total } else { 1.0 };
        Some(Self { intercept, slopes, residual_sum, r2 })
    }

    /// Its value at one value of each predictor.
    pub fn at(&self, predictors: &[f64]) -> f64 {
        self.intercept + dot(&self.slopes, predictors.iter().copied())
    }
}

fn dot(a: &[f64], b: impl IntoIterator<Item = f64>) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn anscombes_first_set_gives_his_line() {
        let x = [10.0, 8.0, 13.0, 9.0, 11.0, 14.0, 6.0, 4.0, 12.0, 7.0, 5.0];
        let y = [8.04, 6.95, 7.58, 8.81, 8.33, 9.96, 7.24, 4.26, 10.84, 4.82, 5.68];
        let (line, linear) = (Line::fit(&x, &y).unwrap(), Linear::fit(&[x], &y).unwrap());
        assert!((line.intercept - 3.0001).abs() < 1e-4 && (line.slope - 0.5001).abs() < 1e-4);
        assert!((linear.at(&[7.0]) - line.at(7.0)).abs() < 1e-12);
        assert!((linear.r2 - 0.6665).abs() < 1e-4 && (linear.residual_sum - 13.763).abs() < 1e-3);
    }

    #[test]
    fn a_plane_is_recovered_and_twin_columns_are_refused() {
        let (a, b) = ([1.0, 2.0, 3.0, 4.0, 5.0], [2.0, 1.0, 7.0, 3.0, 3.0]);
        let y: Vec<f64> = a.iter().zip(b).map(|(a, b)| 1.0 + 2.0 * a - 0.5 * b).collect();
        assert!((Linear::fit(&[a, b], &y).unwrap().at(&[10.0, 4.0]) - 19.0).abs() < 1e-10);
        assert_eq!(Linear::fit(&[a, a.map(|a| 3.0 * a + 1.0)], &y), None);
        assert_eq!(Linear::fit(&[[1.0; 5]], &y), None);
        assert_eq!(Line::fit(&[1.0; 5], &y), None);
    }
}

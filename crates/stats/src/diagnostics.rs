//! Autocorrelations and tests of a series in time. NaN marks a missing value.

use statrs::distribution::{ContinuousCDF, FisherSnedecor, StudentsT};

use crate::moments::{mean, sd};
use crate::special::{gamma_cdf, normal_cdf};

/// A statistic, and how often chance alone would give one as large.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Test {
    /// The statistic.
    pub statistic: f64,
    /// Its p-value.
    pub p_value: f64,
}

impl Test {
    fn chi_squared(statistic: f64, freedom: usize) -> Self {
        Self { statistic, p_value: 1.0 - gamma_cdf(freedom as f64 / 2.0, statistic / 2.0) }
    }
}

/// An estimate, tested against a value on both sides.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Ratio {
    /// The estimate.
    pub value: f64,
    /// Its standard error.
    pub standard_error: f64,
    /// Its distance from the value tested, in standard errors.
    pub t_ratio: f64,
    /// The p-value.
    pub p_value: f64,
}

impl Ratio {
    /// Student's test against 0; none without a degree of freedom or a positive standard error.
    pub fn student(value: f64, standard_error: f64, freedom: usize) -> Option<Self> {
        let t_ratio = Some(value / standard_error).filter(|t| t.is_finite())?;
        let p_value = 2.0 * StudentsT::new(0.0, 1.0, freedom as f64).ok()?.sf(t_ratio.abs());
        Some(Self { value, standard_error, t_ratio, p_value })
    }

    fn normal(value: f64, expected: f64, standard_error: f64) -> Self {
        let t_ratio = (value - expected) / standard_error;
        Self { value, standard_error, t_ratio, p_value: 2.0 * normal_cdf(-t_ratio.abs()) }
    }
}

/// The quantile of Student's t; none without a degree of freedom, or unless `p` is a probability.
pub fn student_quantile(p: f64, freedom: usize) -> Option<f64> {
    let law = StudentsT::new(0.0, 1.0, freedom as f64).ok()?;
    (0.0..=1.0).contains(&p).then(|| law.inverse_cdf(p))
}

/// The values that are not missing.
pub fn present(series: &[f64]) -> Vec<f64> {
    series.iter().copied().filter(|value| value.is_finite()).collect()
}

/// Deviations from the mean, 0 where missing, and their sum of squares; none if that is 0.
fn centred(series: &[f64]) -> Option<(Vec<f64>, f64)> {
    let mean = mean(&present(series))?;
    let deviations: Vec<f64> =
        series.iter().map(|y| if y.is_finite() { y - mean } else { 0.0 }).collect();
    let squares = lagged_products(&deviations, 0);
    (squares > 0.0).then_some((deviations, squares))
}

fn lagged_products(values: &[f64], lag: usize) -> f64 {
    values.iter().zip(values.iter().skip(lag)).map(|(a, b)| a * b).sum()
}

/// The autocorrelations at lags 1 to `lags`, from the pairs present; none of a constant series.
pub fn acf(series: &[f64], lags: usize) -> Option<Vec<f64>> {
    let (deviations, squares) = centred(series)?;
    Some((1..=lags).map(|lag| lagged_products(&deviations, lag) / squares).collect())
}

/// The partial autocorrelations that follow from an [`acf`] (Durbin, 1960).
pub fn pacf(acf: &[f64]) -> Vec<f64> {
    let (mut coefficients, mut unexplained) = (Vec::new(), 1.0);
    let next = |lag: usize| {
        let earlier = acf[..lag].iter().rev();
        let expected: f64 = coefficients.iter().zip(earlier).map(|(c, r)| c * r).sum();
        let partial: f64 = (acf[lag] - expected) / unexplained;
        extend_autoregression(&mut coefficients, partial);
        unexplained *= 1.0 - partial * partial;
        partial
    };
    (0..acf.len()).map(next).collect()
}

/// Raises an autoregression's order by one, given the next partial autocorrelation.
pub(crate) fn extend_autoregression(coefficients: &mut Vec<f64>, partial: f64) {
    let order = coefficients.len();
    for low in 0..order.div_ceil(2) {
        let high = order - 1 - low;
        let (a, b) = (coefficients[low], coefficients[high]);
        (coefficients[low], coefficients[high]) = (a - partial * b, b - partial * a);
    }
    coefficients.push(partial);
}

/// The test of Ljung and Box (1978) on the residuals of a model with `fitted` ARMA coefficients.
/// Each lag is weighed by the pairs present. None if no degree of freedom is left.
pub fn ljung_box(residuals: &[f64], lags: usize, fitted: usize) -> Option<Test> {
    let seen: Vec<f64> = residuals.iter().map(|value| f64::from(value.is_finite())).collect();
    let n = lagged_products(&seen, 0);
    let terms: Vec<f64> = (acf(residuals, lags)?.into_iter().zip(1..))
        .map(|(r, lag)| n * (n + 2.0) * r * r / lagged_products(&seen, lag))
        .filter(|term| term.is_finite())
        .collect();
    let freedom = terms.len().checked_sub(fitted).filter(|&freedom| freedom > 0)?;
    Some(Test::chi_squared(terms.iter().sum(), freedom))
}

/// The statistic of Durbin and Watson (1950) on the residuals present: near 2 for white noise.
pub fn durbin_watson(residuals: &[f64]) -> Option<f64> {
    let values = present(residuals);
    let changes: f64 = values.windows(2).map(|pair| (pair[1] - pair[0]).powi(2)).sum();
    Some(changes / lagged_products(&values, 0)).filter(|d| values.len() > 1 && d.is_finite())
}

/// Student's test that the mean is 0.
pub fn zero_mean(residuals: &[f64]) -> Option<Ratio> {
    let values = present(residuals);
    Ratio::student(mean(&values)?, sd(&values)? / (values.len() as f64).sqrt(), values.len() - 1)
}

/// How far a sample's shape is from the normal law's.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Normality {
    /// The third standardised moment, against 0.
    pub skewness: Ratio,
    /// The fourth, against 3.
    pub kurtosis: Ratio,
    /// Both at once (Bowman and Shenton, 1975).
    pub joint: Test,
}

/// Tests for normality, with large-sample standard errors; none of a constant sample.
pub fn normality(residuals: &[f64]) -> Option<Normality> {
    let (deviations, squares) = centred(&present(residuals))?;
    let n = deviations.len() as f64;
    let sd = (squares / n).sqrt();
    let moment = |power| deviations.iter().map(|d| (d / sd).powi(power)).sum::<f64>() / n;
    let skewness = Ratio::normal(moment(3), 0.0, (6.0 / n).sqrt());
    let kurtosis = Ratio::normal(moment(4), 3.0, (24.0 / n).sqrt());
    let joint = Test::chi_squared(skewness.t_ratio.powi(2) + kurtosis.t_ratio.powi(2), 2);
    Some(Normality { skewness, kurtosis, joint })
}

/// The statistic of Kwiatkowski and others (1992) on the values present, with their short
/// window of 4·(n/100)^¼ lags. It is large when the level wanders.
pub fn kpss(series: &[f64]) -> Option<f64> {
    let (deviations, squares) = centred(&present(series))?;
    let n = deviations.len() as f64;
    let window = (4.0 * (n / 100.0).powf(0.25)) as usize;
    let weighted =
        |lag| (1.0 - lag as f64 / (window + 1) as f64) * lagged_products(&deviations, lag);
    let long_run = squares + 2.0 * (1..=window).map(weighted).sum::<f64>();
    let sums = deviations.iter().scan(0.0, |sum, deviation| {
        *sum += deviation;
        Some(*sum * *sum)
    });
    Some(sums.sum::<f64>() / (n * long_run))
}

/// The F test that every period of the season has the same mean.
pub fn seasonality(series: &[f64], period: usize) -> Option<Test> {
    let (_, total) = centred(series)?;
    let (mut within, mut groups, mut count) = (0.0, 0, 0);
    for first in 0..period {
        let values: Vec<f64> = series.iter().skip(first).step_by(period).copied().collect();
        let size = present(&values).len();
        within += centred(&values).map_or(0.0, |(_, squares)| squares);
        (groups, count) = (groups + usize::from(size > 0), count + size);
    }
    let (between, left) = (groups as f64 - 1.0, (count - groups) as f64);
    let law = FisherSnedecor::new(between, left).ok()?;
    let statistic = ((total - within) / between / (within / left)).max(0.0);
    Some(Test { statistic, p_value: if statistic.is_finite() { law.sf(statistic) } else { 0.0 } })
}

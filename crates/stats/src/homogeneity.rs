//! Tests for a shift or a trend in a series.

use rand::{RngExt, SeedableRng};
use rand_distr::StandardNormal;
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::quantile::{median, sorted};
use crate::special::normal_cdf;

/// The likeliest place of one shift in the mean.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Shift {
    /// How many values come before it.
    pub before: usize,
    /// The test's statistic.
    pub statistic: f64,
    /// The chance of one as large in independent values with no shift.
    pub p_value: f64,
}

/// Pettitt's (1979) test, with his approximate p-value. None if the values do not vary.
pub fn pettitt(values: &[f64]) -> Option<Shift> {
    let order = sorted(values.iter().copied());
    let sums = values.iter().scan(0.0, |sum, value| {
        let below = order.partition_point(|other| other < value);
        let above = order.len() - order.partition_point(|other| other <= value);
        *sum += below as f64 - above as f64;
        Some(sum.abs())
    });
    let (before, statistic) = peak(sums)?;
    let n = values.len() as f64;
    let p_value = (2.0 * (-6.0 * statistic.powi(2) / (n.powi(3) + n.powi(2))).exp()).min(1.0);
    Some(Shift { before, statistic, p_value })
}

/// Alexandersson's (1986) standard normal homogeneity test. The p-value comes from `simulations`
/// seeded normal series. None if the values do not vary.
pub fn snht(values: &[f64], simulations: usize, seed: u64) -> Option<Shift> {
    if values.iter().all(|value| *value == values[0]) {
        return None;
    }
    let (before, statistic) = snht_peak(values)?;
    let mut random = Xoshiro256PlusPlus::seed_from_u64(seed);
    let mut series = values.to_vec();
    let as_large = (0..simulations).filter(|_| {
        series.fill_with(|| random.sample(StandardNormal));
        snht_peak(&series).is_some_and(|(_, simulated)| simulated >= statistic)
    });
    let p_value = (as_large.count() + 1) as f64 / (simulations + 1) as f64;
    Some(Shift { before, statistic, p_value })
}

fn snht_peak(values: &[f64]) -> Option<(usize, f64)> {
    let (mean, variance) = (crate::moments::mean(values)?, crate::moments::variance(values)?);
    let n = values.len();
    let scores = values.iter().zip(1..n).scan(0.0, |sum, (value, k)| {
        *sum += value - mean;
        Some(*sum * *sum / (k * (n - k)) as f64)
    });
    peak(scores).map(|(before, score)| (before, score * n as f64 / variance))
}

/// The first greatest score, if it is positive, and its position from 1.
fn peak(scores: impl Iterator<Item = f64>) -> Option<(usize, f64)> {
    let best = (1..).zip(scores).fold((0, 0.0), |a, b| if b.1 > a.1 { b } else { a });
    (best.1 > 0.0).then_some(best)
}

/// A monotonic trend within seasons.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct SeasonalTrend {
    /// Kendall's S, summed over the seasons.
    pub s: i32,
    /// Its normal score, corrected for ties and continuity.
    pub z: f64,
    /// The two-sided p-value.
    pub p_value: f64,
    /// The median slope between values of one season, per unit of time.
    pub slope: f64,
}

/// The seasonal Mann-Kendall test and Sen's slope (Hirsch, Slack and Smith, 1982).
///
/// Each season is a list of (time, value) in rising time. None if no season varies.
pub fn seasonal_mann_kendall(seasons: &[Vec<(f64, f64)>]) -> Option<SeasonalTrend> {
    let spread = |n: usize| (n * n.saturating_sub(1) * (2 * n + 5)) as f64 / 18.0;
    let (mut slopes, mut variance) = (Vec::new(), 0.0);
    for season in seasons {
        for (index, (then, earlier)) in season.iter().enumerate() {
            let later = season[index + 1..].iter();
            slopes.extend(later.map(|(now, value)| (value - earlier) / (now - then)));
        }
        let values = sorted(season.iter().map(|point| point.1));
        let ties: f64 = values.chunk_by(|a, b| a == b).map(|tied| spread(tied.len())).sum();
        variance += spread(season.len()) - ties;
    }
    let s: i32 = slopes.iter().map(|&slope| i32::from(slope > 0.0) - i32::from(slope < 0.0)).sum();
    let z = f64::from(s - s.signum()) / variance.sqrt();
    let slope = median(&mut slopes).filter(|_| variance > 0.0)?;
    Some(SeasonalTrend { s, z, p_value: 2.0 * normal_cdf(-z.abs()), slope })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_series_that_does_not_vary_has_no_result() {
        for values in [&[][..], &[0.1], &[0.1; 30]] {
            assert_eq!((pettitt(values), snht(values, 9, 1)), (None, None));
        }
        assert_eq!(seasonal_mann_kendall(&[vec![(1.0, 2.0), (2.0, 2.0)], vec![]]), None);
    }

    #[test]
    fn homogeneous_series_are_rejected_no_more_often_than_the_level() {
        let mut random = Xoshiro256PlusPlus::seed_from_u64(7);
        let mut rejected = [0; 2];
        for seed in 1000..1400 {
            let values: Vec<f64> = (0..48).map(|_| random.sample(StandardNormal)).collect();
            for (count, shift) in
                rejected.iter_mut().zip([pettitt(&values), snht(&values, 99, seed)])
            {
                *count += i32::from(shift.unwrap().p_value <= 0.1);
            }
        }
        // 40 of 400, give or take three standard errors. Pettitt's approximation is conservative.
        assert!(rejected[0] <= 58 && (22..=58).contains(&rejected[1]), "{rejected:?}");
    }
}

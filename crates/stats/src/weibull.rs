//! Estimators of the two-parameter Weibull law.
//!
//! Each takes positive values, and gives none unless they differ.

use std::f64::consts::PI;

use statrs::function::gamma::ln_gamma;

use crate::likelihood::{Intervals, Tally};
use crate::optimize::root;

/// The law F(x) = 1 − exp(−(x / scale)^shape).
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Weibull {
    /// The shape k.
    pub shape: f64,
    /// The scale c.
    pub scale: f64,
}

impl Weibull {
    pub(crate) fn hazard(&self, x: f64) -> f64 {
        (x.max(0.0) / self.scale).powf(self.shape)
    }

    /// The probability of at most `x`.
    pub fn cdf(&self, x: f64) -> f64 {
        1.0 - (-self.hazard(x)).exp()
    }

    /// The value under which a share `p` lies.
    pub fn quantile(&self, p: f64) -> f64 {
        self.scale * (-(-p).ln_1p()).powf(self.shape.recip())
    }

    fn checked(shape: f64, scale: f64) -> Option<Self> {
        let valid = |x: f64| x.is_finite() && x > 0.0;
        (valid(shape) && valid(scale)).then_some(Self { shape, scale })
    }

    fn with_mean(shape: f64, mean: f64) -> Option<Self> {
        Self::checked(shape, mean / ln_gamma(1.0 + shape.recip()).exp())
    }

    /// The law whose mean of x^`order` is `ratio` times its mean to that power.
    fn with_ratio(mean: f64, order: f64, ratio: f64) -> Option<Self> {
        let target = ratio.ln();
        let excess = |r: f64| ln_gamma(1.0 + order * r) - order * ln_gamma(1.0 + r) - target;
        // The search is for the shape's reciprocal, of which the root is nearly linear.
        let guess = (12.0 * target / (order * (order - 1.0))).sqrt() / PI;
        let reciprocal = root(excess, 0.9 * guess, 2.0 * guess + guess * guess, 1e-10 * guess)?;
        Self::with_mean(reciprocal.recip(), mean)
    }

    /// The law with this mean and standard deviation.
    pub fn from_moments(mean: f64, sd: f64) -> Option<Self> {
        Self::with_ratio(mean, 2.0, 1.0 + (sd / mean).powi(2))
    }

    /// The power law k = (sd / mean)^−1.086 of Justus and others (1978).
    pub fn from_variation(mean: f64, sd: f64) -> Option<Self> {
        Self::with_mean((sd / mean).powf(-1.086), mean)
    }

    /// The law with this mean and this mean of cubes, and so with their energy pattern factor.
    pub fn from_energy_factor(mean: f64, mean_cube: f64) -> Option<Self> {
        Self::with_ratio(mean, 3.0, mean_cube / mean.powi(3))
    }

    /// The line of ln(−ln(1 − F)) on ln x through the intervals' upper edges, by least squares
    /// weighted by their counts.
    pub fn from_cumulative(table: &Intervals) -> Option<Self> {
        let total = table.total();
        let inner = table.iter().map(|(_, upper, count)| (upper, count));
        let edges =
            Tally::from_counts(inner.filter(|&(x, _)| table.below(x) < total * (1.0 - 1e-12)));
        let ordinate = |x: f64| (-(-table.below(x) / total).ln_1p()).ln();
        let Logarithms { mean, squares, n, .. } = Logarithms::of(&edges)?;
        let shape = edges.mean_of(|x| (x.ln() - mean) * ordinate(x)) * n / squares;
        Self::checked(shape, (mean - edges.mean_of(ordinate) / shape).exp())
    }
}

/// The logarithms of a sample, which three estimators share.
#[derive(Debug, Clone)]
pub struct Logarithms {
    /// Each logarithm less their mean, with its count.
    centred: Vec<(f64, f64)>,
    mean: f64,
    squares: f64,
    n: f64,
}

impl Logarithms {
    /// None unless the values are positive and differ.
    pub fn of(tally: &Tally) -> Option<Self> {
        let [lowest, _, ..] = tally.values() else { return None };
        let mut centred: Vec<_> = tally.pairs().map(|(x, count)| (x.ln(), count)).collect();
        let n = tally.total();
        let mean = centred.iter().map(|(x, count)| x * count).sum::<f64>() / n;
        centred.iter_mut().for_each(|(x, _)| *x -= mean);
        let squares = centred.iter().map(|(x, count)| x * x * count).sum();
        (*lowest > 0.0).then_some(Self { centred, mean, squares, n })
    }

    /// For a shape k: the likeliest scale, and the mean and variance of ln x weighted by xᵏ.
    fn tilted(&self, shape: f64) -> [f64; 3] {
        let top = self.centred.last().map_or(0.0, |&(x, _)| x);
        let (mut sum, mut first, mut second) = (0.0, 0.0, 0.0);
        for &(x, count) in &self.centred {
            let weight = count * (shape * (x - top)).exp();
            (sum, first, second) = (sum + weight, first + weight * x, second + weight * x * x);
        }
        let scale = (self.mean + top + (sum / self.n).ln() / shape).exp();
        [scale, first / sum, second / sum - (first / sum).powi(2)]
    }

    fn shape_from_variance(&self) -> f64 {
        PI / (6.0 * self.squares / (self.n - 1.0)).sqrt()
    }

    /// k = π / (√6 · sd of ln x), with the likeliest scale for it.
    pub fn by_variance(&self) -> Option<Weibull> {
        let shape = self.shape_from_variance();
        Weibull::checked(shape, self.tilted(shape)[0])
    }

    /// Maximum likelihood.
    pub fn by_likelihood(&self) -> Option<Weibull> {
        let mut shape = self.shape_from_variance();
        let (mut low, mut high) = (0.0, f64::INFINITY);
        // Newton's method on k · (weighted mean) = 1, whose left side rises with k.
        for _ in 0..100 {
            let [scale, mean, variance] = self.tilted(shape);
            let step = (1.0 - shape * mean) / (mean + shape * variance);
            if step.abs() < 1e-4 * shape {
                // What this last step leaves is of the order of its square.
                let slope = (mean + self.mean - scale.ln()) / shape;
                return Weibull::checked(shape + step, scale * (slope * step).exp());
            }
            *(if step > 0.0 { &mut low } else { &mut high }) = shape;
            let next = shape + step;
            shape = if next > low && next < high { next } else { low.midpoint(high) };
        }
        None
    }

    /// The least-squares line of ln(−ln(1 − F)) on ln x, with F = m / (n + 1) for the m-th value.
    pub fn by_regression(&self) -> Option<Weibull> {
        let (mut ranked, mut sum, mut products) = (0.0, 0.0, 0.0);
        for &(x, count) in &self.centred {
            let ordinates = sum_of_ordinates(ranked + 1.0, count.round(), self.n + 1.0);
            (ranked, sum, products) = (ranked + count, sum + ordinates, products + x * ordinates);
        }
        let shape = products / self.squares;
        Weibull::checked(shape, (self.mean - sum / self.n / shape).exp())
    }
}

/// The sum of ln(−ln(1 − m / end)) over `count` ranks m from `first`. Far from both ends the curve
/// is so smooth that its middle and curvature give a run of ties to about 1e-7.
fn sum_of_ordinates(first: f64, count: f64, end: f64) -> f64 {
    if count > 1.0 && count > 0.1 * first.min(end - first - count) {
        let half = (count / 2.0).floor();
        return sum_of_ordinates(first, half, end)
            + sum_of_ordinates(first + half, count - half, end);
    }
    let beyond = end - first - (count - 1.0) / 2.0;
    let hazard = (end / beyond).ln();
    let curvature = (hazard - 1.0) / (beyond * hazard).powi(2);
    count * (hazard.ln() + curvature * (count * count - 1.0) / 24.0)
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;
    use rand::SeedableRng;
    use rand_distr::Distribution;
    use rand_xoshiro::Xoshiro256PlusPlus;

    use super::*;
    use crate::quantile::sorted;
    use crate::regression::Line;

    fn draws(shape: f64, scale: f64, seed: u64) -> Vec<f64> {
        let law = rand_distr::Weibull::new(scale, shape).unwrap();
        law.sample_iter(Xoshiro256PlusPlus::seed_from_u64(seed)).take(40_000).collect()
    }

    #[track_caller]
    fn assert_near(found: Option<Weibull>, shape: f64, scale: f64, within: f64) {
        let found = found.unwrap();
        let error = (found.shape / shape - 1.0).abs().max((found.scale / scale - 1.0).abs());
        assert!(error < within, "{found:?} for {shape}, {scale}");
    }

    proptest! {
        #![proptest_config(ProptestConfig {
            cases: 24, rng_seed: RngSeed::Fixed(5), failure_persistence: None, ..Default::default()
        })]

        #[test]
        fn every_estimator_recovers_a_known_law(k in 1.0..10.0, c in 0.5..12.0, seed: u64) {
            let sample = draws(k, c, seed);
            let tally = Tally::of(&sample);
            let (logarithms, (mean, sd)) = (Logarithms::of(&tally).unwrap(), tally.mean_and_sd());
            let classes = Intervals::rounding(&sample, sd / 8.0);
            for found in [
                logarithms.by_likelihood(),
                Logarithms::of(&classes.centres()).unwrap().by_likelihood(),
                logarithms.by_regression(),
                logarithms.by_variance(),
                Weibull::from_moments(mean, sd),
                Weibull::from_variation(mean, sd),
                Weibull::from_energy_factor(mean, tally.mean_of(|x| x.powi(3))),
                Weibull::from_cumulative(&classes),
            ] {
                assert_near(found, k, c, 0.04);
            }
        }

        #[test]
        fn exact_moments_give_the_law_back(ln_k in -1.5..6.0f64, c in 0.1..30.0f64) {
            let k = ln_k.exp();
            let moment = |order: f64| c.powf(order) * ln_gamma(1.0 + order / k).exp();
            let sd = (moment(2.0) - moment(1.0).powi(2)).sqrt();
            assert_near(Weibull::from_moments(moment(1.0), sd), k, c, 1e-6);
            assert_near(Weibull::from_energy_factor(moment(1.0), moment(3.0)), k, c, 1e-6);
        }
    }

    #[test]
    fn the_pamplona_moments_match_scipy() {
        assert_near(Weibull::from_moments(1.7670, 0.9987), 1.83409, 1.98868, 5e-6);
        assert_near(Weibull::from_moments(1.9531, 1.0580), 1.92237, 2.20180, 5e-6);
    }

    #[test]
    fn regression_on_ties_equals_the_line_through_every_point() {
        let sample = sorted(draws(1.7, 2.0, 3).iter().map(|x| (x * 10.0).ceil() / 10.0));
        let x: Vec<f64> = sample.iter().map(|x| x.ln()).collect();
        let y: Vec<f64> =
            (1..=40_000).map(|m| (-(-f64::from(m) / 40_001.0).ln_1p()).ln()).collect();
        let line = Line::fit(&x, &y).unwrap();
        let found = Logarithms::of(&Tally::of(&sample)).unwrap().by_regression();
        assert_near(found, line.slope, (-line.intercept / line.slope).exp(), 1e-6);
    }

    #[test]
    fn equal_values_and_zeros_have_no_fit() {
        assert!(Logarithms::of(&Tally::of(&[2.0; 9])).is_none());
        assert!(Logarithms::of(&Tally::of(&[0.0, 1.0, 2.0])).is_none());
        assert_eq!(Weibull::from_variation(2.0, 0.0), None);
    }
}

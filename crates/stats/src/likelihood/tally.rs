//! A sample reduced to its distinct values and their counts.

use crate::quantile::sorted;

/// Samples up to this size keep every distinct value.
const EXACT_UP_TO: usize = 512;
/// Larger ones are cut into 2⁸ buckets for each doubling.
const BUCKET_BITS: u32 = 8;

/// Ascending values that are not negative, each with a positive count.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Tally {
    values: Vec<f64>,
    counts: Vec<f64>,
    cumulative: Vec<f64>,
}

impl Tally {
    /// Tallies a sample in linear time.
    ///
    /// In a large sample, values within 0.4 % of each other may be replaced by their mean. None
    /// under 51.2 crosses a multiple of 0.1, so counts in classes with such edges are exact.
    pub fn of(sample: &[f64]) -> Self {
        if sample.len() <= EXACT_UP_TO {
            return Self::from_counts(sorted(sample.iter().copied()).into_iter().map(|x| (x, 1.0)));
        }
        // The leading bits of a float are a logarithmic scale that costs no logarithm.
        let bucket = |x: f64| ((x * 10.000_000_01).to_bits() >> (52 - BUCKET_BITS)) as usize;
        let positive = sample.iter().copied().filter(|&x| x > 0.0);
        let span = |(low, high): (usize, usize), key| (low.min(key), high.max(key));
        let (first, last) = positive.clone().map(bucket).fold((usize::MAX, 0), span);
        let mut buckets = vec![(0.0, 0usize); (last + 1).saturating_sub(first)];
        let mut zeros = sample.len();
        for x in positive {
            let (sum, count) = &mut buckets[bucket(x) - first];
            (*sum, *count, zeros) = (*sum + x, *count + 1, zeros - 1);
        }
        let filled = buckets.into_iter().filter(|&(_, count)| count > 0);
        let means = filled.map(|(sum, count)| (sum / count as f64, count as f64));
        Self::from_counts(std::iter::once((0.0, zeros as f64)).chain(means))
    }

    /// A tally of ascending values and their counts. Values equal but for rounding noise are joined.
    pub fn from_counts(pairs: impl IntoIterator<Item = (f64, f64)>) -> Self {
        let (mut values, mut counts) = (Vec::<f64>::new(), Vec::<f64>::new());
        for (value, count) in pairs.into_iter().filter(|&(_, count)| count > 0.0) {
            match (values.last(), counts.last_mut()) {
                (Some(last), Some(sum)) if value - last <= 1e-10 * value => *sum += count,
                _ => {
                    values.push(value);
                    counts.push(count);
                }
            }
        }
        let mut sum = 0.0;
        let running = counts.iter().map(|count| {
            sum += count;
            sum
        });
        Self { cumulative: running.collect(), values, counts }
    }

    /// The distinct values, ascending.
    pub fn values(&self) -> &[f64] {
        &self.values
    }

    /// Each value with its count.
    pub fn pairs(&self) -> impl Iterator<Item = (f64, f64)> + Clone + '_ {
        self.values.iter().copied().zip(self.counts.iter().copied())
    }

    /// The size of the sample.
    pub fn total(&self) -> f64 {
        self.cumulative.last().copied().unwrap_or(0.0)
    }

    /// How many values are under `limit` by more than rounding noise.
    pub fn below(&self, limit: f64) -> f64 {
        self.before(self.values.partition_point(|&value| value < limit * (1.0 - 1e-9)))
    }

    fn before(&self, index: usize) -> f64 {
        index.checked_sub(1).map_or(0.0, |last| self.cumulative[last])
    }

    /// The tally without its zeros.
    pub fn positive(&self) -> Self {
        Self::from_counts(self.pairs().filter(|&(value, _)| value > 0.0))
    }

    /// The mean of a function of the values; NaN if there are none.
    pub fn mean_of(&self, f: impl Fn(f64) -> f64) -> f64 {
        self.pairs().map(|(value, count)| count * f(value)).sum::<f64>() / self.total()
    }

    /// The mean, and the standard deviation with n − 1; NaN where they do not exist.
    pub fn mean_and_sd(&self) -> (f64, f64) {
        let (mean, n) = (self.mean_of(|x| x), self.total());
        (mean, (self.mean_of(|x| (x - mean).powi(2)) * n / (n - 1.0)).sqrt())
    }

    /// The quantile at `p`, interpolated between the positions m / (n + 1).
    pub fn quantile(&self, p: f64) -> Option<f64> {
        let last = self.values.len().checked_sub(1)?;
        let at = |rank: f64| self.values[self.cumulative.partition_point(|&c| c < rank).min(last)];
        let position = p * (self.total() + 1.0);
        let (below, above) = (at(position.floor()), at(position.floor() + 1.0));
        Some(below + position.fract() * (above - below))
    }

    /// The greatest distance between a distribution function and the positions m / (n + 1).
    pub fn ks(&self, cdf: impl Fn(f64) -> f64) -> f64 {
        let Some(last) = self.values.len().checked_sub(1) else { return f64::NAN };
        let scale = (self.total() + 1.0).recip();
        let lowest = |index: usize| (self.before(index) + 1.0) * scale;
        let highest = |index: usize| self.cumulative[index] * scale;
        let point = |index: usize| (index, cdf(self.values[index]));
        let distance = |(index, p): (usize, f64)| (p - lowest(index)).max(highest(index) - p);
        let (start, end) = (point(0), point(last));
        let mut greatest = distance(start).max(distance(end));
        // Both curves rise, so the ends of a stretch bound the distance within it.
        let mut stretches = std::collections::VecDeque::from([(start, end)]);
        while let Some((a, b)) = stretches.pop_front() {
            if b.0 - a.0 > 1 && (b.1 - lowest(a.0 + 1)).max(highest(b.0 - 1) - a.1) > greatest {
                let middle = point(a.0.midpoint(b.0));
                greatest = greatest.max(distance(middle));
                stretches.extend([(a, middle), (middle, b)]);
            }
        }
        greatest
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::quantile::Definition;

    fn irregular(n: usize) -> Vec<f64> {
        (0..n).map(|i| (i as f64 * 0.618_034).fract().powi(2) * 20.0).collect()
    }

    #[test]
    fn a_large_sample_keeps_its_mean_and_its_counts_in_decimal_classes() {
        let mut sample = irregular(20_000);
        sample.extend((0..500).map(|tenths| f64::from(tenths) * 0.1));
        let tally = Tally::of(&sample);
        assert!(tally.values().len() < 4000);
        assert!((tally.mean_and_sd().0 - crate::moments::mean(&sample).unwrap()).abs() < 1e-10);
        for tenths in 1..500 {
            let edge = f64::from(tenths) / 10.0;
            let exact = sample.iter().filter(|&&x| x < edge * (1.0 - 1e-9)).count();
            assert_eq!(tally.below(edge), exact as f64, "{edge}");
        }
    }

    #[test]
    fn quantiles_and_ks_equal_those_of_the_ranked_sample() {
        let sample = sorted(irregular(400).iter().map(|x| (x * 10.0).round() / 10.0));
        let (tally, cdf) = (Tally::of(&sample), |x: f64| 1.0 - (-x / 7.0).exp());
        for p in [0.001, 0.1, 0.37, 0.9, 0.999] {
            let expected = Definition::Weibull.of(&sample, p).unwrap();
            assert!((tally.quantile(p).unwrap() - expected).abs() < 1e-12);
        }
        let distances = sample.iter().zip(1..).map(|(&x, m)| (cdf(x) - f64::from(m) / 401.0).abs());
        assert!((tally.ks(cdf) - distances.fold(0.0, f64::max)).abs() < 1e-14);
    }

    #[test]
    fn empty_and_all_zero_samples_are_tallied() {
        assert_eq!(Tally::of(&[]).quantile(0.5), None);
        let zeros = Tally::of(&[0.0; 1000]);
        assert_eq!((zeros.values(), zeros.positive().total()), (&[0.0][..], 0.0));
    }
}

//! Counts in intervals, and how well a law reproduces them.

use super::Tally;
use crate::quantile::sorted;

/// Counts in adjoining intervals. One that starts at zero also stands for everything below.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Intervals {
    /// One more than the counts, or none.
    pub(super) edges: Vec<f64>,
    pub(super) counts: Vec<f64>,
}

impl Intervals {
    /// From ascending `(lower, upper, count)` that do not overlap. A gap becomes an empty interval.
    pub fn new(intervals: impl IntoIterator<Item = (f64, f64, f64)>) -> Self {
        let mut all = Self::default();
        for (lower, upper, count) in intervals {
            if all.edges.last().is_none_or(|&end| lower > end * (1.0 + 1e-9)) {
                all.counts.extend(all.edges.last().map(|_| 0.0));
                all.edges.push(lower.max(0.0));
            }
            all.edges.push(upper);
            all.counts.push(count);
        }
        all
    }

    /// The intervals of values that round to each multiple of `width`. A value on an edge counts
    /// half on each side, since rounding all of them up would shift the law.
    pub fn rounding(values: &[f64], width: f64) -> Self {
        // A table counts the usual multiples; the few beyond it are sorted.
        let (mut near, mut far) = (vec![0.0; 1024], Vec::new());
        for value in values {
            for nudge in [-1e-7, 1e-7] {
                let multiple = (value / width + 0.5 + nudge) as usize;
                match near.get_mut(multiple) {
                    Some(count) => *count += 0.5,
                    None => far.push(multiple as f64),
                }
            }
        }
        let far = sorted(far).into_iter().map(|multiple| (multiple, 0.5));
        let multiples = Tally::from_counts((0..).map(f64::from).zip(near).chain(far));
        Self::new(multiples.pairs().map(|(m, count)| ((m - 0.5) * width, (m + 0.5) * width, count)))
    }

    /// Each interval's lower edge, upper edge and count.
    pub fn iter(&self) -> impl Iterator<Item = (f64, f64, f64)> + Clone + '_ {
        self.edges.windows(2).zip(&self.counts).map(|(ends, &count)| (ends[0], ends[1], count))
    }

    /// The size of the sample.
    pub fn total(&self) -> f64 {
        self.counts.iter().sum()
    }

    /// The counts placed at the intervals' centres.
    pub fn centres(&self) -> Tally {
        Tally::from_counts(self.iter().map(|(lower, upper, count)| (lower.midpoint(upper), count)))
    }

    /// The count below `x`, taking the values to be spread evenly within each interval.
    pub fn below(&self, x: f64) -> f64 {
        let reached = self.iter().take_while(|&(lower, ..)| lower < x);
        reached.map(|(lower, upper, count)| count * ((x - lower) / (upper - lower)).min(1.0)).sum()
    }

    /// The inverse of [`Intervals::below`], at a share `p` of the sample.
    pub fn quantile(&self, p: f64) -> Option<f64> {
        let mut left = p * self.total();
        self.iter().find_map(|(lower, upper, count)| {
            left -= count;
            (left <= 0.0 && count > 0.0).then(|| upper + (upper - lower) * left / count)
        })
    }

    /// Each interval's share of the sample, and its probability under a distribution function.
    pub fn shares(&self, cdf: impl Fn(f64) -> f64) -> Vec<(f64, f64)> {
        let total = self.total();
        let mut below = self.edges.first().filter(|&&edge| edge > 0.0).map_or(0.0, |&e| cdf(e));
        let pair = |(_, upper, count): (f64, f64, f64)| {
            let before = std::mem::replace(&mut below, cdf(upper));
            (count / total, below - before)
        };
        self.iter().map(pair).collect()
    }

    /// The greatest distance between a distribution function and the sample's, at the edges.
    pub fn ks(&self, cdf: impl Fn(f64) -> f64) -> f64 {
        let mut gap = self.edges.first().filter(|&&edge| edge > 0.0).map_or(0.0, |&e| cdf(e));
        let start = gap;
        self.shares(cdf).into_iter().fold(start, |greatest, (observed, expected)| {
            gap += expected - observed;
            greatest.max(gap.abs())
        })
    }
}

/// How close expected values are to observed ones. A score that does not exist is none.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Scores {
    /// The root mean square error.
    pub rmse: f64,
    /// The squared errors' sum over the degrees of freedom.
    pub reduced_chi2: Option<f64>,
    /// The share of the variance explained.
    pub r2: Option<f64>,
    /// R² adjusted for the number of parameters.
    pub adjusted_r2: Option<f64>,
    /// The index of agreement, each side's deviations being taken from its own mean.
    pub agreement: Option<f64>,
}

impl Scores {
    /// The scores of `(observed, expected)` pairs from a law with so many parameters.
    pub fn of(pairs: &[(f64, f64)], parameters: usize) -> Self {
        let n = pairs.len() as f64;
        let sum = |f: &dyn Fn(f64, f64) -> f64| pairs.iter().map(|&(o, e)| f(o, e)).sum::<f64>();
        let (observed, expected) = (sum(&|o, _| o) / n, sum(&|_, e| e) / n);
        let errors = sum(&|o, e| (o - e).powi(2));
        let spread = sum(&|o, _| (o - observed).powi(2));
        let potential = sum(&|o, e| ((o - observed).abs() + (e - expected).abs()).powi(2));
        let freedom = n - parameters as f64;
        let (free, varies) = (freedom > 0.0, spread > 1e-20);
        Self {
            rmse: (errors / n).sqrt(),
            reduced_chi2: free.then(|| errors / freedom),
            r2: varies.then(|| 1.0 - errors / spread),
            adjusted_r2: (free && varies).then(|| 1.0 - errors / freedom / (spread / (n - 1.0))),
            agreement: (potential > 0.0).then(|| 1.0 - errors / potential),
        }
    }
}

/// Pearson's χ² of `(observed, expected)` shares of `n` values. Neighbours are pooled until they
/// expect five; none if that leaves fewer than two groups.
pub fn pearson_chi2(shares: &[(f64, f64)], n: f64) -> Option<f64> {
    let (mut groups, mut open) = (Vec::new(), (0.0, 0.0));
    for (observed, expected) in shares {
        open = (open.0 + n * observed, open.1 + n * expected);
        if open.1 >= 5.0 {
            groups.push(std::mem::take(&mut open));
        }
    }
    let last = groups.last_mut()?;
    *last = (last.0 + open.0, last.1 + open.1);
    (groups.len() > 1).then(|| groups.iter().map(|(o, e)| (o - e).powi(2) / e).sum())
}

/// The Kolmogorov–Smirnov distance that 5 % of independent samples of `n` exceed (Stephens, 1970).
pub fn ks_critical(n: f64) -> f64 {
    1.358 / (n.sqrt() + 0.12 + 0.11 / n.sqrt())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_value_on_an_edge_counts_half_on_each_side() {
        let intervals = Intervals::rounding(&[0.0, 0.5, 1.2, 4.0], 1.0);
        let expected = [(0.0, 0.5, 1.5), (0.5, 1.5, 1.5), (1.5, 3.5, 0.0), (3.5, 4.5, 1.0)];
        assert_eq!(intervals.iter().collect::<Vec<_>>(), expected);
        assert_eq!((intervals.below(1.0), intervals.quantile(0.875)), (2.25, Some(4.0)));
    }

    #[test]
    fn scores_equal_those_worked_by_hand() {
        let pairs = [(0.1, 0.2), (0.5, 0.4), (0.3, 0.3), (0.1, 0.1)];
        let scores = Scores::of(&pairs, 2);
        let close = |a: Option<f64>, b: f64| assert!((a.unwrap() - b).abs() < 1e-12, "{a:?} {b}");
        close(Some(scores.rmse), 0.005f64.sqrt());
        close(scores.reduced_chi2, 0.01);
        close(scores.r2, 1.0 - 0.02 / 0.11);
        close(scores.adjusted_r2, 1.0 - 0.01 / (0.11 / 3.0));
        close(scores.agreement, 1.0 - 0.02 / 0.30);
        close(pearson_chi2(&pairs, 100.0), 7.5);
        // The last class expects three, and joins the one before.
        close(pearson_chi2(&pairs, 30.0), 1.5 + 0.75);
        assert_eq!(Scores::of(&pairs, 4).adjusted_r2, None);
    }

    #[test]
    fn critical_distances_match_scipys_kstwo() {
        for (n, exact) in [(5.0, 0.563_275), (28.0, 0.249_934), (1000.0, 0.042_776)] {
            assert!((ks_critical(n) / exact - 1.0).abs() < 0.003, "{n}");
        }
    }
}

//! Sample quantiles, by the nine definitions of Hyndman and Fan (1996).

/// A definition of the sample quantile, in the order of R's `type` 1 to 9.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Definition {
    /// Type 1: the inverse of the empirical distribution function.
    Inverse,
    /// Type 2: the same, averaged at its steps.
    Averaged,
    /// Type 3: the nearest order statistic, the even one at a tie.
    Nearest,
    /// Type 4: interpolated between the positions i / n.
    Interpolated,
    /// Type 5: between (i − ½) / n.
    Hazen,
    /// Type 6: between i / (n + 1).
    Weibull,
    /// Type 7: between (i − 1) / (n − 1). The default of R, NumPy and Excel.
    Linear,
    /// Type 8: nearly unbiased in the median, whatever the distribution.
    MedianUnbiased,
    /// Type 9: nearly unbiased for a normal distribution.
    NormalUnbiased,
}

impl Definition {
    /// Types 1 to 9.
    pub const ALL: [Self; 9] = [
        Self::Inverse,
        Self::Averaged,
        Self::Nearest,
        Self::Interpolated,
        Self::Hazen,
        Self::Weibull,
        Self::Linear,
        Self::MedianUnbiased,
        Self::NormalUnbiased,
    ];

    /// The quantile at `p` of an ascending sample; none if it is empty or `p` is outside 0 to 1.
    pub fn of(self, sorted: &[f64], p: f64) -> Option<f64> {
        const FUZZ: f64 = 4.0 * f64::EPSILON;
        if sorted.is_empty() || !(0.0..=1.0).contains(&p) {
            return None;
        }
        let n = sorted.len() as f64;
        let at = |rank: f64| sorted[rank.clamp(1.0, n) as usize - 1];
        let (a, b) = match self {
            Self::Averaged if (n * p).fract() == 0.0 => {
                return Some(at(n * p).midpoint(at(n * p + 1.0)));
            }
            Self::Inverse | Self::Averaged => return Some(at((n * p).ceil())),
            Self::Nearest => return Some(at((n * p).round_ties_even())),
            Self::Interpolated => (0.0, 1.0),
            Self::Hazen => (0.5, 0.5),
            Self::Weibull => (0.0, 0.0),
            Self::Linear => (1.0, 1.0),
            Self::MedianUnbiased => (1.0 / 3.0, 1.0 / 3.0),
            Self::NormalUnbiased => (0.375, 0.375),
        };
        let position = a + p * (n + 1.0 - a - b);
        let rank = (position + FUZZ).floor();
        let (share, below, above) = (position - rank, at(rank), at(rank + 1.0));
        let exact = share.abs() < FUZZ || below == above;
        Some(if exact { below } else { (1.0 - share) * below + share * above })
    }
}

/// The values in ascending order.
pub fn sorted(values: impl IntoIterator<Item = f64>) -> Vec<f64> {
    let mut values: Vec<f64> = values.into_iter().collect();
    values.sort_unstable_by(f64::total_cmp);
    values
}

/// The usual ([`Definition::Linear`]) quantile of an ascending sample.
pub fn quantile(sorted: &[f64], p: f64) -> Option<f64> {
    Definition::Linear.of(sorted, p)
}

/// The median of values in any order, in linear time. It reorders them.
pub fn median(values: &mut [f64]) -> Option<f64> {
    let (middle, odd) = (values.len().checked_sub(1)? / 2, values.len() % 2 == 1);
    let (_, &mut lower, above) = values.select_nth_unstable_by(middle, f64::total_cmp);
    if odd { Some(lower) } else { Some(lower.midpoint(above.iter().copied().reduce(f64::min)?)) }
}

/// The median absolute deviation from the median, times 1.4826 so that it estimates a normal sd.
pub fn mad(values: &[f64]) -> Option<f64> {
    let mut values = values.to_vec();
    let centre = median(&mut values)?;
    values.iter_mut().for_each(|value| *value = (*value - centre).abs());
    Some(1.4826 * median(&mut values)?)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_nine_types_match_numpy() {
        let x = [1.0, 2.0, 4.0, 8.0, 16.0, 32.0];
        let cases = [
            (0.5, [4.0, 6.0, 4.0, 4.0, 6.0, 6.0, 6.0, 6.0, 6.0]),
            (0.75, [16.0, 16.0, 8.0, 12.0, 16.0, 20.0, 14.0, 52.0 / 3.0, 17.0]),
            (0.0, [1.0; 9]),
            (1.0, [32.0; 9]),
        ];
        for (p, expected) in cases {
            for (definition, expected) in Definition::ALL.into_iter().zip(expected) {
                assert!((definition.of(&x, p).unwrap() - expected).abs() < 1e-12, "{definition:?}");
            }
        }
        assert_eq!((quantile(&[], 0.5), quantile(&x, 1.5)), (None, None));
    }

    #[test]
    fn the_median_needs_no_order() {
        assert_eq!(median(&mut [9.0, 1.0, 4.0, 2.0]), Some(3.0));
        assert_eq!(median(&mut [9.0, 1.0, 4.0]), Some(4.0));
        assert_eq!(median(&mut []), None);
        assert_eq!(mad(&[9.0, 1.0, 4.0]), Some(3.0 * 1.4826));
    }
}

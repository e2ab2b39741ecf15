use crate::laws::Law;

/// How well a law fits a sample.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Goodness {
    /// The Kolmogorov–Smirnov distance.
    pub ks: f64,
    /// Pearson's χ² and its degrees of freedom; none if the sample is too small to leave any.
    pub chi2: Option<(f64, usize)>,
    /// The root of the summed squares of sample minus law, at the positions i / (n + 1).
    pub least_squares: f64,
}

impl Goodness {
    /// Scores a law, of which so many `parameters` were estimated, on an ascending sample.
    ///
    /// χ² has 2 n^0.4 equally likely classes, or fewer so that each expects five values.
    pub fn of(law: &Law, parameters: usize, sorted: &[f64]) -> Self {
        let n = sorted.len() as f64;
        let classes = (2.0 * n.powf(0.4)).min(n / 5.0).max(1.0) as usize;
        let (mut counts, mut ks, mut squares) = (vec![0.0; classes], 0.0_f64, 0.0);
        for (below, &value) in sorted.iter().enumerate() {
            let (p, rank) = (law.cdf(value), below as f64 + 1.0);
            ks = ks.max(rank / n - p).max(p - (rank - 1.0) / n);
            counts[((p * classes as f64) as usize).min(classes - 1)] += 1.0;
            squares += (value - law.quantile(rank / (n + 1.0))).powi(2);
        }
        let expected = n / classes as f64;
        let chi2 = counts.iter().map(|count| (count - expected).powi(2) / expected).sum();
        let freedom = classes.checked_sub(parameters + 1).filter(|&freedom| freedom > 0);
        Self { ks, chi2: freedom.map(|freedom| (chi2, freedom)), least_squares: squares.sqrt() }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::laws::Family;

    #[test]
    fn the_scores_of_a_uniform_law_are_those_worked_by_hand() {
        let uniform = Law { family: Family::Pareto, location: 0.0, scale: 1.0, shape: 1.0 };
        // 0.01 to 0.20: all in the first of four classes, which each expect five.
        let sample: Vec<f64> = (1..=20).map(|i| f64::from(i) / 100.0).collect();
        let scores = Goodness::of(&uniform, 1, &sample);
        assert!((scores.ks - 0.8).abs() < 1e-12);
        assert_eq!(scores.chi2, Some((60.0, 2)));
        assert!((scores.least_squares - (1.0 / 21.0 - 0.01) * 2870f64.sqrt()).abs() < 1e-12);
        assert_eq!(Goodness::of(&uniform, 3, &sample).chi2, None);
    }
}

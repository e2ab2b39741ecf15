//! Sample L-moments (Hosking, 1990).

/// Why a law cannot be fitted to a sample.
#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
pub enum NoFit {
    /// The sample has fewer than five values.
    #[error("fewer than five values")]
    TooFew,
    /// Every value is the same.
    #[error("all the values are equal")]
    Constant,
    /// No distribution has these L-moments, as happens with many ties.
    #[error("no distribution has these L-moments")]
    Infeasible,
    /// The family has no member like the sample.
    #[error("the sample is outside the range of the law")]
    OutOfRange,
    /// The likelihood has no maximum among sensible laws.
    #[error("the likelihood has no maximum")]
    NoMaximum,
}

/// The first two L-moments and the next two ratios.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct LMoments {
    /// The mean.
    pub l1: f64,
    /// The L-scale: half the mean distance between two values.
    pub l2: f64,
    /// The L-skewness.
    pub t3: f64,
    /// The L-kurtosis.
    pub t4: f64,
}

impl LMoments {
    /// The unbiased estimates from an ascending sample, if some distribution has them.
    pub fn of(sorted: &[f64]) -> Result<Self, NoFit> {
        let [lowest, _, _, _, .., highest] = *sorted else { return Err(NoFit::TooFew) };
        if lowest == highest {
            return Err(NoFit::Constant);
        }
        let n = sorted.len() as f64;
        let shares = [1.0, 2.0, 3.0, 4.0].map(|order| 1.0 / (n - order));
        let mut weighted = [0.0; 5];
        for (below, value) in sorted.iter().enumerate() {
            let mut term = value - lowest;
            weighted[0] += term;
            for (order, share) in shares.iter().enumerate() {
                term *= (below as f64 - order as f64) * share;
                weighted[order + 1] += term;
            }
        }
        let [b0, b1, b2, b3, b4] = weighted.map(|sum| sum / n);
        let l2 = 2.0 * b1 - b0;
        let t3 = (6.0 * b2 - 6.0 * b1 + b0) / l2;
        let t4 = (20.0 * b3 - 30.0 * b2 + 12.0 * b1 - b0) / l2;
        let t5 = (70.0 * b4 - 140.0 * b3 + 90.0 * b2 - 20.0 * b1 + b0) / l2;
        // All values equal but one give ratios of exactly 1, which rounding must not let through.
        let inside = [t3, t4, t5].iter().all(|ratio| ratio.abs() < 1.0 - 1e-9);
        if l2 > 0.0 && inside && t4 >= (5.0 * t3 * t3 - 1.0) / 4.0 {
            Ok(Self { l1: b0 + lowest, l2, t3, t4 })
        } else {
            Err(NoFit::Infeasible)
        }
    }

    /// The L-moments of the negated variable.
    #[must_use]
    pub fn mirrored(self) -> Self {
        Self { l1: -self.l1, t3: -self.t3, ..self }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn evenly_spaced_values_have_the_l_moments_of_a_uniform_law() {
        let found = LMoments::of(&[1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0, 8.0]).unwrap();
        assert!((found.l1 - 4.5).abs() < 1e-12 && (found.l2 - 1.5).abs() < 1e-12);
        assert!(found.t3.abs() < 1e-12 && found.t4.abs() < 1e-12);
    }

    #[test]
    fn degenerate_samples_say_why() {
        assert_eq!(LMoments::of(&[1.0, 2.0, 3.0, 4.0]), Err(NoFit::TooFew));
        assert_eq!(LMoments::of(&[0.3; 9]), Err(NoFit::Constant));
        assert_eq!(LMoments::of(&[0.3, 0.3, 0.3, 0.3, 0.3, 0.7]), Err(NoFit::Infeasible));
    }
}

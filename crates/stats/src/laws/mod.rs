//! Ten laws for extremes, in the notation of Hosking and Wallis (1997).

mod estimate;

use crate::special::{gamma_cdf, gamma_quantile, normal_cdf, normal_quantile};

/// A family of distributions. Each has a location and a scale.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Family {
    /// Weibull; the shape is the exponent. With a negative scale and shape it is a mirrored Fréchet.
    Weibull,
    /// Rayleigh; no shape.
    Rayleigh,
    /// Lognormal; the scale is the median above the location, the shape the sd of the logarithm.
    Lognormal,
    /// Gumbel; no shape.
    Gumbel,
    /// Generalised extreme value; the shape is Hosking's k, positive when bounded above.
    Gev,
    /// Exponential; no shape.
    Exponential,
    /// Generalised logistic; the shape is Hosking's k.
    Logistic,
    /// Generalised Pareto; the shape is Hosking's k.
    Pareto,
    /// Pearson type III; location, scale and shape are the mean, sd and skewness.
    Pearson3,
    /// Gamma, whose fitted location is always 0.
    Gamma,
}

/// One member of a family.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Law {
    /// The family, which says what the parameters mean.
    pub family: Family,
    /// The location.
    pub location: f64,
    /// The scale.
    pub scale: f64,
    /// The shape; 0 in a family without one.
    pub shape: f64,
}

/// (1 − exp(−k y)) / k: bends the reduced variate `y` of a law without a shape by Hosking's `k`.
pub fn bend(k: f64, y: f64) -> f64 {
    if k == 0.0 { y } else { -(-k * y).exp_m1() / k }
}

/// The inverse of [`bend`]; infinite beyond the bound at 1 / k.
pub fn unbend(k: f64, z: f64) -> f64 {
    if k == 0.0 { z } else { -(-k * z).max(-1.0).ln_1p() / k }
}

impl Law {
    /// The probability of a value at or below `x`.
    pub fn cdf(&self, x: f64) -> f64 {
        let (z, k) = ((x - self.location) / self.scale, self.shape);
        let from_hazard = |hazard: f64| -(-hazard).exp_m1();
        match self.family {
            Family::Weibull => from_hazard(z.max(0.0).powf(k)),
            Family::Rayleigh => from_hazard(z.max(0.0).powi(2) / 2.0),
            Family::Lognormal => normal_cdf(z.max(0.0).ln() / k),
            Family::Gumbel | Family::Gev => (-(-unbend(k, z)).exp()).exp(),
            Family::Exponential | Family::Pareto => from_hazard(unbend(k, z.max(0.0))),
            Family::Logistic => 1.0 / (1.0 + (-unbend(k, z)).exp()),
            Family::Pearson3 if k == 0.0 => normal_cdf(z),
            Family::Pearson3 => {
                let a = 4.0 / (k * k);
                let p = gamma_cdf(a, a + 2.0 * z / k);
                if k > 0.0 { p } else { 1.0 - p }
            }
            Family::Gamma => gamma_cdf(k, z),
        }
    }

    /// The value with probability `p` at or below it.
    pub fn quantile(&self, p: f64) -> f64 {
        let k = self.shape;
        let hazard = || -(-p).ln_1p();
        let z = match self.family {
            Family::Weibull => hazard().powf(1.0 / k),
            Family::Rayleigh => (2.0 * hazard()).sqrt(),
            Family::Lognormal => (k * normal_quantile(p)).exp(),
            Family::Gumbel | Family::Gev => bend(k, -(-p.ln()).ln()),
            Family::Exponential | Family::Pareto => bend(k, hazard()),
            Family::Logistic => bend(k, (p / (1.0 - p)).ln()),
            Family::Pearson3 if k == 0.0 => normal_quantile(p),
            Family::Pearson3 => {
                let a = 4.0 / (k * k);
                (gamma_quantile(a, if k > 0.0 { p } else { 1.0 - p }) - a) * k / 2.0
            }
            Family::Gamma => gamma_quantile(k, p),
        };
        self.location + self.scale * z
    }

    /// The root mean square distance, in probability, between the law and the empirical
    /// distribution function of an ascending sample. Ties take the top of their step.
    pub fn probability_rmse(&self, sorted: &[f64]) -> f64 {
        let (n, mut reached, mut sum) = (sorted.len() as f64, 0.0, 0.0);
        for ties in sorted.chunk_by(|a, b| a == b) {
            reached += ties.len() as f64;
            sum += ties.len() as f64 * (self.cdf(ties[0]) - reached / n).powi(2);
        }
        (sum / n).sqrt()
    }
}

//! The four-parameter kappa law (Hosking, 1994), which can mimic any of the usual laws of extremes.

use statrs::function::gamma::ln_gamma;

use super::Ratios;
use crate::laws::bend;
use crate::optimize::nelder_mead;

/// A kappa law with a mean of 1.
#[derive(Debug)]
pub(super) struct Kappa {
    location: f64,
    scale: f64,
    k: f64,
    h: f64,
}

/// Hosking's g₁ to g₄. Both shapes are kept off 0, where the formula divides 0 by 0.
fn terms(k: f64, h: f64) -> [f64; 4] {
    [1.0, 2.0, 3.0, 4.0].map(|r| {
        let quotient = if h > 0.0 {
            ln_gamma(r / h) - ln_gamma(1.0 + k + r / h)
        } else {
            ln_gamma(-k - r / h) - ln_gamma(1.0 - r / h)
        };
        r * (ln_gamma(1.0 + k) + quotient - (1.0 + k) * h.abs().ln()).exp()
    })
}

impl Kappa {
    /// The law nearest to these ratios. Above the generalised logistic's L-kurtosis there is none
    /// that has them, and that law (h = −1) stands in.
    pub(super) fn fit(ratios: &Ratios) -> Self {
        let shapes = |point: &[f64]| [0, 1].map(|i| point[i].abs().max(1e-3).copysign(point[i]));
        let misfit = |point: &[f64]| {
            let [k, h] = shapes(point);
            if k <= -1.0 || h < -1.0 || k * h.min(0.0) <= -1.0 {
                return f64::INFINITY;
            }
            let [g1, g2, g3, g4] = terms(k, h);
            let t3 = (-g1 + 3.0 * g2 - 2.0 * g3) / (g1 - g2);
            let t4 = (g1 - 6.0 * g2 + 10.0 * g3 - 5.0 * g4) / (g1 - g2);
            (t3 - ratios.t3).powi(2) + (t4 - ratios.t4).powi(2)
        };
        let pareto = [(1.0 - 3.0 * ratios.t3) / (1.0 + ratios.t3), 1.0];
        let [k, h] = if ratios.t4 >= (1.0 + 5.0 * ratios.t3 * ratios.t3) / 6.0 {
            shapes(&[-ratios.t3, -1.0])
        } else {
            shapes(&nelder_mead(misfit, &pareto, &[0.1, -0.3], 1e-14, 1000).point)
        };
        let [g1, g2, ..] = terms(k, h);
        let scale = ratios.t * k / (g1 - g2);
        Self { location: 1.0 - scale * (1.0 - g1) / k, scale, k, h }
    }

    pub(super) fn quantile(&self, p: f64) -> f64 {
        self.location + self.scale * bend(self.k, -bend(self.h, -p.ln()).ln())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_fit_has_the_ratios_it_was_given() {
        for (t3, t4) in [(0.3, 0.14), (0.17, 0.15), (0.25, 0.08), (0.1, 0.175)] {
            let law = Kappa::fit(&Ratios { n: 0, t: 0.4, t3, t4 });
            let grid: Vec<f64> =
                (0..20_000).map(|i| law.quantile((f64::from(i) + 0.5) / 2e4)).collect();
            let found = Ratios::of(&grid).unwrap();
            let errors = [found.t - 0.4, found.t3 - t3, found.t4 - t4];
            assert!(errors.iter().all(|error| error.abs() < 0.002), "{law:?}: {found:?}");
        }
    }
}

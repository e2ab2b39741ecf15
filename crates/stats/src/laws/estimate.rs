//! Parameters from L-moments. The rational approximations are those of Hosking and Wallis (1997),
//! which R's packages use too.

use std::f64::consts::{EULER_GAMMA, FRAC_PI_2, LN_2, PI, SQRT_2};

use statrs::function::erf::erf;
use statrs::function::gamma::{gamma, ln_gamma};

use super::{Family, Law, bend};
use crate::lmoments::{LMoments, NoFit};
use crate::optimize::root;
use crate::special::polynomial;

impl Family {
    /// The member with the same first L-moments: two or three, as it has parameters.
    pub fn fit(self, moments: &LMoments) -> Result<Law, NoFit> {
        let LMoments { l1, l2, t3, .. } = *moments;
        let (location, scale, shape) = match self {
            Self::Exponential => pareto(l1, l2, 0.0),
            Self::Pareto => pareto(l1, l2, (1.0 - 3.0 * t3) / (1.0 + t3)),
            Self::Gumbel => gev(l1, l2, 0.0),
            Self::Gev => gev(l1, l2, gev_shape(t3)),
            Self::Weibull => {
                let (location, scale, k) = gev(-l1, l2, gev_shape(-t3));
                (-location - scale / k, scale / k, 1.0 / k)
            }
            Self::Rayleigh => {
                let scale = 2.0 * l2 / (PI.sqrt() * (SQRT_2 - 1.0));
                (l1 - scale * FRAC_PI_2.sqrt(), scale, 0.0)
            }
            Self::Logistic if t3.abs() <= 1e-6 => (l1, l2, 0.0),
            Self::Logistic => {
                let (k, sine) = (-t3, (-t3 * PI).sin());
                let scale = l2 * sine / (k * PI);
                (l1 - scale * (1.0 / k - PI / sine), scale, k)
            }
            Self::Lognormal if t3 > 0.0 => lognormal(l1, l2, t3.min(0.95)),
            Self::Pearson3 => pearson3(l1, l2, t3),
            Self::Gamma if l1 > l2 => {
                let shape = gamma_shape(l2 / l1);
                (0.0, l1 / shape, shape)
            }
            Self::Lognormal | Self::Gamma => return Err(NoFit::OutOfRange),
        };
        let finite = [location, scale, shape].iter().all(|parameter| parameter.is_finite());
        let law = Law { family: self, location, scale, shape };
        if finite && l2 > 0.0 && t3.abs() < 1.0 { Ok(law) } else { Err(NoFit::OutOfRange) }
    }
}

type Parameters = (f64, f64, f64);

fn ratio(above: &[f64], below: &[f64], z: f64) -> f64 {
    polynomial(above, z) / polynomial(below, z)
}

fn pareto(l1: f64, l2: f64, k: f64) -> Parameters {
    (l1 - (2.0 + k) * l2, (1.0 + k) * (2.0 + k) * l2, k)
}

fn gev(l1: f64, l2: f64, k: f64) -> Parameters {
    if k.abs() < 1e-5 {
        return (l1 - EULER_GAMMA * l2 / LN_2, l2 / LN_2, 0.0);
    }
    let scale = l2 / (gamma(1.0 + k) * bend(k, LN_2));
    (l1 - scale * (1.0 - gamma(1.0 + k)) / k, scale, k)
}

fn gev_shape(t3: f64) -> f64 {
    if t3 > 0.0 {
        let above = [-1.0, 1.599_214_91, -0.488_322_13, 0.015_731_52];
        ratio(&above, &[1.0, -0.643_639_29, 0.089_852_47], 1.0 - t3)
    } else if t3 >= -0.8 {
        let above = [0.283_775_30, -1.210_963_99, -2.507_282_14, -1.134_555_66, -0.071_380_22];
        ratio(&above, &[1.0, 2.061_896_96, 1.319_122_39, 0.250_771_04], t3)
    } else {
        let excess = |k| 2.0 * bend(k, 3f64.ln()) / bend(k, LN_2) - 3.0 - t3;
        root(excess, 1.0, 60.0, 1e-12).unwrap_or(f64::NAN)
    }
}

fn lognormal(l1: f64, l2: f64, t3: f64) -> Parameters {
    let above = [2.046_653_4, -3.654_437_1, 1.839_673_3, -0.203_602_44];
    let sigma = t3 * ratio(&above, &[1.0, -2.018_217_3, 1.242_040_1, -0.217_418_01], t3 * t3);
    let mean_above_bound = l2 / erf(sigma / 2.0);
    (l1 - mean_above_bound, mean_above_bound * (-sigma * sigma / 2.0).exp(), sigma)
}

fn pearson3(l1: f64, l2: f64, t3: f64) -> Parameters {
    let a = match t3.abs() {
        ..=1e-6 => return (l1, l2 * PI.sqrt(), 0.0),
        t if t < 1.0 / 3.0 => ratio(&[1.0, 0.2906], &[0.0, 1.0, 0.1882, 0.0442], 3.0 * PI * t * t),
        t => {
            let above = [0.0, 0.36067, -0.59567, 0.25361];
            ratio(&above, &[1.0, -2.78861, 2.56096, -0.77045], 1.0 - t)
        }
    };
    // √a Γ(a) / Γ(a + ½); for a large shape the difference of logarithms would lose its digits.
    let factor = if a > 1e4 {
        1.0 + 1.0 / (8.0 * a)
    } else {
        a.sqrt() * (ln_gamma(a) - ln_gamma(a + 0.5)).exp()
    };
    (l1, PI.sqrt() * l2 * factor, 2.0 * t3.signum() / a.sqrt())
}

fn gamma_shape(cv: f64) -> f64 {
    if cv < 0.5 {
        ratio(&[1.0, -0.3080], &[0.0, 1.0, -0.05812, 0.01765], PI * cv * cv)
    } else {
        ratio(&[0.0, 0.7213, -0.5947], &[1.0, -2.1817, 1.2113], 1.0 - cv)
    }
}

#[cfg(test)]
mod tests {
    use super::Family::*;
    use super::*;

    /// Integrating a law's quantiles is a route to its L-moments that shares nothing with the fit.
    #[test]
    fn every_fit_has_the_l_moments_it_was_given_and_inverts_its_quantiles() {
        let three = [Weibull, Lognormal, Gev, Logistic, Pareto, Pearson3];
        for family in three.into_iter().chain([Rayleigh, Gumbel, Exponential, Gamma]) {
            for t3 in [-0.25, -0.1, 0.0, 0.1, 0.2, 0.35] {
                let Ok(law) = family.fit(&LMoments { l1: 5.0, l2: 1.0, t3, t4: 0.1 }) else {
                    assert!(family == Lognormal && t3 <= 0.0);
                    continue;
                };
                let grid = (0..4000).map(|i| law.quantile((f64::from(i) + 0.5) / 4000.0));
                let found = LMoments::of(&grid.collect::<Vec<_>>()).unwrap();
                assert!((found.l1 - 5.0).abs() < 0.01 && (found.l2 - 1.0).abs() < 0.01, "{law:?}");
                assert!(!three.contains(&family) || (found.t3 - t3).abs() < 0.01, "{law:?}");
                for p in [0.001, 0.3, 0.9, 0.9999] {
                    assert!((law.cdf(law.quantile(p)) - p).abs() < 1e-8, "{law:?} at {p}");
                }
                assert!(law.cdf(-1e12) < 1e-9 && law.cdf(1e12) > 1.0 - 1e-9, "{law:?}");
            }
        }
    }

    #[test]
    fn the_gev_shape_is_continuous_across_its_three_formulas() {
        for t3 in [-0.8, 0.0] {
            assert!((gev_shape(t3 - 1e-9) - gev_shape(t3 + 1e-9)).abs() < 1e-5);
        }
    }
}

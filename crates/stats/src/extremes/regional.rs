//! Regional frequency analysis (Hosking and Wallis, 1997).

use nalgebra::{Matrix3, Vector3};
use rand::{RngExt, SeedableRng};
use rand_distr::Open01;
use rand_xoshiro::Xoshiro256PlusPlus;

use super::kappa::Kappa;
use crate::lmoments::{LMoments, NoFit};
use crate::moments::{mean, sd};
use crate::quantile::sorted;

/// The L-moment ratios of one site's sample of positive values.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Ratios {
    /// The size of the sample.
    pub n: usize,
    /// The L-CV.
    pub t: f64,
    /// The L-skewness.
    pub t3: f64,
    /// The L-kurtosis.
    pub t4: f64,
}

impl Ratios {
    /// The ratios of an ascending sample.
    pub fn of(sorted: &[f64]) -> Result<Self, NoFit> {
        let LMoments { l1, l2, t3, t4 } = LMoments::of(sorted)?;
        Ok(Self { n: sorted.len(), t: l2 / l1, t3, t4 })
    }
}

/// How far each site's ratios lie from the others'; the values average 1. None of fewer than five
/// sites, or if their ratios lie in one plane.
pub fn discordancy(sites: &[Ratios]) -> Option<Vec<f64>> {
    let count = Some(sites.len() as f64).filter(|&count| count >= 5.0)?;
    let points = sites.iter().map(|site| Vector3::new(site.t, site.t3, site.t4));
    let centre = points.clone().sum::<Vector3<f64>>() / count;
    let offsets = points.map(|point| point - centre);
    let scatter: Matrix3<f64> = offsets.clone().map(|offset| offset * offset.transpose()).sum();
    let inverse = Some(scatter).filter(|scatter| scatter.determinant() > 1e-24)?.try_inverse()?;
    Some(offsets.map(|offset| count / 3.0 * offset.dot(&(inverse * offset))).collect())
}

/// The discordancy beyond which one of so many sites is discordant.
pub fn critical_discordancy(sites: usize) -> f64 {
    let from_five = [1.333, 1.648, 1.917, 2.140, 2.329, 2.491, 2.632, 2.757, 2.869, 2.971];
    from_five.get(sites.saturating_sub(5)).copied().unwrap_or(3.0)
}

/// What a group of sites has in common.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Region {
    /// The sites' ratios, weighted by their sizes, and the total size.
    pub ratios: Ratios,
    /// H: how many sds the spread of the sites' L-CVs exceeds that of a homogeneous region.
    pub heterogeneity: f64,
    /// The sd of the sites' true L-CVs: the part of their spread that sampling does not explain.
    pub true_spread: f64,
    /// The standard error of the regional L-CV, for independent sites.
    pub standard_error: f64,
}

impl Region {
    /// Compares two or more sites with so many `simulations` of a homogeneous region like them.
    pub fn of(sites: &[Ratios], simulations: usize, seed: u64) -> Option<Self> {
        let ratios = average(sites).filter(|_| sites.len() > 1)?;
        let (law, mut random) = (Kappa::fit(&ratios), Xoshiro256PlusPlus::seed_from_u64(seed));
        let (mut spreads, mut centres) = (Vec::new(), Vec::new());
        for _ in 0..simulations {
            let like = |site: &Ratios| {
                Ratios::of(&sorted((0..site.n).map(|_| law.quantile(random.sample(Open01))))).ok()
            };
            let simulated: Vec<Ratios> = sites.iter().filter_map(like).collect();
            spreads.extend(spread(&simulated));
            centres.extend(average(&simulated).map(|region| region.t));
        }
        let (observed, expected) = (spread(sites)?, mean(&spreads)?);
        Some(Self {
            ratios,
            heterogeneity: (observed - expected) / sd(&spreads)?,
            true_spread: (observed * observed - expected * expected).max(0.0).sqrt(),
            standard_error: sd(&centres)?,
        })
    }
}

fn weighted(sites: &[Ratios], value: impl Fn(&Ratios) -> f64) -> f64 {
    let total: usize = sites.iter().map(|site| site.n).sum();
    sites.iter().map(|site| site.n as f64 * value(site)).sum::<f64>() / total as f64
}

fn average(sites: &[Ratios]) -> Option<Ratios> {
    let n = Some(sites.iter().map(|site| site.n).sum()).filter(|&n| n > 0)?;
    let (t3, t4) = (weighted(sites, |site| site.t3), weighted(sites, |site| site.t4));
    Some(Ratios { n, t: weighted(sites, |site| site.t), t3, t4 })
}

/// Hosking and Wallis's V.
fn spread(sites: &[Ratios]) -> Option<f64> {
    let centre = average(sites)?.t;
    Some(weighted(sites, |site| (site.t - centre).powi(2)).sqrt())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::laws::bend;

    fn sites(shapes: impl Iterator<Item = f64>, seed: u64) -> Vec<Ratios> {
        let mut random = Xoshiro256PlusPlus::seed_from_u64(seed);
        let site = |k| Ratios::of(&sorted((0..100).map(|_| bend(k, -random.random::<f64>().ln()))));
        shapes.map(site).map(Result::unwrap).collect()
    }

    #[test]
    fn heterogeneity_is_a_standard_score_in_one_climate_and_large_in_two() {
        let of =
            |seed| Region::of(&sites([0.1; 12].into_iter(), seed), 50, 1).unwrap().heterogeneity;
        let scores: Vec<f64> = (0..30).map(of).collect();
        assert!(mean(&scores).unwrap().abs() < 0.5, "{scores:?}");
        assert!((0.6..1.5).contains(&sd(&scores).unwrap()), "{scores:?}");

        let mixed =
            Region::of(&sites([-0.1, 0.5].into_iter().cycle().take(20), 1), 100, 1).unwrap();
        // The L-CV of a generalised Pareto law is 1 / (2 + k).
        let true_spread = (1.0 / 1.9 - 1.0 / 2.5) / 2.0;
        assert!(mixed.heterogeneity > 4.0 && (mixed.true_spread - true_spread).abs() < 0.015);
    }

    #[test]
    fn the_odd_site_is_the_discordant_one() {
        let sites = sites([0.1; 15].into_iter().chain([1.5]), 2);
        let scores = discordancy(&sites).unwrap();
        assert!((mean(&scores).unwrap() - 1.0).abs() < 1e-9);
        assert!(scores[15] > critical_discordancy(16) && scores.iter().all(|&d| d <= scores[15]));
        assert_eq!((discordancy(&sites[..4]), discordancy(&[sites[0]; 6])), (None, None));
    }
}

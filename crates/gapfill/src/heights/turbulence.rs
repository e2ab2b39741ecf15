//! Turbulence intensity as TI(v) = b1 + b2·exp(b3·v), after Jijón and others (2015).

use std::collections::BTreeMap;

use alisio_model::tables::{TurbulenceBin, TurbulenceCurve};
use alisio_stats::optimize::minimum;

/// Where each band of speeds starts, in m/s.
const BANDS: [f64; 3] = [1.0, 2.0, 3.0];
const FEWEST_IN_A_BAND: usize = 30;
/// The rates b3 searched. The curve always decays, so it stays bounded in a gale.
const RATES: (f64, f64) = (-6.0, -0.01);
/// Readings are fitted in classes as narrow as a logger's last digit.
const FINE_CLASS: f64 = 0.01;
const PUBLISHED_CLASS: f64 = 0.5;

/// The readings in one class of speeds.
#[derive(Clone, Copy, Default)]
struct Class {
    count: f64,
    speeds: f64,
    intensities: f64,
    squares: f64,
}

impl Class {
    fn speed(&self) -> f64 {
        self.speeds / self.count
    }

    fn intensity(&self) -> f64 {
        self.intensities / self.count
    }

    /// The sum of squares about the class's own mean.
    fn scatter(&self) -> f64 {
        (self.squares - self.intensities * self.intensity()).max(0.0)
    }
}

fn classes(mean: &[f64], sd: &[f64], speeds: std::ops::Range<f64>, width: f64) -> Vec<Class> {
    let mut classes = BTreeMap::<i64, Class>::new();
    for (&speed, sd) in mean.iter().zip(sd).filter(|(v, sd)| speeds.contains(v) && sd.is_finite()) {
        let class = classes.entry((speed / width + 1e-6) as i64).or_default();
        class.count += 1.0;
        class.speeds += speed;
        class.intensities += sd / speed;
        class.squares += (sd / speed).powi(2);
    }
    classes.into_values().collect()
}

/// One anemometer's curves, from the lowest band up.
pub(super) struct Turbulence(pub(super) Vec<TurbulenceCurve>);

impl Turbulence {
    /// Fits each band that has enough pairs of mean and standard deviation.
    pub(super) fn fit(sensor: &str, mean: &[f64], sd: &[f64]) -> Self {
        let band = |index: usize| {
            let (lower, upper) = (BANDS[index], BANDS.get(index + 1).copied());
            let classes = classes(mean, sd, lower..upper.unwrap_or(f64::INFINITY), FINE_CLASS);
            let count: f64 = classes.iter().map(|class| class.count).sum();
            if count < FEWEST_IN_A_BAND as f64 {
                return None;
            }
            let b3 = best_rate(&classes);
            let (b1, b2, misfit) = at_rate(&classes, b3);
            let rmse = ((misfit + classes.iter().map(Class::scatter).sum::<f64>()) / count).sqrt();
            let (sensor, readings) = (sensor.to_owned(), count as usize);
            Some(TurbulenceCurve { sensor, lower, upper, b1, b2, b3, readings, rmse })
        };
        Self((0..BANDS.len()).filter_map(band).collect())
    }

    /// Outside the bands fitted, the intensity stays at its value on the nearest edge.
    pub(super) fn intensity(&self, speed: f64) -> Option<f64> {
        let curve = self.0.iter().rfind(|curve| curve.lower <= speed).or(self.0.first())?;
        let within = speed.clamp(curve.lower, curve.upper.unwrap_or(f64::INFINITY));
        Some((curve.b1 + curve.b2 * (curve.b3 * within).exp()).max(0.0))
    }

    pub(super) fn bins(&self, sensor: &str, mean: &[f64], sd: &[f64]) -> Vec<TurbulenceBin> {
        let bin = |class: &Class| TurbulenceBin {
            sensor: sensor.to_owned(),
            speed: class.speed(),
            readings: class.count as usize,
            intensity: class.intensity(),
            sd: (class.count > 1.0).then(|| (class.scatter() / (class.count - 1.0)).sqrt()),
            fitted: self.intensity(class.speed()),
        };
        classes(mean, sd, BANDS[0]..f64::INFINITY, PUBLISHED_CLASS).iter().map(bin).collect()
    }
}

/// At a given rate the curve is linear in b1 and b2. Gives them, and the sum of squares left.
fn at_rate(classes: &[Class], rate: f64) -> (f64, f64, f64) {
    let decay: Vec<f64> = classes.iter().map(|class| (rate * class.speed()).exp()).collect();
    let sum = |term: &dyn Fn(f64, f64) -> f64| -> f64 {
        classes.iter().zip(&decay).map(|(class, &x)| class.count * term(x, class.intensity())).sum()
    };
    let count = sum(&|_, _| 1.0);
    let (mean_x, mean_y) = (sum(&|x, _| x) / count, sum(&|_, y| y) / count);
    let slope = sum(&|x, y| (x - mean_x) * (y - mean_y)) / sum(&|x, _| (x - mean_x).powi(2));
    let b2 = if classes.len() > 2 && slope.is_finite() { slope } else { 0.0 };
    let b1 = mean_y - b2 * mean_x;
    (b1, b2, sum(&|x, y| (y - b1 - b2 * x).powi(2)))
}

/// A coarse scan finds the right valley, and Brent's method its floor.
fn best_rate(classes: &[Class]) -> f64 {
    const STEPS: i32 = 24;
    let rate = |step: i32| RATES.0 * (RATES.1 / RATES.0).powf(f64::from(step) / f64::from(STEPS));
    let misfit = |rate: f64| at_rate(classes, rate).2;
    let scan = (0..=STEPS).map(|step| (misfit(rate(step)), step));
    let best = scan.min_by(|a, b| a.0.total_cmp(&b.0)).map_or(0, |(_, step)| step);
    minimum(misfit, rate((best - 1).max(0)), rate((best + 1).min(STEPS)), 1e-7).0
}

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng};
    use rand_xoshiro::Xoshiro256PlusPlus;

    use super::*;

    /// Equations 15 and 14 of the paper.
    const PUBLISHED: [[f64; 3]; 3] =
        [[0.06, 0.78, -0.65], [0.06, 0.40, -0.44], [0.06, 0.30, -0.38]];

    fn fitted(scatter: f64) -> Turbulence {
        let mut random = Xoshiro256PlusPlus::seed_from_u64(14);
        let reading = |_| {
            let speed: f64 = random.random_range(0.0..20.0);
            let [b1, b2, b3] = PUBLISHED[(speed as usize).clamp(1, 3) - 1];
            let noise = 1.0 + scatter * random.sample::<f64, _>(rand_distr::StandardNormal);
            (speed, speed * (b1 + b2 * (b3 * speed).exp()) * noise)
        };
        let (mean, sd): (Vec<f64>, Vec<f64>) = (0..50_000).map(reading).unzip();
        Turbulence::fit("top", &mean, &sd)
    }

    fn distance(curve: &TurbulenceCurve, published: [f64; 3]) -> f64 {
        let found = [curve.b1, curve.b2, curve.b3];
        found.iter().zip(published).map(|(a, b)| (a - b).abs()).fold(0.0, f64::max)
    }

    #[test]
    fn data_from_the_papers_equations_gives_their_coefficients_back() {
        let exact = fitted(0.0).0;
        assert_eq!(exact.len(), 3);
        for (curve, published) in exact.iter().zip(PUBLISHED) {
            assert!(distance(curve, published) < 1e-4, "{curve:?}");
        }
        let noisy = &fitted(0.15).0[2];
        assert!(distance(noisy, PUBLISHED[2]) < 0.01, "{noisy:?}");
    }

    #[test]
    fn a_band_without_readings_borrows_the_nearest_edge() {
        let mut curves = fitted(0.0);
        let at_three = curves.intensity(3.0);
        curves.0.drain(..2);
        assert_eq!(curves.intensity(0.5), at_three);
        assert_eq!(Turbulence::fit("top", &[5.0; 10], &[0.5; 10]).intensity(5.0), None);
        let flat = Turbulence::fit("top", &[5.0; 40], &[0.5; 40]).intensity(9.0).unwrap();
        assert!((flat - 0.1).abs() < 1e-12);
    }
}

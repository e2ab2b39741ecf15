//! Regions of Colombia, and the weather that the stations of each one share.

use std::f64::consts::TAU;

use chrono::{Days, NaiveDate};
use rand::RngExt;
use rand_distr::{Exp1, StandardNormal};

use crate::Random;

pub(crate) const HOURS_A_YEAR: usize = 8766;
/// Every record lies within this many hours from the start of 2014.
pub(crate) const HOURS: usize = 10 * HOURS_A_YEAR;

pub(crate) fn date_of_hour(hour: usize) -> NaiveDate {
    NaiveDate::from_ymd_opt(2014, 1, 1).unwrap_or_default() + Days::new(hour as u64 / 24)
}

/// A patch of land, a quarter of a degree each way from its centre.
pub(crate) struct Region {
    pub(crate) department: &'static str,
    pub(crate) latitude: f64,
    pub(crate) longitude: f64,
    pub(crate) altitude: f64,
    pub(crate) mean_speed: f64,
    /// The month of the strongest wind, from 1.
    windy_month: f64,
    pub(crate) prevailing: f64,
}

const fn region(department: &'static str, place: [f64; 3], wind: [f64; 3]) -> Region {
    let ([latitude, longitude, altitude], [mean_speed, windy_month, prevailing]) = (place, wind);
    Region { department, latitude, longitude, altitude, mean_speed, windy_month, prevailing }
}

pub(crate) const REGIONS: [Region; 14] = [
    region("La Guajira", [11.40, -72.45, 60.0], [5.2, 6.0, 75.0]),
    region("Cundinamarca", [4.90, -74.00, 2650.0], [2.4, 7.5, 120.0]),
    region("Antioquia", [6.45, -75.45, 1900.0], [1.9, 8.0, 20.0]),
    region("Boyacá", [5.65, -73.20, 2750.0], [2.7, 7.0, 140.0]),
    region("Valle del Cauca", [3.80, -76.30, 1050.0], [1.7, 8.5, 290.0]),
    region("Cesar", [9.85, -73.55, 120.0], [3.1, 2.0, 40.0]),
    region("Santander", [6.75, -73.25, 1300.0], [1.8, 2.5, 330.0]),
    region("Meta", [3.90, -72.90, 220.0], [2.3, 1.5, 55.0]),
    region("Huila", [2.60, -75.55, 800.0], [2.5, 8.0, 170.0]),
    region("Nariño", [1.35, -77.45, 2400.0], [3.0, 7.5, 130.0]),
    region("Córdoba", [8.45, -75.70, 50.0], [1.8, 3.0, 350.0]),
    region("Tolima", [4.15, -75.05, 450.0], [1.6, 8.0, 190.0]),
    region("Casanare", [5.35, -71.70, 170.0], [2.8, 1.5, 50.0]),
    region("Caquetá", [1.05, -74.90, 250.0], [1.3, 12.0, 100.0]),
];

/// A standard normal variable that remembers its past.
pub(crate) struct Drift {
    value: f64,
    memory: f64,
    renewal: f64,
}

impl Drift {
    /// It forgets all but 1/e of itself in `steps`.
    pub(crate) fn new(steps: f64) -> Self {
        let memory = (-1.0 / steps).exp();
        Self { value: 0.0, memory, renewal: (1.0 - memory * memory).sqrt() }
    }

    pub(crate) fn next(&mut self, random: &mut Random) -> f64 {
        self.value = self.memory * self.value + self.renewal * normal(random);
        self.value
    }
}

pub(crate) fn normal(random: &mut Random) -> f64 {
    random.sample(StandardNormal)
}

/// The daily cycle, from −1 before dawn to 1 at three in the afternoon.
pub(crate) fn daily_cycle(hour: f64) -> f64 {
    (TAU * (hour - 15.0) / 24.0).cos()
}

/// For each region and hour, the factor by which seasons, weather and storms scale the wind.
pub(crate) struct Weather(pub(crate) Vec<Vec<f64>>);

impl Weather {
    pub(crate) fn new(random: &mut Random) -> Self {
        Self(REGIONS.iter().map(|region| factors(region, random)).collect())
    }
}

fn factors(region: &Region, random: &mut Random) -> Vec<f64> {
    let (mut spell, mut climate) = (Drift::new(60.0), Drift::new(4000.0));
    let factor = |hour| {
        let phase = hour as f64 / HOURS_A_YEAR as f64 - (region.windy_month - 0.5) / 12.0;
        let season = 1.0 + 0.2 * (TAU * phase).cos();
        season * (1.0 + 0.16 * spell.next(random) + 0.025 * climate.next(random)).max(0.25)
    };
    let mut factors: Vec<f64> = (0..HOURS).map(factor).collect();
    for _ in 0..HOURS / 1100 {
        let length = random.random_range(14..48);
        let start = random.random_range(0..HOURS - length);
        let strength = 0.25 + 0.15 * random.sample::<f64, _>(Exp1).min(4.0);
        for (hour, factor) in factors[start..start + length].iter_mut().enumerate() {
            *factor += strength * (1.0 - (TAU * hour as f64 / length as f64).cos()) / 2.0;
        }
    }
    factors
}

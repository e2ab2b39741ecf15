//! The convective heat-transfer coefficient of a surface in the wind.

use alisio_model::tables::{Averaging, Convection, HeatTransfer, ReturnLevel};

use super::ConvectionSettings;

impl ConvectionSettings {
    /// The coefficient in W/(m²·K) at a speed in m/s.
    pub fn coefficient(&self, speed: f64) -> f64 {
        let [a, b, n] = match self.correlation {
            Convection::McAdams if speed <= 5.0 => [5.7, 3.8, 1.0],
            Convection::McAdams => [0.0, 7.2, 0.78],
            Convection::Watmuff => [2.8, 3.0, 1.0],
            Convection::Test => [8.55, 2.56, 1.0],
            Convection::Custom => self.coefficients.unwrap_or([f64::NAN; 3]),
        };
        a + b * speed.powf(n)
    }

    pub(super) fn at_mean(&self, sensor: &str, speed: f64) -> HeatTransfer {
        HeatTransfer {
            sensor: sensor.to_owned(),
            tail: None,
            period_years: None,
            averaging: Averaging::DailyMean,
            speed,
            correlation: self.correlation,
            coefficient: self.coefficient(speed),
            lower: None,
            upper: None,
        }
    }

    /// None unless the level is a recommended one.
    pub(super) fn at_level(&self, row: &ReturnLevel) -> Option<HeatTransfer> {
        Some(HeatTransfer {
            tail: Some(row.tail),
            period_years: Some(row.period_years),
            averaging: row.averaging,
            lower: row.lower.map(|speed| self.coefficient(speed)),
            upper: row.upper.map(|speed| self.coefficient(speed)),
            ..self.at_mean(&row.sensor, row.level.filter(|_| row.recommended)?)
        })
    }
}

use alisio_model::tables::Origin;
use alisio_stage::{InvalidSetting, Settings};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// How a mast's missing and flagged readings are filled from its other sensors.
#[derive(Debug, Clone, Copy, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct FillHeightsSettings {
    /// The regression that fills speeds. All are scored and published, whichever is used.
    pub method: Regression,
    /// The fewest readings on which a regression or an offset is trained.
    pub min_readings: usize,
    /// An anemometer stands in for another only if their readings correlate at least this well.
    pub min_correlation: f64,
    /// The number of direction sectors in the regression by sector.
    pub sectors: usize,
    /// Speeds under this, in m/s, count as 0, whether filled or measured. The measured value is
    /// kept beside the 0.
    pub calm_below: f64,
}

/// A regression between a mast's anemometers.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Regression {
    /// The one with the lowest error on held-out blocks of time.
    Auto,
    /// On the best-correlated anemometer.
    Single,
    /// On all the others.
    Multiple,
    /// On all the others, for each direction sector.
    Sector,
}

impl Regression {
    pub(super) fn origin(self) -> Option<Origin> {
        match self {
            Self::Auto => None,
            Self::Single => Some(Origin::SingleRegression),
            Self::Multiple => Some(Origin::MultipleRegression),
            Self::Sector => Some(Origin::SectorRegression),
        }
    }
}

impl Default for FillHeightsSettings {
    fn default() -> Self {
        Self {
            method: Regression::Auto,
            min_readings: 144,
            min_correlation: 0.7,
            sectors: 12,
            calm_below: 0.0,
        }
    }
}

impl Settings for FillHeightsSettings {
    fn validate(&self) -> Result<(), InvalidSetting> {
        let check = InvalidSetting::check;
        let problem = "must be between 20 and 1000000";
        check((20..=1_000_000).contains(&self.min_readings), "min_readings", problem)?;
        let correlation = self.min_correlation > 0.0 && self.min_correlation < 1.0;
        check(correlation, "min_correlation", "must be above 0 and below 1")?;
        check((4..=36).contains(&self.sectors), "sectors", "must be between 4 and 36")?;
        check((0.0..=3.0).contains(&self.calm_below), "calm_below", "must be between 0 and 3 m/s")
    }
}

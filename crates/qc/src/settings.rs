//! What a user can turn off or tune. Speeds are in m/s.

use std::ops::RangeInclusive;

use alisio_stage::{InvalidSetting, SettingFile, Settings};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// Which rules run.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Procedure {
    /// Every rule that is enabled.
    #[default]
    Default,
    /// The range, spike, ratio and correlation rules as Jijón and others (2015) print them.
    Jijon2015,
    /// Only missing values and the analyst's exclusions are flagged.
    None,
}

/// The settings of quality control.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct QcSettings {
    /// Which rules run.
    pub procedure: Procedure,
    /// A CSV file of periods to exclude or to keep: station, sensor, start, end, reason, action.
    pub periods: Option<SettingFile>,
    /// Codes that stand for a missing value.
    pub missing: Missing,
    /// Values that the source marks as estimates.
    pub estimated: Estimated,
    /// Values that the source marks as doubtful.
    pub doubtful: Doubtful,
    /// Values that the quantity cannot take.
    pub range: Range,
    /// An anemometer that repeats one value.
    pub stuck: Stuck,
    /// A vane that does not move although the wind blows.
    pub stuck_vane: StuckVane,
    /// Stretches in which successive readings bear no relation to each other.
    pub noise: Noise,
    /// A leap to a high level that ends as abruptly.
    pub plateau: Plateau,
    /// Several spikes close together.
    pub burst: Burst,
    /// Single readings far from both neighbours.
    pub spike: Spike,
    /// A fall from a strong wind to nothing, and straight back.
    pub dropout: Dropout,
    /// Many days on end far above the station's usual speed.
    pub level_shift: LevelShift,
    /// Values cut off from the rest of the station's distribution.
    pub isolated: Isolated,
    /// A mean, max, min and sd that contradict each other.
    pub consistency: Consistency,
    /// Cups and vanes that stand still in freezing air.
    pub icing: Icing,
    /// A cup out of proportion to the mast's others.
    pub ratio: Ratio,
    /// A cup that does not follow the mast's others through a day.
    pub correlation: Correlation,
    /// A record that as a whole is not credible.
    pub verdict: Credibility,
}

/// Declares a rule's settings: `enabled`, then each field with its default and its valid range.
macro_rules! rule_settings {
    ($(#[doc = $doc:literal])+ $name:ident {
        $($(#[doc = $field_doc:literal])+ $field:ident: $type:ty = $default:expr $(=> $valid:expr)?,)*
    }) => {
        $(#[doc = $doc])+
        #[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
        #[serde(default, deny_unknown_fields)]
        #[non_exhaustive]
        pub struct $name {
            /// Whether the rule runs.
            pub enabled: bool,
            $($(#[doc = $field_doc])+ pub $field: $type,)*
        }

        impl Default for $name {
            fn default() -> Self {
                Self { enabled: true, $($field: $default,)* }
            }
        }

        impl Settings for $name {
            fn validate(&self) -> Result<(), InvalidSetting> {
                $($(within(stringify!($field), self.$field as f64, $valid)?;)?)*
                Ok(())
            }
        }
    };
}

rule_settings! {
    /// Codes that stand for a missing value. An empty value is always missing.
    Missing {
        /// The codes, in Alisio's units. One that is a possible pressure is not applied to pressure.
        codes: Vec<f64> = vec![-9999.0, -999.9, -999.0, -99.9, -99.0, 999.0, 999.9, 9999.0],
    }
}

rule_settings! {
    /// Values that the source marks as estimates.
    Estimated {}
}

rule_settings! {
    /// Values that the source marks as doubtful.
    Doubtful {}
}

rule_settings! {
    /// Values that the quantity cannot take.
    Range {
        /// The highest mean speed, in m/s.
        max_speed: f64 = 75.0 => 1.0..=200.0,
        /// The highest maximum speed, in m/s.
        max_gust: f64 = 115.0 => 1.0..=200.0,
    }
}

rule_settings! {
    /// An anemometer that repeats one value.
    Stuck {
        /// Hours of one value above a calm.
        hours: f64 = 4.0 => 0.1..=8784.0,
        /// The highest speed that counts as a calm, in m/s.
        calm: f64 = 0.5 => 0.0..=5.0,
        /// Hours of one value in a calm, or on the cup's floor.
        calm_hours: f64 = 36.0 => 0.1..=8784.0,
        /// Hours within a band of 10 %.
        steady_hours: f64 = 12.0 => 0.1..=8784.0,
    }
}

rule_settings! {
    /// A vane that does not move although the wind blows.
    StuckVane {
        /// Hours of wind without movement.
        hours: f64 = 6.0 => 0.1..=8784.0,
        /// The speed that must move a vane, in m/s.
        min_speed: f64 = 1.5 => 0.0..=20.0,
    }
}

rule_settings! {
    /// Stretches in which successive readings bear no relation to each other.
    Noise {
        /// A step larger than this, in m/s, is wild.
        jump: f64 = 3.0 => 1.0..=200.0,
        /// The length of the window, in readings.
        readings: usize = 36 => 12.0..=1000.0,
        /// The share of a window's steps that must be wild.
        share: f64 = 0.4 => 0.1..=0.9,
    }
}

rule_settings! {
    /// A leap to a high level that ends as abruptly.
    Plateau {
        /// The height of the leap, in m/s at a step of ten minutes.
        jump: f64 = 10.0 => 1.0..=200.0,
        /// The same, if it lasts under an hour or a gap hides one edge.
        brief_jump: f64 = 15.0 => 1.0..=200.0,
    }
}

rule_settings! {
    /// Several spikes close together.
    Burst {
        /// The height of each leap, in m/s.
        jump: f64 = 6.0 => 1.0..=200.0,
        /// The longest pause between leaps.
        hours: f64 = 1.0 => 0.1..=24.0,
    }
}

rule_settings! {
    /// Single readings far from both neighbours.
    Spike {
        /// How far, in m/s. The default is 28 km/h.
        jump: f64 = 28.0 / 3.6 => 1.0..=200.0,
        /// How far for a temperature, in °C.
        temperature_jump: f64 = 10.0 => 1.0..=200.0,
        /// How far for a pressure, in hPa.
        pressure_jump: f64 = 15.0 => 1.0..=200.0,
    }
}

rule_settings! {
    /// A fall from a strong wind to nothing, and straight back.
    Dropout {
        /// The depth of the fall and of the return, in m/s.
        jump: f64 = 7.0 => 1.0..=200.0,
        /// The longest dropout, in hours.
        hours: f64 = 6.0 => 0.1..=8784.0,
    }
}

rule_settings! {
    /// Many days on end far above the station's usual speed.
    LevelShift {
        /// How many times the median daily mean.
        factor: f64 = 3.0 => 1.5..=100.0,
        /// The lowest daily mean that counts, in m/s.
        min_speed: f64 = 10.0 => 1.0..=200.0,
        /// How many days on end.
        days: usize = 7 => 2.0..=3660.0,
    }
}

rule_settings! {
    /// Values cut off from the rest of the station's distribution.
    Isolated {
        /// How many times the speed that one ordinary reading in a thousand exceeds.
        factor: f64 = 2.0 => 1.0..=100.0,
        /// How far above that speed at least, in m/s.
        margin: f64 = 8.0 => 1.0..=200.0,
    }
}

rule_settings! {
    /// A mean, max, min and sd that contradict each other.
    Consistency {
        /// The contradiction put down to rounding, in m/s.
        tolerance: f64 = 0.1 => 0.0..=10.0,
        /// How far a gust may exceed twice its mean, in m/s.
        gust_excess: f64 = 30.0 => 1.0..=200.0,
    }
}

rule_settings! {
    /// Cups and vanes that stand still in freezing air.
    Icing {
        /// The highest temperature, in °C.
        max_temperature: f64 = 1.5 => -40.0..=10.0,
        /// The lowest relative humidity, in per cent, where it is logged.
        min_humidity: f64 = 75.0 => 0.0..=100.0,
        /// Hours that a cup must be still; a vane gets twice as long.
        hours: f64 = 3.0 => 0.1..=8784.0,
        /// With this speed at any cup, in m/s, half an hour is enough.
        min_speed: f64 = 2.0 => 0.5..=20.0,
    }
}

rule_settings! {
    /// A cup out of proportion to the mast's others.
    Ratio {
        /// The lowest share of its expected speed that a cup may show.
        limit: f64 = 0.75 => 0.05..=0.99,
        /// The expected speed, in m/s, from which a ratio counts in full.
        min_speed: f64 = 3.0 => 0.1..=20.0,
        /// Hours of evidence that make a failure.
        hours: f64 = 12.0 => 0.1..=8784.0,
    }
}

rule_settings! {
    /// A cup that does not follow the mast's others through a day.
    Correlation {
        /// The lowest daily correlation.
        limit: f64 = 0.85 => 0.0..=0.999,
        /// Days on which another cup's sd is under this, in m/s, are not judged.
        min_sd: f64 = 0.75 => 0.0..=20.0,
    }
}

rule_settings! {
    /// A record that as a whole is not credible.
    Credibility {
        /// The days of readings needed to judge it.
        min_days: usize = 14 => 1.0..=36600.0,
        /// The highest credible mean speed, in m/s.
        max_mean: f64 = 14.0 => 1.0..=200.0,
        /// The widest credible range of a usual day's hourly means, in m/s.
        max_daily_range: f64 = 14.0 => 1.0..=200.0,
        /// The speed that a credible record reaches at least once, in m/s.
        min_top: f64 = 0.5 => 0.0..=20.0,
        /// The largest share of erratic readings.
        max_erratic: f64 = 0.3 => 0.01..=1.0,
    }
}

impl QcSettings {
    /// The least by which any rule for high readings needs the speed to rise.
    pub(crate) fn smallest_leap(&self) -> f64 {
        let Self { spike, burst, plateau, dropout, level_shift, isolated, .. } = self;
        [spike.jump, burst.jump, plateau.jump, dropout.jump, level_shift.min_speed, isolated.margin]
            .into_iter()
            .fold(f64::MAX, f64::min)
    }
}

impl Settings for QcSettings {
    fn validate(&self) -> Result<(), InvalidSetting> {
        let finite = self.missing.codes.iter().all(|code| code.is_finite());
        InvalidSetting::check(finite, "missing.codes", "must be finite numbers")?;
        let rules = [
            ("range", self.range.validate()),
            ("stuck", self.stuck.validate()),
            ("stuck_vane", self.stuck_vane.validate()),
            ("noise", self.noise.validate()),
            ("plateau", self.plateau.validate()),
            ("burst", self.burst.validate()),
            ("spike", self.spike.validate()),
            ("dropout", self.dropout.validate()),
            ("level_shift", self.level_shift.validate()),
            ("isolated", self.isolated.validate()),
            ("consistency", self.consistency.validate()),
            ("icing", self.icing.validate()),
            ("ratio", self.ratio.validate()),
            ("correlation", self.correlation.validate()),
            ("verdict", self.verdict.validate()),
        ];
        rules.into_iter().try_for_each(|(rule, checked)| {
            checked.map_err(|bad| InvalidSetting::new(format!("{rule}.{}", bad.key), bad.problem))
        })
    }
}

pub(crate) fn within(
    key: &str,
    value: f64,
    valid: RangeInclusive<f64>,
) -> Result<(), InvalidSetting> {
    let problem = format!("must be between {} and {}", valid.start(), valid.end());
    InvalidSetting::check(valid.contains(&value), key, &problem)
}

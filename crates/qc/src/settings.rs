//! What a user can turn off or tune. Speeds are in m/s.

use alisio_stage::{InvalidSetting, Settings};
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
    /// Only missing values are flagged.
    None,
}

/// The settings of quality control.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct QcSettings {
    /// Which rules run.
    pub procedure: Procedure,
    /// Codes that stand for a missing value.
    pub missing: Missing,
    /// Values that the quantity cannot take.
    pub range: Range,
    /// Single readings far from both neighbours.
    pub spike: Spike,
}

/// Declares a rule's settings: `enabled`, then each field with its default.
macro_rules! rule_settings {
    ($(#[doc = $doc:literal])+ $name:ident {
        $($(#[doc = $field_doc:literal])+ $field:ident: $type:ty = $default:expr,)*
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
    /// Values that the quantity cannot take.
    Range {
        /// The highest mean speed, in m/s.
        max_speed: f64 = 50.0,
        /// The highest maximum speed, in m/s.
        max_gust: f64 = 115.0,
    }
}

rule_settings! {
    /// Single readings far from both neighbours.
    Spike {
        /// How far, in m/s. The default is 28 km/h.
        jump: f64 = 28.0 / 3.6,
    }
}

impl Settings for QcSettings {
    fn validate(&self) -> Result<(), InvalidSetting> {
        let finite = self.missing.codes.iter().all(|code| code.is_finite());
        InvalidSetting::check(finite, "missing.codes", "must be finite numbers")?;
        [
            ("range.max_speed", self.range.max_speed),
            ("range.max_gust", self.range.max_gust),
            ("spike.jump", self.spike.jump),
        ]
        .into_iter()
        .try_for_each(|(key, speed)| {
            let holds = (1.0..=200.0).contains(&speed);
            InvalidSetting::check(holds, key, "must be between 1 and 200 m/s")
        })
    }
}

pub(crate) fn within(key: &str, value: f64, low: f64, high: f64) -> Result<(), InvalidSetting> {
    let problem = format!("must be between {low} and {high}");
    InvalidSetting::check((low..=high).contains(&value), key, &problem)
}

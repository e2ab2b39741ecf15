use alisio_model::tables::ExtremesMethod;
use alisio_stage::{InvalidSetting, Settings};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// Settings of the `extremes` stage.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct ExtremesSettings {
    /// The return periods, in years.
    pub return_periods: Vec<f64>,
    /// The methods to run.
    pub methods: Vec<ExtremesMethod>,
    /// The method whose levels are recommended.
    pub recommend: Recommend,
    /// Whether filled readings count.
    pub use_filled: bool,
    /// The procedure of Malagón (2020).
    pub malagon2020: Malagon2020Settings,
}

/// Which method gives the recommended levels.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Recommend {
    /// The method that suits the record.
    Auto,
    /// The procedure of Malagón (2020), with the law that fits best.
    Malagon2020,
}

/// Settings of the procedure of Malagón (2020).
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Malagon2020Settings {
    /// The share of the days left out of the fit: 0.7 keeps the outer 30 %.
    pub truncate: f64,
}

impl Default for ExtremesSettings {
    fn default() -> Self {
        Self {
            return_periods: vec![5.0, 10.0, 20.0, 50.0, 100.0],
            methods: vec![ExtremesMethod::Malagon2020],
            recommend: Recommend::Auto,
            use_filled: false,
            malagon2020: Malagon2020Settings::default(),
        }
    }
}

impl Default for Malagon2020Settings {
    fn default() -> Self {
        Self { truncate: 0.7 }
    }
}

fn distinct<T: PartialEq>(items: &[T]) -> bool {
    items.iter().enumerate().all(|(index, item)| !items[..index].contains(item))
}

impl Settings for ExtremesSettings {
    fn validate(&self) -> Result<(), InvalidSetting> {
        let check = InvalidSetting::check;
        let periods = &self.return_periods;
        check((1..=50).contains(&periods.len()), "return_periods", "must list 1 to 50 periods")?;
        let sensible = periods.iter().all(|period| (1.0..=10_000.0).contains(period));
        check(sensible, "return_periods", "must each be between 1 and 10000 years")?;
        check(distinct(periods), "return_periods", "must not repeat a period")?;
        check(self.methods == [ExtremesMethod::Malagon2020], "methods", "must be [malagon2020]")?;
        let truncate = (0.0..=0.99).contains(&self.malagon2020.truncate);
        check(truncate, "malagon2020.truncate", "must be between 0 and 0.99")
    }
}

//! The `means` stage: hours, days and months, and which stations go on to return levels.

mod average;
mod direction;
mod selection;
mod speed;
mod trim;

use alisio_model::tables::{
    self, AnnualMaximum, Daily, DailyDirection, DailyMaximum, Flag, FrequencyClass, LongRecord,
    Monthly, MonthlyDirection, Selection, Sensor, Site, Verdict,
};
use alisio_model::{Fills, Hourly, HourlyFilled, Level, Quantity, Readings, Series, Statistic};
use alisio_stage::{InvalidSetting, Result, Settings, Stage, Step, Unit};
pub use average::{daily_means, hourly_means};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
pub use trim::{Trim, TrimRule};

/// Averages readings to hours, days and months, and selects the stations with long records.
#[derive(Debug)]
pub struct Means;

/// What makes a day, a month and a record valid.
#[derive(Debug, Clone, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct MeansSettings {
    /// A day is valid with at least this many hourly means.
    pub min_hours: u32,
    /// A month is valid with at least this many valid days.
    pub min_days_in_month: u32,
    /// A station gets return levels with more than this many valid days.
    pub min_days: usize,
    /// A station given as annual maxima gets return levels with at least this many.
    pub min_annual_maxima: usize,
    /// Leave out the stations that the catalogue puts at airports.
    pub exclude_airports: bool,
    /// Which days the published procedure drops as outliers. They are marked, never removed.
    pub trim: Trim,
}

impl Default for MeansSettings {
    fn default() -> Self {
        Self {
            min_hours: 10,
            min_days_in_month: 15,
            min_days: 700,
            min_annual_maxima: 10,
            exclude_airports: false,
            trim: Trim::default(),
        }
    }
}

impl Settings for MeansSettings {
    fn validate(&self) -> Result<(), InvalidSetting> {
        InvalidSetting::check(
            (1..=24).contains(&self.min_hours),
            "min_hours",
            "must be between 1 and 24",
        )?;
        InvalidSetting::check(
            (1..=28).contains(&self.min_days_in_month),
            "min_days_in_month",
            "must be between 1 and 28",
        )?;
        InvalidSetting::check(
            self.min_annual_maxima >= 5,
            "min_annual_maxima",
            "must be at least 5",
        )?;
        self.trim.validate()
    }
}

#[derive(Serialize)]
struct Averaging {
    min_hours: u32,
    min_days_in_month: u32,
    trim: Trim,
}

impl Stage for Means {
    const NAME: &'static str = "means";
    type Settings = MeansSettings;

    fn steps(settings: &MeansSettings) -> Vec<Step> {
        let MeansSettings {
            min_hours,
            min_days_in_month,
            min_days,
            min_annual_maxima,
            exclude_airports,
            trim,
        } = *settings;
        vec![
            Step::per_station("average", Averaging { min_hours, min_days_in_month, trim }, run)
                .needs::<Readings>()
                .reads::<Flag>()
                .reads::<Fills>()
                .writes::<Hourly>()
                .writes::<HourlyFilled>()
                .writes::<Daily>()
                .writes::<DailyMaximum>()
                .writes::<AnnualMaximum>()
                .writes::<Monthly>()
                .writes::<DailyDirection>()
                .writes::<MonthlyDirection>(),
            Step::per_station(
                "select",
                selection::Criteria { min_days, min_annual_maxima, exclude_airports },
                selection::run,
            )
            .needs::<Site>()
            .reads::<Sensor>()
            .reads::<Daily>()
            .reads::<AnnualMaximum>()
            .reads::<FrequencyClass>()
            .reads::<Verdict>()
            .writes::<Selection>()
            .writes::<LongRecord>(),
        ]
    }
}

/// One sensor's series that passed quality control.
struct Record<'a>(&'a [Series]);

impl Record<'_> {
    fn sensor(&self) -> String {
        self.0[0].channel.sensor.clone()
    }

    fn get(&self, statistic: Statistic, level: Level) -> Option<&Series> {
        self.0
            .iter()
            .find(|series| series.channel.statistic == statistic && series.channel.level == level)
    }

    /// The values given at a coarser level than readings.
    fn given(
        &self,
        statistic: Statistic,
        level: Level,
    ) -> impl Iterator<Item = (chrono::NaiveDate, f64)> {
        let points = self.get(statistic, level).into_iter().flat_map(Series::points);
        points.map(|(stamp, value)| (alisio_model::time::date_of_stamp(stamp), value))
    }
}

fn run(settings: &Averaging, unit: &mut Unit) -> Result {
    let (flags, fills) = (unit.read::<Flag>()?, unit.read::<Fills>()?);
    let passed: Vec<Series> = unit
        .read::<Readings>()?
        .into_iter()
        .map(|readings| tables::passed(readings.series, &flags))
        .collect();

    let (mut hourly, mut hourly_filled) = (Vec::new(), Vec::new());
    let (mut speeds, mut directions) = (speed::Tables::default(), direction::Tables::default());
    for record in passed.chunk_by(|a, b| a.channel.sensor == b.channel.sensor).map(Record) {
        let readings = record.get(Statistic::Mean, Level::Readings);
        let hours = readings.map(hourly_means);
        let filled = readings.and_then(|readings| {
            let fills =
                fills.iter().find(|fills| fills.series.channel.same_series(&readings.channel))?;
            Some(hourly_means(&average::with_fills(readings, &fills.series)))
        });
        match record.0[0].channel.quantity {
            Quantity::Speed => speeds.add(&record, hours.as_ref(), filled.as_ref(), settings),
            Quantity::Direction => {
                directions.add(&record, hours.as_ref(), filled.as_ref(), settings)
            }
            _ => {}
        }
        hourly.extend(hours.filter(|hours| !hours.is_empty()).map(Hourly));
        hourly_filled.extend(filled.map(HourlyFilled));
    }
    unit.write(&hourly)?;
    unit.write(&hourly_filled)?;
    unit.write(&speeds.daily)?;
    unit.write(&speeds.daily_maxima)?;
    unit.write(&speeds.annual_maxima)?;
    unit.write(&speeds.monthly)?;
    unit.write(&directions.daily)?;
    unit.write(&directions.monthly)
}

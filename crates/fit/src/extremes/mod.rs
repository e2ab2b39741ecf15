//! Return levels: the speeds passed once in so many years.

mod laws;
mod malagon;
mod settings;

use alisio_model::Note;
use alisio_model::tables::{
    Daily, DailyFit, DaySample, ExtremeLaw, LongRecord, ReturnLevel, Selection, Status, Tail,
    Topic, Warning,
};
use alisio_stage::{Error, Result, Stage, Step, Unit};

pub use settings::{ExtremesSettings, Malagon2020Settings, Recommend};

use crate::describe::{days_by_sensor, speeds};

/// The stage that estimates return levels for maxima and minima.
#[derive(Debug)]
pub struct Extremes;

impl Stage for Extremes {
    const NAME: &'static str = "extremes";
    type Settings = ExtremesSettings;

    fn steps(settings: &ExtremesSettings) -> Vec<Step> {
        let step = Step::per_station("levels", settings.clone(), levels);
        let step = step.needs::<Selection>().reads::<LongRecord>().reads::<Daily>();
        vec![step.writes::<ReturnLevel>().writes::<DailyFit>().writes::<Warning>()]
    }
}

fn levels(settings: &ExtremesSettings, unit: &mut Unit) -> Result {
    let analysed = unit.read_one::<Selection>()?.is_some_and(|row| row.status == Status::Analysed);
    let long = unit.read::<LongRecord>()?;
    let (mut levels, mut ranking, mut warnings) = (Vec::new(), Vec::new(), Vec::new());
    for (sensor, days) in days_by_sensor(unit, settings.use_filled)? {
        let kept = speeds(&days, DaySample::Trimmed);
        ranking.extend(malagon::ranking(&sensor, &kept));
        if !long.iter().any(|record| record.sensor == sensor) {
            continue;
        }
        if analysed && days.iter().all(|day| day.speed == days[0].speed) {
            return Err(Error::data(format!(
                "no law can be fitted to sensor {sensor}: all its days are equal. Check whether it was stuck"
            )));
        }
        for &tail in Tail::ALL {
            let mut rows = malagon::levels(&sensor, &kept, tail, settings);
            if analysed && malagon::recommend(&mut rows) == ExtremeLaw::Empirical {
                let message = Note::new(match tail {
                    Tail::Max => "extremes_empirical_max",
                    Tail::Min => "extremes_empirical_min",
                });
                warnings.push(Warning {
                    sensor: Some(sensor.clone()),
                    topic: Topic::Extremes,
                    message,
                });
            }
            levels.extend(rows);
        }
    }
    unit.write(&ranking)?;
    unit.write(&warnings)?;
    unit.write(&levels)
}

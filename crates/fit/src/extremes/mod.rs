//! Return levels: the speeds passed once in so many years.

mod analysis;
mod fits;
mod heat;
mod laws;
mod malagon;
mod pooling;
mod record;
mod rows;
mod sample;
mod settings;
mod steadied;
#[cfg(test)]
mod tests;
mod thresholds;
mod warnings;

use alisio_model::Note;
use alisio_model::tables::{
    Averaging, Breakpoint, DailyFit, DaySample, ExtremesMethod, HeatTransfer, LongRecord,
    PooledShape, Selection, Status, Tail, ThresholdTrial, Topic, Warning,
};
use alisio_model::time::day_of_date;
use alisio_stage::{Error, Result, Stage, Step, Unit};
use alisio_stats::moments::mean;
use chrono::NaiveDate;

pub use analysis::Estimate;
pub use settings::{
    AnnualSettings, AveragingTime, ConvectionSettings, ExtremesSettings, Malagon2020Settings,
    PeakSettings, Recommend, ShapeSettings, ShapeSource,
};

use self::analysis::Analysis;
use self::record::{Record, Source};
use self::rows::Rows;
use crate::describe::{days_by_sensor, speeds};

/// The stage that estimates return levels for maxima and minima.
#[derive(Debug)]
pub struct Extremes;

impl Stage for Extremes {
    const NAME: &'static str = "extremes";
    type Settings = ExtremesSettings;

    fn steps(settings: &ExtremesSettings) -> Vec<Step> {
        let step = source(settings).declare(Step::per_station("levels", settings.clone(), levels));
        let step = step.needs::<Selection>().reads::<LongRecord>().reads::<Breakpoint>();
        let step = Rows::declare(step).writes::<DailyFit>().writes::<ThresholdTrial>();
        let step = step.writes::<HeatTransfer>().writes::<Warning>();
        match settings.shape.source {
            ShapeSource::Prior => vec![step],
            ShapeSource::Pooled => {
                let [ratios, region] = pooling::steps(source(settings), &settings.pot);
                vec![ratios, region, step.reads::<PooledShape>()]
            }
        }
    }
}

/// The recommended level of each of the settings' periods, from one speed a day.
///
/// The days may have gaps, and be in any order and unit. None is trimmed, and the shape's prior is
/// the settings' own. A level is none if no method gives it, as for a record that never varies.
pub fn return_levels(
    days: &[(NaiveDate, f64)],
    tail: Tail,
    settings: &ExtremesSettings,
) -> Vec<Option<Estimate>> {
    let measured = days.iter().filter(|(_, speed)| speed.is_finite());
    let mut days: Vec<_> = measured.map(|&(date, speed)| (day_of_date(date), speed)).collect();
    days.sort_by_key(|day| day.0);
    let record = Record::new(tail, Averaging::DailyMean, days.into_iter());
    let analysis = Analysis::of(&record, settings, &settings.shape);
    let level =
        |&period: &f64| analysis.best().and_then(|best| best.estimate(best.lead, period).ok());
    settings.return_periods.iter().map(level).collect()
}

fn source(settings: &ExtremesSettings) -> Source {
    Source { averaging: settings.averaging, use_filled: settings.use_filled }
}

fn levels(settings: &ExtremesSettings, unit: &mut Unit) -> Result {
    let analysed = unit.read_one::<Selection>()?.is_some_and(|row| row.status == Status::Analysed);
    let (sensors, others) =
        (days_by_sensor(unit, settings.use_filled)?, source(settings).read(unit)?);
    let breakpoints = unit.read::<Breakpoint>()?;
    let pooled = if settings.shape.source == ShapeSource::Pooled { unit.read_one()? } else { None };
    let of_maxima = pooling::prior(&settings.shape, pooled.as_ref());

    let (mut rows, mut trials, mut warnings) = (Rows::default(), Vec::new(), Vec::new());
    for LongRecord { sensor } in unit.read()? {
        let days = sensors.get(&sensor).map_or(&[][..], Vec::as_slice);
        let mut notes: Vec<Note> =
            warnings::on_breakpoint(&sensor, &breakpoints).into_iter().collect();
        notes.extend(pooled.as_ref().and_then(|row: &PooledShape| row.reason.clone()));
        for record in Tail::ALL.iter().filter_map(|&tail| others.record(&sensor, days, tail)) {
            let prior = if record.tail == Tail::Max { &of_maxima } else { &settings.shape };
            let analysis = Analysis::of(&record, settings, prior);
            if analysed && analysis.best().is_none() {
                return Err(unfitted(&sensor, &record));
            }
            rows.add(&sensor, &record, &analysis, &settings.return_periods, analysed);
            if analysis.outcome(ExtremesMethod::Pot).is_some() {
                trials.extend(thresholds::trials(&sensor, &record, settings.pot.separation_days));
            }
            for note in
                analysis.best().iter().flat_map(|best| warnings::on_levels(&record, best, settings))
            {
                if !notes.contains(&note) {
                    notes.push(note);
                }
            }
        }
        let warning =
            |message| Warning { sensor: Some(sensor.clone()), topic: Topic::Extremes, message };
        warnings.extend(notes.into_iter().map(warning));
    }

    let (mut ranking, mut heat) = (Vec::new(), Vec::new());
    for (sensor, days) in &sensors {
        ranking.extend(malagon::ranking(sensor, &speeds(days, DaySample::Trimmed)));
        let mean = mean(&days.iter().map(|day| day.speed).collect::<Vec<_>>());
        heat.extend(mean.map(|speed| settings.convection.at_mean(sensor, speed)));
    }
    heat.extend(rows.levels.iter().filter_map(|row| settings.convection.at_level(row)));
    rows.write(unit)?;
    unit.write(&trials)?;
    unit.write(&ranking)?;
    unit.write(&heat)?;
    unit.write(&warnings)
}

/// An analysed station promises levels, so one that has none must fail.
fn unfitted(sensor: &str, record: &Record) -> Error {
    let why = if record.is_stuck() {
        "all its days are equal. Check whether it was stuck"
    } else {
        "its extremes are too few or all equal. Check them, and `extremes.annual.min_years`"
    };
    Error::data(format!("no law can be fitted to sensor {sensor}: {why}"))
}

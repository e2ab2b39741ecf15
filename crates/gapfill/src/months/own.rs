//! The costly step: every method that needs only the station's own months.

use alisio_model::tables::{MonthGuess, MonthTrial, Monthly, Origin};
use alisio_stage::{Result, Unit};
use serde::Serialize;

use super::models::{self, Fitted, Specification};
use super::record::Record;
use super::settings::MonthMethod;
use super::trial::{Guess, Trial};
use super::{figures, score, simple, speed_records};

#[derive(Serialize)]
pub(super) struct Plan {
    pub(super) methods: Vec<MonthMethod>,
    pub(super) specification: Specification,
}

pub(super) fn run(plan: &Plan, unit: &mut Unit) -> Result {
    let months = unit.read::<Monthly>()?;
    let (mut trial_rows, mut guesses) = (Vec::new(), Vec::new());
    let (mut estimates, mut residuals, mut correlations) = (Vec::new(), Vec::new(), Vec::new());
    for (sensor, record) in speed_records(&months) {
        unit.check_interrupt()?;
        let (trials, models) = try_methods(plan, &record);
        estimates.extend(models.iter().flat_map(|fitted| figures::figures(sensor, fitted)));
        let modelled = |trial: &&Trial| models.iter().any(|fitted| fitted.method == trial.method);
        let pinned = plan.specification.order.is_some();
        let leader = score::best(&record, trials.iter().filter(modelled), pinned);
        for fitted in models.iter().filter(|f| leader.is_some_and(|l| l.method == f.method)) {
            residuals.extend(figures::residuals(sensor, &record, fitted));
            correlations.extend(figures::correlations(sensor, &record, fitted));
        }
        for Trial { method, model, outcome } in trials {
            let reason = outcome.as_ref().err().cloned();
            trial_rows.push(MonthTrial { sensor: sensor.to_owned(), method, model, reason });
            let months = outcome.into_iter().flatten().enumerate();
            guesses.extend(months.filter_map(|(index, guess)| {
                let Guess { speed, interval } = guess?;
                let (date, (lower, upper)) = (record.date(index), interval.unzip());
                Some(MonthGuess { sensor: sensor.to_owned(), method, date, speed, lower, upper })
            }));
        }
    }
    unit.write(&trial_rows)?;
    unit.write(&guesses)?;
    unit.write(&estimates)?;
    unit.write(&residuals)?;
    unit.write(&correlations)
}

fn try_methods(plan: &Plan, record: &Record) -> (Vec<Trial>, Vec<Fitted>) {
    let transform = models::transform(record, plan.specification.transform);
    let mut models = Vec::new();
    let mut modelled = |method: Origin, fitted: Result<Fitted, _>| {
        let model = fitted.as_ref().ok().map(Fitted::name);
        let outcome = fitted.map(|fitted| {
            let guesses = fitted.guesses(record);
            models.push(fitted);
            guesses
        });
        Trial { method, model, outcome }
    };
    let trial = |method: &MonthMethod| match method {
        MonthMethod::Harmonic => {
            let fitted = transform.clone().and_then(|scale| models::harmonic(record, scale));
            Some(modelled(Origin::Harmonic, fitted))
        }
        MonthMethod::Sarima => {
            let fit = |scale| models::sarima(record, scale, &plan.specification);
            Some(modelled(Origin::Sarima, transform.clone().and_then(fit)))
        }
        MonthMethod::StraightLine => Some(simple::straight_line(record)),
        MonthMethod::CalendarMean => Some(simple::calendar_mean(record)),
        MonthMethod::Neighbours | MonthMethod::Combined => None,
    };
    (plan.methods.iter().filter_map(trial).collect(), models)
}

/// One anemometer's trials, back from the rows that [`run`] wrote.
pub(super) fn trials(
    sensor: &str,
    record: &Record,
    rows: &[MonthTrial],
    guesses: &[MonthGuess],
) -> Vec<Trial> {
    let trial = |row: &MonthTrial| {
        let mut months = vec![None; record.values.len()];
        for guess in guesses.iter().filter(|g| g.method == row.method && g.sensor == sensor) {
            if let Some(index) = record.index(guess.date) {
                let interval = guess.lower.zip(guess.upper);
                months[index] = Some(Guess { speed: guess.speed, interval });
            }
        }
        let outcome = row.reason.clone().map_or(Ok(months), Err);
        Trial { method: row.method, model: row.model.clone(), outcome }
    };
    rows.iter().filter(|row| row.sensor == sensor).map(trial).collect()
}

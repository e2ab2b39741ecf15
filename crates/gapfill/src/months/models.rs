//! The two time-series models of a station's own months.

use std::f64::consts::TAU;

use alisio_model::Note;
use alisio_model::tables::Origin;
use alisio_stats::arima::{self, BoxCox, Fit, Model, Order};
use serde::Serialize;

use super::record::Record;
use super::settings::Transform;
use super::trial::{Guesses, cross_validate};

pub(super) const YEAR: usize = 12;
const FEWEST_FOR_HARMONICS: usize = 12;
const FEWEST_TO_IDENTIFY: usize = 24;
/// Each harmonic needs this many months with data.
const MONTHS_PER_HARMONIC: usize = 8;
/// The sixth has no sine at whole months.
const MOST_HARMONICS: usize = 5;

/// The settings that shape the models.
#[derive(Debug, Clone, Serialize)]
pub(super) struct Specification {
    pub(super) order: Option<[usize; 6]>,
    pub(super) coefficients: Option<Vec<f64>>,
    pub(super) constant: bool,
    pub(super) transform: Transform,
}

/// A model fitted to all of a record's months.
pub(super) struct Fitted {
    pub(super) method: Origin,
    pub(super) fit: Fit,
    pub(super) transform: BoxCox,
    /// Whether the user gave the ARMA coefficients.
    pub(super) given: bool,
}

impl Fitted {
    pub(super) fn name(&self) -> String {
        let Model { order, regressors, .. } = self.fit.model();
        let harmonics = format!("{}h+", regressors.len() / 2);
        let harmonics = if self.method == Origin::Harmonic { &harmonics } else { "" };
        format!("{harmonics}{order} {}", self.transform)
    }

    /// Each fold keeps the orders and the transform, and estimates the rest again.
    pub(super) fn guesses(&self, record: &Record) -> Guesses {
        let (model, coefficients) = (self.fit.model(), self.fit.coefficients());
        let refit = if self.given { Model::fit_given } else { Model::fit_from };
        cross_validate(record, self.transform, self.fit.interpolate(), |masked| {
            refit(model, masked, coefficients).map(|fit| fit.interpolate()).unwrap_or_default()
        })
    }
}

/// A mean and this many annual harmonics, with ARMA(p, q) errors.
fn harmonic_model(record: &Record, harmonics: usize, [p, q]: [usize; 2]) -> Model {
    let column = |cycles: usize, wave: fn(f64) -> f64| {
        let angle = |index| TAU * (cycles * record.calendar_month(index)) as f64 / YEAR as f64;
        (0..record.values.len()).map(angle).map(wave).collect()
    };
    let regressors = (1..=harmonics).flat_map(|k| [column(k, f64::cos), column(k, f64::sin)]);
    let order = Order::new([p, 0, q, 0, 0, 0], YEAR);
    Model { order, constant: true, regressors: regressors.collect() }
}

fn most_harmonics(record: &Record) -> usize {
    (record.present().count() / MONTHS_PER_HARMONIC).min(MOST_HARMONICS)
}

/// The scale on which both models work.
pub(super) fn transform(record: &Record, wanted: Transform) -> Result<BoxCox, Note> {
    let positive = record.present().all(|index| record.values[index] > 0.0);
    let pilot = || harmonic_model(record, most_harmonics(record).min(2), [1, 0]);
    let found = match wanted {
        Transform::None => Some(BoxCox::NONE),
        Transform::Auto if !positive => Some(BoxCox::NONE),
        _ if !positive => return Err(Note::new("fill_not_positive")),
        Transform::Log => Some(BoxCox::LOG),
        Transform::Auto => BoxCox::simplest(&pilot(), &record.values),
        Transform::BoxCox => BoxCox::likeliest(&pilot(), &record.values),
    };
    Ok(found.unwrap_or(BoxCox::LOG))
}

pub(super) fn sarima(
    record: &Record,
    transform: BoxCox,
    wanted: &Specification,
) -> Result<Fitted, Note> {
    record.supports_a_model(if wanted.order.is_some() { 2 } else { FEWEST_TO_IDENTIFY })?;
    let (series, constant) = (transform.apply(&record.values), wanted.constant);
    let model =
        |orders| Model { order: Order::new(orders, YEAR), constant, regressors: Vec::new() };
    let fit = match (wanted.order.map(model), &wanted.coefficients) {
        (Some(model), Some(coefficients)) => model.fit_given(&series, coefficients),
        (Some(model), None) => model.fit(&series),
        (None, _) => arima::identify(&series, YEAR, constant),
    };
    let fit = fit.map_err(|error| explain(record, error))?;
    Ok(Fitted { method: Origin::Sarima, fit, transform, given: wanted.coefficients.is_some() })
}

/// Chooses the number of harmonics, then the errors' orders, by AICc.
pub(super) fn harmonic(record: &Record, transform: BoxCox) -> Result<Fitted, Note> {
    record.supports_a_model(FEWEST_FOR_HARMONICS)?;
    let series = transform.apply(&record.values);
    let fit = |harmonics, errors| harmonic_model(record, harmonics, errors).fit(&series);
    let better = |best: Fit, other: Fit| if other.aicc() < best.aicc() { other } else { best };
    let level = fit(0, [1, 0]).map_err(|error| explain(record, error))?;
    let best = (1..=most_harmonics(record)).flat_map(|k| fit(k, [1, 0])).fold(level, better);
    let harmonics = best.model().regressors.len() / 2;
    let fit =
        [[1, 1], [2, 1]].into_iter().flat_map(|errors| fit(harmonics, errors)).fold(best, better);
    Ok(Fitted { method: Origin::Harmonic, fit, transform, given: false })
}

fn explain(record: &Record, error: arima::Error) -> Note {
    match error {
        arima::Error::TooShort(needed) => record.too_short(needed),
        arima::Error::Coefficients => Note::new("fill_not_stationary"),
        _ => Note::new("fill_undetermined"),
    }
}

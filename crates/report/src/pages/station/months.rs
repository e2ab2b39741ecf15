//! The monthly series, its fills, and the diagnostics of the model behind them.

use alisio_model::tables::{
    ArimaCorrelation, ArimaFigure, ArimaResidual, MonthCandidate, MonthFilling, Monthly, Origin,
};
use alisio_stage::Result;

use super::record::{Record, at, main_rows};
use crate::chart::{Axis, Chart, Look, Point, Size, ink};
use crate::pages::layout::Block;
use crate::pages::table::{Cell, Table, row};

super::reads!(MonthFilling, MonthCandidate, ArimaFigure, ArimaResidual, ArimaCorrelation);

/// No two successive months are further apart, in days.
pub(super) const MONTH: f64 = 31.0;

/// A month's mean, in the middle of the month.
pub(super) fn point(month: &Monthly) -> Point {
    (at(month.date) + MONTH / 2.0, month.speed)
}

/// The first and last days of each month, for an axis.
pub(super) fn ends(months: &[Monthly]) -> impl Iterator<Item = f64> {
    months.iter().flat_map(|month| [at(month.date), at(month.date) + MONTH - 1.0])
}

pub(super) fn blocks(record: &Record) -> Result<Vec<Block>> {
    if record.months.is_empty() {
        return Ok(vec![record.absent::<Monthly>("means", "months")]);
    }
    let filling = main_rows!(record, MonthFilling).into_iter().next();
    let mut blocks = vec![series(record, filling.as_ref())];
    let (candidates, residuals) =
        (main_rows!(record, MonthCandidate), main_rows!(record, ArimaResidual));
    blocks.extend(candidates_table(record, &candidates));
    if residuals.is_empty() {
        let model = |row: &&MonthCandidate| matches!(row.method, Origin::Sarima | Origin::Harmonic);
        let reason =
            candidates.iter().filter(model).filter_map(|row| row.reason.as_ref()).next_back();
        let why = record.why_no::<ArimaResidual>("fill_months", reason, "model");
        blocks.push(Block::absent(record.words.fill("absent.residuals", &[("why", &why)])));
    } else {
        blocks.push(residuals_chart(record, &residuals));
        blocks.extend(correlations(record)?);
        blocks.extend(model_table(record, residuals[0].method)?);
    }
    Ok(blocks)
}

fn series(record: &Record, filling: Option<&MonthFilling>) -> Block {
    let (words, months) = (record.words, &record.months);
    let y = record
        .axis_from_zero("mean_speed", months.iter().map(|row| row.upper.unwrap_or(row.speed)));
    let mut chart = record.timeline(ends(months), y);
    chart.series(Look::Line("#9cc3dc", 1.4), &months.iter().map(point).collect::<Vec<_>>(), MONTH);
    let interval = |row: &Monthly| Some(((point(row).0, row.lower?), (point(row).0, row.upper?)));
    let intervals = months.iter().filter_map(interval);
    let of = |origin| months.iter().filter(move |row| row.origin == origin).map(point);
    let size = if months.len() > 200 { 3.5 } else { 5.5 };
    chart.draw(Look::Dots(ink::BLUE, size), of(Origin::Observed)).key(words.say("key.measured"));
    chart.segments(Look::Line(ink::ORANGE, 1.5), intervals).key(words.say("key.interval"));
    for &origin in Origin::ALL.iter().filter(|origin| **origin != Origin::Observed) {
        let colour = if origin == Origin::OtherHeights { ink::GREEN } else { ink::VERMILION };
        let key = words.fill("key.filled_by", &[("method", &words.label("origin", origin))]);
        chart.draw(Look::Dots(colour, size + 1.0), of(origin)).key(key);
    }

    let figure = record.figure("months", chart.finish());
    let Some(filling) = filling else { return figure.into() };
    let mut caption = vec![match filling.missing {
        0 => words.say("months.complete").to_owned(),
        missing => words.counted("months.missing", missing, &[("filled", &filling.filled)]),
    }];
    if let Some(error) = filling.mae.filter(|_| filling.filled > 0) {
        caption.push(words.fill("months.error", &[("error", &words.number(error, 2))]));
    }
    caption.extend(filling.reason.iter().map(|reason| words.note(reason)));
    figure.caption(caption.join(" ")).into()
}

fn candidates_table(record: &Record, candidates: &[MonthCandidate]) -> Option<Block> {
    let words = record.words;
    let mut table = Table::new(words, "month_methods", "method mae relative_mae within");
    for row in candidates.iter().filter(|row| row.mae.is_some()) {
        row!(table:
            Cell::text(words.label("origin", row.method)),
            words.number(row.mae, 2),
            words.number(row.relative_mae, 1),
            words.number(row.coverage, 0),
        )
        .chosen(row.chosen);
    }
    table.filled()
}

fn residuals_chart(record: &Record, residuals: &[ArimaResidual]) -> Block {
    let words = record.words;
    let points = || residuals.iter().map(|row| (at(row.date) + MONTH / 2.0, row.residual));
    let days = points().flat_map(|(day, _)| [day - MONTH, day + MONTH]);
    let y = record.axis("residual", points().map(|point| point.1).chain([-2.5, 2.5]));
    let mut chart = Chart::new(Size(Size::HALF.0, 220.0), Axis::dates(words, days, 6), y);
    let width = (300.0 / residuals.len() as f64).clamp(0.8, 3.0);
    chart.segments(Look::Line(ink::BLUE, width), points().map(|(x, y)| ((x, 0.0), (x, y))));
    chart.level(Look::Dashes(ink::GREY, 1.0), [-1.96, 1.96]).key(words.say("key.noise"));
    record
        .figure("residuals", chart.finish())
        .of(&words.label("origin", residuals[0].method))
        .into()
}

fn correlations(record: &Record) -> Result<Option<Block>> {
    let (words, lags) = (record.words, main_rows!(record, ArimaCorrelation));
    let Some(last) = lags.last().map(|row| f64::from(row.lag)) else { return Ok(None) };
    let chart = |name, of: fn(&ArimaCorrelation) -> [Option<f64>; 2]| -> Block {
        let step = if last > 12.0 { 6 } else { 1 };
        let ticks = (0..=last as u32).step_by(step).map(|lag| (f64::from(lag), lag.to_string()));
        let x = Axis::marked(words.say("axis.lag"), 0.0, last + 0.7, ticks.collect());
        let mut chart =
            Chart::new(Size(Size::HALF.0, 220.0), x, record.axis("correlation", [-1.0, 1.0]));
        for (which, colour, key) in [(0, ink::SKY, "key.series"), (1, ink::BLACK, "key.residuals")]
        {
            let left = |row: &ArimaCorrelation| f64::from(row.lag) + 0.35 * (which as f64 - 1.0);
            let bar = |row| Some(((left(row), 0.0), (left(row) + 0.35, of(row)[which]?)));
            chart.boxes(Look::Fill(colour), lags.iter().filter_map(bar)).key(words.say(key));
        }
        let bounds = [-lags[0].bound, lags[0].bound];
        chart.level(Look::Dashes(ink::GREY, 1.0), bounds).key(words.say("key.noise"));
        record.figure(name, chart.finish()).into()
    };
    let acf = chart("acf", |row| [row.acf, row.residual_acf]);
    Ok(Some(Block::Row { blocks: vec![acf, chart("pacf", |row| [row.pacf, row.residual_pacf])] }))
}

fn model_table(record: &Record, method: Origin) -> Result<Option<Block>> {
    let (words, mut figures) = (record.words, main_rows!(record, ArimaFigure));
    figures.retain(|figure| figure.method == method);
    let Some(model) = figures.first().map(|figure| figure.model.clone()) else { return Ok(None) };
    let mut table =
        Table::new(words, "model", "term value standard_error t_ratio p_value").of(&model);
    for figure in figures {
        let lag = figure.lag.map(|lag| format!(" ({lag})")).unwrap_or_default();
        row!(table:
            Cell::text(words.label("term", figure.term) + &lag),
            words.number(figure.value, 4),
            words.number(figure.standard_error, 4),
            words.number(figure.t_ratio, 2),
            words.p_value(figure.p_value),
        );
    }
    Ok(Some(Block::fold(words.say("fold.model"), vec![table.wide().into()])))
}

//! Return-level plots, the thesis's tables, and the diagnostics of the threshold.

use alisio_model::tables::{
    ExtremeEvent, ExtremeSample, ExtremesMethod, HeatTransfer, ReturnCurve, ReturnLevel, Status,
    Tail, ThresholdTrial,
};
use alisio_stage::Result;

use super::record::{Record, main_rows};
use super::summary::thesis_law;
use crate::chart::{Axis, Chart, Look, Size, ink};
use crate::pages::layout::Block;
use crate::pages::table::{Cell, Table, row};
use crate::words::NO_FIGURE;

super::reads!(ExtremeSample, ExtremeEvent, ThresholdTrial, HeatTransfer);

const THESIS: ExtremesMethod = ExtremesMethod::Malagon2020;

pub(super) fn blocks(record: &Record) -> Result<Vec<Block>> {
    if record.levels.is_empty() || record.station.status != Status::Analysed {
        let reason = record.station.reason.as_ref();
        let why = record.why_no::<ReturnLevel>("extremes", reason, "levels");
        return Ok(vec![Block::absent(record.words.fill("absent.no_levels", &[("why", &why)]))]);
    }
    let (samples, events) = (main_rows!(record, ExtremeSample), main_rows!(record, ExtremeEvent));
    let mut blocks = Vec::new();
    for &tail in Tail::ALL {
        let preferred = samples.iter().find(|sample| sample.preferred && sample.tail == tail);
        blocks.push(preferred.map_or_else(
            || record.absent::<ExtremeSample>("extremes", &format!("tail_{tail}")),
            |sample| plot(record, sample, &events),
        ));
    }
    let peaks =
        samples.iter().find(|row| (row.method, row.tail) == (ExtremesMethod::Pot, Tail::Max));
    blocks.extend(thresholds(record, peaks)?);
    blocks.extend(Tail::ALL.iter().filter_map(|&tail| thesis_table(record, tail)));
    blocks.extend(heat_transfer(record)?);
    Ok(blocks)
}

fn plot(record: &Record, sample: &ExtremeSample, events: &[ExtremeEvent]) -> Block {
    let (words, method, tail) = (record.words, sample.method, sample.tail);
    let curve = |method| -> Vec<&ReturnCurve> {
        record.curves.iter().filter(|row| (row.method, row.tail) == (method, tail)).collect()
    };
    let (ours, thesis) = (curve(method), if method == THESIS { Vec::new() } else { curve(THESIS) });
    let events = events.iter().filter(|row| (row.method, row.tail) == (method, tail));
    // Events more frequent than the curve's first period are no part of the question.
    let shortest = ours.first().map_or(0.0, |row| row.period_years);
    let events = events.filter(|row| row.period_years >= shortest);
    let events: Vec<_> = events.map(|row| (row.period_years, row.speed)).collect();

    let curves = || ours.iter().chain(&thesis);
    let periods = curves().map(|row| row.period_years).chain(events.iter().map(|event| event.0));
    let speeds = curves().flat_map(|row| [Some(row.level), row.lower, row.upper]).flatten();
    let x = Axis::logarithmic(words, words.say("axis.period"), periods);
    let y = record.axis("speed", speeds.chain(events.iter().map(|event| event.1)));
    let mut chart = Chart::new(Size::HALF, x, y);
    let band = ours.iter().filter_map(|row| Some((row.period_years, row.lower?, row.upper?)));
    chart.band(Look::Tint(ink::BLUE), band).key(words.say("key.interval"));
    chart.draw(Look::Dots(ink::BLACK, 4.0), events).key(words.say("key.events"));
    for (rows, look, key) in [
        (&ours, Look::Line(ink::BLUE, 2.2), "key.recommended"),
        (&thesis, Look::Dashes(ink::VERMILION, 2.0), "key.thesis"),
    ] {
        let law = rows.first().map(|row| words.label("law", row.distribution)).unwrap_or_default();
        let points = rows.iter().map(|row| (row.period_years, row.level));
        chart.draw(look, points).key(words.fill(key, &[("law", &law)]));
    }

    let method = words.label("method", method);
    let reason = sample.reason.as_ref().map(|reason| words.note(reason)).unwrap_or_default();
    let caption = words.fill("chart.levels.method", &[("method", &method), ("reason", &reason)]);
    let name = if tail == Tail::Max { "levels_max" } else { "levels_min" };
    let averaging = words.note(&sample.averaging.words());
    record.figure(name, chart.finish()).of(&averaging).caption(caption).into()
}

fn thresholds(record: &Record, peaks: Option<&ExtremeSample>) -> Result<Vec<Block>> {
    let words = record.words;
    let mut trials = main_rows!(record, ThresholdTrial);
    trials.retain(|trial| trial.tail == Tail::Max);
    if trials.len() < 2 {
        return Ok(vec![record.absent::<ThresholdTrial>("extremes", "thresholds")]);
    }
    let used = peaks.and_then(|sample| sample.threshold);
    let diagnostic = |name, of: fn(&ThresholdTrial) -> [f64; 3]| -> Block {
        let x = record.axis("threshold", trials.iter().map(|trial| trial.threshold).chain(used));
        let y = record.axis_from_zero(name, trials.iter().flat_map(of));
        let mut chart = Chart::new(Size::HALF, x, y);
        let band = trials.iter().map(|trial| (trial.threshold, of(trial)[1], of(trial)[2]));
        chart.band(Look::Tint(ink::BLUE), band).key(words.say("key.interval"));
        let line = trials.iter().map(|trial| (trial.threshold, of(trial)[0]));
        chart.draw(Look::Line(ink::BLUE, 2.0), line).key(words.say("key.estimate"));
        if let Some(used) = used {
            let key = words.fill("key.threshold", &[("speed", &words.number(used, 2))]);
            chart.upright(Look::Dashes(ink::BLACK, 1.2), used).key(key);
        }
        record.figure(name, chart.finish()).of(&words.note(&trials[0].averaging.words())).into()
    };
    Ok(vec![
        diagnostic("mean_excess", |row| {
            [row.mean_excess, row.mean_excess_lower, row.mean_excess_upper]
        }),
        diagnostic("tail_shape", |row| [row.shape, row.shape_lower, row.shape_upper]),
    ])
}

/// Every law by every period, best fit first, as the thesis prints them.
fn thesis_table(record: &Record, tail: Tail) -> Option<Block> {
    let words = record.words;
    let rows = record.levels.iter().filter(|row| (row.method, row.tail) == (THESIS, tail));
    let mut rows: Vec<&ReturnLevel> = rows.collect();
    let misfit = |row: &ReturnLevel| row.rmse.unwrap_or(f64::INFINITY);
    rows.sort_by(|a, b| misfit(a).total_cmp(&misfit(b)).then(a.distribution.cmp(&b.distribution)));
    let laws = || rows.chunk_by(|a, b| a.distribution == b.distribution);
    let first = laws().next()?;
    let periods = first.iter().map(|row| words.years(row.period_years));
    let mut table = Table::new(words, &format!("thesis_{tail}"), "law rmse")
        .columns(periods)
        .of(&words.note(&first[0].averaging.words()));
    for law in
        laws().filter(|law| law.len() == first.len() && law.iter().any(|row| row.level.is_some()))
    {
        let name = Cell::text(words.label("law", law[0].distribution));
        let numbers = [words.number(law[0].rmse, 3)].into_iter();
        let numbers = numbers.chain(law.iter().map(|row| words.number(row.level, 2)));
        let cells = [name].into_iter().chain(numbers.map(Cell::from)).collect();
        table.row(cells).chosen(Some(law[0].distribution) == thesis_law(record, tail));
    }
    table.filled()
}

fn heat_transfer(record: &Record) -> Result<Option<Block>> {
    let (words, rows) = (record.words, main_rows!(record, HeatTransfer));
    let Some(first) = rows.first() else { return Ok(None) };
    let correlation = words.label("convection", first.correlation);
    let mut table = Table::new(words, "heat", "case period speed coefficient interval")
        .of(&words.note(&first.averaging.words()))
        .caption(words.fill("table.heat.by", &[("correlation", &correlation)]));
    for row in &rows {
        let case = row.tail.map_or("statistic.mean", |tail| match tail {
            Tail::Max => "statistic.max",
            Tail::Min => "statistic.min",
        });
        row!(table:
            Cell::text(words.say(case)),
            row.period_years.map_or(NO_FIGURE.to_owned(), |years| words.short(years)),
            words.number(row.speed, 2),
            words.number(row.coefficient, 1),
            words.interval(row.lower, row.upper, 1),
        );
    }
    Ok(Some(Block::fold(words.say("fold.heat"), vec![table.wide().into()])))
}

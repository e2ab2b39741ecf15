//! The series, how complete it is, and what quality control took out.

use std::collections::BTreeMap;

use alisio_model::tables::{AnnualMaximum, Daily, Flag, Period, Rule};
use alisio_model::time::{DAY, stamp_of};
use alisio_stage::Result;

use super::record::{Record, at, main_rows};
use crate::chart::{Axis, Chart, Classes, Look, Point, Size, ink};
use crate::pages::digest::{Coverage, Digest};
use crate::pages::layout::Block;
use crate::pages::table::{Cell, Table, row};

super::reads!(AnnualMaximum, Period);

/// Long lists are cut here; the workbook has them whole.
const MOST_ROWS: usize = 100;

pub(super) fn blocks(record: &Record, digest: &Digest) -> Result<Vec<Block>> {
    let maxima = main_rows!(record, AnnualMaximum);
    let mut blocks = Vec::new();
    if !record.days.is_empty() || !record.flags.is_empty() {
        blocks.push(series(record, digest));
    } else {
        blocks.push(record.absent::<Daily>("means", "days"));
    }
    blocks.extend((!maxima.is_empty()).then(|| annual_maxima(record, &maxima)));
    blocks.extend(coverage(record, &digest.coverage));
    blocks.extend(flags(record, digest));
    blocks.extend(failures(record));
    blocks.extend(periods(record)?);
    Ok(blocks)
}

fn series(record: &Record, digest: &Digest) -> Block {
    let words = record.words;
    let points: Vec<Point> =
        record.days.iter().map(|day| (at(day.date) + 0.5, day.speed)).collect();
    let filled = |day: &&Daily| day.observed.is_none_or(|speed| (speed - day.speed).abs() > 1e-9);
    let filled = record.days.iter().filter(filled).map(|day| (at(day.date), at(day.date) + 1.0));
    let ends = digest.span.into_iter().flat_map(|(first, last)| [at(first), at(last)]);
    // The headroom keeps the highest day clear of the marks along the top.
    let y = record.axis_from_zero("speed", record.days.iter().map(|day| day.speed * 1.07));
    let mut chart = record.timeline(ends, y);

    let days = |flag: &Flag| [flag.start, flag.end].map(|time| stamp_of(time) as f64 / DAY as f64);
    let faults = record.flags.iter().filter(|flag| flag.rule != Rule::Missing).map(days);
    let long = faults.clone().filter(|[start, end]| end - start >= 0.5);
    chart.series(Look::Line(ink::BLUE, 1.0), &points, 1.0).key(words.say("key.daily_mean"));
    chart.stretches(Look::Fill(ink::GREEN), 0.06, filled).key(words.say("key.filled_days"));
    let shade = Look::Tint(ink::VERMILION);
    chart.stretches(shade, 1.0, long.map(Into::into)).key(words.say("key.flagged_stretch"));
    let tick = Look::Fill(ink::VERMILION);
    chart.stretches(tick, 0.03, faults.map(Into::into)).key(words.say("key.flagged"));
    record.figure("series", chart.finish()).into()
}

fn annual_maxima(record: &Record, maxima: &[AnnualMaximum]) -> Block {
    let start = |row: &AnnualMaximum| at(alisio_model::time::month_start(row.year * 12));
    let y = record.axis_from_zero("speed", maxima.iter().map(|row| row.speed));
    let mut chart =
        record.timeline(maxima.iter().flat_map(|row| [start(row), start(row) + 365.0]), y);
    let bar = |row: &AnnualMaximum| ((start(row) + 30.0, 0.0), (start(row) + 335.0, row.speed));
    chart.boxes(Look::Fill(ink::BLUE), maxima.iter().map(bar));
    record.figure("annual_maxima", chart.finish()).into()
}

fn coverage(record: &Record, Coverage { first, percent }: &Coverage) -> Option<Block> {
    let words = record.words;
    let cell = |(month, &percent): (i32, &u8)| {
        let place = (f64::from(month.rem_euclid(12) + 1), f64::from(month.div_euclid(12)));
        (percent > 0).then_some((place, f64::from(percent)))
    };
    let cells: Vec<(Point, f64)> = (*first..).zip(percent).filter_map(cell).collect();
    let (from, to) = (cells.first()?.0.1, cells.last()?.0.1);
    let years = (from as i32..=to as i32).step_by((to - from) as usize / 14 + 1);
    let years = years.map(|year| (f64::from(year), year.to_string())).collect();
    let y = Axis::marked(words.say("axis.year"), from - 0.5, to + 0.5, years).reversed();
    let size = Size(Size::HALF.0, (56.0 + 26.0 * (to - from + 1.0)).clamp(100.0, 330.0));
    let mut chart = Chart::new(size, Axis::months(words), y.without_grid());
    chart.cells(&Classes::coverage(words), &cells);
    Some(record.figure("coverage", chart.finish()).into())
}

fn flags(record: &Record, digest: &Digest) -> Option<Block> {
    let words = record.words;
    if digest.readings == 0 {
        return None;
    }
    let mut rules = BTreeMap::<Rule, (usize, usize)>::new();
    for flag in &record.flags {
        let (stretches, readings) = rules.entry(flag.rule).or_default();
        (*stretches, *readings) = (*stretches + 1, *readings + flag.count);
    }
    let mut table = Table::new(words, "flags", "rule stretches readings share")
        .caption(words.counted("table.flags.of", digest.readings, &[]));
    for (rule, (stretches, readings)) in rules {
        let share = words.percent(readings as f64 / digest.readings as f64);
        let rule = Cell::text(words.label("rule", rule));
        row!(table: rule, words.count(stretches), words.count(readings), share);
    }
    table.filled().or_else(|| Some(record.absent::<Flag>("qc", "flags")))
}

/// Folds a table away, saying so if it is cut.
fn folded(record: &Record, key: &str, rows: usize, mut table: Table) -> Option<Block> {
    if rows > MOST_ROWS {
        table = table.caption(record.words.fill("table.cut", &[("n", &MOST_ROWS)]));
    }
    Some(Block::fold(record.words.counted(key, rows, &[]), vec![table.wide().filled()?]))
}

fn failures(record: &Record) -> Option<Block> {
    let words = record.words;
    let mut table = Table::new(words, "failures", "sensor rule from to readings");
    for failure in record.failures.iter().take(MOST_ROWS) {
        let last = words.date(failure.last_day);
        row!(table:
            Cell::text(record.named(&failure.sensor)),
            Cell::text(words.label("rule", failure.rule)),
            words.date(failure.first_day),
            if failure.ongoing { words.fill("cell.ongoing", &[("date", &last)]) } else { last },
            words.count(failure.count),
        );
    }
    folded(record, "fold.failures", record.failures.len(), table)
}

fn periods(record: &Record) -> Result<Option<Block>> {
    let (words, periods) = (record.words, record.unit.read::<Period>()?);
    let mut table = Table::new(words, "periods", "sensor from to decision reason");
    for period in periods.iter().take(MOST_ROWS) {
        row!(table:
            Cell::text(record.named(&period.sensor)),
            words.date(period.start.date()),
            words.date(period.end.date()),
            Cell::text(words.label("decision", period.decision)),
            Cell::text(period.reason.clone().unwrap_or_default()),
        );
    }
    Ok(folded(record, "fold.periods", periods.len(), table))
}

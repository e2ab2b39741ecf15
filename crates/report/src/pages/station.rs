//! `report/stations/STATION.html`.

use std::collections::BTreeMap;

use alisio_model::Language;
use alisio_model::station::file_stem;
use alisio_model::tables::{Daily, ExtremeLaw, ReturnLevel, Station, Tail};
use alisio_model::time::day_of_date;
use alisio_stage::{Result, Unit};

use super::layout::{Block, Page};
use crate::chart::{Axis, Chart, Drawing, Look, Point, Size, extent, ink, round_step};
use crate::words::Words;

pub(super) fn publish(language: &Language, unit: &mut Unit) -> Result {
    let words = Words(*language);
    let Some(station) = unit.read_one::<Station>()? else { return Ok(()) };
    let main = |sensor: &String| Some(sensor) == station.sensor.as_ref();
    let (mut days, mut levels) = (unit.read::<Daily>()?, unit.read::<ReturnLevel>()?);
    days.retain(|day| main(&day.sensor));
    levels.retain(|level| main(&level.sensor) && level.tail == Tail::Max);

    let status = words.label("status", station.status);
    let text = words.fill("station.status", &[("status", &status), ("days", &station.valid_days)]);
    let mut blocks = vec![Block::Text { text }];
    blocks.extend(station.reason.as_ref().map(|note| Block::Text { text: words.note(note) }));
    if !days.is_empty() {
        blocks.push(Block::figure(words.say("chart.series"), series(words, &days)));
        blocks.push(Block::figure(words.say("chart.histogram"), histogram(words, &days)));
    }
    if !levels.is_empty() {
        blocks.push(Block::figure(words.say("chart.levels"), return_levels(words, &levels)));
    }
    let code = unit.station();
    let title = station.name.map_or_else(|| code.to_owned(), |name| format!("{name} ({code})"));
    let page = Page { title, root: "../", synthetic: station.synthetic, blocks };
    let path = format!("report/stations/{}.html", file_stem(code));
    unit.publish(&path, page.render(words)?.as_bytes())
}

fn series(words: Words, days: &[Daily]) -> Drawing {
    let points: Vec<Point> =
        days.iter().map(|day| (f64::from(day_of_date(day.date)), day.speed)).collect();
    let x = Axis::dates(words, points.iter().map(|point| point.0), 12);
    let y = Axis::from_zero(words, words.say("axis.speed"), points.iter().map(|point| point.1));
    let mut chart = Chart::new(Size::WIDE, x, y);
    let runs = points.chunk_by(|a, b| b.0 - a.0 <= 1.0);
    let broken = runs.flat_map(|run| run.iter().copied().chain([(f64::NAN, f64::NAN)]));
    chart.line(Look::Line(ink::BLUE, 1.0), broken);
    chart.finish()
}

fn histogram(words: Words, days: &[Daily]) -> Drawing {
    let (low, high) = extent(days.iter().map(|day| day.speed)).unwrap_or_default();
    let width = round_step(((high - low) / 40.0).max(0.01));
    let mut counts = BTreeMap::<i64, f64>::new();
    for day in days {
        *counts.entry((day.speed / width + 1e-9).floor() as i64).or_default() += 1.0;
    }
    let x = Axis::linear(words, words.say("axis.speed"), [low, high + width]);
    let y = Axis::from_zero(words, words.say("axis.days"), counts.values().copied());
    let mut chart = Chart::new(Size::HALF, x, y);
    let bar = |(bin, count)| ((bin as f64 * width, 0.0), ((bin as f64 + 0.9) * width, count));
    chart.boxes(Look::Fill(ink::SKY), counts.into_iter().map(bar));
    chart.finish()
}

/// The laws of the thesis, by whichever method comes first in the table.
fn return_levels(words: Words, levels: &[ReturnLevel]) -> Drawing {
    let drawn = || {
        let method = levels.iter().find(|row| row.recommended).unwrap_or(&levels[0]).method;
        let laws = &ExtremeLaw::ALL[..6];
        levels.iter().filter(move |row| row.method == method && laws.contains(&row.distribution))
    };
    let x = Axis::logarithmic(words, words.say("axis.period"), drawn().map(|row| row.period_years));
    let y = Axis::linear(words, words.say("axis.speed"), drawn().filter_map(|row| row.level));
    let mut chart = Chart::new(Size::HALF, x, y);
    for (law, colour) in ExtremeLaw::ALL[..6].iter().zip(ink::SERIES) {
        let rows = drawn().filter(|row| row.distribution == *law);
        let look = Look::Line(colour, 2.0);
        chart.line(look, rows.filter_map(|row| Some((row.period_years, row.level?))));
        chart.key(look, words.label("law", law));
    }
    chart.finish()
}

//! How the daily means are distributed: the descriptive half of Malagón (2020).

use alisio_model::tables::{Daily, DailyFit, DaySample, Summary};
use alisio_stage::Result;
use alisio_stats::moments::mean;
use alisio_stats::quantile::{quantile, sorted};
use chrono::Datelike;

use super::record::{Record, at, main_rows};
use crate::chart::{Axis, Chart, Drawing, Look, Point, Size, ink, round_step};
use crate::pages::layout::Block;
use crate::pages::table::{Cell, Table, row};

super::reads!(DailyFit);

const PALE_BLUE: &str = "#bfe0f4";

pub(super) fn blocks(record: &Record) -> Result<Vec<Block>> {
    let all = speeds(record, |_| true);
    if all.is_empty() {
        return Ok(vec![record.absent::<Daily>("means", "days")]);
    }
    let words = record.words;
    let kept = speeds(record, |day| !day.trimmed);
    let samples = Axis::slots(
        words.say("axis.sample"),
        ["column.all_days", "column.trimmed_days"].map(|key| words.say(key)),
    );
    let months: Vec<_> =
        (1..=12).map(|month| speeds(record, |day| day.date.month() == month)).collect();
    let mut blocks = vec![
        record.figure("histogram", histogram(record, &all)).into(),
        record.figure("cumulative", cumulative(record, &all)).into(),
        record.figure("box", box_plots(record, samples, &[all, kept])).into(),
        record.figure("box_months", box_plots(record, Axis::months(words), &months)).into(),
        trimmed(record),
    ];
    blocks.push(statistics(record).unwrap_or_else(|| record.absent::<Summary>("describe", "days")));
    blocks.extend(daily_fits(record)?);
    Ok(blocks)
}

/// The measured means of some days, in rising order.
fn speeds(record: &Record, wanted: impl Fn(&Daily) -> bool) -> Vec<f64> {
    sorted(record.days.iter().filter(|day| wanted(day)).filter_map(|day| day.observed))
}

fn histogram(record: &Record, speeds: &[f64]) -> Drawing {
    let words = record.words;
    let (low, high) = (speeds[0], speeds[speeds.len() - 1]);
    let most_bins = (2.0 * (speeds.len() as f64).sqrt()).clamp(8.0, 45.0);
    let width = round_step(((high - low) / most_bins).max(0.01));
    let bin = |speed: &f64| (speed / width + 1e-9).floor();
    let bars: Vec<Point> = speeds
        .chunk_by(|a, b| bin(a) == bin(b))
        .map(|run| (bin(&run[0]), run.len() as f64))
        .collect();
    let x = record.axis("daily_speed", [bin(&low) * width, (bin(&high) + 1.0) * width]);
    let y = record.axis_from_zero("days", bars.iter().map(|bar| bar.1).chain([5.0]));
    let mut chart = Chart::new(Size::HALF, x, y);
    let corners = |&(bin, days): &Point| ((bin * width, 0.0), ((bin + 1.0) * width, days));
    chart.boxes(Look::Edged(PALE_BLUE, ink::BLUE), bars.iter().map(corners));
    if let Some(summary) = record.summaries.iter().find(|row| row.sample == DaySample::All) {
        for (look, key, speed) in [
            (Look::Line(ink::VERMILION, 2.0), "statistic.mean", summary.mean),
            (Look::Dashes(ink::BLACK, 1.6), "statistic.median", summary.median),
            (Look::Line(ink::GREEN, 2.0), "statistic.mode", summary.mode),
        ] {
            chart.upright(look, speed).key(format!(
                "{} {}",
                words.say(key),
                words.number(speed, 2)
            ));
        }
    }
    chart.finish()
}

fn cumulative(record: &Record, speeds: &[f64]) -> Drawing {
    let x = record.axis("daily_speed", speeds.iter().copied());
    let mut chart = Chart::new(Size::HALF, x, record.axis("cumulative", [0.0, 100.0]));
    let share = |rank: u32| 100.0 * f64::from(rank) / speeds.len() as f64;
    let points: Vec<Point> =
        speeds.iter().zip(1..).map(|(&speed, rank)| (speed, share(rank))).collect();
    chart.series(Look::Line(ink::BLUE, 2.0), &points, f64::INFINITY);
    chart.finish()
}

/// Tukey's boxes of samples in rising order, one in each slot of `x`.
fn box_plots(record: &Record, x: Axis, samples: &[Vec<f64>]) -> Drawing {
    let words = record.words;
    let y = record.axis_from_zero("daily_speed", samples.iter().flatten().copied());
    let half = if samples.len() > 2 { 0.32 } else { 0.2 };
    let (mut boxes, mut whiskers, mut medians) = (Vec::new(), Vec::new(), Vec::new());
    let (mut means, mut outliers) = (Vec::new(), Vec::new());
    for (x, sample) in (1..).map(f64::from).zip(samples) {
        let [Some(q1), Some(median), Some(q3)] = [0.25, 0.5, 0.75].map(|p| quantile(sample, p))
        else {
            continue;
        };
        let first = sample.partition_point(|&speed| speed < q1 - 1.5 * (q3 - q1));
        let end = sample.partition_point(|&speed| speed <= q3 + 1.5 * (q3 - q1));
        let (low, high) = (sample[first], sample[end - 1]);
        whiskers.push(((x, low), (x, high)));
        whiskers.extend([low, high].map(|y| ((x - half / 2.0, y), (x + half / 2.0, y))));
        boxes.push(((x - half, q1), (x + half, q3)));
        medians.push(((x - half, median), (x + half, median)));
        means.extend(mean(sample).map(|mean| (x, mean)));
        outliers.extend(sample[..first].iter().chain(&sample[end..]).map(|&speed| (x, speed)));
    }
    let mut chart = Chart::new(Size::HALF, x, y);
    chart.segments(Look::Line(ink::BLUE, 1.0), whiskers);
    chart.boxes(Look::Edged(PALE_BLUE, ink::BLUE), boxes).key(words.say("key.quartiles"));
    chart.segments(Look::Line(ink::BLACK, 1.6), medians).key(words.say("statistic.median"));
    chart.draw(Look::Dots(ink::VERMILION, 5.0), means).key(words.say("statistic.mean"));
    chart.draw(Look::Dots(ink::GREY, 3.0), outliers).key(words.say("key.outliers"));
    chart.finish()
}

fn trimmed(record: &Record) -> Block {
    let words = record.words;
    let points = |trimmed: bool| -> Vec<Point> {
        let days = record.days.iter().filter(|day| day.trimmed == trimmed);
        days.filter_map(|day| Some((at(day.date), day.observed?))).collect()
    };
    let (kept, dropped) = (points(false), points(true));
    let all = || kept.iter().chain(&dropped);
    let y = record.axis_from_zero("speed", all().map(|point| point.1));
    let mut chart = record.timeline(all().map(|point| point.0), y);
    chart.series(Look::Line("#a9b4be", 1.0), &kept, 3.0).key(words.say("key.kept"));
    let caption = words.counted(
        "chart.trimmed.count",
        dropped.len(),
        &[("days", &words.count(all().count()))],
    );
    chart.draw(Look::Dots(ink::VERMILION, 4.5), dropped).key(words.say("key.trimmed"));
    record.figure("trimmed", chart.finish()).caption(caption).into()
}

fn statistics(record: &Record) -> Option<Block> {
    type Statistic = (&'static str, bool, fn(&Summary) -> Option<f64>);
    const STATISTICS: [Statistic; 17] = [
        ("mean", true, |row| Some(row.mean)),
        ("median", true, |row| Some(row.median)),
        ("mode", true, |row| Some(row.mode)),
        ("trimmed_mean", true, |row| Some(row.trimmed_mean)),
        ("geometric_mean", true, |row| row.geometric_mean),
        ("min", true, |row| Some(row.min)),
        ("q1", true, |row| Some(row.q1)),
        ("q3", true, |row| Some(row.q3)),
        ("max", true, |row| Some(row.max)),
        ("range", true, |row| Some(row.range)),
        ("iqr", true, |row| Some(row.iqr)),
        ("sd", true, |row| row.sd),
        ("mad", true, |row| Some(row.mad)),
        ("geometric_sd", false, |row| row.geometric_sd),
        ("cv", false, |row| row.cv),
        ("skew", false, |row| row.skew),
        ("kurtosis", false, |row| row.kurtosis),
    ];
    let words = record.words;
    let sample = |sample| record.summaries.iter().find(|row| row.sample == sample);
    let (all, trimmed) = (sample(DaySample::All)?, sample(DaySample::Trimmed));
    let mut table = Table::new(words, "statistics", "statistic all_days trimmed_days");
    let days = words.count(trimmed.map_or(0, |row| row.n));
    row!(table: Cell::text(words.say("axis.days")), words.count(all.n), days);
    for (key, is_speed, of) in STATISTICS {
        let name = words.label("statistic", key) + if is_speed { " (m/s)" } else { "" };
        row!(table: Cell::text(name), words.number(of(all), 2), words.number(trimmed.and_then(of), 2));
    }
    if let Some(reason) = &all.reason {
        table = table.caption(words.note(reason));
    }
    table.filled()
}

fn daily_fits(record: &Record) -> Result<Option<Block>> {
    let words = record.words;
    let mut fits = main_rows!(record, DailyFit);
    fits.sort_by_key(|fit| fit.rank.unwrap_or(u32::MAX));
    let mut table = Table::new(words, "daily_fits", "law rmse");
    for fit in fits {
        row!(table: Cell::text(words.label("law", fit.distribution)), words.number(fit.rmse, 4))
            .chosen(fit.rank == Some(1));
    }
    Ok(table.filled())
}

//! The wind through the day and the year, and where it comes from: the charts of the atlas.

use alisio_model::tables::{
    AnnualCycle, DailyCycle, DecileLaw, Deciles, RosePart, SpeedSample, WeibullFit, WindRose,
};
use alisio_stage::Result;
use alisio_stats::quantile::sorted;

use super::record::{Record, main_rows};
use crate::chart::rose::{self, Petal};
use crate::chart::{Axis, Chart, Classes, GAP, Look, Point, Size, ink};
use crate::pages::layout::{Block, Figure};
use crate::pages::table::{Cell, Table, row};

super::reads!(DailyCycle, AnnualCycle, WeibullFit, Deciles, WindRose);

pub(super) fn blocks(record: &Record) -> Result<Vec<Block>> {
    let fits = main_rows!(record, WeibullFit);
    let (hours, months) = (main_rows!(record, DailyCycle), main_rows!(record, AnnualCycle));
    if fits.is_empty() && hours.is_empty() && months.is_empty() {
        return Ok(vec![record.absent::<WeibullFit>("distributions", "speeds")]);
    }
    let absent = |key| record.absent::<WeibullFit>("distributions", key);
    let mut blocks =
        if hours.is_empty() { vec![absent("hours")] } else { daily_cycle(record, &hours) };
    blocks.push(if months.is_empty() {
        absent("annual_cycle")
    } else {
        annual_cycle(record, &months)
    });
    let rose = roses(record, &main_rows!(record, WindRose)).into_iter().next();
    let has_rose = rose.is_some();
    blocks.push(rose.map_or_else(|| absent("direction"), Block::from));

    let by_month = |sample| -> Vec<&WeibullFit> {
        let fits = fits.iter().filter(|fit| fit.preferred && fit.sample == sample);
        fits.filter(|fit| fit.month.is_some() && fit.shape.is_some()).collect()
    };
    // Fits to hours and fits to monthly means have very different shapes, and are kept apart.
    let [hourly, daily, means] =
        [SpeedSample::Hourly, SpeedSample::Daily, SpeedSample::MonthlyMeans].map(by_month);
    let speeds = if hourly.is_empty() { daily } else { hourly };
    blocks.extend(months_table(record, &speeds, &[]));
    match [&speeds, &means].into_iter().find(|fits| !fits.is_empty()) {
        // After a rose, the table needs a neighbour to fill its row.
        Some(fits) if has_rose => {
            blocks.push(Block::Stack { blocks: weibull_charts(record, fits) })
        }
        Some(fits) => blocks.push(Block::Row { blocks: weibull_charts(record, fits) }),
        None => {}
    }
    let deciles = months_table(record, &means, &main_rows!(record, Deciles));
    blocks.push(deciles.unwrap_or_else(|| absent("month_fits")));
    blocks.extend(estimators(record, &fits));
    Ok(blocks)
}

/// A line through twelve months, broken at those that have no value.
fn through_months(value: impl Fn(u32) -> Option<f64>) -> impl Iterator<Item = Point> {
    (1..=12).map(move |month| value(month).map_or(GAP, |value| (f64::from(month), value)))
}

fn daily_cycle(record: &Record, hours: &[DailyCycle]) -> Vec<Block> {
    let words = record.words;
    let ticks = (0..24).step_by(3).map(|hour| (f64::from(hour), format!("{hour:02}"))).collect();
    let x = Axis::marked(words.say("axis.hour"), -0.5, 23.5, ticks);
    let cell = |row: &DailyCycle| Some(((f64::from(row.hour), f64::from(row.month?)), row.speed));
    let cells: Vec<(Point, f64)> = hours.iter().filter_map(cell).collect();
    let classes =
        Classes::even(words, words.say("axis.mean_speed"), cells.iter().map(|cell| cell.1));
    let mut grid = Chart::new(Size::HALF, x.clone(), Axis::months(words).reversed().without_grid());
    grid.cells(&classes, &cells);

    let y = record.axis_from_zero("mean_speed", hours.iter().map(|row| row.speed));
    let mut lines = Chart::new(Size::HALF, x, y);
    let of = |month: Option<u32>| {
        hours
            .iter()
            .filter(move |row| row.month == month)
            .map(|row| (f64::from(row.hour), row.speed))
    };
    let months = (1..=12).flat_map(|month| of(Some(month)).chain([GAP]));
    lines.draw(Look::Line("#b4c3cf", 0.9), months).key(words.say("key.each_month"));
    lines.draw(Look::Line(ink::BLUE, 2.6), of(None)).key(words.say("key.whole_year"));
    vec![
        record.figure("day", lines.finish()).into(),
        record.figure("day_by_month", grid.finish()).into(),
    ]
}

fn annual_cycle(record: &Record, months: &[AnnualCycle]) -> Block {
    let words = record.words;
    let y = record.axis_from_zero("mean_speed", months.iter().map(|row| row.max));
    let mut chart = Chart::new(Size::HALF, Axis::months(words), y);
    let x = |row: &AnnualCycle| f64::from(row.month);
    let ranges = months.iter().map(|row| ((x(row) - 0.25, row.min), (x(row) + 0.25, row.max)));
    chart.boxes(Look::Tint(ink::BLUE), ranges).key(words.say("key.between_years"));
    let mean = |month| months.iter().find(|row| row.month == month).map(|row| row.speed);
    chart.draw(Look::Line(ink::BLUE, 2.0), through_months(mean)).key(words.say("statistic.mean"));
    chart.draw(Look::Dots(ink::BLUE, 6.0), through_months(mean));
    record.figure("year", chart.finish()).into()
}

/// The rose of the measured values, then that with fills if there is one, on the same rings.
pub(super) fn roses(record: &Record, rows: &[WindRose]) -> Vec<Figure> {
    let words = record.words;
    let petals = [false, true].map(|filled| {
        let petal = |row: &WindRose| {
            Some(Petal { direction: row.direction?, speed: row.lower, percent: 100.0 * row.share })
        };
        let cells = rows.iter().filter(|row| row.filled == filled && row.part == RosePart::Sector);
        let mut petals: Vec<Petal> = cells.filter_map(petal).collect();
        petals
            .sort_by(|a, b| a.direction.total_cmp(&b.direction).then(a.speed.total_cmp(&b.speed)));
        petals
    });
    let mut edges = sorted(petals.iter().flatten().map(|petal| petal.speed));
    edges.dedup();
    let classes =
        Classes::between(words, words.say("axis.speed"), edges.into_iter().skip(1).collect());
    let reach = rose::reach(&petals[0]).max(rose::reach(&petals[1]));

    let figure = |(filled, petals): (bool, &Vec<Petal>)| {
        let rows = || rows.iter().filter(|row| row.filled == filled);
        let first = rows().next().filter(|_| !petals.is_empty())?;
        let share =
            |part| words.percent(rows().filter(|row| row.part == part).map(|row| row.share).sum());
        let (calms, unknown) = (share(RosePart::Calm), share(RosePart::NoDirection));
        let mut caption =
            words.fill("chart.rose.shares", &[("calms", &calms), ("unknown", &unknown)]);
        if first.vane != alisio_model::SOLE_VANE {
            caption += " ";
            caption += &words.fill("chart.rose.vane", &[("vane", &record.named(&first.vane))]);
        }
        let drawing = rose::draw(words, petals, first.sectors, &classes, reach);
        Some(
            record
                .figure("rose", drawing)
                .of(&words.label("sample", first.sample))
                .caption(caption),
        )
    };
    [false, true].into_iter().zip(&petals).filter_map(figure).collect()
}

fn weibull_charts(record: &Record, fits: &[&WeibullFit]) -> Vec<Block> {
    let words = record.words;
    let chart = |name, of: fn(&WeibullFit) -> Option<f64>| -> Block {
        let y = record.axis_from_zero(name, fits.iter().filter_map(|fit| of(fit)));
        let mut chart = Chart::new(Size(Size::HALF.0, 190.0), Axis::months(words), y);
        let value = |month| of(fits.iter().find(|fit| fit.month == Some(month))?);
        chart.draw(Look::Line(ink::BLUE, 2.0), through_months(value));
        chart.draw(Look::Dots(ink::BLUE, 6.0), through_months(value));
        record.figure(name, chart.finish()).of(&words.label("sample", fits[0].sample)).into()
    };
    vec![chart("weibull_shape", |fit| fit.shape), chart("weibull_scale", |fit| fit.scale)]
}

/// Each month's Weibull parameters and, if any are given, the deciles of that law.
fn months_table(record: &Record, fits: &[&WeibullFit], deciles: &[Deciles]) -> Option<Block> {
    let (words, sample) = (record.words, fits.first()?.sample);
    let (name, shown) = if deciles.is_empty() { ("weibull_months", 0) } else { ("deciles", 9) };
    let mut table = Table::new(words, name, "month n shape scale")
        .columns((1..=shown).map(|decile| format!("D{decile}")))
        .of(&words.label("sample", sample));
    for fit in fits {
        let wanted = (DecileLaw::Weibull, sample, fit.month);
        let deciles = deciles.iter().find(|row| (row.law, row.sample, row.month) == wanted);
        let deciles = (0..shown).map(|index| deciles.map(|row| row.values()[index]));
        let numbers = [fit.shape, fit.scale].into_iter().chain(deciles);
        let month = [Cell::text(words.month(fit.month?)), words.count(fit.n).into()];
        table.row(month.into_iter().chain(numbers.map(|x| words.number(x, 2).into())).collect());
    }
    Some(if shown > 0 { table.wide() } else { table }.into())
}

fn estimators(record: &Record, fits: &[WeibullFit]) -> Option<Block> {
    let words = record.words;
    let whole = || fits.iter().filter(|fit| fit.month.is_none() && fit.year.is_none());
    let sample = whole().next()?.sample;
    let mut fits: Vec<_> =
        whole().filter(|fit| fit.sample == sample && fit.shape.is_some()).collect();
    fits.sort_by_key(|fit| fit.rank.unwrap_or(u32::MAX));
    let mut table = Table::new(words, "estimators", "estimator shape scale rmse r2 ks")
        .of(&words.label("sample", sample))
        .wide();
    for fit in fits {
        row!(table:
            Cell::text(words.label("estimator", fit.method)),
            words.number(fit.shape, 3),
            words.number(fit.scale, 3),
            words.number(fit.rmse, 4),
            words.number(fit.r2, 4),
            words.number(fit.ks, 3),
        )
        .chosen(fit.preferred);
    }
    Some(Block::fold(words.say("fold.estimators"), vec![table.filled()?]))
}

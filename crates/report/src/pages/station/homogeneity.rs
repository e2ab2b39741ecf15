//! Breakpoints and trend in the monthly means.

use alisio_model::tables::{Breakpoint, Origin, Trend};
use alisio_stage::Result;
use alisio_stats::moments::mean;

use super::months::{MONTH, ends, point};
use super::record::{Record, at, main_rows};
use crate::chart::{Axis, Chart, Drawing, Look, Point, Size, ink};
use crate::pages::layout::Block;
use crate::pages::table::{Cell, Table, row};

super::reads!(Breakpoint, Trend);

pub(super) fn blocks(record: &Record) -> Result<Vec<Block>> {
    let words = record.words;
    let (breaks, trends) = (main_rows!(record, Breakpoint), main_rows!(record, Trend));
    if breaks.is_empty() && trends.is_empty() {
        return Ok(vec![record.absent::<Breakpoint>("homogeneity", "homogeneity")]);
    }
    let verdict =
        |significant| Cell::text(words.say(if significant { "cell.yes" } else { "cell.no" }));
    let mut table = Table::new(words, "homogeneity", "test finding p_value significant");
    for row in &breaks {
        let [before, after] = [row.mean_before, row.mean_after].map(|speed| words.number(speed, 2));
        let month = words.month_of(row.date);
        let finding =
            words.fill("cell.shift", &[("before", &before), ("after", &after), ("month", &month)]);
        let test = Cell::text(words.label("test", row.test));
        row!(table: test, Cell::text(finding), words.p_value(row.p_value), verdict(row.significant))
            .chosen(row.significant);
    }
    for row in &trends {
        let finding = words.fill("cell.slope", &[("slope", &words.number(row.slope, 3))]);
        let test = Cell::text(words.say("test.mann_kendall"));
        row!(table: test, Cell::text(finding), words.p_value(row.p_value), verdict(row.significant))
            .chosen(row.significant);
    }
    let shift =
        breaks.iter().filter(|row| row.significant).min_by(|a, b| a.p_value.total_cmp(&b.p_value));
    Ok(vec![
        record.figure("homogeneity", chart(record, shift, trends.first())).into(),
        table.into(),
    ])
}

fn chart(record: &Record, shift: Option<&Breakpoint>, trend: Option<&Trend>) -> Drawing {
    let words = record.words;
    let observed = record.months.iter().filter(|month| month.origin == Origin::Observed);
    let points: Vec<Point> = observed.map(point).collect();
    let (days, speeds): (Vec<f64>, Vec<f64>) = points.iter().copied().unzip();
    let x = Axis::dates(words, ends(&record.months), 6);
    let (first, last) = (x.low, x.high);
    let y = record.axis_from_zero("mean_speed", speeds.iter().copied());
    let mut chart = Chart::new(Size::HALF, x, y);
    chart.series(Look::Line(ink::BLUE, 1.4), &points, MONTH).key(words.say("key.measured"));
    if let Some(&Breakpoint { date, mean_before: before, mean_after: after, .. }) = shift {
        let step = [(first, before), (at(date), before), (at(date), after), (last, after)];
        chart.draw(Look::Line(ink::VERMILION, 2.0), step).key(words.say("key.shift"));
    }
    // Sen's slope has no intercept, so its line is put through the centre of the points.
    if let (Some(trend), Some(day), Some(speed)) = (trend, mean(&days), mean(&speeds)) {
        let line = [first, last].map(|x| (x, speed + trend.slope * (x - day) / 365.25));
        chart.draw(Look::Dashes(ink::BLACK, 1.4), line).key(words.say("key.trend"));
    }
    chart.finish()
}

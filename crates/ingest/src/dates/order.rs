//! Settles, once for a table, whether its dates are day-first or month-first.

use alisio_model::time::{DAY, Stamp, date_of_stamp, month_number};
use chrono::Datelike;

use super::written::{Date, Numbers, Written};
use crate::problem::{Problem, Result};
use crate::settings::DateOrder::{self, DayFirst, MonthFirst, YearFirst};

/// What the dates say of their order.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Evidence {
    /// No date depends on it.
    Needless,
    /// Some dates are impossible in any other order.
    Proven(DateOrder),
    /// The rows follow on in this order alone.
    Suggested(DateOrder),
    Open,
}

pub(super) fn weigh(stamps: &[Written]) -> Result<Evidence> {
    let dates: Vec<(Numbers, i32)> = stamps
        .iter()
        .filter_map(|stamp| match stamp.date {
            Date::Numbers(numbers) => Some((numbers, stamp.clock.seconds)),
            _ => None,
        })
        .collect();
    let Some(&(first, _)) = dates.first() else { return Ok(Evidence::Needless) };
    let only = |order, other| {
        dates
            .iter()
            .filter(|(date, _)| date.read(order).is_ok() && date.read(other).is_err())
            .count()
    };
    let smooth_only = |order, other| {
        let pairs = dates.windows(2);
        pairs.filter(|pair| follows_on(pair, order) && !follows_on(pair, other)).count()
    };
    let year_first_beats = |other| {
        let (own, others) = (only(YearFirst, other), only(other, YearFirst));
        let smoother = || smooth_only(YearFirst, other) > smooth_only(other, YearFirst);
        own > 10 * others || (others == 0 && first.dashed && smoother())
    };
    if first.short && year_first_beats(DayFirst) && year_first_beats(MonthFirst) {
        return Ok(Evidence::Proven(YearFirst));
    }
    let (days, months) = (only(DayFirst, MonthFirst), only(MonthFirst, DayFirst));
    if days + months == 0 {
        let votes = (smooth_only(DayFirst, MonthFirst), smooth_only(MonthFirst, DayFirst));
        return Ok(winner(votes).map_or(Evidence::Open, Evidence::Suggested));
    }
    if days + months == dates.len() && was_half_converted(stamps) {
        return Err(Problem::fail(
            "a spreadsheet converted the dates up to the 12th, probably swapping day and month, \
             and left the others as text; use the file as it was downloaded",
        ));
    }
    winner((days, months)).map(Evidence::Proven).ok_or_else(|| {
        Problem::Fail(format!(
            "{days} of its dates can only be day-first and {months} only month-first; \
             write them all one way, or split the file"
        ))
    })
}

/// A few mistyped dates do not outvote the rest.
fn winner((days, months): (usize, usize)) -> Option<DateOrder> {
    (days > 10 * months).then_some(DayFirst).or((months > 10 * days).then_some(MonthFirst))
}

/// Whether the second row is within a day of the first, or exactly a month from it.
fn follows_on(pair: &[(Numbers, i32)], order: DateOrder) -> bool {
    let stamp = |(date, seconds): (Numbers, i32)| Some(date.read(order).ok()? + i64::from(seconds));
    let (Some(a), Some(b)) = (stamp(pair[0]), stamp(pair[1])) else { return false };
    (b - a).abs() <= DAY || a_month_apart(a, b)
}

fn a_month_apart(a: Stamp, b: Stamp) -> bool {
    let (from, to) = (date_of_stamp(a), date_of_stamp(b));
    (b - a) % DAY == 0
        && from.day() == to.day()
        && (month_number(to) - month_number(from)).abs() == 1
}

fn was_half_converted(stamps: &[Written]) -> bool {
    let mut converted = stamps.iter().filter_map(|stamp| match stamp.date {
        Date::Day(day) => Some(date_of_stamp(day).day()),
        _ => None,
    });
    converted.clone().count() > 1 && converted.all(|day| day <= 12)
}

//! Days and months on the stations' clock.

use std::fmt;

use chrono::{Datelike, Days, Months, NaiveDate, TimeDelta, Utc};

/// Colombia keeps UTC−5 all year.
pub(crate) fn today() -> NaiveDate {
    (Utc::now() - TimeDelta::hours(5)).date_naive()
}

/// The days from `start` up to, but without, `end`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Span {
    pub(crate) start: NaiveDate,
    pub(crate) end: NaiveDate,
}

impl Span {
    pub(crate) fn inclusive(first: NaiveDate, last: NaiveDate) -> Self {
        Self { start: first, end: last + Days::new(1) }
    }

    pub(crate) fn contains(self, day: NaiveDate) -> bool {
        (self.start..self.end).contains(&day)
    }

    pub(crate) fn days(self) -> impl Iterator<Item = NaiveDate> {
        self.start.iter_days().take_while(move |day| *day < self.end)
    }

    /// The part of the span in each month, in order.
    pub(crate) fn by_month(self) -> Vec<Span> {
        let next = |day: NaiveDate| Month::of(day).span().end;
        std::iter::successors(Some(self.start), |day| Some(next(*day)))
            .take_while(|start| *start < self.end)
            .map(|start| Span { start, end: next(start).min(self.end) })
            .collect()
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Month(NaiveDate);

impl Month {
    pub(crate) fn of(day: NaiveDate) -> Self {
        Self(day - Days::new(day.day0().into()))
    }

    pub(crate) fn span(self) -> Span {
        Span { start: self.0, end: self.0 + Months::new(1) }
    }
}

impl fmt::Display for Month {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.format("%Y-%m").fmt(f)
    }
}

/// The day of a floating timestamp such as `2020-06-03T16:30:00.000`.
pub(crate) fn day_of(stamp: &str) -> Option<NaiveDate> {
    let number = |range: std::ops::Range<usize>| stamp.get(range)?.parse::<u16>().ok();
    let dashed = stamp.get(4..5)? == "-" && stamp.get(7..8)? == "-";
    let (year, month, day) = (number(0..4)?, number(5..7)?, number(8..10)?);
    NaiveDate::from_ymd_opt(year.into(), month.into(), day.into()).filter(|_| dashed)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_span_splits_at_the_ends_of_months() {
        let day = |text| day_of(text).unwrap();
        let months = Span::inclusive(day("2023-12-30"), day("2024-03-01")).by_month();
        let lengths: Vec<usize> = months.iter().map(|span| span.days().count()).collect();
        assert_eq!(lengths, [2, 31, 29, 1]);
    }

    #[test]
    fn only_iso_stamps_have_a_day() {
        assert_eq!(day_of("2020-06-03T16:30:00.000"), NaiveDate::from_ymd_opt(2020, 6, 3));
        for stamp in ["", "06/03/2020 04:30:00 PM", "2020-13-01", "2020/06/03", "202ñ-06-03"] {
            assert_eq!(day_of(stamp), None, "{stamp}");
        }
    }
}

//! Time on a station's own clock, as plain integers so that long series stay compact.

use chrono::{DateTime, Datelike, NaiveDate, NaiveDateTime};

/// Seconds since 1970-01-01 00:00 on the station's clock.
pub type Stamp = i64;
/// Days since 1970-01-01.
pub type Day = i32;

/// Seconds in an hour.
pub const HOUR: i64 = 3600;
/// Seconds in a day.
pub const DAY: i64 = 86_400;

const EPOCH_FROM_COMMON_ERA: i32 = 719_163;

/// The stamp of a date and time.
pub fn stamp_of(at: NaiveDateTime) -> Stamp {
    at.and_utc().timestamp()
}

/// The date and time of a stamp.
pub fn date_time(stamp: Stamp) -> NaiveDateTime {
    DateTime::from_timestamp(stamp, 0).unwrap_or_default().naive_utc()
}

/// The day in which a stamp falls.
pub fn day_of_stamp(stamp: Stamp) -> Day {
    stamp.div_euclid(DAY) as Day
}

/// The day number of a date.
pub fn day_of_date(date: NaiveDate) -> Day {
    date.num_days_from_ce() - EPOCH_FROM_COMMON_ERA
}

/// The date of a day number.
pub fn date_of_day(day: Day) -> NaiveDate {
    NaiveDate::from_num_days_from_ce_opt(day.saturating_add(EPOCH_FROM_COMMON_ERA))
        .unwrap_or_default()
}

/// The date on which a stamp falls.
pub fn date_of_stamp(stamp: Stamp) -> NaiveDate {
    date_of_day(day_of_stamp(stamp))
}

/// The first instant of a date.
pub fn midnight(date: NaiveDate) -> Stamp {
    i64::from(day_of_date(date)) * DAY
}

/// Months since January of year 0, so that consecutive months differ by one.
pub fn month_number(date: NaiveDate) -> i32 {
    date.year() * 12 + date.month0() as i32
}

/// The first day of the month with this [`month_number`].
pub fn month_start(month: i32) -> NaiveDate {
    NaiveDate::from_ymd_opt(month.div_euclid(12), month.rem_euclid(12) as u32 + 1, 1)
        .unwrap_or_default()
}

/// The usual spacing of sorted stamps in seconds: the median of up to a few thousand gaps spread
/// over the record. None if there are fewer than two distinct stamps.
pub fn usual_step(stamps: &[Stamp]) -> Option<i64> {
    let stride = stamps.len() / 4096 + 1;
    let gaps = stamps.windows(2).step_by(stride).map(|pair| (pair[1] - pair[0]).abs());
    let mut gaps: Vec<i64> = gaps.filter(|&gap| gap > 0).collect();
    let middle = gaps.len().checked_sub(1)? / 2;
    Some(*gaps.select_nth_unstable(middle).1)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn stamps_before_1970_fall_in_their_own_day() {
        let date = NaiveDate::from_ymd_opt(1961, 1, 1).unwrap();
        assert_eq!(midnight(date), -283_996_800);
        assert_eq!(date_of_stamp(midnight(date) + DAY - 1), date);
        assert_eq!(month_start(month_number(date)), date);
    }

    #[test]
    fn the_usual_step_ignores_gaps_and_repeats() {
        assert_eq!(usual_step(&[0, 600, 600, 1200, 1800, 90_000]), Some(600));
        assert_eq!(usual_step(&[5, 5]), None);
    }
}

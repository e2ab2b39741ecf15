//! Dates and times as they are written in cells.

use alisio_model::time::{Stamp, midnight};
use chrono::NaiveDate;

/// Reads `YYYY-MM-DD[ hh:mm[:ss]]`, remembering the last day since the next row mostly shares it.
#[derive(Default)]
pub(crate) struct Dates {
    last: Option<([u8; 10], Stamp)>,
}

impl Dates {
    #[inline]
    pub(crate) fn read(&mut self, cell: &[u8]) -> Option<Stamp> {
        let (day, time) = cell.split_first_chunk::<10>()?;
        let start = match self.last {
            Some((last, start)) if last == *day => start,
            _ => self.last.insert((*day, day_start(day)?)).1,
        };
        let (hour, minute, second) = match *time {
            [] => (0, 0, 0),
            [b' ' | b'T', a, b, b':', c, d] => (pair(a, b)?, pair(c, d)?, 0),
            [b' ' | b'T', a, b, b':', c, d, b':', e, f] => (pair(a, b)?, pair(c, d)?, pair(e, f)?),
            _ => return None,
        };
        (hour < 24 && minute < 60 && second < 60)
            .then(|| start + i64::from(hour * 3600 + minute * 60 + second))
    }
}

fn day_start(day: &[u8; 10]) -> Option<Stamp> {
    let [a, b, c, d, b'-', e, f, b'-', g, h] = *day else { return None };
    let year = pair(a, b)? * 100 + pair(c, d)?;
    let date = NaiveDate::from_ymd_opt(year as i32, pair(e, f)?, pair(g, h)?)?;
    (1800..=2100).contains(&year).then(|| midnight(date))
}

#[inline]
fn pair(tens: u8, units: u8) -> Option<u32> {
    let (tens, units) = (tens.wrapping_sub(b'0'), units.wrapping_sub(b'0'));
    (tens < 10 && units < 10).then(|| u32::from(tens) * 10 + u32::from(units))
}

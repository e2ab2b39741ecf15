//! One cell's date, as far as the cell alone can tell.

use alisio_model::time::{DAY, Stamp, midnight};
use chrono::NaiveDate;

use super::clock::{Clock, iso_time};
use super::{digits, split_digits};
use crate::limits::YEARS;
use crate::number;
use crate::problem::BadRow;
use crate::settings::DateOrder;

const MONTHS: [[&str; 3]; 12] = [
    ["january", "enero", ""],
    ["february", "febrero", ""],
    ["march", "marzo", ""],
    ["april", "abril", ""],
    ["may", "mayo", ""],
    ["june", "junio", ""],
    ["july", "julio", ""],
    ["august", "agosto", ""],
    ["september", "septiembre", "setiembre"],
    ["october", "octubre", ""],
    ["november", "noviembre", ""],
    ["december", "diciembre", ""],
];
/// Excel's day 0, in days before 1970.
const SERIAL_EPOCH: i64 = 25_569;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Date {
    Day(Stamp),
    Month(Stamp),
    Year(Stamp),
    /// Three numbers whose order the whole file must settle.
    Numbers(Numbers),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) struct Numbers {
    pub(super) values: [u16; 3],
    /// Whether the year has two digits.
    pub(super) short: bool,
    pub(super) dashed: bool,
}

impl Numbers {
    pub(super) fn read(self, order: DateOrder) -> Result<Stamp, BadRow> {
        let [a, b, c] = self.values.map(u32::from);
        let (year, month, day) = match order {
            DateOrder::DayFirst => (c, b, a),
            DateOrder::MonthFirst => (c, a, b),
            DateOrder::YearFirst if self.short => (a, b, c),
            DateOrder::YearFirst => return Err(BadRow::Date),
        };
        day_start(if self.short { century(year) } else { year }, month, day)
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) struct Written {
    pub(super) date: Date,
    pub(super) clock: Clock,
}

impl Written {
    #[inline]
    pub(super) fn parse(cell: &[u8]) -> Result<Self, BadRow> {
        if let Some((day, rest)) = cell.split_first_chunk()
            && let Some(seconds) = match *rest {
                [gap, a, b, b':', c, d] => iso_time(&[gap, a, b, b':', c, d, b':', b'0', b'0']),
                _ => rest.strip_suffix(b".000").unwrap_or(rest).try_into().ok().and_then(iso_time),
            }
            && let Some(day) = iso_day(day)
        {
            return Ok(Self { date: Date::Day(day), clock: Clock { seconds, offset: None } });
        }
        Self::parse_any(cell)
    }

    fn parse_any(cell: &[u8]) -> Result<Self, BadRow> {
        if let Some((whole, decimals)) = bare_number(cell) {
            return Self::from_number(whole, decimals);
        }
        let Some(colon) = cell.iter().position(|&byte| byte == b':') else {
            return Self::from_words(cell, None);
        };
        let hour = cell[..colon].iter().rev().take_while(|byte| byte.is_ascii_digit()).count();
        let (date, time) = cell.split_at(colon - hour);
        Self::from_words(date, Some(Clock::parse(time).ok_or(BadRow::Date)?))
    }

    /// A year, a spreadsheet's serial number, or `YYYYMM[DD[hh[mm[ss]]]]`.
    fn from_number(whole: &[u8], decimals: &[u8]) -> Result<Self, BadRow> {
        let field = |range| whole.get(range).and_then(digits).ok_or(BadRow::Date);
        let mut clock = Some(Clock::default());
        let date = match whole.len() {
            5 => {
                clock = Clock::from_decimals(decimals);
                let day = (i64::from(field(0..5)?) - SERIAL_EPOCH) * DAY;
                Date::Day(Some(day).filter(|&day| day < last_stamp()).ok_or(BadRow::Year)?)
            }
            _ if decimals.iter().any(|&digit| digit != b'0') => return Err(BadRow::Date),
            4 => Date::Year(day_start(field(0..4)?, 1, 1)?),
            6 => Date::Month(day_start(field(0..4)?, field(4..6)?, 1)?),
            8.. => {
                clock = Clock::compact(&whole[8..]);
                Date::Day(day_start(field(0..4)?, field(4..6)?, field(6..8)?)?)
            }
            _ => return Err(BadRow::Date),
        };
        Ok(Self { date, clock: clock.ok_or(BadRow::Date)? })
    }

    fn from_words(text: &[u8], clock: Option<Clock>) -> Result<Self, BadRow> {
        let words = Words::split(text).ok_or(BadRow::Date)?;
        let number = |text: &[u8]| digits(text).filter(|_| text.len() <= 4).ok_or(BadRow::Date);
        let day = |y, month, d| day_start(year(y)?, month, number(d)?).map(Date::Day);
        let month = |y, month| day_start(year(y)?, month, 1).map(Date::Month);
        let (numbers, clock) = match (&words.numbers[..words.count], clock) {
            ([date @ .., time], None) if date.len() == 3 || words.numbers[0].len() == 8 => {
                let hour = || Clock::at(digits(time)?, 0, 0);
                (date, Clock::compact(time).or_else(hour).ok_or(BadRow::Date)?)
            }
            (date, clock) => (date, clock.unwrap_or_default()),
        };
        let dashed = text.contains(&b'-');
        let parted = dashed || text.contains(&b'/');
        let date = match (words.month, numbers) {
            (Some(m), &[y, d] | &[d, y]) if y.len() == 4 => day(y, m, d),
            (Some(m), &[d, y]) => day(y, m, d),
            // Excel shows January 2020 as "ene-20", and the 20th of January as "20-ene".
            (Some(m), &[y]) if y.len() == 4 || (dashed && text[0].is_ascii_alphabetic()) => {
                month(y, m)
            }
            (None, &[compact]) if compact.len() == 8 => Ok(Self::from_number(compact, &[])?.date),
            (None, &[y, m] | &[m, y]) if y.len() == 4 && parted => month(y, number(m)?),
            (None, &[y, m, d]) if y.len() == 4 => day(y, number(m)?, d),
            (None, &[a, b, c]) if a.len() <= 2 && b.len() <= 2 && matches!(c.len(), 2 | 4) => {
                let values = [number(a)?, number(b)?, number(c)?].map(|value| value as u16);
                Ok(Date::Numbers(Numbers { values, short: c.len() == 2, dashed }))
            }
            _ => Err(BadRow::Date),
        };
        Ok(Self { date: date?, clock })
    }
}

/// The numbers and the month's name in a date.
struct Words<'a> {
    numbers: [&'a [u8]; 4],
    count: usize,
    month: Option<u32>,
}

impl<'a> Words<'a> {
    fn split(mut text: &'a [u8]) -> Option<Self> {
        const FILLERS: [&[u8]; 7] = [b"t", b"de", b"del", b"st", b"nd", b"rd", b"th"];
        let mut words = Self { numbers: [&[]; 4], count: 0, month: None };
        while let [first, after @ ..] = text {
            if first.is_ascii_digit() {
                (*words.numbers.get_mut(words.count)?, text) = split_digits(text);
                words.count += 1;
            } else if first.is_ascii_alphabetic() {
                let word;
                (word, text) =
                    text.split_at(text.iter().take_while(|b| b.is_ascii_alphabetic()).count());
                match month_of_name(word) {
                    Some(month) => words.month = Some(month),
                    None if FILLERS.iter().any(|filler| word.eq_ignore_ascii_case(filler)) => {}
                    // A weekday can only come first.
                    None if words.count == 0 && words.month.is_none() && is_weekday(word) => {}
                    None => return None,
                }
            } else if b" -/.,_".contains(first) || !first.is_ascii() {
                text = after;
            } else {
                return None;
            }
        }
        Some(words)
    }
}

/// An accent cuts "miércoles" and "sábado" in two.
fn is_weekday(word: &[u8]) -> bool {
    const DAYS: &str = "monday tuesday wednesday thursday friday saturday sunday lunes martes \
        miercoles rcoles jueves viernes sabado bado domingo";
    DAYS.split(' ').any(|day| abbreviates(word, day))
}

fn abbreviates(word: &[u8], name: &str) -> bool {
    name.as_bytes().get(..word.len()).is_some_and(|start| start.eq_ignore_ascii_case(word))
}

/// The digits before and after the decimal mark, if the cell is nothing but a number.
pub(super) fn bare_number(cell: &[u8]) -> Option<(&[u8], &[u8])> {
    match split_digits(cell) {
        (whole, []) => Some((whole, &[])),
        (whole, [b'.' | b',', decimals @ ..]) => {
            decimals.iter().all(u8::is_ascii_digit).then_some((whole, decimals))
        }
        _ => None,
    }
}

/// Whether a cell is a date that could not be anything else, as a bare number could.
pub(crate) fn is_spelled_out(cell: &[u8]) -> bool {
    bare_number(cell).is_none() && Written::parse(cell).is_ok()
}

/// The month, from 1, of a name or abbreviation in English or Spanish.
pub(crate) fn month_of_name(word: &[u8]) -> Option<u32> {
    let is_named = |names: &[&str; 3]| names.iter().any(|name| abbreviates(word, name));
    (word.len() >= 3).then(|| MONTHS.iter().position(is_named))?.map(|month| month as u32 + 1)
}

/// A year of two or four digits, also if it was formatted as a quantity: `1981.0`, `1.981`.
pub(crate) fn year(text: &[u8]) -> Result<u32, BadRow> {
    let formatted = || number::parse_large(text).filter(|year| year.fract() == 0.0 && *year >= 0.0);
    let year = digits(text).or_else(|| Some(formatted()? as u32)).ok_or(BadRow::Date)?;
    Ok(if year < 100 && !text.starts_with(b"00") || text == b"00" { century(year) } else { year })
}

/// The pivot is fixed, because a result must not depend on the day on which it is computed.
fn century(year: u32) -> u32 {
    year + if year < 50 { 2000 } else { 1900 }
}

#[inline]
pub(crate) fn day_start(year: u32, month: u32, day: u32) -> Result<Stamp, BadRow> {
    let year = i32::try_from(year).ok().filter(|year| YEARS.contains(year)).ok_or(BadRow::Year)?;
    NaiveDate::from_ymd_opt(year, month, day).map(midnight).ok_or(BadRow::Date)
}

fn last_stamp() -> Stamp {
    day_start(*YEARS.end() as u32, 12, 31).map_or(0, |day| day + DAY)
}

/// The start of `YYYY-MM-DD`.
#[inline]
pub(crate) fn iso_day(text: &[u8; 10]) -> Option<Stamp> {
    let [a, b, c, d, b'-', e, f, b'-', g, h] = *text else { return None };
    day_start(digits(&[a, b, c, d])?, digits(&[e, f])?, digits(&[g, h])?).ok()
}

#[cfg(test)]
mod tests {
    use alisio_model::time::date_time;

    use super::*;

    fn read(cell: &str) -> Result<String, BadRow> {
        let Written { date, clock } = Written::parse(cell.as_bytes())?;
        let day = match date {
            Date::Day(day) | Date::Month(day) | Date::Year(day) => day,
            Date::Numbers(numbers) => numbers.read(DateOrder::DayFirst)?,
        };
        Ok(date_time(day + i64::from(clock.seconds - clock.offset.unwrap_or(0))).to_string())
    }

    #[test]
    fn one_instant_in_many_spellings() {
        for cell in [
            "2024-11-15 22:20",
            "2024-11-15T22:20:00.000",
            "2024-11-15 22:19:59.9996",
            "2024/11/15 22:20:00",
            "2024-11-15T17:20:00-05:00",
            "2024-11-16 03:50 UTC+0530",
            "2024-11-15T22:20Z",
            "15/11/2024 10:20:00 p. m.",
            "15/11/24 10:20\u{a0}p.\u{202f}m.",
            "15.11.2024 22:20",
            "2024 Nov 15 10:20:00 PM",
            "Nov 15th, 2024 10:20pm",
            "15-nov-24 22:20",
            "viernes, 15 de noviembre de 2024 22:20",
            "202411152220",
            "20241115T222000",
            "45611.9305555556",
            "45611,9306",
        ] {
            assert_eq!(read(cell).as_deref(), Ok("2024-11-15 22:20:00"), "{cell}");
        }
    }

    #[test]
    fn midnight_noon_months_and_years() {
        for cell in ["1999-12-31 24:00", "1/1/00 12:00 AM", "ene-00", "2000-01", "01/2000", "2000"]
        {
            assert_eq!(read(cell).as_deref(), Ok("2000-01-01 00:00:00"), "{cell}");
        }
        for cell in ["1/1/61 12:00 PM", "1/1/1961 12:00 m.", "1961-01-01 12", "22282.5"] {
            assert_eq!(read(cell).as_deref(), Ok("1961-01-01 12:00:00"), "{cell}");
        }
    }

    #[test]
    fn what_is_not_a_date_is_refused() {
        for cell in
            ["", "3.5", "20-ene", "2023-02-29", "2024-01-01 24:01", "1/1/24 13:00 AM", "10:20"]
        {
            assert_eq!(read(cell), Err(BadRow::Date), "{cell}");
        }
        for cell in ["0201-01-01 00:00:00", "9018-01-01", "1/1/9018", "99999"] {
            assert_eq!(read(cell), Err(BadRow::Year), "{cell}");
        }
    }
}

//! Dates and times: how they are written, which way round, and in which columns.

mod clock;
mod columns;
mod order;
mod timing;
mod written;

pub(crate) use clock::iso_time;
pub(crate) use columns::{named_column, names_time};
pub(crate) use timing::Timing;
pub(crate) use written::{day_start, is_spelled_out, iso_day, month_of_name, year};

/// The number that some digits spell; none if there are none, too many, or anything else.
#[inline]
pub(crate) fn digits(text: &[u8]) -> Option<u32> {
    let add =
        |sum: u32, byte: &u8| byte.is_ascii_digit().then(|| sum * 10 + u32::from(byte - b'0'));
    (1..=9).contains(&text.len()).then(|| text.iter().try_fold(0, add))?
}

/// The leading digits, and what follows them.
fn split_digits(text: &[u8]) -> (&[u8], &[u8]) {
    text.split_at(text.iter().take_while(|byte| byte.is_ascii_digit()).count())
}

//! Numbers as they are written in cells.

/// The value of a cell; NaN if it is empty or a missing-value code.
#[inline]
pub(crate) fn value(cell: &[u8]) -> Option<f64> {
    if cell.is_empty() || cell.eq_ignore_ascii_case(b"NA") {
        return Some(f64::NAN);
    }
    let value: f64 = fast_float2::parse(cell).ok()?;
    let coded = value == 999.9 || value == -999.0 || value == -9999.0;
    (!value.is_infinite()).then_some(if coded { f64::NAN } else { value })
}

/// A coordinate or an altitude, in which a comma groups thousands.
pub(crate) fn measure(cell: &str) -> Option<f64> {
    cell.trim().replace(',', "").parse().ok().filter(|value: &f64| value.is_finite())
}

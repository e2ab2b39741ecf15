//! Numbers as they are written in cells.

use alisio_model::Quantity;

use crate::text::{decode, fold};

const MISSING_WORDS: [&str; 17] = [
    "", "na", "n/a", "nan", "-nan", "null", "none", "nd", "n/d", "n.d.", "s/d", "sd", "#n/a",
    "#n/d", "-", "--", "---",
];
const MISSING_CODES: [f64; 9] =
    [-999.0, -999.9, -1000.0, -6999.0, -7999.0, -9999.0, -99999.0, 9999.0, 9999.9];
const COMPASS: [&str; 16] = [
    "n", "nne", "ne", "ene", "e", "ese", "se", "sse", "s", "ssw", "sw", "wsw", "w", "wnw", "nw",
    "nnw",
];

/// The number in a cell; NaN if it is empty or a word for "missing".
///
/// A lone point or comma is the decimal mark, since no wind is in the thousands.
#[inline]
pub(crate) fn parse(cell: &[u8]) -> Option<f64> {
    match fast_float2::parse::<f64, _>(cell) {
        Ok(value) => (!value.is_infinite()).then_some(value),
        Err(_) => parse_local(cell),
    }
}

fn parse_local(cell: &[u8]) -> Option<f64> {
    if MISSING_WORDS.iter().any(|word| cell.eq_ignore_ascii_case(word.as_bytes())) {
        return Some(f64::NAN);
    }
    if !cell.iter().all(|byte| (b' '..=b'~').contains(byte)) {
        let plain = decode(cell).replace('−', "-");
        return parse(plain.is_ascii().then_some(plain.as_bytes())?);
    }
    let mark = cell.iter().rposition(|byte| b".,".contains(byte)).unwrap_or(cell.len());
    let (whole, fraction) = cell.split_at(mark);
    let grouping = whole.iter().find(|byte| b"., ".contains(byte));
    if grouping.is_some_and(|separator| fraction.first() == Some(separator) || !is_grouped(whole)) {
        return None;
    }
    let digits = whole.iter().filter(|byte| Some(*byte) != grouping);
    let point = fraction.first().map(|_| &b'.');
    let mut plain = [0; 48];
    let mut length = 0;
    for &byte in digits.chain(point).chain(fraction.iter().skip(1)) {
        *plain.get_mut(length)? = byte;
        length += 1;
    }
    fast_float2::parse(&plain[..length]).ok().filter(|value: &f64| value.is_finite())
}

/// Whether this is a whole number in groups of three, such as `2,626` or `15.015.050`.
pub(crate) fn is_grouped(cell: &[u8]) -> bool {
    let cell = cell.strip_prefix(b"-").unwrap_or(cell);
    let Some(first) = cell.iter().position(|byte| !byte.is_ascii_digit()) else { return false };
    let group = |group: &[u8]| {
        matches!(group, [mark, digits @ ..] if *mark == cell[first]
            && digits.len() == 3 && digits.iter().all(u8::is_ascii_digit))
    };
    (1..=3).contains(&first)
        && cell[0] != b'0'
        && b"., ".contains(&cell[first])
        && cell[first..].chunks(4).all(group)
}

/// A number that can be in the thousands, such as an altitude: `2,626` and `2.626` are 2626.
pub(crate) fn parse_large(cell: &[u8]) -> Option<f64> {
    if !is_grouped(cell) {
        return parse(cell);
    }
    let digits = cell.iter().filter(|byte| byte.is_ascii_digit());
    let size = digits.fold(0.0, |sum, digit| sum * 10.0 + f64::from(digit - b'0'));
    Some(if cell[0] == b'-' { -size } else { size })
}

/// Whether a value stands for "missing". A pressure of 999.9 hPa is real.
#[inline]
pub(crate) fn is_missing_code(value: f64, quantity: Quantity) -> bool {
    value.abs() >= 999.0
        && (MISSING_CODES.contains(&value) || (value == 999.9 && quantity != Quantity::Pressure))
}

/// The degrees of a point of the compass, in English or Spanish; NaN for calm and variable.
pub(crate) fn compass(cell: &[u8]) -> Option<f64> {
    let word = fold(&decode(cell));
    if ["c", "calm", "calma", "vrb", "var", "variable"].contains(&word.as_str()) {
        return Some(f64::NAN);
    }
    let word = word.replace('o', "w");
    COMPASS.iter().position(|point| *point == word).map(|point| point as f64 * 22.5)
}

/// A latitude or longitude of at most `limit` degrees: decimal, or like `52d16'56.8"N`.
pub(crate) fn coordinate(text: &str, limit: f64) -> Option<f64> {
    let sexagesimal = || {
        let is_numeric = |letter: char| letter.is_ascii_digit() || ".,".contains(letter);
        let parts: Vec<&str> = text.split(|l| !is_numeric(l)).filter(|p| !p.is_empty()).collect();
        let mut size = 0.0;
        for (part, per_degree) in parts.iter().zip([1.0, 60.0, 3600.0]) {
            size += parse(part.as_bytes()).filter(|&n| per_degree == 1.0 || n < 60.0)? / per_degree;
        }
        let sides = ['S', 'W', 'O', '-', '−', '(', ')'];
        let negative = text.starts_with(sides) || text.ends_with(sides);
        (1..=3).contains(&parts.len()).then_some(if negative { -size } else { size })
    };
    parse(text.as_bytes()).or_else(sexagesimal).filter(|degrees| degrees.abs() <= limit)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_are_read_in_any_locale_and_damage_is_not() {
        for cell in ["1013.25", "1013,25", "1.013,25", "1,013.25", "1\u{a0}013,25", "1,01325E+03"] {
            assert_eq!(parse(cell.as_bytes()), Some(1013.25), "{cell}");
        }
        for cell in ["3.670.664", "1,2,3", "12.34,5", "inf", "1e999", "3 m/s", "1 2", "#DIV/0!"] {
            assert_eq!(parse(cell.as_bytes()), None, "{cell}");
        }
        assert_eq!(parse(b"8.99e-36"), Some(8.99e-36));
        assert_eq!((parse(b"2,626"), parse_large(b"2,626")), (Some(2.626), Some(2626.0)));
        assert_eq!(parse_large(b"0.125"), Some(0.125));
    }

    #[test]
    fn coordinates_are_decimal_or_sexagesimal() {
        assert_eq!(coordinate("10d15'W", 180.0), Some(-10.25));
        assert_eq!(coordinate("S 4,5", 90.0), Some(-4.5));
        assert_eq!(coordinate("4°30'36\"N", 90.0), Some(4.51));
        for damaged in ["-7.642.755.556", "-76.106.841", "4633475", "", "unknown"] {
            assert_eq!(coordinate(damaged, 180.0), None, "{damaged}");
        }
    }
}

//! The layer under all delimited formats: encodings, lines and cells.

mod blocks;
mod cells;
mod encoding;
mod records;

pub(crate) use blocks::Blocks;
pub(crate) use cells::{Delimiter, OwnedRow, Row};
pub(crate) use encoding::{BOM, decode, decoded, fold, is_binary, unaccented, wide_encoding};
pub(crate) use records::{Records, first_line, lines};

//! The layer under all delimited formats: lines, cells and header names.

mod cells;
mod header;
mod lines;

pub(crate) use cells::{Cells, Row};
pub(crate) use header::{Header, fold};
pub(crate) use lines::Lines;

//! Tables as columns, for code that handles any table: stacking, CSV, workbooks.

pub(crate) mod parquet;
mod values;

use alisio_stage::Result;
use bytes::Bytes;
pub use values::{Texts, Value, Values};

use crate::{Language, Note};

/// The version of the layout of Alisio's Parquet files, stored in each as `alisio.format_version`.
pub const FORMAT_VERSION: u32 = 1;

/// What a column holds. Any cell may be null.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum ColumnType {
    /// UTF-8 text.
    Text,
    /// A [`Note`], which becomes text when the frame is [worded](Frame::word).
    Note,
    /// A 64-bit float.
    Float,
    /// A 64-bit integer.
    Integer,
    /// True or false.
    Bool,
    /// A calendar day.
    Date,
    /// A time on the station's clock.
    Time,
}

/// A column's entry in the data dictionary.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct ColumnSpec {
    /// Its name.
    pub name: &'static str,
    /// What it holds.
    pub kind: ColumnType,
    /// Its unit; empty if it has none.
    pub unit: &'static str,
    /// What it means.
    pub doc: &'static str,
    /// The values it can take, if they are a fixed set.
    pub labels: &'static [&'static str],
}

impl ColumnSpec {
    /// A column without a unit or a fixed set of values.
    pub const fn new(name: &'static str, kind: ColumnType, doc: &'static str) -> Self {
        Self { name, kind, unit: "", doc, labels: &[] }
    }
}

/// A column with its description.
#[derive(Debug, Clone)]
pub struct Column {
    /// The description.
    pub spec: ColumnSpec,
    /// The cells.
    pub values: Values,
}

/// Columns of equal length.
#[derive(Debug, Clone)]
pub struct Frame {
    /// The columns, left to right.
    pub columns: Vec<Column>,
}

impl Frame {
    /// The number of rows.
    pub fn len(&self) -> usize {
        self.columns.first().map_or(0, |column| column.values.len())
    }

    /// Whether there are no rows.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// Puts every note into words.
    pub fn word(&mut self, language: Language) {
        for column in &mut self.columns {
            if let (ColumnType::Note, Values::Text(texts)) = (column.spec.kind, &mut column.values)
            {
                texts.rewrite(|stored| Note::parse(stored).map(|note| note.text(language)));
                column.spec.kind = ColumnType::Text;
            }
        }
    }

    /// Writes a Parquet file that carries the units and the format version.
    pub fn to_parquet(&self) -> Result<Vec<u8>> {
        parquet::write_frame(self)
    }

    /// Adds the rows of a Parquet file that has this frame's columns, found by name.
    pub fn append_parquet(&mut self, file: Bytes) -> Result {
        parquet::append_to_frame(self, file)
    }
}

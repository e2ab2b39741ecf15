//! The formats that Alisio knows. A new one is a file here and a line in [`FORMATS`].

mod annual_list;
mod bulk;
mod catalogue;
mod dhime;
mod frequencies;
mod general;
mod isd;
mod long;
mod nrg;
mod socrata;
mod toa5;
mod wide;
mod windographer;
mod year_by_month;

use alisio_model::Note;

use crate::dates::Timing;
use crate::problem::{BadRow, Result};
use crate::scan::Batch;
use crate::settings::StampPosition;
use crate::table::Table;
use crate::text::Row;

/// Gives a plan if the table is in its format, and an error if it is but cannot be read.
type Recognise = fn(&Table) -> Result<Option<Plan>>;

/// In the order in which they are tried: the most particular first.
const FORMATS: &[Recognise] = &[
    dhime::recognise,
    socrata::recognise,
    bulk::recognise,
    isd::recognise,
    toa5::recognise,
    nrg::recognise,
    windographer::recognise,
    year_by_month::recognise,
    frequencies::recognise,
    catalogue::recognise,
    general::recognise,
    annual_list::recognise,
];

/// Folded names of a column of values that does not say what they are.
pub(crate) const VALUE: &[&str] =
    &["valor", "value", "valorobservado", "valores", "values", "dato", "medicion", "observation"];
/// Folded names of a column of units.
const UNIT: &[&str] = &["unidad", "unidadmedida", "unidaddemedida", "unidades", "unit", "units"];

pub(crate) fn recognise(table: &Table) -> Result<Option<Plan>> {
    FORMATS.iter().find_map(|recognise| recognise(table).transpose()).transpose()
}

/// How to read a recognised table.
pub(crate) struct Plan {
    /// The name in the `files` table.
    pub(crate) format: &'static str,
    pub(crate) layout: Box<dyn Layout>,
    /// What was assumed or left out.
    pub(crate) notes: Vec<Note>,
    /// What the file says of its stamps.
    pub(crate) stamp: Option<StampPosition>,
    /// Tells whether a bad row is a title that names another station than the first did.
    pub(crate) names_other_station: Box<dyn Fn(Row) -> bool + Sync>,
}

impl Plan {
    fn new(format: &'static str, layout: impl Layout + 'static, notes: Vec<Note>) -> Self {
        let names_other_station = Box::new(|_: Row| false);
        Self { format, layout: Box::new(layout), notes, stamp: None, names_other_station }
    }
}

/// Whether a note is also a warning beside the station's results.
pub(crate) fn bears_on_figures(plan: &Plan, note: &Note) -> bool {
    let of_the_file_alone =
        ["ingest_columns_unread", "ingest_columns_absent", "ingest_logger_stamps"];
    let known_unit = note.key() == "ingest_unit_assumed" && plan.format == general::ARCHIVE;
    !known_unit && !of_the_file_alone.contains(&note.key())
}

/// What became of a sound row.
pub(crate) enum Taken {
    Read,
    /// It is not wind.
    Foreign,
}

/// Reads rows. It keeps nothing from one row to the next, so blocks can be read side by side.
pub(crate) trait Layout: Sync {
    /// Adds a row to the batch: all of it, or on an error nothing.
    fn row(&self, row: Row, batch: &mut Batch) -> Result<Taken, BadRow>;

    /// How its dates are read, if the file has a say in that.
    fn timing(&self) -> Option<&Timing> {
        None
    }

    /// Whether [`Layout::clean_run`] is worth calling.
    fn has_clean_runs(&self) -> bool {
        false
    }

    /// Reads as many perfectly regular lines as start the text, faster than row by row. Gives
    /// their bytes and their number.
    fn clean_run(&self, _text: &[u8], _: &mut Batch) -> (usize, usize) {
        (0, 0)
    }
}

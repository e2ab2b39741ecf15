//! The formats that Alisio knows. A new one is a file here and a line in [`FORMATS`].

mod catalogue;
mod dhime;
mod two_column;

use crate::harvest::Harvest;
use crate::problem::BadRow;
use crate::text::{Header, Row};

/// Looks at a header, and at the file's name if it must.
type Recognise = fn(&Header, &dyn Fn() -> String, &mut Harvest) -> Option<Box<dyn Reader>>;

/// In the order in which they are tried.
pub(crate) const FORMATS: &[(&str, Recognise)] = &[
    ("dhime", dhime::recognise),
    ("catalogue", catalogue::recognise),
    ("two-column", two_column::recognise),
];

/// Reads the rows of one recognised table.
pub(crate) trait Reader {
    /// Says whether the row was taken; a sound row that is not wind is not.
    fn row(&mut self, row: Row, harvest: &mut Harvest) -> Result<bool, BadRow>;
}

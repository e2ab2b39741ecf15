//! Reads wind files as people have them.
//!
//! A file is unpacked and, if it is a workbook, JSON or Parquet, turned into delimited text. Its
//! first block is searched for a table that one of the formats recognises. The format plans how
//! to read a row, and the rest is streamed through that plan. What the files and the catalogue
//! say of each station is merged into its site in a step of its own.

mod columns;
mod container;
mod convert;
mod dates;
mod formats;
mod grades;
mod harvest;
mod ideam;
mod inspect;
mod limits;
mod number;
mod problem;
mod read;
mod scan;
mod search;
mod settings;
mod sites;
mod station;
mod step;
mod table;
mod tabular;
#[cfg(test)]
mod tests;
mod text;
mod unit;

use alisio_model::Part;
use alisio_model::tables::{
    Assumption, FileReport, FrequencyClass, RejectedRow, Site, SiteClaim, Source, Warning,
};
use alisio_stage::{Stage, Step};
pub use inspect::{Inspection, inspect};
pub use settings::{ColumnSettings, DateOrder, FileSettings, IngestSettings, StampPosition};

/// The stage that reads the input files.
#[derive(Debug, Clone, Copy)]
pub struct Ingest;

impl Stage for Ingest {
    const NAME: &'static str = "ingest";
    type Settings = IngestSettings;

    fn steps(settings: &IngestSettings) -> Vec<Step> {
        let reading = IngestSettings { catalogue: None, ..settings.clone() };
        vec![
            Step::per_file("read", reading, step::read)
                .writes::<FileReport>()
                .writes::<RejectedRow>()
                .writes::<Part>()
                .writes::<FrequencyClass>()
                .writes::<Source>()
                .writes::<SiteClaim>()
                .writes::<Assumption>(),
            Step::network("sites", settings.catalogue.clone(), sites::step)
                .reads::<SiteClaim>()
                .reads::<Assumption>()
                .reads_file(settings.catalogue.as_ref())
                .writes::<Site>()
                .writes::<Warning>(),
        ]
    }
}

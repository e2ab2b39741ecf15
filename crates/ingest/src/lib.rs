//! Reads wind files as people have them.
//!
//! A file is unpacked, recognised as one of the known formats and streamed into series. What the
//! files and the catalogue say of each station is then merged into its site.

mod container;
mod date;
mod formats;
mod harvest;
mod number;
mod problem;
mod read;
mod series_kind;
mod sites;
mod text;

use alisio_model::Part;
use alisio_model::tables::{FileReport, Site, SiteClaim, Source};
use alisio_stage::{SettingFile, Settings, Stage, Step};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// How input files are read.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct IngestSettings {
    /// The station catalogue, for names and coordinates. A catalogue among the inputs also serves.
    pub catalogue: Option<SettingFile>,
}

impl Settings for IngestSettings {}

/// The stage that reads the input files.
#[derive(Debug, Clone, Copy)]
pub struct Ingest;

impl Stage for Ingest {
    const NAME: &'static str = "ingest";
    type Settings = IngestSettings;

    fn steps(settings: &IngestSettings) -> Vec<Step> {
        vec![
            Step::per_file("read", (), read::step)
                .writes::<FileReport>()
                .writes::<Part>()
                .writes::<Source>()
                .writes::<SiteClaim>(),
            Step::network("sites", settings.catalogue.clone(), sites::step)
                .reads::<SiteClaim>()
                .reads_file(settings.catalogue.as_ref())
                .writes::<Site>(),
        ]
    }
}

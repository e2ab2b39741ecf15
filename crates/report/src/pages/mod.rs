//! The HTML report. Its pages are lists of [blocks](layout::Block), which one template renders.

mod dictionary;
mod digest;
mod layout;
mod network;
mod provenance;
mod station;
mod table;

use alisio_model::station::file_stem;
use alisio_stage::Step;

use crate::ReportSettings;

pub(crate) fn steps(settings: &ReportSettings) -> [Step; 3] {
    [station::step(settings), network::step(settings), dictionary::step(settings.language)]
}

/// A station's page, from `report/`.
fn station_path(code: &str) -> String {
    format!("stations/{}.html", file_stem(code))
}

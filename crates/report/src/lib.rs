//! Publishes the series, the tables and the HTML report.

mod chart;
mod pages;
mod publish;
mod status;
mod words;

use alisio_model::Language;
use alisio_stage::{Settings, Stage, Step};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// The `report` stage.
pub struct Report;

/// Settings of the `report` stage.
#[derive(Debug, Clone, Default, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct ReportSettings {
    /// The language of the pages. Tables are always in English.
    pub language: Language,
}

impl Settings for ReportSettings {}

impl Stage for Report {
    const NAME: &'static str = "report";
    const GATHERS: bool = true;
    type Settings = ReportSettings;

    fn steps(settings: &ReportSettings) -> Vec<Step> {
        [status::step()].into_iter().chain(publish::steps()).chain(pages::steps(settings)).collect()
    }
}

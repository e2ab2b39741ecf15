//! Quality control: flags the readings that are not wind.
//!
//! Readings are never rewritten. The rules run in a fixed order, each on what the earlier ones
//! left, and every run of flagged readings becomes one [`Flag`].

mod homogeneity;
mod rules;
pub mod settings;
mod track;

use alisio_model::Readings;
use alisio_model::tables::Flag;
use alisio_stage::{Result, Stage, Step, Unit};

pub use homogeneity::{Homogeneity, HomogeneitySettings};
pub use settings::QcSettings;
use track::Track;

/// The stage that flags each station's readings.
#[derive(Debug)]
pub struct Qc;

impl Stage for Qc {
    const NAME: &'static str = "qc";
    type Settings = QcSettings;

    fn steps(settings: &QcSettings) -> Vec<Step> {
        vec![Step::per_station("flag", settings.clone(), flag).needs::<Readings>().writes::<Flag>()]
    }
}

fn flag(settings: &QcSettings, unit: &mut Unit) -> Result {
    let mut flags = Vec::new();
    for readings in unit.read::<Readings>()? {
        let mut track = Track::new(&readings);
        rules::apply(&mut track, settings);
        flags.extend(track.flags());
    }
    unit.write(&flags)
}

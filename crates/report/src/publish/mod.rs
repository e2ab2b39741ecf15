//! The results as files for other programs: series and tables.

mod csv;
mod series;
mod stack;

use alisio_model::tables::{self, Flag};
use alisio_model::{Fills, Readings};
use alisio_stage::Step;

use stack::Key;

/// One step for the stations' series, and one for each table.
pub(crate) fn steps() -> Vec<Step> {
    let series = Step::per_station("series", (), series::publish)
        .needs::<Readings>()
        .reads::<Flag>()
        .reads::<Fills>()
        .publishes();
    let by_station = tables::by_station().into_iter().map(|spec| stack::step(spec, Key::Station));
    let by_file = tables::by_file().into_iter().map(|spec| stack::step(spec, Key::Path));
    [series].into_iter().chain(by_station).chain(by_file).collect()
}

//! The HTML report.

mod layout;
mod network;
mod station;

use alisio_model::tables::{Daily, ReturnLevel, Station, Summary};
use alisio_stage::Step;

use crate::ReportSettings;

pub(crate) fn steps(settings: &ReportSettings) -> [Step; 2] {
    let stations = Step::per_station("station_pages", settings.language, station::publish)
        .needs::<Station>()
        .reads::<Daily>()
        .reads::<ReturnLevel>();
    let network = Step::network("network_page", settings.language, network::publish)
        .needs::<Station>()
        .reads::<Summary>();
    [stations.publishes(), network.publishes()]
}

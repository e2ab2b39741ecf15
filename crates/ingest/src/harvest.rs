//! Everything read from one input file.

use std::collections::BTreeMap;

use alisio_model::tables::SiteClaim;
use alisio_model::{Part, Series};

use crate::series_kind::SeriesKind;

#[derive(Default)]
pub(crate) struct Harvest {
    pub(crate) parts: Vec<Part>,
    /// Each station's claim, and which of the parts are its own.
    pub(crate) stations: BTreeMap<String, (SiteClaim, Vec<usize>)>,
    pub(crate) catalogue: Vec<SiteClaim>,
}

impl Harvest {
    /// The index of the station's part of this kind, which is started if need be.
    pub(crate) fn part(&mut self, site: SiteClaim, kind: SeriesKind) -> usize {
        let (_, own) = self.stations.entry(site.code.clone()).or_insert((site, Vec::new()));
        let same = |part: &Part| part.series.channel == kind.channel && part.step == kind.step;
        if let Some(&index) = own.iter().find(|&&index| same(&self.parts[index])) {
            return index;
        }
        own.push(self.parts.len());
        let series = Series::new(kind.channel);
        self.parts.push(Part { series, grade: Vec::new(), step: kind.step });
        self.parts.len() - 1
    }
}

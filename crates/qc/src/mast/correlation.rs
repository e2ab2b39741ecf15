//! The daily correlation between cups.

use std::ops::Range;

use alisio_model::tables::{DailyCorrelation, Rule};
use alisio_model::time::date_of_stamp;
use alisio_stats::moments::{correlation, mean, sd};

use super::{Cup, Mast};
use crate::rules::erratic::persistence;
use crate::settings::Correlation;
use crate::track::{Track, days};

/// A correlation of fewer readings says nothing.
pub(super) const FEWEST: usize = 12;

pub(super) fn table(mast: &Mast, tracks: &[Track]) -> Vec<DailyCorrelation> {
    let name = |cup: &Cup| tracks[cup.track].channel.sensor.clone();
    let mut rows = Vec::new();
    for (index, cup) in mast.cups.iter().enumerate() {
        for other in &mast.cups[index + 1..] {
            rows.extend(days(&mast.time).filter_map(|day| {
                let (own, theirs) = cup.paired(other, day.clone());
                Some(DailyCorrelation {
                    ratio: Some(mean(&own)? / mean(&theirs)?).filter(|ratio| ratio.is_finite()),
                    sensor: name(cup),
                    reference: name(other),
                    date: date_of_stamp(mast.time[day.start]),
                    correlation: correlation(&own, &theirs),
                    readings: own.len(),
                })
            }));
        }
    }
    rows
}

pub(super) fn flag(mast: &Mast, tracks: &mut [Track], settings: &Correlation) {
    for cup in &mast.cups {
        let references = mast.references(cup);
        for day in days(&mast.time).filter(|day| strays(cup, &references, day, settings)) {
            let (start, end) = (mast.time[day.start], mast.time[day.end - 1]);
            tracks[cup.track].flag_between(Rule::Correlation, start, end);
        }
    }
}

/// Whether the cup follows none of the others on a day when there was wind to follow.
fn strays(cup: &Cup, references: &[&Cup], day: &Range<usize>, settings: &Correlation) -> bool {
    let mut witnesses = Vec::new();
    for &other in references {
        let (own, theirs) = cup.paired(other, day.clone());
        if own.len() < FEWEST {
            continue;
        }
        let varied = sd(&theirs) >= Some(settings.min_sd);
        if !varied || correlation(&own, &theirs) >= Some(settings.limit) {
            return false;
        }
        witnesses.push((other, persistence(&theirs) - persistence(&own)));
    }
    match witnesses[..] {
        [] => false,
        // With no third cup to decide, blame the one that behaves less like wind.
        [(_, more_persistent)] => more_persistent > 0.3,
        [(first, _), ref rest @ ..] => rest.iter().any(|(second, _)| {
            let (a, b) = first.paired(second, day.clone());
            correlation(&a, &b) >= Some((1.0 + settings.limit) / 2.0)
        }),
    }
}

//! Decides what a day holds, given what was stored and what was downloaded.

use std::collections::{BTreeMap, HashSet};

use crate::outcome::Changes;
use crate::row::Reading;
use crate::stations::Stations;

/// The day's sorted rows. `downloaded` is all that the portal has of it for `asked`.
///
/// A stored reading that the portal lacks is dropped only if at most `max_loss` of its station's
/// rows are gone.
pub(crate) fn reconcile(
    stored: &[Reading],
    downloaded: &[Reading],
    asked: &Stations,
    max_loss: f64,
    changes: &mut Changes,
) -> Vec<Reading> {
    let mut stations = BTreeMap::<&str, [&[Reading]; 2]>::new();
    for (side, readings) in [stored, downloaded].into_iter().enumerate() {
        for run in readings.chunk_by(|a, b| a.station() == b.station()) {
            stations.entry(run[0].station()).or_default()[side] = run;
        }
    }
    let mut day = Vec::with_capacity(downloaded.len().max(stored.len()));
    for (code, [old, new]) in stations {
        if old == new || !asked.contains(code) {
            day.extend_from_slice(old);
            continue;
        }
        let [known, offered] =
            [old, new].map(|run| run.iter().map(Reading::identity).collect::<HashSet<_>>());
        for reading in new.iter().filter(|reading| old.binary_search(reading).is_err()) {
            if known.contains(reading.identity()) {
                changes.corrected += 1;
            } else {
                changes.added += 1;
            }
        }
        day.extend_from_slice(new);
        let gone: Vec<&Reading> =
            old.iter().filter(|reading| !offered.contains(reading.identity())).collect();
        if gone.len() as f64 <= max_loss * old.len() as f64 {
            changes.removed += gone.len() as u64;
        } else {
            changes.kept += gone.len() as u64;
            day.extend(gone.into_iter().cloned());
        }
    }
    day.sort();
    day
}

#[cfg(test)]
mod tests {
    use super::*;

    fn hours(station: &str, hours: std::ops::Range<u32>, value: &str) -> Vec<Reading> {
        let at = |hour| Reading::sample(station, &format!("2024-01-05T{hour:02}:00:00.000"), value);
        hours.map(at).collect()
    }

    fn merged(stored: &[Reading], new: &[Reading], asked: &Stations) -> (Vec<Reading>, [u64; 4]) {
        let mut changes = Changes::default();
        let day = reconcile(stored, new, asked, 0.1, &mut changes);
        (day, [changes.added, changes.corrected, changes.removed, changes.kept])
    }

    #[test]
    fn a_few_deleted_rows_go() {
        let new = hours("1", 2..21, "3");
        assert_eq!(merged(&hours("1", 0..20, "3"), &new, &Stations::All), (new, [1, 0, 2, 0]));
    }

    #[test]
    fn many_deleted_rows_stay_while_the_rest_is_corrected() {
        let new = hours("1", 3..20, "4");
        let expected = [hours("1", 0..3, "3"), new.clone()].concat();
        let found = merged(&hours("1", 0..20, "3"), &new, &Stations::All);
        assert_eq!(found, (expected, [0, 17, 0, 3]));
    }

    #[test]
    fn stations_that_were_not_asked_for_stay() {
        let (stored, new) = (hours("2", 0..5, "3"), hours("1", 0..5, "4"));
        let found = merged(&stored, &new, &Stations::Only(["1".to_owned()].into()));
        assert_eq!(found, ([new, stored].concat(), [5, 0, 0, 0]));
    }
}

//! Cups and vanes that stand still in freezing air.

use alisio_model::Quantity;
use alisio_model::tables::Rule;
use alisio_model::time::{HOUR, Stamp};

use crate::rules::stuck::{HIGHEST_FLOOR, SAME, SAME_DIRECTION, coarseness, runs};
use crate::settings::{Icing, QcSettings};
use crate::track::{Track, highest, seconds};

/// The wind sensors, each with whether ice could form at each of its stamps.
fn exposed(tracks: &[Track], settings: &Icing) -> Vec<(usize, Vec<bool>)> {
    if !settings.enabled || !tracks.iter().any(|track| track.reads(Quantity::Temperature)) {
        return Vec::new();
    }
    let freezing = |stamps: &[Stamp]| {
        let temperature = highest(tracks, Quantity::Temperature, stamps);
        let air = temperature.into_iter().zip(highest(tracks, Quantity::Humidity, stamps));
        air.map(|(temperature, humidity)| {
            temperature <= settings.max_temperature
                && (humidity.is_nan() || humidity >= settings.min_humidity)
        })
        .collect()
    };
    let wind = |track: &Track| track.reads(Quantity::Speed) || track.reads(Quantity::Direction);
    let sensors = tracks.iter().enumerate().filter(|(_, track)| wind(track));
    sensors.map(|(index, track)| (index, freezing(track.time))).collect()
}

fn mostly(holds: impl ExactSizeIterator<Item = bool>) -> bool {
    let count = holds.len();
    4 * holds.filter(|&holds| holds).count() >= 3 * count
}

/// Flags a sensor that is still in freezing air: briefly while a cup turns, or for hours with
/// wind just before or after. A frosty calm fades in and out, and is left alone.
pub(super) fn flag(tracks: &mut [Track], settings: &QcSettings) {
    let sensors = exposed(tracks, &settings.icing);
    let wind = |index: usize| highest(tracks, Quantity::Speed, tracks[index].time);
    let winds: Vec<Vec<f64>> = sensors.iter().map(|(index, _)| wind(*index)).collect();
    for ((index, freezing), wind) in sensors.into_iter().zip(winds) {
        let track = &mut tracks[index];
        let (still, patience) = if track.reads(Quantity::Speed) {
            (runs(track, |low, high| high - low < SAME && high <= HIGHEST_FLOOR), 1.0)
        } else {
            (runs(track, |low, high| high - low < SAME_DIRECTION), 2.0 * coarseness(track))
        };
        for run in still.long {
            let winds = wind[run.readings.clone()].iter();
            let windy = mostly(winds.map(|&speed| speed >= settings.icing.min_speed));
            let needed = if windy { HOUR / 2 } else { seconds(settings.icing.hours) };
            let around = run.readings.start.saturating_sub(2)..wind.len().min(run.readings.end + 2);
            let sudden = wind[around].iter().any(|&speed| speed >= 1.5 * settings.icing.min_speed);
            if run.seconds as f64 >= needed as f64 * patience
                && (windy || sudden)
                && mostly(freezing[run.readings.clone()].iter().copied())
            {
                track.flag(Rule::Icing, run.readings);
            }
        }
    }
}

/// Puts down to ice the stalls, found by other rules, that lie in freezing air.
pub(super) fn explain(tracks: &mut [Track], settings: &Icing) {
    for (index, freezing) in exposed(tracks, settings) {
        for (rule, run) in tracks[index].flagged_runs() {
            let stalled =
                matches!(rule, Rule::Stuck | Rule::StuckVane | Rule::Ratio | Rule::Dropout);
            if stalled && mostly(freezing[run.clone()].iter().copied()) {
                tracks[index].rule[run].fill(Some(Rule::Icing));
            }
        }
    }
}

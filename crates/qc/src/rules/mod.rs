//! The rules that judge one sensor by its own behaviour.

mod climate;
pub(crate) mod erratic;
mod plateau;
pub(crate) mod stuck;
pub(crate) mod values;

use alisio_model::tables::Rule;
use alisio_model::{Level, Quantity, Statistic};

use crate::settings::QcSettings;
use crate::track::{Track, highest};
use climate::Climate;

pub(crate) fn apply(tracks: &mut [Track], settings: &QcSettings) {
    for track in tracks.iter_mut() {
        values::grades(track, settings);
        values::range(track, &settings.range);
    }
    for index in 0..tracks.len() {
        let led = tracks.iter().any(|other| other.leads(&tracks[index]));
        let track = &mut tracks[index];
        let channel = track.channel;
        match (channel.quantity, channel.statistic, channel.level) {
            (_, _, Level::Monthly | Level::Annual) => {}
            (Quantity::Speed, Statistic::Mean, _) => speed(track, settings),
            (Quantity::Speed, Statistic::Max, _) if !led => stuck::speed(track, &settings.stuck),
            (_, Statistic::Mean, Level::Readings) => erratic::air(track, &settings.spike),
            _ => {}
        }
    }
    for index in 0..tracks.len() {
        if settings.stuck_vane.enabled && tracks[index].reads(Quantity::Direction) {
            let wind = highest(tracks, Quantity::Speed, tracks[index].time);
            stuck::vane(&mut tracks[index], &wind, settings);
        }
    }
}

fn speed(track: &mut Track, settings: &QcSettings) {
    stuck::speed(track, &settings.stuck);
    leaps(track, settings);
    stuck::steady(track, &settings.stuck);
}

fn leaps(track: &mut Track, settings: &QcSettings) {
    let passed = track.passed();
    let top = passed.value.iter().copied().fold(0.0, f64::max);
    let sub_daily = track.reads(Quantity::Speed) && track.step < alisio_model::time::DAY;
    if sub_daily {
        passed.flag(track, Rule::Noise, &erratic::noise(&passed, &settings.noise));
    }
    // Most stations never blow hard enough for any of the rules below.
    if top < settings.smallest_leap() {
        return;
    }
    let climate = Climate::of(&passed, sub_daily, settings.plateau.jump);
    if sub_daily {
        // These all see the same readings: hiding one rule's finds would hide the next one's edges.
        let spikes = erratic::spikes(&passed, &settings.spike);
        let dropouts = erratic::dropouts(&passed, &settings.dropout, settings.stuck.calm);
        let smooth = passed.without(spikes.iter().chain(&dropouts));
        plateau::flag(track, &smooth, &climate, &settings.plateau);
        passed.flag(track, Rule::Burst, &erratic::bursts(&passed, &settings.burst));
        passed.flag(track, Rule::Spike, &spikes);
        passed.flag(track, Rule::Dropout, &dropouts);
    }
    let passed = track.passed();
    passed.flag(track, Rule::LevelShift, &climate::level_shifts(&passed, &settings.level_shift));
    let passed = track.passed();
    passed.flag(track, Rule::Isolated, &climate.isolated(&passed, &settings.isolated));
}

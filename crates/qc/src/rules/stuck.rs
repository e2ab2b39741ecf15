//! Sensors that do not move.

use std::ops::Range;

use alisio_model::tables::Rule;
use alisio_model::time::{DAY, HOUR};

use super::erratic::persistence;
use crate::settings::{QcSettings, Stuck};
use crate::track::{Track, seconds};

/// Speeds this close are the same value, written with different rounding.
pub(crate) const SAME: f64 = 1e-4;
/// A vane that stays within this many degrees has not moved.
pub(crate) const SAME_DIRECTION: f64 = 1.0;
/// No cup's offset is higher than this, in m/s.
pub(crate) const HIGHEST_FLOOR: f64 = 1.0;
const FEWEST: usize = 3;

/// Passed readings that stay within a band. Gaps do not break the run, nor count towards it.
pub(crate) struct Run {
    pub(crate) readings: Range<usize>,
    pub(crate) count: usize,
    pub(crate) seconds: i64,
    pub(crate) low: f64,
    high: f64,
}

pub(crate) struct Runs {
    /// Those of a few readings or more.
    pub(crate) long: Vec<Run>,
    /// How many equal readings a healthy sensor of this resolution hardly ever gives in a row.
    beyond_chance: usize,
}

/// Splits the track wherever the lowest and highest values since the last split are not `alike`.
pub(crate) fn runs(track: &Track, alike: impl Fn(f64, f64) -> bool) -> Runs {
    let (mut long, mut all, mut repeated) = (Vec::new(), 0u32, 0u32);
    let mut close = |run: Run| {
        if run.low > HIGHEST_FLOOR {
            all += 1;
            repeated += u32::from(run.count > 1);
        }
        if run.count >= FEWEST {
            long.push(run);
        }
    };
    let longest_step = track.step.max(HOUR);
    let mut run = Run { readings: 0..0, count: 0, seconds: 0, low: 0.0, high: 0.0 };
    for (i, (&value, rule)) in track.value.iter().zip(&track.rule).enumerate() {
        if rule.is_some() {
            continue;
        }
        let (low, high) = (run.low.min(value), run.high.max(value));
        if run.count > 0 && alike(low, high) {
            run.seconds += (track.time[i] - track.time[run.readings.end - 1]).min(longest_step);
            (run.readings.end, run.count, run.low, run.high) = (i + 1, run.count + 1, low, high);
        } else {
            let (readings, seconds) = (i..i + 1, track.step);
            let next = Run { readings, count: 1, seconds, low: value, high: value };
            close(std::mem::replace(&mut run, next));
        }
    }
    close(run);
    // Counting runs, not readings, keeps a long failure from making repeats look normal.
    let chance = (f64::from(repeated + 1) / f64::from(all + 10)).clamp(0.02, 0.9);
    let beyond_chance = 1 + ((1e-3 / f64::from(all + 10)).ln() / chance.ln()).ceil() as usize;
    Runs { long, beyond_chance }
}

pub(super) fn speed(track: &mut Track, settings: &Stuck) {
    if !settings.enabled {
        return;
    }
    let Runs { long, beyond_chance } = runs(track, |low, high| high - low < SAME);
    let mut last: Option<&Run> = None;
    for run in long.iter().filter(|run| run.count >= beyond_chance) {
        if run.seconds < seconds(settings.hours.min(settings.calm_hours)) {
            continue;
        }
        // A dead sensor may twitch. It has not recovered if it falls back to the same value.
        let relapse = last.filter(|last| {
            (last.low - run.low).abs() < SAME && run.readings.start - last.readings.end <= FEWEST
        });
        let calm = run.low <= settings.calm || is_floor(track, run);
        if relapse.is_some()
            || run.seconds >= seconds(if calm { settings.calm_hours } else { settings.hours })
        {
            let first = relapse.map_or(run.readings.start, |last| last.readings.end);
            track.flag(Rule::Stuck, first..run.readings.end);
            last = Some(run);
        }
    }
}

/// A frozen output with a little electrical jitter. Wind is never this steady for so long.
pub(super) fn steady(track: &mut Track, settings: &Stuck) {
    let steady =
        |low: f64, high: f64| settings.enabled && low > 2.0 * HIGHEST_FLOOR && low > 0.9 * high;
    for run in runs(track, steady).long {
        let passed = run.readings.clone().filter(|&i| track.rule[i].is_none());
        // The crest of a long storm can be as level, but it drifts where jitter does not.
        let jitters = || persistence(&passed.map(|i| track.value[i]).collect::<Vec<_>>()) < 0.7;
        if run.count >= 72 && run.seconds >= seconds(settings.steady_hours) && jitters() {
            track.flag(Rule::Stuck, run.readings);
        }
    }
}

/// Whether the run rests on the cup's offset: nothing in the days around it is lower.
fn is_floor(track: &Track, run: &Run) -> bool {
    let (start, end) = (track.time[run.readings.start], track.time[run.readings.end - 1]);
    let around = track.between(start - 3 * DAY, end + 3 * DAY);
    let lower = |i: usize| track.rule[i].is_none() && track.value[i] < run.low - SAME;
    run.low <= HIGHEST_FLOOR && !around.into_iter().any(lower)
}

/// How many times longer than a fine vane this one may hold still: one that gives only sectors
/// stays in the same one for days in a trade wind.
pub(crate) fn coarseness(vane: &Track) -> f64 {
    let moves = vane.value.array_windows().map(|[a, b]| (a - b).abs());
    let finest = moves.filter(|&angle| angle > 0.0).fold(f64::MAX, f64::min);
    if finest > 45.0 { 1.0 } else { (finest / 2.0).max(1.0) }
}

/// `wind` is the speed at each of the vane's stamps, NaN where unknown.
pub(super) fn vane(track: &mut Track, wind: &[f64], settings: &QcSettings) {
    let (rule, coarseness) = (&settings.stuck_vane, coarseness(track));
    let Runs { long, beyond_chance } = runs(track, |low, high| high - low < SAME_DIRECTION);
    for run in long.into_iter().filter(|run| run.count >= beyond_chance) {
        let share = |holds: &dyn Fn(f64) -> bool| {
            let count = wind[run.readings.clone()].iter().filter(|speed| holds(**speed)).count();
            count as f64 / run.readings.len() as f64
        };
        let hours = run.seconds as f64 / HOUR as f64 / coarseness;
        if hours * share(&|speed| speed >= rule.min_speed) >= rule.hours
            || hours * share(&f64::is_nan) >= settings.stuck.calm_hours
        {
            track.flag(Rule::StuckVane, run.readings);
        }
    }
}

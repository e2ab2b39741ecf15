//! False plateaus: the speed leaps to a high level and later falls off it.
//!
//! A squall can arrive as abruptly, but it dies away. So both edges must be sheer, or one must be
//! very high and the other hidden by a gap.

use std::ops::Range;

use alisio_model::tables::Rule;
use alisio_model::time::HOUR;

use super::climate::Climate;
use crate::settings::Plateau;
use crate::track::{Passed, Track};

/// A reading this far above its outer neighbour, in m/s, is part of the ramp.
const RAMP: f64 = 2.0;
const TEN_MINUTES: i64 = 600;

pub(super) fn flag(track: &mut Track, passed: &Passed, climate: &Climate, settings: &Plateau) {
    if !settings.enabled {
        return;
    }
    let mirror = |found: Range<usize>| passed.len() - found.end..passed.len() - found.start;
    let mut found = excursions(passed, climate, settings);
    found.extend(excursions(&passed.reversed(), climate, settings).into_iter().map(mirror));
    for readings in found {
        let rule = match readings.len() {
            1 => Rule::Spike,
            _ if is_brief(passed, &readings) || is_rough(&passed.value[readings.clone()]) => {
                Rule::Burst
            }
            _ => Rule::Plateau,
        };
        passed.flag(track, rule, &[with_ramps(passed, readings)]);
    }
}

fn is_brief(passed: &Passed, readings: &Range<usize>) -> bool {
    readings.len() < 3 || passed.time[readings.end - 1] - passed.time[readings.start] < HOUR * 2 / 3
}

fn is_rough(speeds: &[f64]) -> bool {
    let travel: f64 = speeds.array_windows().map(|[a, b]| (a - b).abs()).sum();
    travel > 0.15 * speeds.iter().sum::<f64>()
}

/// The steps that an edge may take: the interval in which it falls is partly on each side.
fn edge_steps(passed: &Passed) -> usize {
    (TEN_MINUTES / passed.step + 1).clamp(2, 12) as usize
}

/// The readings up to `steps` before `i` with no gap between.
fn before(passed: &Passed, i: usize, steps: usize) -> impl Iterator<Item = f64> {
    (0..steps).map_while(move |back| passed.follows(i - back).then(|| passed.value[i - back - 1]))
}

fn excursions(passed: &Passed, climate: &Climate, settings: &Plateau) -> Vec<Range<usize>> {
    let (value, steps) = (&passed.value, edge_steps(passed));
    // In an hour real wind can change more than in ten minutes, and in two it can do anything.
    let allowance = (passed.step as f64 / TEN_MINUTES as f64).max(1.0).powf(0.25);
    let rise_steps = if passed.step > 2 * TEN_MINUTES { 1 } else { steps };
    let (jump, brief_jump) = (settings.jump * allowance, settings.brief_jump * allowance);
    let (mut found, mut next) = (Vec::new(), 0);
    for (start, &high) in value.iter().enumerate() {
        if high < jump || start < next {
            continue;
        }
        let low = before(passed, start, rise_steps).fold(high, f64::min);
        let height = high - low;
        if height < jump || high < 2.0 * low {
            continue;
        }
        let length = value[start..].iter().take_while(|&&speed| speed > low + height / 2.0).count();
        let (end, readings) = (start + length, start..start + length);
        let peak = value[readings.clone()].iter().copied().fold(high, f64::max);
        let falls =
            |i: usize| before(passed, i, steps).any(|from| from - value[i] >= height * 2.0 / 3.0);
        let sheer = if passed.follows(end) {
            (end..passed.len().min(end + steps)).any(falls)
                && (height >= brief_jump || !is_brief(passed, &readings))
        } else {
            height >= brief_jump && value[end - 1] - low >= 0.75 * height
        };
        if sheer && peak > climate.strong {
            found.push(readings);
            next = end;
        }
    }
    found
}

/// Widens `readings` over those that ramp into and out of them.
pub(super) fn with_ramps(passed: &Passed, readings: Range<usize>) -> Range<usize> {
    let (value, Range { start, end }) = (&passed.value, readings);
    let climbs =
        |i: usize| passed.follows(i + 1) && passed.follows(i) && value[i] > value[i - 1] + RAMP;
    let drops =
        |i: usize| passed.follows(i) && passed.follows(i + 1) && value[i] > value[i + 1] + RAMP;
    let steps = edge_steps(passed) + 1;
    start - (0..start).rev().take(steps).take_while(|&i| climbs(i)).count()
        ..end + (end..).take(steps).take_while(|&i| drops(i)).count()
}

//! Readings that leap about: spikes, dropouts, bursts and noise.

use std::ops::Range;

use alisio_model::Quantity;
use alisio_model::tables::Rule;
use alisio_model::time::HOUR;

use crate::settings::{Burst, Dropout, Noise, Spike};
use crate::track::{Passed, Track, seconds};

/// Whether two speeds differ by more than `jump`, and by more than the gusts of a storm could.
fn leap(a: f64, b: f64, jump: f64) -> bool {
    (a - b).abs() > jump && a.max(b) > 1.5 * a.min(b)
}

/// How much larger than between ten-minute means the step up to reading `i` may be: shorter
/// means hold single gusts.
fn gustiness(passed: &Passed, i: usize) -> f64 {
    (600.0 / (passed.time[i] - passed.time[i - 1]) as f64).clamp(1.0, 16.0).sqrt().sqrt()
}

/// Readings on the same side of both neighbours, and `far` from each.
fn lone(passed: &Passed, far: impl Fn(f64, f64) -> bool) -> Vec<Range<usize>> {
    let triples = passed.value.array_windows().zip(1..);
    let spikes = triples.filter(|&(&[before, at, after], i)| {
        far(at, before)
            && far(at, after)
            && (at > before) == (at > after)
            && passed.follows(i)
            && passed.follows(i + 1)
    });
    spikes.map(|(_, i)| i..i + 1).collect()
}

pub(super) fn spikes(passed: &Passed, settings: &Spike) -> Vec<Range<usize>> {
    lone(passed, |a, b| settings.enabled && leap(a, b, settings.jump))
}

/// Spikes of temperature and pressure, which would reach air density and icing.
pub(super) fn air(track: &mut Track, settings: &Spike) {
    let jump = match track.channel.quantity {
        Quantity::Temperature if settings.enabled => settings.temperature_jump,
        Quantity::Pressure if settings.enabled => settings.pressure_jump,
        _ => return,
    };
    let passed = track.passed();
    passed.flag(track, Rule::Spike, &lone(&passed, |a, b| (a - b).abs() > jump));
}

pub(super) fn dropouts(passed: &Passed, settings: &Dropout, calm: f64) -> Vec<Range<usize>> {
    let value = &passed.value;
    let edge = |i: usize| passed.follows(i) && (value[i] - value[i - 1]).abs() > settings.jump;
    let dropout = |start: usize| {
        let end = start + value[start..].iter().take_while(|&&speed| speed <= calm).count();
        let brief = passed.time.get(end)? - passed.time[start] <= seconds(settings.hours);
        (brief && edge(end)).then_some(start..end)
    };
    let falls = (1..passed.len()).filter(|&i| settings.enabled && value[i] <= calm && edge(i));
    falls.filter_map(dropout).collect()
}

/// A squall leaps once and falls once. A burst goes up and down at least twice in quick succession.
pub(super) fn bursts(passed: &Passed, settings: &Burst) -> Vec<Range<usize>> {
    let (time, value) = (&passed.time, &passed.value);
    let leaps = |&i: &usize| {
        let above = |jump| leap(value[i - 1], value[i], jump);
        above(settings.jump) && above(settings.jump * gustiness(passed, i)) && passed.follows(i)
    };
    let leaps: Vec<usize> = (1..passed.len()).filter(|_| settings.enabled).filter(leaps).collect();
    let pause = seconds(settings.hours).max(2 * passed.step);
    let rises = |i: usize| value[i] > value[i - 1];
    let burst = |leaps: &[usize]| {
        let turns = leaps.array_windows().filter(|&&[a, b]| rises(a) != rises(b)).count();
        let (first, last) = (*leaps.first()?, *leaps.last()?);
        // The readings outside the first and the last leap are sound, unless they are the high ones.
        let start = first - usize::from(!rises(first) && value[first] > value[last]);
        (turns >= 3).then(|| start..last + usize::from(rises(last)))
    };
    leaps.chunk_by(|&a, &b| time[b] - time[a] <= pause).filter_map(burst).collect()
}

/// Stretches where many steps are large and a reading says little about the next.
pub(super) fn noise(passed: &Passed, settings: &Noise) -> Vec<Range<usize>> {
    let value = &passed.value;
    let wild = |&i: &usize| {
        let step = (value[i] - value[i - 1]).abs();
        step > settings.jump
            && step > settings.jump * gustiness(passed, i)
            && step > 0.15 * (value[i] + value[i - 1])
            && passed.follows(i)
    };
    let wild: Vec<usize> = (1..passed.len()).filter(|_| settings.enabled).filter(wild).collect();
    // Fast loggers see single gusts, so their window is no shorter than a slow one's.
    let window = settings.readings.max((2 * HOUR / passed.step.max(60)) as usize);
    let needed = ((settings.share * window as f64).ceil() as usize).max(2);
    let mut found: Vec<Range<usize>> = Vec::new();
    for steps in wild.windows(needed) {
        let stretch = steps[0] - 1..steps[needed - 1] + 1;
        if stretch.len() <= window && persistence(&value[stretch.clone()]) < 0.4 {
            match found.last_mut() {
                Some(last) if stretch.start <= last.end + window => last.end = stretch.end,
                _ => found.push(stretch),
            }
        }
    }
    found
}

/// The correlation of each value with the next; 1 if they do not vary.
pub(crate) fn persistence(values: &[f64]) -> f64 {
    let Some(last) = values.len().checked_sub(1) else { return 1.0 };
    alisio_stats::moments::correlation(&values[..last], &values[1..]).unwrap_or(1.0)
}

//! Rules that compare readings with what the station usually sees.

use std::ops::Range;

use alisio_stats::moments::mean;
use alisio_stats::quantile::median;

use super::plateau::with_ramps;
use crate::settings::{Isolated, LevelShift};
use crate::track::{Passed, days};

/// A day whose wind drops below this, in m/s, has had a lull.
const LULL: f64 = 5.0;
/// Wind does not lose this many m/s from one reading to the next.
const DEAD_STOP: f64 = 20.0;
const BINS_PER_UNIT: f64 = 10.0;

/// The station's winds on its ordinary days: those with a lull and no leap. Faults are seldom
/// among them, however much of the record is faulty.
pub(super) struct Climate {
    /// Exceeded by one reading in a hundred.
    pub(super) strong: f64,
    /// Exceeded by one reading in a thousand; none without ordinary days.
    rare: Option<f64>,
}

impl Climate {
    pub(super) fn of(passed: &Passed, sub_daily: bool, leap: f64) -> Self {
        let mut counts = [0usize; 1000];
        for day in days(&passed.time).map(|day| &passed.value[day]) {
            let smooth = day.array_windows().all(|[a, b]| (a - b).abs() < leap);
            if !sub_daily || (smooth && day.iter().any(|&speed| speed < LULL)) {
                for speed in day {
                    counts[((speed * BINS_PER_UNIT) as usize).min(counts.len() - 1)] += 1;
                }
            }
        }
        let total: usize = counts.iter().sum();
        let quantile = |p: f64| {
            let mut below = 0;
            let bin = counts.iter().position(|count| {
                below += count;
                below as f64 > p * total as f64
            });
            bin.map(|bin| (bin + 1) as f64 / BINS_PER_UNIT)
        };
        // Daily values cannot be screened, so their top is inferred from their bulk.
        let rare = if sub_daily { quantile(0.999) } else { quantile(0.9).map(|speed| 2.0 * speed) };
        Self { strong: quantile(0.99).unwrap_or(0.0), rare }
    }

    /// Readings far above the rare winds that no observed rise or decay joins to the rest.
    pub(super) fn isolated(&self, passed: &Passed, settings: &Isolated) -> Vec<Range<usize>> {
        let Some(rare) = self.rare.filter(|_| settings.enabled) else { return Vec::new() };
        let (value, far) = (&passed.value, (settings.factor * rare).max(rare + settings.margin));
        let mut found = Vec::new();
        for event in stretches(0..passed.len(), |i| value[i] > far / 2.0) {
            let top = event.clone().max_by(|&a, &b| value[a].total_cmp(&value[b]));
            let Some(top) = top.filter(|&top| value[top] > far) else { continue };
            // With one side lost in a gap, the other has to be that much more convincing.
            let whole = passed.follows(event.start) && passed.follows(event.end);
            let steepest = if whole { 0.5 } else { 0.35 };
            let gradual = |i: usize| {
                let share = if passed.follows(i) { steepest } else { 0.15 };
                i > 0 && i < passed.len() && (value[i] - value[i - 1]).abs() <= share * value[top]
            };
            let joined = (event.start..=top).all(gradual) || (top + 1..=event.end).all(gradual);
            let end = event.end;
            if !joined || (passed.follows(end) && value[end - 1] - value[end] > DEAD_STOP) {
                let cut_off = stretches(event, |i| value[i] > far);
                found.extend(cut_off.into_iter().map(|readings| with_ramps(passed, readings)));
            }
        }
        found
    }
}

/// Many days on end at several times the usual daily mean: another unit, or another variable.
pub(super) fn level_shifts(passed: &Passed, settings: &LevelShift) -> Vec<Range<usize>> {
    let days: Vec<Range<usize>> = days(&passed.time).collect();
    let means: Vec<f64> = days.iter().filter_map(|day| mean(&passed.value[day.clone()])).collect();
    let Some(usual) = median(&mut means.clone()).filter(|_| settings.enabled) else {
        return Vec::new();
    };
    let high = (settings.factor * usual).max(settings.min_speed);
    // Once a shift is established, its quieter days belong to it too.
    let raised = (usual + high) / 2.0;
    let shift = |spell: Range<usize>| {
        let runs = stretches(spell.clone(), |day| means[day] > high);
        let (start, end) = (days[spell.start].start, days[spell.end - 1].end);
        let part_day = |speed: &&f64| **speed > raised;
        runs.iter().any(|run| run.len() >= settings.days).then(|| {
            start - passed.value[..start].iter().rev().take_while(part_day).count()
                ..end + passed.value[end..].iter().take_while(part_day).count()
        })
    };
    stretches(0..days.len(), |day| means[day] > raised).into_iter().filter_map(shift).collect()
}

/// The runs of positions at which `holds`.
fn stretches(positions: Range<usize>, holds: impl Fn(usize) -> bool) -> Vec<Range<usize>> {
    let mut found: Vec<Range<usize>> = Vec::new();
    for i in positions.filter(|&i| holds(i)) {
        match found.last_mut() {
            Some(last) if last.end == i => last.end += 1,
            _ => found.push(i..i + 1),
        }
    }
    found
}

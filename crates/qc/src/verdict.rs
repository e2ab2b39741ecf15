//! Whether an anemometer's record as a whole can be believed.

use std::ops::Range;

use alisio_model::tables::{Rule, Verdict};
use alisio_model::time::{DAY, HOUR};
use alisio_model::{Level, Note, Quantity};
use alisio_stats::quantile::median;

use crate::findings::is_fault;
use crate::settings::Credibility;
use crate::track::{Track, days};

/// Beaufort force 12.
const HURRICANE: f64 = 32.7;
/// No station spends this share of its time in a hurricane, once that comes to several days.
const MOST_HURRICANE: f64 = 0.02;
/// A sensor that is faulty this much of the time has nothing left to analyse.
const MOST_FAULTY: f64 = 0.9;

#[derive(Default)]
struct Tally {
    passed: usize,
    sum: f64,
    top: f64,
    hurricane: usize,
    faulty: usize,
    /// Faulty but not merely standing still.
    erratic: usize,
    /// Too high for a speed, and possible as a direction.
    degrees: usize,
    /// The usual daily range, where it could be too wide.
    swing: Option<f64>,
}

/// Readings on which the analyst has ruled count neither for nor against the record.
pub(crate) fn of(track: &Track, settings: &Credibility) -> Option<Verdict> {
    let channel = track.channel;
    if !settings.enabled || !channel.is_mean(Quantity::Speed) || channel.level == Level::Annual {
        return None;
    }
    let mut tally = Tally::default();
    for (i, (&value, rule)) in track.value.iter().zip(&track.rule).enumerate() {
        match *rule {
            _ if track.is_vouched(i) => {}
            None => {
                tally.passed += 1;
                tally.sum += value;
                tally.top = tally.top.max(value);
                tally.hurricane += usize::from(value > HURRICANE);
            }
            Some(rule) if is_fault(rule) => {
                let still =
                    matches!(rule, Rule::Stuck | Rule::Icing | Rule::Ratio | Rule::Correlation);
                tally.faulty += 1;
                tally.erratic += usize::from(!still);
                tally.degrees += usize::from(!still && (90.0..=360.0).contains(&value));
            }
            Some(_) => {}
        }
    }
    let fewest = (settings.min_days as i64 * DAY / track.step).max(1) as usize;
    if tally.top > settings.max_daily_range {
        tally.swing = usual_daily_range(track, settings.min_days);
    }
    let reason = reason(&tally, fewest, settings)?;
    Some(Verdict { sensor: channel.sensor.clone(), reason })
}

/// The median, over days with half their hours, of the highest hourly mean less the lowest.
fn usual_daily_range(track: &Track, fewest_days: usize) -> Option<f64> {
    let range = |day: Range<usize>| {
        let mut hours = [(0.0, 0.0); 24];
        for i in day.filter(|&i| track.rule[i].is_none() && !track.is_vouched(i)) {
            let (sum, count) = &mut hours[(track.time[i].rem_euclid(DAY) / HOUR) as usize];
            (*sum, *count) = (*sum + track.value[i], *count + 1.0);
        }
        let means = hours.iter().filter(|hour| hour.1 > 0.0).map(|(sum, count)| sum / count);
        let range = means.clone().reduce(f64::max)? - means.clone().reduce(f64::min)?;
        (means.count() >= 12).then_some(range)
    };
    let mut ranges: Vec<f64> = days(track.time).filter_map(range).collect();
    median(&mut ranges).filter(|_| ranges.len() >= fewest_days)
}

fn reason(tally: &Tally, fewest: usize, settings: &Credibility) -> Option<Note> {
    let (all, moving) = (tally.passed + tally.faulty, tally.passed + tally.erratic);
    let share = |part: usize, whole: usize| part as f64 / whole.max(1) as f64;
    let percent = |key, share: f64| Some(Note::new(key).number("percent", 100.0 * share, 0));
    let mean = tally.sum / tally.passed.max(1) as f64;
    if all < fewest {
        None
    } else if share(tally.degrees, all) > settings.max_erratic {
        percent("qc_verdict_direction", share(tally.degrees, all))
    } else if share(tally.faulty, all) > MOST_FAULTY {
        percent("qc_verdict_faulty", share(tally.faulty, all))
    } else if tally.passed >= fewest && mean > settings.max_mean {
        Some(Note::new("qc_verdict_mean").number("mean", mean, 1))
    } else if share(tally.erratic, moving) > settings.max_erratic {
        percent("qc_verdict_erratic", share(tally.erratic, moving))
    } else if tally.hurricane > fewest / 4 && share(tally.hurricane, tally.passed) > MOST_HURRICANE
    {
        percent("qc_verdict_hurricane", share(tally.hurricane, tally.passed))
    } else if let Some(swing) = tally.swing.filter(|&swing| swing > settings.max_daily_range) {
        Some(Note::new("qc_verdict_swing").number("range", swing, 1))
    } else if tally.passed >= fewest && tally.top < settings.min_top {
        Some(Note::new("qc_verdict_low").number("top", tally.top, 2))
    } else {
        None
    }
}

//! Rules that need only the values of one interval.

use std::ops::RangeInclusive;

use alisio_model::tables::Rule;
use alisio_model::{Qualifier, Quantity, Statistic};

use crate::settings::{Consistency, Missing, QcSettings, Range};
use crate::track::Track;

const PRESSURES: RangeInclusive<f64> = 300.0..=1100.0;

pub(crate) fn missing(track: &mut Track, settings: &Missing) {
    let barometer = track.channel.quantity == Quantity::Pressure;
    let applies = |code: &f64| settings.enabled && !(barometer && PRESSURES.contains(code));
    let codes: Vec<f64> = settings.codes.iter().copied().filter(applies).collect();
    let smallest = codes.iter().fold(f64::MAX, |smallest, code| smallest.min(code.abs()));
    track.flag_values(Rule::Missing, |value| {
        !value.is_finite() || (value.abs() >= smallest && codes.contains(&value))
    });
}

pub(super) fn grades(track: &mut Track, settings: &QcSettings) {
    for (flag, grade) in track.rule.iter_mut().zip(track.grade) {
        *flag = flag.or(match grade.qualifier {
            Qualifier::Estimated if settings.estimated.enabled => Some(Rule::Estimated),
            Qualifier::Doubtful if settings.doubtful.enabled => Some(Rule::Doubtful),
            _ => None,
        });
    }
}

pub(crate) fn range(track: &mut Track, settings: &Range) {
    let possible = match (track.channel.quantity, track.channel.statistic) {
        (Quantity::Speed, Statistic::Max) => 0.0..=settings.max_gust,
        (Quantity::Speed, _) => 0.0..=settings.max_speed,
        (Quantity::Direction, _) => 0.0..=360.0,
        (_, Statistic::Sd) => 0.0..=f64::MAX,
        (Quantity::Temperature, _) => -90.0..=60.0,
        (Quantity::Pressure, _) => PRESSURES,
        (Quantity::Humidity, _) => 0.0..=105.0,
    };
    if settings.enabled {
        track.flag_values(Rule::Range, |value| !possible.contains(&value));
    }
}

/// Checks each cup's max, min and sd against its mean.
///
/// Nothing says which of two contradicting values is wrong, so the whole interval is flagged. But
/// a column that contradicts the mean most of the time is itself at fault, as is a wild gust.
pub(crate) fn consistency(tracks: &mut [Track], settings: &Consistency) {
    let slack = settings.tolerance;
    for mean in (0..tracks.len()).filter(|_| settings.enabled) {
        let led = |&other: &usize| {
            tracks[mean].channel.quantity == Quantity::Speed && tracks[mean].leads(&tracks[other])
        };
        let mut led: Vec<usize> = (0..tracks.len()).filter(led).collect();
        // The sd goes last, to be judged by a max and a min that have passed.
        led.sort_by_key(|&other| tracks[other].channel.statistic);
        for &other in &led {
            let (time, value) = (tracks[other].time, tracks[other].value);
            let column = |statistic| {
                let found = led.iter().find(|&&i| tracks[i].channel.statistic == statistic);
                found.map_or_else(|| vec![f64::NAN; time.len()], |&i| tracks[i].at(time))
            };
            let (means, max, min) =
                (tracks[mean].at(time), column(Statistic::Max), column(Statistic::Min));
            let statistic = tracks[other].channel.statistic;
            let contradicts = |&i: &usize| match statistic {
                Statistic::Max => value[i] < means[i] - slack,
                Statistic::Min => value[i] > means[i] + slack,
                _ => value[i] > max[i] - min[i].max(0.0) + slack,
            };
            let judged = (0..time.len()).filter(|&i| tracks[other].rule[i].is_none());
            let wrong: Vec<usize> = judged.clone().filter(contradicts).collect();
            let blamed = if 2 * wrong.len() > judged.count() { other } else { mean };
            for i in wrong {
                tracks[blamed].flag_between(Rule::Inconsistent, time[i], time[i]);
            }
            for i in (0..time.len()).filter(|_| statistic == Statistic::Max) {
                if value[i] > 2.0 * means[i] + settings.gust_excess {
                    tracks[other].flag(Rule::Inconsistent, i..i + 1);
                }
            }
        }
    }
}

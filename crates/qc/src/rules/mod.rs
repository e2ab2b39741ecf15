//! The rules for one series.

use alisio_model::tables::Rule;
use alisio_model::time::HOUR;
use alisio_model::{Level, Quantity, Statistic};

use crate::settings::{Procedure, QcSettings, Range, Spike};
use crate::track::Track;

const PRESSURES: std::ops::RangeInclusive<f64> = 300.0..=1100.0;

pub(crate) fn apply(track: &mut Track, settings: &QcSettings) {
    let missing = &settings.missing;
    let barometer = track.channel.quantity == Quantity::Pressure;
    track.flag_values(Rule::Missing, |value| {
        let coded = missing.enabled && missing.codes.contains(&value);
        !value.is_finite() || (coded && !(barometer && PRESSURES.contains(&value)))
    });
    if settings.procedure == Procedure::None {
        return;
    }
    if settings.range.enabled {
        range(track, &settings.range);
    }
    let channel = track.channel;
    if settings.spike.enabled
        && channel.is_mean(Quantity::Speed)
        && channel.level == Level::Readings
    {
        spike(track, &settings.spike);
    }
}

fn range(track: &mut Track, settings: &Range) {
    let possible = match (track.channel.quantity, track.channel.statistic) {
        (Quantity::Speed, Statistic::Max) => 0.0..=settings.max_gust,
        (Quantity::Speed, _) => 0.0..=settings.max_speed,
        (Quantity::Direction, _) => 0.0..=360.0,
        (_, Statistic::Sd) => 0.0..=f64::MAX,
        (Quantity::Temperature, _) => -90.0..=60.0,
        (Quantity::Pressure, _) => PRESSURES,
        (Quantity::Humidity, _) => 0.0..=105.0,
    };
    track.flag_values(Rule::Range, |value| !possible.contains(&value));
}

fn spike(track: &mut Track, settings: &Spike) {
    let (time, value) = (track.time, track.value);
    let kept: Vec<usize> = (0..time.len()).filter(|&i| track.rule[i].is_none()).collect();
    for &[before, at, after] in kept.array_windows() {
        let (rise, fall) = (value[at] - value[before], value[at] - value[after]);
        let adjacent = (time[at] - time[before]).max(time[after] - time[at]) <= HOUR;
        if adjacent && rise * fall > 0.0 && rise.abs().min(fall.abs()) > settings.jump {
            track.rule[at] = Some(Rule::Spike);
        }
    }
}

#[cfg(test)]
mod tests {
    use alisio_model::{Channel, Readings, Series};

    use super::*;

    fn rules(level: Level, values: &[f64]) -> Vec<Option<Rule>> {
        let mut series = Series::new(Channel { level, ..Channel::new("speed", Quantity::Speed) });
        values.iter().zip(0..).for_each(|(&value, i)| series.push(i * 600, value));
        let readings = Readings { series, grade: Vec::new() };
        let mut track = Track::new(&readings);
        apply(&mut track, &QcSettings::default());
        track.rule
    }

    #[test]
    fn each_bad_value_gets_its_own_rule() {
        let found = rules(Level::Readings, &[2.0, -999.0, 60.0, 2.0, 15.0, 2.0]);
        let expected =
            [None, Some(Rule::Missing), Some(Rule::Range), None, Some(Rule::Spike), None];
        assert_eq!(found, expected);
        assert_eq!(rules(Level::Daily, &[2.0, 15.0, 2.0]), [None; 3]);
    }
}

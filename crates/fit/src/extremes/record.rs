//! One anemometer's record, as the extremes of one tail see it.

use alisio_model::tables::{AnnualMaximum, Averaging, Daily, DailyMaximum, Tail};
use alisio_model::time::{self, Day};
use alisio_model::{Hourly, HourlyFilled, Quantity, Series, Statistic};
use alisio_stage::{Result, Step, Unit};
use alisio_stats::quantile::{quantile, sorted};
use chrono::NaiveDate;
use serde::Serialize;

use super::AveragingTime;
use super::laws::sign;
use crate::describe::without_noise;

pub(super) const DAYS_A_YEAR: f64 = 365.25;

/// A day and its value. Minima are negated, so that the extreme end is always the high one.
pub(super) type Point = (Day, f64);

pub(super) struct Record {
    pub(super) tail: Tail,
    pub(super) averaging: Averaging,
    /// Each observed day's most extreme value, in order of time.
    pub(super) days: Vec<Point>,
    /// The same values, ascending.
    pub(super) sorted: Vec<f64>,
    /// The daily means that the published procedure's trim keeps.
    pub(super) kept: Vec<Point>,
    /// Annual maxima given as input.
    pub(super) given: Vec<Point>,
}

impl Record {
    /// A record of speeds in order of time, none of them trimmed.
    pub(super) fn new(
        tail: Tail,
        averaging: Averaging,
        speeds: impl Iterator<Item = Point>,
    ) -> Self {
        let days: Vec<Point> = speeds.map(|(day, speed)| (day, sign(tail) * speed)).collect();
        let sorted = sorted(days.iter().map(|day| day.1));
        Self { tail, averaging, kept: days.clone(), days, sorted, given: Vec::new() }
    }

    /// The time observed, which gaps do not lengthen.
    pub(super) fn years(&self) -> f64 {
        self.days.len() as f64 / DAYS_A_YEAR
    }

    /// Whether the maxima never vary. The minima need not: the lowest hour can be a calm every day.
    pub(super) fn is_stuck(&self) -> bool {
        self.tail == Tail::Max && self.given.is_empty() && self.sorted.first() == self.sorted.last()
    }

    /// A threshold that about `share` of the days do not pass. It lies half a step under a value
    /// of the record, so that rounding of the speeds does not swell the excesses.
    pub(super) fn threshold(&self, share: f64) -> Option<f64> {
        let top = *self.sorted.last()?;
        // Calms can fill the whole tail, and then the share is taken of the other days.
        let others = &self.sorted[..self.sorted.partition_point(|&value| value < top)];
        let level = quantile(&self.sorted, share).filter(|&level| level < top);
        let level = level.or_else(|| quantile(others, share))?;
        let first_above = |level: f64| self.sorted.partition_point(|&value| value <= level);
        let above = first_above(level);
        let (under, over) = (*self.sorted.get(above.checked_sub(1)?)?, *self.sorted.get(above)?);
        // The gap below can be wide, as from calms to the speed at which a cup starts to turn.
        let step = self.sorted.get(first_above(over)).map_or(f64::INFINITY, |next| next - over);
        Some(over - (over - under).min(step) / 2.0)
    }

    /// Where in `days` each run above the threshold peaks. A run ends at `separation` days.
    pub(super) fn peaks(&self, threshold: f64, separation: u32) -> Vec<usize> {
        let (mut peaks, mut last) = (Vec::<usize>::new(), 0);
        for (index, &(day, value)) in self.days.iter().enumerate() {
            if value <= threshold {
                continue;
            }
            match peaks.last_mut() {
                Some(peak) if day.abs_diff(last) < separation => {
                    if value > self.days[*peak].1 {
                        *peak = index;
                    }
                }
                _ => peaks.push(index),
            }
            last = day;
        }
        peaks
    }

    /// The peaks above the threshold, and under it the days that top all within `separation`.
    pub(super) fn events(&self, threshold: f64, separation: u32) -> Vec<Point> {
        let peaks = self.peaks(threshold, separation);
        let is_event = |&(index, &(day, value)): &(usize, &Point)| {
            let near = |other: &&Point| other.0.abs_diff(day) < separation;
            if value > threshold {
                return peaks.binary_search(&index).is_ok();
            }
            self.days[..index].iter().rev().take_while(near).all(|other| other.1 < value)
                && self.days[index + 1..].iter().take_while(near).all(|other| other.1 <= value)
        };
        self.days.iter().enumerate().filter(is_event).map(|(_, &point)| point).collect()
    }
}

/// Which speeds a step reads.
#[derive(Debug, Clone, Copy, Serialize)]
pub(super) struct Source {
    pub(super) averaging: AveragingTime,
    pub(super) use_filled: bool,
}

impl Source {
    /// Declares the tables behind these speeds, and no others.
    pub(super) fn declare(self, step: Step) -> Step {
        let step = step.reads::<Daily>().reads::<AnnualMaximum>();
        match self.averaging {
            AveragingTime::DailyMean => step,
            AveragingTime::DailyMaximum => step.reads::<DailyMaximum>(),
            AveragingTime::HourlyMean if self.use_filled => {
                step.reads::<Hourly>().reads::<HourlyFilled>()
            }
            AveragingTime::HourlyMean => step.reads::<Hourly>(),
        }
    }

    pub(super) fn read(self, unit: &Unit) -> Result<Speeds> {
        let mut speeds = Speeds { given: unit.read()?, ..Speeds::default() };
        match self.averaging {
            AveragingTime::DailyMean => {}
            AveragingTime::DailyMaximum => speeds.maxima = unit.read()?,
            AveragingTime::HourlyMean => {
                if self.use_filled {
                    speeds
                        .hourly
                        .extend(unit.read::<HourlyFilled>()?.into_iter().map(|hours| hours.0));
                }
                speeds.hourly.extend(unit.read::<Hourly>()?.into_iter().map(|hours| hours.0));
            }
        }
        Ok(speeds)
    }
}

/// A station's speeds other than its daily means.
#[derive(Default)]
pub(super) struct Speeds {
    /// Of a sensor's two series, the filled one comes first.
    hourly: Vec<Series>,
    maxima: Vec<DailyMaximum>,
    given: Vec<AnnualMaximum>,
}

impl Speeds {
    /// The record of a sensor with these valid days; none if it has nothing for this tail.
    pub(super) fn record(&self, sensor: &str, days: &[Daily], tail: Tail) -> Option<Record> {
        let year = |row: &AnnualMaximum| {
            Some((time::day_of_date(NaiveDate::from_ymd_opt(row.year, 1, 1)?), row.speed))
        };
        let given: Vec<Point> =
            self.given.iter().filter(|row| row.sensor == sensor).filter_map(year).collect();
        // A few months of readings beside a list of annual maxima are no record of their own.
        let days = if !given.is_empty() && (days.len() as f64) < DAYS_A_YEAR { &[] } else { days };
        let mean = |day: &Daily| (time::day_of_date(day.date), day.speed);
        let finer = self.hours(sensor, days, tail).or_else(|| self.highest(sensor, tail));
        // A few finer days in a long daily record would give levels from those days alone.
        let mut record = finer
            .filter(|finer| 2 * finer.days.len() > days.len() && !days.is_empty())
            .unwrap_or_else(|| Record::new(tail, Averaging::DailyMean, days.iter().map(mean)));
        let kept = days.iter().filter(|day| !day.trimmed).map(mean);
        record.kept = kept.map(|(day, speed)| (day, sign(tail) * speed)).collect();
        record.given = if tail == Tail::Max { given } else { Vec::new() };
        (!record.days.is_empty() || !record.given.is_empty()).then_some(record)
    }

    fn hours(&self, sensor: &str, days: &[Daily], tail: Tail) -> Option<Record> {
        let own = |hours: &&Series| {
            hours.channel.sensor == sensor && hours.channel.is_mean(Quantity::Speed)
        };
        let hours = self.hourly.iter().find(own)?;
        let extreme = |day: &Daily| {
            let at = |stamp| hours.time.partition_point(|&time| time < stamp);
            let start = time::midnight(day.date);
            let values = hours.value[at(start)..at(start + time::DAY)].iter().copied();
            let speed = values.reduce(if tail == Tail::Max { f64::max } else { f64::min })?;
            Some((time::day_of_date(day.date), without_noise(speed)))
        };
        let measured = days.iter().filter(|day| day.hours.is_some());
        Some(Record::new(tail, Averaging::HourlyMean, measured.filter_map(extreme)))
    }

    fn highest(&self, sensor: &str, tail: Tail) -> Option<Record> {
        let own = self.maxima.iter().filter(|day| day.sensor == sensor);
        let logged = own.clone().next()?.statistic == Statistic::Max;
        let averaging = if logged { Averaging::Gust } else { Averaging::HighestReading };
        Some(Record::new(tail, averaging, own.map(|day| (time::day_of_date(day.date), day.speed))))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn record(tail: Tail, days: &[Point]) -> Record {
        Record::new(tail, Averaging::DailyMean, days.iter().copied())
    }

    #[test]
    fn a_run_is_one_event_and_a_gap_ends_it() {
        let days =
            [(0, 6.0), (1, 9.0), (2, 7.0), (3, 1.0), (4, 8.0), (900, 7.0), (901, 2.0), (902, 3.0)];
        let record = record(Tail::Max, &days);
        assert_eq!(record.peaks(5.0, 2), [1, 4, 5]);
        assert_eq!(record.peaks(5.0, 3), [1, 5]);
        assert_eq!(record.events(5.0, 2), [(1, 9.0), (4, 8.0), (900, 7.0), (902, 3.0)]);
    }

    #[test]
    fn a_threshold_lies_between_two_values_and_short_of_the_calms() {
        let days: Vec<Point> =
            (0..).zip([0.0, 0.0, 0.0, 0.0, 1.0, 2.0, 2.0, 2.0, 2.0, 3.0]).collect();
        assert_eq!(record(Tail::Max, &days).threshold(0.7), Some(2.5));
        assert_eq!(record(Tail::Min, &days).threshold(0.9), Some(-1.5));
        assert_eq!(record(Tail::Max, &days[..4]).threshold(0.9), None);
    }
}

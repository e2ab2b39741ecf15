//! Frequency classes, the rounding of a record, and the wind scale.

use alisio_model::SpeedUnit;
use alisio_model::tables::{Frequency, FrequencyClass, WindForce, WindScale};
use alisio_stats::likelihood::{Intervals, Tally};

use super::sample::Sample;

/// The narrowest interval of the likelihood, in m/s: the resolution of most anemometers' records.
const FINEST_INTERVAL: f64 = 0.1;

/// Classes of equal width over speeds that are rounded to a step.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct Grid {
    width: f64,
    /// 0 if the speeds are not rounded.
    step: f64,
}

impl Grid {
    /// Without a `width`, the widest round one that puts ten classes under the 99th percentile.
    pub(super) fn new(speeds: &Tally, width: Option<f64>) -> Self {
        let (step, top) = (rounding_step(speeds), speeds.quantile(0.99).unwrap_or(0.0));
        let widths = [2.0, 1.0, 0.5, 0.2, 0.1].into_iter().filter(|width| *width > 0.95 * step);
        let suited = widths.reduce(|wide, next| if top >= 10.0 * wide { wide } else { next });
        Self { width: width.or(suited).unwrap_or(1.0), step }
    }

    /// The width of the likelihood's intervals.
    pub(super) fn interval(self) -> f64 {
        self.step.max(FINEST_INTERVAL)
    }

    fn index(self, speed: f64) -> f64 {
        (speed / self.width * (1.0 + 1e-9)).floor()
    }

    fn edge(self, index: f64) -> f64 {
        (index * self.width * 1e9).round() / 1e9
    }

    /// The true speed at which readings reach `edge`: with steps of 0.1, 0.5 is read from 0.45 on.
    fn unrounded(self, edge: f64) -> f64 {
        if self.step == 0.0 {
            edge
        } else {
            (((edge / self.step - 1e-6).ceil() - 0.5) * self.step).max(0.0)
        }
    }

    /// The classes from zero. A last, wider class takes stray speeds far beyond the rest.
    pub(super) fn classes(self, speeds: &Tally) -> Vec<FrequencyClass> {
        let Some(&highest) = speeds.values().last() else { return Vec::new() };
        let bulk = self.index(speeds.quantile(0.999).unwrap_or(highest)) + 1.0;
        let last = self.index(highest).min(bulk.clamp(60.0, 2000.0)) as u32;
        let mut below = 0.0;
        let class = |index: u32| {
            let end = if index == last { self.index(highest) } else { index.into() };
            let upper = self.edge(end + 1.0);
            let before = std::mem::replace(&mut below, speeds.below(upper));
            FrequencyClass { lower: self.edge(index.into()), upper, count: below - before }
        };
        (0..=last).map(class).collect()
    }

    /// The classes as intervals of true speed, for comparing with a law.
    pub(super) fn intervals(self, speeds: &Tally) -> Intervals {
        let classes = self.classes(speeds).into_iter();
        Intervals::new(classes.map(|c| (self.unrounded(c.lower), self.unrounded(c.upper), c.count)))
    }

    /// Every speed moved to the centre of its class.
    pub(super) fn centres(self, speeds: &Tally) -> Tally {
        let (mut centres, mut upper) = (Vec::<(f64, f64)>::new(), 0.0);
        for (speed, count) in speeds.pairs() {
            match centres.last_mut() {
                Some((_, sum)) if speed < upper * (1.0 - 1e-9) => *sum += count,
                _ => {
                    let index = self.index(speed);
                    upper = self.edge(index + 1.0);
                    let centre = self.unrounded(self.edge(index)).midpoint(self.unrounded(upper));
                    centres.push((centre, count));
                }
            }
        }
        Tally::from_counts(centres)
    }
}

/// The coarsest usual step on which nine speeds in ten lie; 0 if there is none.
fn rounding_step(speeds: &Tally) -> f64 {
    let speeds = speeds.positive();
    let unit = |unit: SpeedUnit| unit.to_metres_per_second(1.0);
    // Knots and miles are often rounded again, to 0.1 m/s. A sixtieth is the mean of six tenths.
    let steps = [
        (1.0, 1e-3),
        (0.5, 1e-3),
        (unit(SpeedUnit::Knots), 0.051),
        (unit(SpeedUnit::MilesPerHour), 0.051),
        (unit(SpeedUnit::KilometresPerHour), 0.006),
        (0.2, 1e-3),
        (0.1, 1e-4),
        (0.05, 1e-4),
        (1.0 / 60.0, 1e-4),
    ];
    let holds = |&(step, slack): &(f64, f64)| {
        let is_on = |speed: f64| (speed - (speed / step).round().max(1.0) * step).abs() < slack;
        // Beyond 256 steps a large tally joins neighbouring readings, which hides their step.
        let apart = speeds.pairs().take_while(|&(speed, _)| speed < 256.0 * step);
        let (on, all) = apart.fold((0.0, 0.0), |(on, all), (speed, count)| {
            (on + if is_on(speed) { count } else { 0.0 }, all + count)
        });
        all > 0.0 && on >= 0.9 * all
    };
    steps.into_iter().find(holds).map_or(0.0, |(step, _)| step)
}

pub(super) fn frequencies(sample: &Sample) -> Vec<Frequency> {
    let (total, mut below) = (sample.speeds.total(), 0.0);
    let row = |FrequencyClass { lower, upper, count }| {
        below += count;
        Frequency {
            sensor: sample.sensor.to_owned(),
            sample: sample.kind,
            month: sample.month,
            lower,
            upper,
            count,
            share: count / total,
            cumulative: below / total,
        }
    };
    sample.classes().into_iter().map(row).collect()
}

/// Where each step of Table 1 of Malagón (2020) starts. A step without a name keeps the one before.
const SCALE: [(f64, WindForce); 13] = [
    (0.0, WindForce::Calm),
    (0.4, WindForce::Light),
    (1.8, WindForce::Light),
    (3.6, WindForce::Light),
    (5.8, WindForce::Moderate),
    (8.5, WindForce::Fresh),
    (11.0, WindForce::Strong),
    (14.0, WindForce::Strong),
    (17.0, WindForce::Gale),
    (21.0, WindForce::Gale),
    (25.0, WindForce::StrongGale),
    (29.0, WindForce::StrongGale),
    (34.0, WindForce::Hurricane),
];

pub(super) fn wind_scale(sample: &Sample) -> Vec<WindScale> {
    let total = sample.speeds.total();
    let row = |(step, &(lower, force)): (usize, &(f64, WindForce))| {
        let upper = SCALE.get(step + 1).map(|next| next.0);
        let count = upper.map_or(total, |upper| sample.below(upper)) - sample.below(lower);
        let (sensor, share) = (sample.sensor.to_owned(), count / total);
        WindScale { sensor, sample: sample.kind, force, lower, upper, count, share }
    };
    let reached =
        SCALE.iter().take_while(|(lower, _)| sample.below(*lower) < total * (1.0 - 1e-12));
    reached.enumerate().map(row).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn tally(speed: impl Fn(f64) -> f64) -> Tally {
        Tally::of(&(0..3000).map(|i| speed((f64::from(i) * 0.618_034).fract())).collect::<Vec<_>>())
    }

    #[test]
    fn the_rounding_of_a_record_is_found() {
        let to = |step: f64, speed: f64| (speed / step).round() * step;
        let knot = 1852.0 / 3600.0;
        for step in [1.0, 0.5, knot, 0.1, 1.0 / 60.0] {
            assert_eq!(rounding_step(&tally(|u| to(step, 8.0 * u))), step);
        }
        assert_eq!(rounding_step(&tally(|u| to(0.1, to(knot, 8.0 * u)))), knot);
        assert_eq!(rounding_step(&tally(|u| 8.0 * u)), 0.0);
    }

    #[test]
    fn rounded_readings_fill_classes_that_start_half_a_step_lower() {
        let speeds = Tally::of(&[0.0, 0.4, 0.1 + 0.2 + 0.2, 0.9, 1.0]);
        let grid = Grid::new(&speeds, Some(0.5));
        assert_eq!(
            grid.classes(&speeds).iter().map(|c| c.count).collect::<Vec<_>>(),
            [2.0, 2.0, 1.0]
        );
        let (lower, upper, _) = grid.intervals(&speeds).iter().nth(1).unwrap();
        assert!((lower - 0.45).abs() < 1e-12 && (upper - 0.95).abs() < 1e-12);
        assert!((grid.centres(&speeds).values()[1] - 0.7).abs() < 1e-12);
    }

    #[test]
    fn a_stray_speed_does_not_multiply_the_classes() {
        let speeds = tally(|u| if u == 0.0 { 1e9 } else { 3.0 * u });
        let classes = Grid::new(&speeds, None).classes(&speeds);
        assert_eq!((classes.len(), classes[0].upper), (61, 0.2));
        assert_eq!(classes.iter().map(|class| class.count).sum::<f64>(), 3000.0);
    }
}

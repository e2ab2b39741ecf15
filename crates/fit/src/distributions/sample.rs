//! A set of speeds, reduced once to what every fit and table needs.

use alisio_model::tables::{FrequencyClass, SpeedSample};
use alisio_stats::likelihood::{Intervals, Tally};

use super::classes::Grid;

/// No law is fitted to fewer hours or days than this.
pub(super) const FEWEST_SPEEDS: usize = 20;

/// Some of one anemometer's speeds.
pub(super) struct Sample<'a> {
    pub(super) sensor: &'a str,
    pub(super) kind: SpeedSample,
    pub(super) month: Option<u32>,
    pub(super) year: Option<i32>,
    /// For a frequency table, the centres of its classes.
    pub(super) speeds: Tally,
    pub(super) classing: Classing,
}

pub(super) enum Classing {
    Regular(Grid),
    /// A frequency table given as input.
    Given(Intervals),
}

impl<'a> Sample<'a> {
    /// A whole record.
    pub(super) fn new(
        sensor: &'a str,
        kind: SpeedSample,
        speeds: &[f64],
        width: Option<f64>,
    ) -> Self {
        let speeds = Tally::of(speeds);
        let classing = Classing::Regular(Grid::new(&speeds, width));
        Self { sensor, kind, month: None, year: None, speeds, classing }
    }

    pub(super) fn from_table(sensor: &'a str, table: Intervals) -> Self {
        let (kind, speeds) = (SpeedSample::FrequencyTable, table.centres());
        Self { sensor, kind, month: None, year: None, speeds, classing: Classing::Given(table) }
    }

    /// Some of this sample's speeds, in the same classes.
    pub(super) fn part(&self, speeds: &[f64]) -> Self {
        let speeds = Tally::of(speeds);
        let grid = match self.classing {
            Classing::Regular(grid) => grid,
            Classing::Given(_) => Grid::new(&speeds, None),
        };
        Self { speeds, classing: Classing::Regular(grid), ..*self }
    }

    pub(super) fn len(&self) -> usize {
        self.speeds.total().round() as usize
    }

    pub(super) fn classes(&self) -> Vec<FrequencyClass> {
        match &self.classing {
            Classing::Regular(grid) => grid.classes(&self.speeds),
            Classing::Given(table) => table
                .iter()
                .map(|(lower, upper, count)| FrequencyClass { lower, upper, count })
                .collect(),
        }
    }

    /// Some of the speeds in this sample's classes, as intervals of true speed.
    pub(super) fn class_intervals(&self, speeds: &Tally) -> Intervals {
        match &self.classing {
            Classing::Regular(grid) => grid.intervals(speeds),
            Classing::Given(table) => table.clone(),
        }
    }

    /// How many speeds are under `limit`.
    pub(super) fn below(&self, limit: f64) -> f64 {
        match &self.classing {
            Classing::Regular(_) => self.speeds.below(limit),
            Classing::Given(table) => table.below(limit),
        }
    }

    pub(super) fn quantile(&self, p: f64) -> Option<f64> {
        match &self.classing {
            Classing::Regular(_) => self.speeds.quantile(p),
            Classing::Given(table) => table.quantile(p),
        }
    }

    /// The Kolmogorov–Smirnov distance of some of the speeds from a law.
    pub(super) fn ks(&self, speeds: &Tally, cdf: impl Fn(f64) -> f64) -> f64 {
        match &self.classing {
            Classing::Regular(_) => speeds.ks(cdf),
            Classing::Given(table) => table.ks(cdf),
        }
    }

    /// The lowest and the highest speed.
    pub(super) fn range(&self) -> Option<(f64, f64)> {
        match &self.classing {
            Classing::Regular(_) => {
                Some((*self.speeds.values().first()?, *self.speeds.values().last()?))
            }
            Classing::Given(table) => {
                let filled = table.iter().filter(|&(.., count)| count > 0.0);
                filled.map(|(lower, upper, _)| (lower, upper)).reduce(|all, next| (all.0, next.1))
            }
        }
    }
}

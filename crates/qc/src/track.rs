//! A series under review, and the flags it has gathered.

use alisio_model::tables::{Flag, Rule};
use alisio_model::time::{Stamp, date_time};
use alisio_model::{Channel, Readings};

pub(crate) struct Track<'a> {
    pub(crate) channel: &'a Channel,
    pub(crate) time: &'a [Stamp],
    pub(crate) value: &'a [f64],
    /// The first rule that flagged each reading.
    pub(crate) rule: Vec<Option<Rule>>,
}

impl<'a> Track<'a> {
    pub(crate) fn new(readings: &'a Readings) -> Self {
        let series = &readings.series;
        let rule = vec![None; series.len()];
        Self { channel: &series.channel, time: &series.time, value: &series.value, rule }
    }

    /// Flags every reading not yet flagged whose value `fails`.
    pub(crate) fn flag_values(&mut self, rule: Rule, fails: impl Fn(f64) -> bool) {
        for (flag, &value) in self.rule.iter_mut().zip(self.value) {
            if flag.is_none() && fails(value) {
                *flag = Some(rule);
            }
        }
    }

    /// One flag for each run of readings with the same rule.
    pub(crate) fn flags(&self) -> Vec<Flag> {
        let mut flags = Vec::new();
        let mut first = 0;
        for run in self.rule.chunk_by(|a, b| a == b) {
            flags.extend(run[0].map(|rule| Flag {
                sensor: self.channel.sensor.clone(),
                start: date_time(self.time[first]),
                end: date_time(self.time[first + run.len() - 1]),
                rule,
                count: run.len(),
                statistic: Some(self.channel.statistic),
                level: self.channel.level,
            }));
            first += run.len();
        }
        flags
    }
}

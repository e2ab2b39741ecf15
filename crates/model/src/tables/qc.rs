use chrono::NaiveDateTime;

use crate::label::labels;
use crate::row::table;
use crate::time::stamp_of;
use crate::{Level, Note, Row, Series, Statistic, TableSpec};

pub(super) const BY_STATION: &[TableSpec] = &[Flag::SPEC];

labels! {
    /// Why a reading is not used.
    pub enum Rule {
        /// The value is empty, or a code for a missing value.
        Missing = "missing",
        /// The value is outside what the quantity can be.
        Range = "range",
        /// The value jumps away from both of its neighbours.
        Spike = "spike",
    }
}

table! {
    /// A run of consecutive readings that one rule flagged.
    pub struct Flag in "flags" {
        /// The instrument.
        sensor: String,
        /// The first flagged stamp.
        start: NaiveDateTime,
        /// The last flagged stamp, included.
        end: NaiveDateTime,
        /// The rule.
        rule: Rule,
        /// How many readings.
        count: usize,
        /// Null if the flag covers the sensor's mean, max, min and sd alike; else the one it covers.
        statistic: Option<Statistic>,
        /// The level of the series.
        level: Level,
    }
}

/// The rule that flagged each value of a series in time order; none where it passed.
pub fn rules_of(series: &Series, flags: &[Flag]) -> Vec<Option<Rule>> {
    let channel = &series.channel;
    let mut rules = vec![None; series.len()];
    for flag in flags {
        let covers = flag.statistic.is_none_or(|statistic| statistic == channel.statistic);
        if covers && flag.level == channel.level && flag.sensor == channel.sensor {
            let (start, end) = (stamp_of(flag.start), stamp_of(flag.end));
            let first = series.time.partition_point(|&time| time < start);
            let count = series.time[first..].partition_point(|&time| time <= end);
            for rule in &mut rules[first..first + count] {
                rule.get_or_insert(flag.rule);
            }
        }
    }
    rules
}

/// The series without its flagged and missing values.
pub fn passed(mut series: Series, flags: &[Flag]) -> Series {
    let rules = rules_of(&series, flags);
    let mut kept = 0;
    for (index, rule) in rules.iter().enumerate() {
        let (time, value) = (series.time[index], series.value[index]);
        (series.time[kept], series.value[kept]) = (time, value);
        kept += usize::from(rule.is_none() && value.is_finite());
    }
    series.time.truncate(kept);
    series.value.truncate(kept);
    series
}

table! {
    /// A finding that a station's record as a whole is not credible.
    pub struct Verdict in "verdicts" {
        /// The anemometer.
        sensor: String,
        /// Why, in plain words.
        reason: Note,
    }
}

//! The outlier trim of Malagón (2020).

use std::ops::RangeInclusive;

use alisio_stage::InvalidSetting;
use alisio_stats::moments;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// How outliers are told.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum TrimRule {
    /// One pass that drops the days further than `sd` standard deviations from the mean.
    Sd,
    /// Drop `share` of the days from each tail.
    Tails,
    /// Drop nothing.
    None,
}

/// Which daily means count as outliers.
#[derive(Debug, Clone, Copy, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Trim {
    /// How outliers are told.
    pub rule: TrimRule,
    /// The distance from the mean, in standard deviations, for the rule `sd`.
    pub sd: f64,
    /// The share dropped from each tail, for the rule `tails`.
    pub share: f64,
}

impl Default for Trim {
    fn default() -> Self {
        Self { rule: TrimRule::Sd, sd: 2.5, share: 0.0124 }
    }
}

impl Trim {
    pub(super) fn validate(&self) -> Result<(), InvalidSetting> {
        InvalidSetting::check(self.sd >= 1.0, "trim.sd", "must be at least 1")?;
        InvalidSetting::check(
            (0.0..0.5).contains(&self.share),
            "trim.share",
            "must be at least 0 and below 0.5",
        )
    }

    /// The values that are not outliers of `sample`.
    pub fn kept(&self, sample: &[f64]) -> RangeInclusive<f64> {
        match (self.rule, moments::mean(sample).zip(moments::sd(sample))) {
            (TrimRule::Sd, Some((mean, sd))) if sample.iter().any(|value| *value != sample[0]) => {
                mean - self.sd * sd..=mean + self.sd * sd
            }
            (TrimRule::Tails, _) if !sample.is_empty() => {
                let mut sorted = sample.to_vec();
                sorted.sort_by(f64::total_cmp);
                let dropped = (self.share * sample.len() as f64) as usize;
                sorted[dropped]..=sorted[sorted.len() - 1 - dropped]
            }
            _ => f64::NEG_INFINITY..=f64::INFINITY,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_rule_keeps_its_range() {
        let sample: Vec<f64> = (1..=100).map(f64::from).collect();
        let by_sd = Trim { sd: 1.0, ..Trim::default() }.kept(&sample);
        assert!((by_sd.end() - (50.5 + 29.011_491_975_882)).abs() < 1e-9);
        assert_eq!(
            Trim { rule: TrimRule::Tails, share: 0.05, ..Trim::default() }.kept(&sample),
            6.0..=95.0
        );
        assert!(Trim::default().kept(&[0.1; 7]).contains(&0.1));
    }
}

//! Merges overlapping files into one series, and averages it to hours, days and months.

mod consolidate;
mod means;
mod merge;

pub use consolidate::{Consolidate, ConsolidateSettings};
pub use means::{Means, MeansSettings, Trim, TrimRule, daily_means, hourly_means};
pub use merge::{Merged, merge};

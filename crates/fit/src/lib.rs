//! Summary statistics, distributions, wind climate and return levels.

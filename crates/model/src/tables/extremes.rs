use crate::label::labels;
use crate::row::table;
use crate::{Note, Row, TableSpec};

pub(super) const BY_STATION: &[TableSpec] = &[ReturnLevel::SPEC, DailyFit::SPEC];

labels! {
    /// How the sample of extremes is drawn from the record.
    pub enum ExtremesMethod {
        /// Declustered peaks over a threshold.
        Pot = "pot",
        /// Each year's extreme.
        Annual = "annual",
        /// Each year's few most extreme events.
        RLargest = "r_largest",
        /// The outer 30 % of the trimmed days, as in Malagón (2020).
        Malagon2020 = "malagon2020",
    }
}

labels! {
    /// Which end of the distribution.
    pub enum Tail {
        /// Strong winds.
        Max = "max",
        /// Calms.
        Min = "min",
    }
}

labels! {
    /// A law fitted to extremes.
    pub enum ExtremeLaw {
        /// Weibull with a location.
        Weibull = "wei",
        /// Rayleigh with a location.
        Rayleigh = "ray",
        /// Three-parameter lognormal.
        Lognormal = "ln3",
        /// Gumbel.
        Gumbel = "gum",
        /// Generalised extreme value.
        Gev = "gev",
        /// Exponential with a location.
        Exponential = "exp",
        /// Generalised logistic.
        Logistic = "glo",
        /// Generalised Pareto.
        Pareto = "gpa",
        /// Pearson type III.
        Pearson3 = "pe3",
        /// Gamma.
        Gamma = "gam",
        /// No law: a quantile of the sample.
        Empirical = "empirical",
    }
}

table! {
    /// The speed passed once in a return period, on average, by one method and one law.
    pub struct ReturnLevel in "return_levels" {
        /// The anemometer.
        sensor: String,
        /// How the extremes were drawn.
        method: ExtremesMethod,
        /// Maxima or minima.
        tail: Tail,
        /// The law fitted.
        distribution: ExtremeLaw,
        /// The return period.
        period_years: f64 => "years",
        /// The return level; null if the law could not be fitted.
        level: Option<f64> => "m/s",
        /// The lower end of the 95 % interval.
        lower: Option<f64> => "m/s",
        /// The upper end of the 95 % interval.
        upper: Option<f64> => "m/s",
        /// The misfit of the law to the sample, on the scale of probability.
        rmse: Option<f64>,
        /// True on one row for each sensor, tail and period of an analysed station.
        recommended: bool,
        /// Why the level is null.
        reason: Option<Note>,
    }
}

table! {
    /// How well one of the six laws of Malagón (2020) fits all the days that the trim keeps.
    pub struct DailyFit in "daily_fits" {
        /// The anemometer.
        sensor: String,
        /// The law, fitted by L-moments.
        distribution: ExtremeLaw,
        /// 1 for the law that fits best; null if it could not be fitted.
        rank: Option<u32>,
        /// The misfit, on the scale of probability.
        rmse: Option<f64>,
        /// Why the law could not be fitted.
        reason: Option<Note>,
    }
}

use alisio_model::tables::Origin;
use alisio_stage::{InvalidSetting, Settings};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// How missing monthly means are filled.
#[derive(Debug, Clone, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct FillMonthsSettings {
    /// The methods to try. Each anemometer gets the one that does best on its hidden months.
    pub methods: Vec<MonthMethod>,
    /// Gaps longer than this many months stay empty.
    pub max_gap: usize,
    /// The seasonal ARIMA's orders `[p, d, q, P, D, Q]`. If set, that model fills wherever it can
    /// be fitted; if not, the orders are identified for each anemometer.
    pub order: Option<[usize; 6]>,
    /// The coefficients φ, θ, Φ and Θ for `order`, with polynomials written 1 − φB and 1 + θB. If
    /// not set, they are estimated.
    pub coefficients: Option<Vec<f64>>,
    /// Whether the seasonal ARIMA's differenced series has a mean.
    pub constant: bool,
    /// The scale on which the time-series models work.
    pub transform: Transform,
    /// Which stations count as neighbours.
    pub neighbours: NeighbourSettings,
    /// A missing monthly direction takes the prevailing one of this many sectors.
    pub sectors: usize,
}

/// A way to fill a monthly mean.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum MonthMethod {
    /// A weighted mean of `neighbours` and the best of the other methods in the list.
    Combined,
    /// Annual harmonics with ARMA errors.
    Harmonic,
    /// Seasonal ARIMA.
    Sarima,
    /// Regression on the regional vector of nearby stations.
    Neighbours,
    /// A straight line across the gap.
    StraightLine,
    /// The mean of the same calendar month.
    CalendarMean,
}

impl MonthMethod {
    /// In order of preference, which settles a near tie.
    pub(super) const ALL: [Self; 6] = [
        Self::Combined,
        Self::Harmonic,
        Self::Sarima,
        Self::Neighbours,
        Self::StraightLine,
        Self::CalendarMean,
    ];

    pub(super) fn origin(self) -> Origin {
        match self {
            Self::Combined => Origin::Combined,
            Self::Harmonic => Origin::Harmonic,
            Self::Sarima => Origin::Sarima,
            Self::Neighbours => Origin::Neighbours,
            Self::StraightLine => Origin::StraightLine,
            Self::CalendarMean => Origin::CalendarMean,
        }
    }
}

/// The transform of the monthly means.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Transform {
    /// The logarithm, or else none, or else Box-Cox: the first that the data do not reject.
    Auto,
    /// The natural logarithm.
    Log,
    /// Box-Cox, with the likeliest power from 0 to 1.
    BoxCox,
    /// The speeds as they are.
    None,
}

/// Which stations a regression on neighbours may use.
#[derive(Debug, Clone, Copy, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct NeighbourSettings {
    /// The greatest distance, in km.
    pub radius_km: f64,
    /// How many of the nearest stations are considered.
    pub count: usize,
    /// The fewest months that a neighbour must share with the station.
    pub min_months: usize,
    /// The lowest correlation over those months.
    pub min_correlation: f64,
}

impl Default for FillMonthsSettings {
    fn default() -> Self {
        Self {
            methods: MonthMethod::ALL.to_vec(),
            max_gap: 12,
            order: None,
            coefficients: None,
            constant: true,
            transform: Transform::Auto,
            neighbours: NeighbourSettings::default(),
            sectors: 8,
        }
    }
}

impl Default for NeighbourSettings {
    fn default() -> Self {
        Self { radius_km: 300.0, count: 12, min_months: 12, min_correlation: 0.5 }
    }
}

impl Settings for FillMonthsSettings {
    fn validate(&self) -> Result<(), InvalidSetting> {
        let check = InvalidSetting::check;
        let any = self.methods.iter().any(|&method| method != MonthMethod::Combined);
        check(any, "methods", "must name at least one method besides `combined`")?;
        check((1..=120).contains(&self.max_gap), "max_gap", "must be between 1 and 120 months")?;
        check((4..=36).contains(&self.sectors), "sectors", "must be between 4 and 36")?;
        if let Some(order) = self.order {
            let within = order.iter().zip([5, 2, 5, 2, 1, 2]).all(|(&order, most)| order <= most);
            check(within, "order", "must be [p, d, q, P, D, Q], at most [5, 2, 5, 2, 1, 2]")?;
            let used = self.methods.contains(&MonthMethod::Sarima);
            check(used, "order", "needs `sarima` among the methods")?;
        }
        if let Some(coefficients) = &self.coefficients {
            let wanted = self.order.map(|[p, _, q, sp, _, sq]| p + q + sp + sq);
            let problem = "needs `order`, and one number for each of its p + q + P + Q terms";
            check(wanted == Some(coefficients.len()), "coefficients", problem)?;
            let small = coefficients.iter().all(|coefficient| coefficient.abs() <= 10.0);
            check(small, "coefficients", "must each be between -10 and 10")?;
        }
        let NeighbourSettings { radius_km, count, min_months, min_correlation } = self.neighbours;
        let problem = "must be above 0 and at most 2000";
        check(radius_km > 0.0 && radius_km <= 2000.0, "neighbours.radius_km", problem)?;
        check((1..=50).contains(&count), "neighbours.count", "must be between 1 and 50")?;
        let problem = "must be between 8 and 600";
        check((8..=600).contains(&min_months), "neighbours.min_months", problem)?;
        let problem = "must be above 0 and below 1";
        check(min_correlation > 0.0 && min_correlation < 1.0, "neighbours.min_correlation", problem)
    }
}

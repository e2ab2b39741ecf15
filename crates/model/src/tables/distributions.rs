use chrono::NaiveDate;

use crate::label::labels;
use crate::row::table;
use crate::{Note, Row, TableSpec};

pub(super) const BY_STATION: &[TableSpec] = &[
    WeibullFit::SPEC,
    DistributionFit::SPEC,
    FittedCurve::SPEC,
    Frequency::SPEC,
    WindPower::SPEC,
    DailyCycle::SPEC,
    AnnualCycle::SPEC,
    Deciles::SPEC,
    MonthClass::SPEC,
    WindScale::SPEC,
    WindRose::SPEC,
    Shear::SPEC,
    ShearProfile::SPEC,
    TurbulenceBySpeed::SPEC,
    ReferenceComparison::SPEC,
];

labels! {
    /// Which speeds a figure rests on.
    pub enum SpeedSample {
        /// Hourly means.
        Hourly = "hourly",
        /// The hourly means of one year.
        HourlyByYear = "hourly_by_year",
        /// Daily means, where the record has no hours.
        Daily = "daily",
        /// The daily means of one year.
        DailyByYear = "daily_by_year",
        /// Monthly means; with a month, that calendar month's means across the years.
        MonthlyMeans = "monthly_means",
        /// A frequency table given as input.
        FrequencyTable = "frequency_table",
    }
}

labels! {
    /// An estimator of the two-parameter Weibull law.
    pub enum WeibullMethod {
        /// Maximum likelihood.
        Mle = "mle",
        /// Maximum likelihood on the centres of the frequency classes.
        MleBinned = "mle_binned",
        /// The law with the sample's mean and standard deviation.
        Moments = "moments",
        /// Least squares of ln(−ln(1 − F)) on ln v.
        Regression = "regression",
        /// From the standard deviation of ln v.
        LogVariance = "log_variance",
        /// From the coefficient of variation, by Justus's power law.
        Cv = "cv",
        /// From the energy pattern factor.
        EnergyFactor = "energy_factor",
    }
}

table! {
    /// A two-parameter Weibull law fitted to the speeds above zero of one sample.
    pub struct WeibullFit in "weibull" {
        /// The anemometer.
        sensor: String,
        /// Which speeds.
        sample: SpeedSample,
        /// The calendar month, 1 to 12; null for all.
        month: Option<u32>,
        /// The estimator.
        method: WeibullMethod,
        /// The shape k, the atlas's α.
        shape: Option<f64>,
        /// The scale c, the atlas's β.
        scale: Option<f64> => "m/s",
        /// The Kolmogorov–Smirnov distance from the positions m / (N + 1).
        ks: Option<f64>,
        /// The squared errors of the probabilities, summed and divided by their number less two.
        chi2: Option<f64>,
        /// The root mean square error of the probabilities.
        rmse: Option<f64>,
        /// The share of the probabilities' variance that the law explains.
        r2: Option<f64>,
        /// The year, in the samples by year.
        year: Option<i32>,
        /// How many speeds are above zero.
        n: usize,
        /// The share of the sample that is zero, and is left out.
        calm_share: f64,
        /// The distance that 5 % of independent samples of this size exceed.
        ks_critical: Option<f64>,
        /// Whether `ks` is within `ks_critical`.
        ks_accepted: Option<bool>,
        /// The estimator's place by χ², RMSE and R² in this sample; 1 is best.
        rank: Option<u32>,
        /// Whether this is the estimator to quote for this sample; the deciles use it.
        preferred: bool,
        /// Why there is no fit.
        reason: Option<Note>,
    }
}

labels! {
    /// A law of wind speed.
    pub enum SpeedLaw {
        /// Weibull with a location.
        Weibull = "weibull",
        /// Rayleigh with a location.
        Rayleigh = "rayleigh",
        /// Lognormal with a location.
        Lognormal = "lognormal",
        /// Gamma with a location.
        Gamma = "gamma",
        /// Weibull with a share of calms.
        WeibullCalms = "weibull_calms",
        /// A mixture of two Weibull laws, with a share of calms.
        WeibullMixture = "weibull_mixture",
    }
}

table! {
    /// One law fitted to an anemometer's whole record by maximum likelihood.
    pub struct DistributionFit in "distributions" {
        /// The anemometer.
        sensor: String,
        /// The law.
        distribution: SpeedLaw,
        /// The shape: 2 for Rayleigh, σ for the lognormal, the slower part's in a mixture.
        shape: Option<f64>,
        /// The scale: √2 b for Rayleigh, exp(μ) for the lognormal, the slower part's in a mixture.
        scale: Option<f64> => "m/s",
        /// The speed at which the law starts.
        location: Option<f64> => "m/s",
        /// The log-likelihood of the counts in intervals of `interval`.
        log_likelihood: Option<f64>,
        /// Adjusted R² of the frequency classes' counts.
        r2: Option<f64>,
        /// The root mean square error of the frequency classes' shares.
        rmse: Option<f64>,
        /// The Kolmogorov–Smirnov distance at the intervals' edges.
        ks: Option<f64>,
        /// The index of agreement of the frequency classes' counts.
        agreement: Option<f64>,
        /// The law's power density between the lowest and the highest speed of the record.
        power_density: Option<f64> => "W/m²",
        /// The data's power density less the law's, over the data's: positive if the law falls short.
        power_error: Option<f64> => "%",
        /// Whether this is the law to use.
        selected: bool,
        /// Which speeds.
        sample: SpeedSample,
        /// How many speeds.
        n: usize,
        /// The width of the likelihood's intervals; null for a frequency table, which has its own.
        interval: Option<f64> => "m/s",
        /// The probability of a dead calm, in the laws that have one.
        calm_share: Option<f64>,
        /// The slower part's share of a mixture, calms aside.
        weight: Option<f64>,
        /// The shape of a mixture's faster part.
        shape_2: Option<f64>,
        /// The scale of a mixture's faster part.
        scale_2: Option<f64> => "m/s",
        /// Pearson's χ² of the frequency classes, pooled to expect at least five each.
        chi2: Option<f64>,
        /// Akaike's information criterion; lower is better.
        aic: Option<f64>,
        /// The distance that 5 % of independent samples of this size exceed.
        ks_critical: Option<f64>,
        /// Why there is no fit, or why a figure is null.
        reason: Option<Note>,
    }
}

table! {
    /// The fitted laws at one of some evenly spaced speeds, for density and Q-Q plots.
    pub struct FittedCurve in "fitted_curves" {
        /// The anemometer.
        sensor: String,
        /// The speed, which is also the record's quantile at `cumulative`.
        speed: f64 => "m/s",
        /// The share of the record below this speed.
        cumulative: f64,
        /// The Weibull density at `speed`.
        weibull_density: Option<f64> => "s/m",
        /// The Rayleigh density.
        rayleigh_density: Option<f64> => "s/m",
        /// The lognormal density.
        lognormal_density: Option<f64> => "s/m",
        /// The gamma density.
        gamma_density: Option<f64> => "s/m",
        /// The density of the Weibull with calms.
        weibull_calms_density: Option<f64> => "s/m",
        /// The density of the mixture.
        weibull_mixture_density: Option<f64> => "s/m",
        /// The Weibull quantile at `cumulative`; null where that repeats the row before, or is 0 or 1.
        weibull_quantile: Option<f64> => "m/s",
        /// The Rayleigh quantile.
        rayleigh_quantile: Option<f64> => "m/s",
        /// The lognormal quantile.
        lognormal_quantile: Option<f64> => "m/s",
        /// The gamma quantile.
        gamma_quantile: Option<f64> => "m/s",
        /// The quantile of the Weibull with calms.
        weibull_calms_quantile: Option<f64> => "m/s",
        /// The quantile of the mixture.
        weibull_mixture_quantile: Option<f64> => "m/s",
    }
}

impl FittedCurve {
    /// A law's density at `speed`, and its quantile at `cumulative`.
    pub fn density_and_quantile(&self, law: SpeedLaw) -> (Option<f64>, Option<f64>) {
        match law {
            SpeedLaw::Weibull => (self.weibull_density, self.weibull_quantile),
            SpeedLaw::Rayleigh => (self.rayleigh_density, self.rayleigh_quantile),
            SpeedLaw::Lognormal => (self.lognormal_density, self.lognormal_quantile),
            SpeedLaw::Gamma => (self.gamma_density, self.gamma_quantile),
            SpeedLaw::WeibullCalms => (self.weibull_calms_density, self.weibull_calms_quantile),
            SpeedLaw::WeibullMixture => {
                (self.weibull_mixture_density, self.weibull_mixture_quantile)
            }
        }
    }
}

table! {
    /// How often the speed falls in one class.
    pub struct Frequency in "frequencies" {
        /// The anemometer.
        sensor: String,
        /// Which speeds.
        sample: SpeedSample,
        /// The calendar month, 1 to 12; null for all.
        month: Option<u32>,
        /// The lower edge, included.
        lower: f64 => "m/s",
        /// The upper edge, excluded.
        upper: f64 => "m/s",
        /// How many speeds.
        count: f64,
        /// Their share of the sample, 0 to 1.
        share: f64,
        /// The share below `upper`.
        cumulative: f64,
    }
}

labels! {
    /// Where an air density comes from.
    pub enum DensitySource {
        /// CIPM-2007 on measured temperature and pressure.
        Measured = "measured",
        /// The standard atmosphere at the station's altitude.
        Altitude = "altitude",
        /// The standard atmosphere at sea level.
        Standard = "standard",
        /// The setting `air_density`.
        Setting = "setting",
    }
}

table! {
    /// An anemometer's mean speed, power density and wind power class.
    pub struct WindPower in "wind_power" {
        /// The anemometer.
        sensor: String,
        /// Which speeds.
        sample: SpeedSample,
        /// How many speeds.
        n: usize,
        /// The anemometer's height.
        height: f64 => "m",
        /// Whether the height is unknown, and taken from the settings.
        height_assumed: bool,
        /// The mean of the speeds.
        mean_speed: f64 => "m/s",
        /// The mean of the twelve calendar months' means; null if a month is missing.
        mean_of_months: Option<f64> => "m/s",
        /// The share of the speeds that are calm, 0 to 1.
        calm_share: f64,
        /// The mean air density.
        air_density: f64 => "kg/m³",
        /// Where the air density comes from.
        density_source: DensitySource,
        /// Half the air density times the mean of the cubed speeds.
        power_density: Option<f64> => "W/m²",
        /// The height at which the class is stated.
        class_height: f64 => "m",
        /// The power-law exponent that carries the speeds there: the mast's own, or the setting.
        shear_exponent: f64,
        /// The power density at `class_height`.
        class_power_density: Option<f64> => "W/m²",
        /// The wind power class, 1 to 7.
        power_class: Option<u32>,
        /// The uses that the class suits.
        uses: Option<Note>,
        /// Why a figure is null, or what to know about it.
        reason: Option<Note>,
    }
}

table! {
    /// The mean speed at one hour of the day.
    pub struct DailyCycle in "daily_cycle" {
        /// The anemometer.
        sensor: String,
        /// The calendar month, 1 to 12; null for all.
        month: Option<u32>,
        /// The hour that starts at this time, 0 to 23.
        hour: u32,
        /// The mean speed.
        speed: f64 => "m/s",
        /// How many hours.
        n: usize,
    }
}

table! {
    /// One calendar month's means across the years.
    pub struct AnnualCycle in "annual_cycle" {
        /// The anemometer.
        sensor: String,
        /// The calendar month, 1 to 12.
        month: u32,
        /// How many years have it.
        years: usize,
        /// The mean of its means.
        speed: f64 => "m/s",
        /// The lowest of them.
        min: f64 => "m/s",
        /// The highest of them.
        max: f64 => "m/s",
        /// The vector mean of its directions at the nearest vane.
        direction: Option<f64> => "°",
    }
}

labels! {
    /// Where deciles come from.
    pub enum DecileLaw {
        /// The sample, at the positions m / (N + 1).
        Empirical = "empirical",
        /// The preferred Weibull fit, with the sample's share of zeros.
        Weibull = "weibull",
        /// The normal law with the sample's mean and standard deviation.
        Normal = "normal",
    }
}

table! {
    /// The deciles of a sample or of a law fitted to it. The normal range is `d3` to `d7`.
    pub struct Deciles in "deciles" {
        /// The anemometer.
        sensor: String,
        /// Which speeds.
        sample: SpeedSample,
        /// The calendar month, 1 to 12; null for all.
        month: Option<u32>,
        /// Whose deciles.
        law: DecileLaw,
        /// How many speeds.
        n: usize,
        /// The first decile.
        d1: f64 => "m/s",
        /// The second.
        d2: f64 => "m/s",
        /// The third.
        d3: f64 => "m/s",
        /// The fourth.
        d4: f64 => "m/s",
        /// The median.
        d5: f64 => "m/s",
        /// The sixth.
        d6: f64 => "m/s",
        /// The seventh.
        d7: f64 => "m/s",
        /// The eighth.
        d8: f64 => "m/s",
        /// The ninth.
        d9: f64 => "m/s",
        /// The sample's mean, which is the normal law's.
        mean: f64 => "m/s",
        /// The sample's standard deviation, which is the normal law's.
        sd: Option<f64> => "m/s",
        /// The law's Kolmogorov–Smirnov distance from the positions m / (N + 1).
        ks: Option<f64>,
        /// The distance that 5 % of independent samples of this size exceed.
        ks_critical: Option<f64>,
    }
}

impl Deciles {
    /// The nine deciles, ascending.
    pub fn values(&self) -> [f64; 9] {
        [self.d1, self.d2, self.d3, self.d4, self.d5, self.d6, self.d7, self.d8, self.d9]
    }
}

labels! {
    /// Where a month stands against its calendar month's normal range.
    pub enum Normality {
        /// Under the third decile.
        Below = "below",
        /// From the third decile to the seventh.
        Within = "within",
        /// Over the seventh decile.
        Above = "above",
    }
}

table! {
    /// One month against the same month of all years.
    pub struct MonthClass in "month_classes" {
        /// The anemometer.
        sensor: String,
        /// The first day of the month.
        date: NaiveDate,
        /// Its mean speed.
        speed: f64 => "m/s",
        /// Its class by the empirical deciles.
        class: Option<Normality>,
        /// Its class by the Weibull deciles.
        weibull_class: Option<Normality>,
        /// Why it has no class.
        reason: Option<Note>,
    }
}

labels! {
    /// A name on the wind scale of Malagón (2020).
    pub enum WindForce {
        /// Under 0.4 m/s (tranquilo).
        Calm = "calm",
        /// From 0.4 m/s (ligero).
        Light = "light",
        /// From 5.8 m/s (moderado).
        Moderate = "moderate",
        /// From 8.5 m/s (fresco).
        Fresh = "fresh",
        /// From 11 m/s (fuerte).
        Strong = "strong",
        /// From 17 m/s (temporal).
        Gale = "gale",
        /// From 25 m/s (fuerte temporal).
        StrongGale = "strong_gale",
        /// From 34 m/s (huracán).
        Hurricane = "hurricane",
    }
}

table! {
    /// How often the speed is on one step of the wind scale, up to the highest step reached.
    pub struct WindScale in "wind_scale" {
        /// The anemometer.
        sensor: String,
        /// Which speeds.
        sample: SpeedSample,
        /// The step's name, which neighbouring steps can share.
        force: WindForce,
        /// The lower edge, included.
        lower: f64 => "m/s",
        /// The upper edge, excluded; null for the last step.
        upper: Option<f64> => "m/s",
        /// How many speeds.
        count: f64,
        /// Their share of the sample, 0 to 1.
        share: f64,
    }
}

labels! {
    /// A part of a wind rose.
    pub enum RosePart {
        /// One class of speed in one sector.
        Sector = "sector",
        /// The calms, whatever the vane says.
        Calm = "calm",
        /// The other speeds that have no direction.
        NoDirection = "no_direction",
    }
}

table! {
    /// One cell of a wind rose. Empty cells of the sectors are left out.
    pub struct WindRose in "wind_rose" {
        /// The anemometer.
        sensor: String,
        /// The vane nearest in height among those with a good record.
        vane: String,
        /// Which speeds.
        sample: SpeedSample,
        /// Whether filled values count. A record with fills has both roses.
        filled: bool,
        /// What the row counts.
        part: RosePart,
        /// How many sectors the rose has.
        sectors: u32,
        /// The centre of the sector, clockwise from north.
        direction: Option<f64> => "°",
        /// The lowest speed, included.
        lower: f64 => "m/s",
        /// The highest speed, excluded; null if there is no limit.
        upper: Option<f64> => "m/s",
        /// How many speeds.
        count: usize,
        /// Their share of all the rose's speeds, 0 to 1.
        share: f64,
    }
}

table! {
    /// An anemometer on a mast: one of several, or with a known height or a logged deviation.
    pub struct MastAnemometer in "mast_anemometers" {
        /// The anemometer.
        sensor: String,
        /// Its height, or the one assumed.
        height: f64 => "m",
    }
}

table! {
    /// A mast's power-law shear, and the wind that it gives at the hub.
    pub struct Shear in "shear" {
        /// The centre of the sector; null for all directions.
        direction: Option<f64> => "°",
        /// Hours in which every height has a speed above the threshold.
        n: usize,
        /// The exponent α of v ∝ z^α.
        exponent: Option<f64>,
        /// The anemometer whose speeds are carried to the hub.
        sensor: String,
        /// The hub's height.
        hub_height: f64 => "m",
        /// The mean speed at the hub.
        hub_speed: Option<f64> => "m/s",
        /// The power density at the hub.
        hub_power_density: Option<f64> => "W/m²",
        /// Why there is no exponent.
        reason: Option<Note>,
    }
}

table! {
    /// One height of a mast, over the hours behind the shear exponent of all directions.
    pub struct ShearProfile in "shear_profile" {
        /// Height above the ground.
        height: f64 => "m",
        /// The mean speed of the anemometers there.
        speed: f64 => "m/s",
        /// The power law's speed there.
        fitted: f64 => "m/s",
    }
}

table! {
    /// Turbulence intensity, the logger's standard deviation over its mean, in one class of speed.
    pub struct TurbulenceBySpeed in "turbulence_by_speed" {
        /// The anemometer.
        sensor: String,
        /// The centre of a class 1 m/s wide.
        speed: f64 => "m/s",
        /// How many readings.
        n: usize,
        /// The mean intensity.
        intensity: f64,
        /// The standard deviation of the intensity; null for one reading.
        sd: Option<f64>,
        /// The mean plus 1.28 standard deviations, which stands for the 90th percentile.
        representative: Option<f64>,
    }
}

labels! {
    /// How a station was paired with a row of the reference table.
    pub enum MatchedBy {
        /// They have the same code.
        Code = "code",
        /// It is the nearest station.
        Distance = "distance",
    }
}

table! {
    /// A station's mean speed beside a reference table's.
    pub struct ReferenceComparison in "reference_comparison" {
        /// The anemometer that speaks for the station.
        sensor: String,
        /// The reference table's name.
        reference: String,
        /// The code in the reference table.
        reference_code: Option<String>,
        /// The name in the reference table.
        reference_name: Option<String>,
        /// How they were paired.
        matched_by: MatchedBy,
        /// How far apart they are; null without coordinates.
        distance: Option<f64> => "km",
        /// The reference's mean speed.
        reference_speed: f64 => "m/s",
        /// The station's mean speed.
        speed: f64 => "m/s",
        /// The station's less the reference's, over the reference's.
        error: f64 => "%",
    }
}

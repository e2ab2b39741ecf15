//! Units, and the way from a cell to a value in Alisio's own.

use alisio_model::{Quantity, SpeedUnit, Statistic};

use crate::number;
use crate::settings::FileSettings;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Unit {
    Speed(SpeedUnit),
    Degrees,
    Celsius,
    Fahrenheit,
    Kelvin,
    /// So many hPa.
    Pressure(f64),
    Percent,
    /// A unit that is known, but not converted.
    Foreign,
}

impl Unit {
    pub(crate) const METRES_PER_SECOND: Self = Self::Speed(SpeedUnit::MetresPerSecond);

    /// From a word in lower case without punctuation.
    pub(crate) fn from_word(word: &str) -> Option<Self> {
        Some(match word {
            "ms" | "mps" | "mseg" | "msec" | "metressecond" | "meterssecond" => {
                Self::METRES_PER_SECOND
            }
            "kmh" | "kmhr" | "kmph" | "kph" | "kmhora" => Self::Speed(SpeedUnit::KilometresPerHour),
            "kn" | "kt" | "kts" | "knot" | "knots" | "nudo" | "nudos" => {
                Self::Speed(SpeedUnit::Knots)
            }
            "mph" | "mih" | "mileshour" => Self::Speed(SpeedUnit::MilesPerHour),
            "deg" | "degree" | "degrees" | "grados" => Self::Degrees,
            "c" | "degc" | "celsius" | "celcius" => Self::Celsius,
            "f" | "degf" | "fahrenheit" => Self::Fahrenheit,
            "k" | "degk" | "kelvin" => Self::Kelvin,
            "hpa" | "mb" | "mbar" | "millibar" | "millibars" => Self::Pressure(1.0),
            "pa" => Self::Pressure(0.01),
            "kpa" => Self::Pressure(10.0),
            "mmhg" => Self::Pressure(1.333_223_874),
            "inhg" => Self::Pressure(33.863_886_4),
            "pct" | "percent" => Self::Percent,
            "fts" | "fps" | "cms" | "kmd" | "kmdia" | "kmday" | "beaufort" | "bft" | "hz"
            | "rpm" | "mv" | "volts" | "mm" | "km" | "kw" | "mw" | "kwh" | "rad" | "radians" => {
                Self::Foreign
            }
            _ => return None,
        })
    }

    pub(crate) fn speed(self) -> Option<SpeedUnit> {
        if let Self::Speed(unit) = self { Some(unit) } else { None }
    }

    pub(crate) fn measures(self, quantity: Quantity) -> bool {
        matches!(
            (self, quantity),
            (Self::Speed(_), Quantity::Speed)
                | (Self::Degrees, Quantity::Direction | Quantity::Temperature)
                | (Self::Celsius | Self::Fahrenheit | Self::Kelvin, Quantity::Temperature)
                | (Self::Pressure(_), Quantity::Pressure)
                | (Self::Percent, Quantity::Humidity)
        )
    }

    #[inline]
    fn convert(self, value: f64) -> f64 {
        match self {
            Self::Speed(unit) => unit.to_metres_per_second(value),
            Self::Fahrenheit => (value - 32.0) / 1.8,
            Self::Kelvin => value - 273.15,
            Self::Pressure(hectopascals) => value * hectopascals,
            Self::Degrees | Self::Celsius | Self::Percent | Self::Foreign => value,
        }
    }
}

/// How the cells of one series become values.
#[derive(Debug, Clone)]
pub(crate) struct Conversion {
    quantity: Quantity,
    /// None if the values are in Alisio's unit already.
    pub(crate) unit: Option<Unit>,
    /// The slope and the offset.
    calibration: Option<(f64, f64)>,
    missing: Vec<f64>,
}

impl Conversion {
    pub(crate) fn new(quantity: Quantity, unit: Option<Unit>, options: &FileSettings) -> Self {
        Self { quantity, unit, calibration: None, missing: options.missing.clone() }
    }

    /// An offset moves every value alike, so it leaves a standard deviation as it is.
    pub(crate) fn calibrated(self, slope: Option<f64>, offset: Option<f64>, of: Statistic) -> Self {
        let offset = offset.filter(|_| of != Statistic::Sd);
        let calibration = slope.or(offset).map(|_| (slope.unwrap_or(1.0), offset.unwrap_or(0.0)));
        Self { calibration, ..self }
    }

    #[inline]
    pub(crate) fn read(&self, cell: &[u8]) -> Option<f64> {
        let in_thousands = matches!(self.unit, None | Some(Unit::Pressure(..=1.0)));
        let written = match self.quantity {
            Quantity::Direction => number::parse(cell).or_else(|| number::compass(cell)),
            // Where 850.123 is a pressure as it stands, 1.013 is not.
            Quantity::Pressure if in_thousands => match number::parse(cell) {
                Some(..200.0) => number::parse_large(cell),
                written => written,
            },
            _ => number::parse(cell),
        };
        Some(self.apply(written?))
    }

    #[inline]
    pub(crate) fn apply(&self, written: f64) -> f64 {
        if number::is_missing_code(written, self.quantity) || self.missing.contains(&written) {
            return f64::NAN;
        }
        let value = self.unit.map_or(written, |unit| unit.convert(written));
        match self.calibration {
            None => value,
            Some((slope, offset)) if self.quantity != Quantity::Direction => slope * value + offset,
            // An impossible direction must not be turned into a possible one.
            Some(_) if !(0.0..=360.0).contains(&value) => value,
            Some((slope, offset)) => (slope * value + offset).rem_euclid(360.0),
        }
    }
}

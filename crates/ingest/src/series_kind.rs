//! What IDEAM's labels and descriptions say a series is.

use alisio_model::time::HOUR;
use alisio_model::{Channel, Level, Quantity, SOLE_ANEMOMETER, SOLE_VANE, Statistic};

use crate::text::fold;

/// A series' channel, and its step in seconds if the source states it.
pub(crate) struct SeriesKind {
    pub(crate) channel: Channel,
    pub(crate) step: Option<i64>,
}

impl SeriesKind {
    /// A mean speed of which nothing more is known.
    pub(crate) fn speed() -> Self {
        Self { channel: Channel::new(SOLE_ANEMOMETER, Quantity::Speed), step: None }
    }

    /// From a label such as `VV_10_MEDIA_H`; none if it is not wind.
    pub(crate) fn from_label(label: &str) -> Option<Self> {
        let label = label.to_ascii_uppercase();
        let words: Vec<&str> = label.split(['_', ' ']).collect();
        let quantity = match label.get(..2)? {
            "VV" => Quantity::Speed,
            "DV" => Quantity::Direction,
            _ => return None,
        };
        let statistic = if label.contains("MX") { Statistic::Max } else { Statistic::Mean };
        let (level, step) = match words[..] {
            [.., "D"] => (Level::Daily, None),
            [.., "M"] => (Level::Monthly, None),
            [.., "A"] => (Level::Annual, None),
            ["VVMXAG" | "DVMXAG", ..] => (Level::Daily, None),
            [.., "H"] | ["VVAG" | "DVAG", ..] => (Level::Readings, Some(HOUR)),
            [.., "AUT", "10"] => (Level::Readings, Some(600)),
            [.., "AUT", "2"] => (Level::Readings, Some(120)),
            _ => (Level::Readings, None),
        };
        Self::new(quantity, words.contains(&"2"), statistic, level, step)
    }

    /// From a description such as "Velocidad del viento cada 10 min"; none if it is not wind.
    pub(crate) fn from_description(description: &str) -> Option<Self> {
        let text = fold(description);
        let has = |word| text.contains(word);
        let quantity = match () {
            () if !has("viento") => return None,
            () if has("direccion") => Quantity::Direction,
            () if has("velocidad") => Quantity::Speed,
            () => return None,
        };
        let statistic = if has("maxim") { Statistic::Max } else { Statistic::Mean };
        let (level, step) = match () {
            () if has("anual") => (Level::Annual, None),
            () if has("mensual") => (Level::Monthly, None),
            () if has("diari") => (Level::Daily, None),
            () if has("horari") || has("24horas") => (Level::Readings, Some(HOUR)),
            () if has("10min") => (Level::Readings, Some(600)),
            () if has("2min") => (Level::Readings, Some(120)),
            () => (Level::Readings, None),
        };
        Self::new(quantity, has("2min"), statistic, level, step)
    }

    fn new(
        quantity: Quantity,
        two_minute: bool,
        statistic: Statistic,
        level: Level,
        step: Option<i64>,
    ) -> Option<Self> {
        let name = if quantity == Quantity::Speed { SOLE_ANEMOMETER } else { SOLE_VANE };
        let sensor = if two_minute { format!("{name}_2min") } else { name.to_owned() };
        let channel = Channel { statistic, level, ..Channel::new(sensor, quantity) };
        (quantity == Quantity::Speed || statistic == Statistic::Mean)
            .then_some(Self { channel, step })
    }
}

//! The report's wording, from `messages/`, and numbers and dates as each language writes them.

use std::collections::HashMap;
use std::fmt::Display;
use std::sync::LazyLock;

use alisio_model::{Language, Note};

type Wording = HashMap<String, String>;

fn parse(file: &str) -> Wording {
    serde_yaml::from_str(file).expect("the message files are checked by a test")
}

static ENGLISH: LazyLock<Wording> = LazyLock::new(|| parse(include_str!("../messages/en.yaml")));
static SPANISH: LazyLock<Wording> = LazyLock::new(|| parse(include_str!("../messages/es.yaml")));

/// Stands in a table for a figure that does not exist.
pub(crate) const NO_FIGURE: &str = "–";

#[derive(Debug, Clone, Copy)]
pub(crate) struct Words(pub(crate) Language);

impl Words {
    pub(crate) fn find(self, key: &str) -> Option<&'static str> {
        let wording: &'static Wording = match self.0 {
            Language::English => &ENGLISH,
            Language::Spanish => &SPANISH,
        };
        wording.get(key).map(String::as_str)
    }

    pub(crate) fn say(self, key: &str) -> &'static str {
        let text = self.find(key);
        debug_assert!(text.is_some(), "no message has the key {key}");
        text.unwrap_or_default()
    }

    /// The message with its `{placeholders}` filled, in one pass so that braces in a user's text
    /// stay text.
    pub(crate) fn fill(self, key: &str, values: &[(&str, &dyn Display)]) -> String {
        let mut pieces = self.say(key).split('{');
        let mut text = pieces.next().unwrap_or_default().to_owned();
        for (name, rest) in pieces.filter_map(|piece| piece.split_once('}')) {
            let value = values.iter().find(|(known, _)| *known == name);
            debug_assert!(value.is_some(), "{key} lacks {name}");
            text.extend(value.map(|(_, value)| value.to_string()));
            text += rest;
        }
        text
    }

    /// The name of one of a table's labels, such as `status.short`.
    pub(crate) fn label(self, group: &str, label: impl Display) -> String {
        self.find(&format!("{group}.{label}")).map_or_else(|| label.to_string(), str::to_owned)
    }

    pub(crate) fn note(self, note: &Note) -> String {
        note.text(self.0)
    }

    pub(crate) fn number(self, value: impl Into<Option<f64>>, decimals: usize) -> String {
        let Some(value) = value.into().filter(|value| value.is_finite()) else {
            return NO_FIGURE.to_owned();
        };
        let digits = self.0.number(value.abs(), decimals);
        let negative = value < 0.0 && digits.bytes().any(|digit| matches!(digit, b'1'..=b'9'));
        if negative { format!("−{digits}") } else { digits }
    }

    /// A number with no more decimals than it needs, up to four.
    pub(crate) fn short(self, value: f64) -> String {
        let exact = |decimals: &usize| {
            let scaled = value * 10f64.powi(*decimals as i32);
            (scaled - scaled.round()).abs() < 1e-6
        };
        self.number(value, (0..4).find(exact).unwrap_or(4))
    }

    /// `month` is 1 for January.
    pub(crate) fn month(self, month: u32) -> &'static str {
        self.say("months").split(' ').nth(month as usize - 1).unwrap_or_default()
    }
}

#[cfg(test)]
mod tests {
    use std::collections::{BTreeMap, BTreeSet};

    use super::*;

    #[test]
    fn each_message_is_in_both_languages_with_the_same_placeholders() {
        let names = |text: &str| -> BTreeSet<String> {
            text.split('{').filter_map(|piece| Some(piece.split_once('}')?.0.into())).collect()
        };
        let [english, spanish] = [&ENGLISH, &SPANISH].map(|wording| {
            wording.iter().map(|(key, text)| (key, names(text))).collect::<BTreeMap<_, _>>()
        });
        assert_eq!(english, spanish);
    }

    #[test]
    fn numbers_follow_the_language() {
        let spanish = Words(Language::Spanish);
        assert_eq!(spanish.number(-1.26, 1), "−1,3");
        assert_eq!(spanish.number(-0.01, 1), "0,0");
        assert_eq!(spanish.number(f64::NAN, 1), NO_FIGURE);
        assert_eq!(spanish.short(2.33), "2,33");
        assert_eq!(spanish.short(50.0), "50");
    }
}

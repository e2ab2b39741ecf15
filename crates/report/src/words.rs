//! The report's wording, from `messages/`, and numbers and dates as each language writes them.

use std::fmt::Display;

use alisio_model::{Language, Messages, Note, messages};
use chrono::{Datelike, NaiveDate};

static MESSAGES: Messages = messages!("common", "labels", "network", "station");

/// Stands in a table for a figure that does not exist.
pub(crate) const NO_FIGURE: &str = "–";

#[derive(Debug, Clone, Copy)]
pub(crate) struct Words(pub(crate) Language);

impl Words {
    pub(crate) fn find(self, key: &str) -> Option<&'static str> {
        MESSAGES.find(self.0, key)
    }

    pub(crate) fn say(self, key: &str) -> &'static str {
        let text = self.find(key);
        debug_assert!(text.is_some(), "no message has the key {key}");
        text.unwrap_or_default()
    }

    /// The message with its `{placeholders}` filled.
    pub(crate) fn fill(self, key: &str, values: &[(&str, &dyn Display)]) -> String {
        let value_of =
            |name: &str| values.iter().find(|(known, _)| *known == name).map(|pair| pair.1);
        MESSAGES.fill(self.0, key, value_of)
    }

    /// Like [`Words::fill`], with the count as `{n}`, and the message `KEY.one` if it is 1.
    pub(crate) fn counted(self, key: &str, n: usize, values: &[(&str, &dyn Display)]) -> String {
        let key = if n == 1 { format!("{key}.one") } else { key.to_owned() };
        self.fill(&key, &[&[("n", &self.count(n) as &dyn Display)], values].concat())
    }

    /// The name of one of a table's labels, such as `status.short`.
    pub(crate) fn label(self, group: &str, label: impl Display) -> String {
        self.find(&format!("{group}.{label}")).map_or_else(|| label.to_string(), str::to_owned)
    }

    /// Without the backticks that mark a setting's name in a terminal.
    pub(crate) fn note(self, note: &Note) -> String {
        note.text(self.0).replace('`', "")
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

    /// From five digits up, thousands are set apart by a narrow space, which both languages accept.
    pub(crate) fn count(self, count: usize) -> String {
        let mut digits = count.to_string();
        if digits.len() > 4 {
            for at in (1..=digits.len() - 3).rev().step_by(3) {
                digits.insert(at, '\u{202f}');
            }
        }
        digits
    }

    /// A probability, which is never rounded to nothing.
    pub(crate) fn p_value(self, p: impl Into<Option<f64>>) -> String {
        match p.into() {
            Some(p) if p < 0.001 => format!("< {}", self.number(0.001, 3)),
            p => self.number(p, 3),
        }
    }

    pub(crate) fn interval(
        self,
        lower: Option<f64>,
        upper: Option<f64>,
        decimals: usize,
    ) -> String {
        match (lower, upper) {
            (None, None) => NO_FIGURE.to_owned(),
            _ => format!("{}–{}", self.number(lower, decimals), self.number(upper, decimals)),
        }
    }

    /// A share as a percentage, which is never rounded to nothing.
    pub(crate) fn percent(self, share: f64) -> String {
        let (sign, percent) =
            if share > 0.0 && share < 0.001 { ("< ", 0.1) } else { ("", 100.0 * share) };
        format!("{sign}{}\u{a0}%", self.number(percent, 1))
    }

    /// A power density, with a decimal only where it is small.
    pub(crate) fn power(self, density: Option<f64>) -> String {
        self.number(density, usize::from(density.is_some_and(|density| density < 100.0)))
    }

    pub(crate) fn years(self, years: f64) -> String {
        self.fill(if years == 1.0 { "years.one" } else { "years" }, &[("n", &self.short(years))])
    }

    /// Such as "50-year level".
    pub(crate) fn level_title(self, years: f64) -> String {
        self.fill("card.level", &[("n", &self.short(years))])
    }

    /// A note that is only a phrase, with a capital to start a sentence.
    pub(crate) fn sentence(self, note: &Note) -> String {
        let text = self.note(note);
        let mut letters = text.chars();
        letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
    }

    pub(crate) fn latitude(self, degrees: f64, decimals: usize) -> String {
        self.bearing(degrees, decimals, 0)
    }

    pub(crate) fn longitude(self, degrees: f64, decimals: usize) -> String {
        self.bearing(degrees, decimals, 2)
    }

    /// `positive` is the place in the compass of the side that is above zero.
    fn bearing(self, degrees: f64, decimals: usize, positive: usize) -> String {
        let side = self.say("compass").split(' ').nth(positive + if degrees < 0.0 { 4 } else { 0 });
        let side = side.filter(|_| degrees != 0.0).unwrap_or_default();
        format!("{}° {side}", self.number(degrees.abs(), decimals))
    }

    pub(crate) fn span(self, first: NaiveDate, last: NaiveDate) -> String {
        self.fill("span", &[("first", &self.month_of(first)), ("last", &self.month_of(last))])
    }

    pub(crate) fn date(self, date: NaiveDate) -> String {
        format!("{} {}", date.day(), self.month_of(date))
    }

    pub(crate) fn month_of(self, date: NaiveDate) -> String {
        format!("{} {}", self.month(date.month()), date.year())
    }

    /// `month` is 1 for January.
    pub(crate) fn month(self, month: u32) -> &'static str {
        self.say("months").split(' ').nth((month as usize).wrapping_sub(1)).unwrap_or_default()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_message_is_in_both_languages_with_the_same_placeholders() {
        assert_eq!(MESSAGES.untranslated(), [].into());
    }

    #[test]
    fn numbers_follow_the_language() {
        let spanish = Words(Language::Spanish);
        assert_eq!(spanish.number(-1.26, 1), "−1,3");
        assert_eq!(spanish.number(-0.01, 1), "0,0");
        assert_eq!(spanish.number(f64::NAN, 1), NO_FIGURE);
        assert_eq!(spanish.short(2.33), "2,33");
        assert_eq!(spanish.short(50.0), "50");
        assert_eq!(
            [9999, 18_733_072].map(|n| spanish.count(n)),
            ["9999", "18\u{202f}733\u{202f}072"]
        );
        assert_eq!(spanish.date(NaiveDate::from_ymd_opt(2019, 8, 7).unwrap()), "7 ago 2019");
    }

    #[test]
    fn every_label_that_a_page_shows_has_a_name() {
        use alisio_model::tables::*;
        macro_rules! keys {
            ($($group:literal: $labels:ty,)+) => {
                [$(<$labels>::ALL.iter().map(|label| format!("{}.{label}", $group)).collect::<Vec<_>>()),+]
            };
        }
        let keys = keys! {
            "status": Status, "file": FileStatus, "rule": Rule, "origin": Origin, "topic": Topic,
            "law": ExtremeLaw, "method": ExtremesMethod, "speed_law": SpeedLaw,
            "estimator": WeibullMethod, "sample": SpeedSample, "density": DensitySource,
            "force": WindForce, "term": ArimaTerm, "test": BreakTest, "convection": Convection,
            "change": ChangeKind, "matched": MatchedBy, "decision": Decision,
            "quantity": alisio_model::Quantity,
        };
        let unnamed: Vec<_> = keys
            .iter()
            .flatten()
            .filter(|key| MESSAGES.find(Language::English, key).is_none())
            .collect();
        assert!(unnamed.is_empty(), "add to messages/*/labels.yaml: {unnamed:?}");
    }
}

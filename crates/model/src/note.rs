//! Reasons and warnings, kept apart from their wording so that a report can be in any language.

use std::collections::BTreeMap;
use std::fmt::{self, Display};

use serde::{Deserialize, Serialize};

use crate::frame::{ColumnType, Value, Values};
use crate::{Cell, Language, Messages};

static MESSAGES: Messages = crate::messages!(
    "changes",
    "consolidate",
    "distributions",
    "extremes",
    "gapfill",
    "ingest",
    "qc"
);

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
enum Argument {
    Text(String),
    /// Already rounded, with a decimal point.
    Number(String),
    Note(Note),
}

/// A sentence for the reader: a key into `messages/`, and the values of its `{placeholders}`.
///
/// It displays in English, which is also how it is published in tables.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[must_use]
pub struct Note {
    key: String,
    arguments: BTreeMap<String, Argument>,
}

impl Note {
    /// The sentence with this key.
    pub fn new(key: &'static str) -> Self {
        debug_assert!(
            MESSAGES.find(Language::English, key).is_some(),
            "no message has the key {key}"
        );
        Self { key: key.to_owned(), arguments: BTreeMap::new() }
    }

    /// Fills a placeholder with text, a date or a count.
    pub fn with(self, name: &str, value: impl Display) -> Self {
        self.argument(name, Argument::Text(value.to_string()))
    }

    /// Fills a placeholder with a rounded number.
    pub fn number(self, name: &str, value: f64, decimals: usize) -> Self {
        self.argument(name, Argument::Number(format!("{value:.decimals$}")))
    }

    /// Fills a placeholder with another note.
    pub fn note(self, name: &str, note: Self) -> Self {
        self.argument(name, Argument::Note(note))
    }

    fn argument(mut self, name: &str, argument: Argument) -> Self {
        self.arguments.insert(name.to_owned(), argument);
        self
    }

    /// Which sentence this is.
    pub fn key(&self) -> &str {
        &self.key
    }

    /// The sentence in `language`.
    pub fn text(&self, language: Language) -> String {
        MESSAGES.fill(language, &self.key, |name| {
            Some(match self.arguments.get(name)? {
                Argument::Number(number) if language == Language::Spanish => {
                    number.replace('.', ",")
                }
                Argument::Text(value) | Argument::Number(value) => value.clone(),
                Argument::Note(note) => note.text(language),
            })
        })
    }

    pub(crate) fn parse(stored: &str) -> Option<Self> {
        serde_json::from_str(stored).ok()
    }
}

impl Display for Note {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text(Language::English))
    }
}

impl Cell for Note {
    const TYPE: ColumnType = ColumnType::Note;

    fn put(&self, column: &mut Values) {
        column.push(serde_json::to_string(self).as_deref().map_or(Value::Null, Value::Text));
    }

    fn get(value: Value) -> Option<Self> {
        Self::parse(value.text()?)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn both_languages_have_the_same_keys_and_placeholders() {
        assert_eq!(MESSAGES.untranslated(), [].into());
    }

    #[test]
    fn a_users_braces_stay_text_and_numbers_follow_the_language() {
        let note = Note::new("short_record").with("days", "{needed}").number("needed", 1.25, 1);
        assert!(note.to_string().contains("{needed} valid days"));
        assert!(note.text(Language::Spanish).contains("1,2"));
    }
}

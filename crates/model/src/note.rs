//! Reasons and warnings, kept apart from their wording so that a report can be in any language.

use std::collections::{BTreeMap, HashMap};
use std::fmt::{self, Display};
use std::sync::LazyLock;

use serde::{Deserialize, Serialize};

use crate::Cell;
use crate::frame::{ColumnType, Value, Values};
use crate::label::labels;

labels! {
    /// A language that Alisio writes.
    #[derive(Default)]
    pub enum Language {
        /// English.
        #[default]
        English = "en",
        /// Spanish.
        Spanish = "es",
    }
}

impl Language {
    /// A number with this language's decimal mark.
    pub fn number(self, value: f64, decimals: usize) -> String {
        let text = format!("{value:.decimals$}");
        if self == Self::Spanish { text.replace('.', ",") } else { text }
    }
}

type Wording = HashMap<String, String>;

macro_rules! wording {
    ($language:literal) => {
        wording!($language: "changes" "consolidate" "distributions" "extremes" "gapfill" "ingest" "qc")
    };
    ($language:literal: $($topic:literal)+) => {
        LazyLock::new(|| {
            let files = [$(include_str!(concat!("../messages/", $language, "/", $topic, ".yaml"))),+];
            serde_yaml::from_str(&files.concat()).expect("the message files are checked by a test")
        })
    };
}

static ENGLISH: LazyLock<Wording> = wording!("en");
static SPANISH: LazyLock<Wording> = wording!("es");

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
        debug_assert!(ENGLISH.contains_key(key), "no message has the key {key}");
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
        let wording = match language {
            Language::English => &ENGLISH,
            Language::Spanish => &SPANISH,
        };
        // One pass, so that braces in a user's text are not taken for placeholders.
        let mut pieces = wording.get(&self.key).unwrap_or(&self.key).split('{');
        let mut text = pieces.next().unwrap_or_default().to_owned();
        for piece in pieces {
            let (name, rest) = piece.split_once('}').unwrap_or(("", piece));
            debug_assert!(self.arguments.contains_key(name), "{} lacks {name}", self.key);
            match self.arguments.get(name) {
                Some(Argument::Number(number)) if language == Language::Spanish => {
                    text += &number.replace('.', ",");
                }
                Some(Argument::Text(value) | Argument::Number(value)) => text += value,
                Some(Argument::Note(note)) => text += &note.text(language),
                None => {}
            }
            text += rest;
        }
        text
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
    use std::collections::BTreeSet;

    use super::*;

    #[test]
    fn both_languages_have_the_same_keys_and_placeholders() {
        let outline = |wording: &'static Wording| -> BTreeMap<&str, BTreeSet<&str>> {
            let names =
                |text: &'static str| text.split('{').skip(1).filter_map(|p| p.split('}').next());
            wording.iter().map(|(key, text)| (key.as_str(), names(text).collect())).collect()
        };
        assert_eq!(outline(&ENGLISH), outline(&SPANISH));
    }

    #[test]
    fn a_users_braces_stay_text_and_numbers_follow_the_language() {
        let note = Note::new("short_record").with("days", "{needed}").number("needed", 1.25, 1);
        assert!(note.to_string().contains("{needed} valid days"));
        assert!(note.text(Language::Spanish).contains("1,2"));
    }
}

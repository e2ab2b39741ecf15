//! `report/dictionary.html`, from the tables' schemas.

use std::collections::HashMap;
use std::sync::LazyLock;

use alisio_model::Language;
use alisio_model::frame::{ColumnSpec, ColumnType};
use alisio_stage::{Result, Step, Unit};

use super::digest::Digest;
use super::layout::{Block, Page, Section};
use super::provenance;
use super::table::{Cell, Table, row};
use crate::publish::{Key, SERIES_COLUMNS};
use crate::words::Words;

/// The schemas' texts in Spanish, by their English. One that is missing is shown in English.
static SPANISH: LazyLock<HashMap<String, String>> = LazyLock::new(|| {
    serde_yaml::from_str(include_str!("../../messages/es/dictionary.yaml"))
        .expect("the file is checked by a test")
});

fn translated(words: Words, english: &str) -> String {
    let spanish = (words.0 == Language::Spanish).then(|| SPANISH.get(english)).flatten();
    spanish.map_or(english, String::as_str).replace('`', "")
}

pub(super) fn step(language: Language) -> Step {
    Step::network("dictionary", language, publish).reads::<Digest>().reads_provenance().publishes()
}

fn publish(language: &Language, unit: &mut Unit) -> Result {
    let words = Words(*language);
    let mut sections =
        vec![section(words, "series", words.say("dictionary.series"), SERIES_COLUMNS)];
    for (spec, key) in Key::tables() {
        let columns = [key.spec()].into_iter().chain(spec.columns.iter().copied());
        sections.push(section(words, spec.kind.name(), spec.doc, columns));
    }
    sections.sort_by_key(|section| section.id);
    sections.push(provenance::section(words, unit, Vec::new()));
    let page = Page {
        title: words.say("page.dictionary").to_owned(),
        synthetic: unit.read::<Digest>()?.iter().any(|station| station.synthetic),
        workbook: "workbooks/network.xlsx".to_owned(),
        opening: vec![Block::text(words.say("dictionary.opening"))],
        sections,
        ..Page::default()
    };
    page.publish(words, unit, "dictionary.html")
}

fn section(
    words: Words,
    name: &'static str,
    doc: &str,
    columns: impl IntoIterator<Item = ColumnSpec>,
) -> Section {
    let mut table = Table::new(words, "dictionary", "column type unit meaning").wide();
    for ColumnSpec { name, kind, unit, doc, labels, .. } in columns {
        let mut meaning = translated(words, doc);
        let unit = translated(words, unit);
        if !labels.is_empty() {
            meaning += " ";
            meaning += &words.fill("dictionary.values", &[("values", &labels.join(", "))]);
        }
        let kind = words.say(match kind {
            ColumnType::Text | ColumnType::Note => "type.text",
            ColumnType::Float => "type.float",
            ColumnType::Integer => "type.integer",
            ColumnType::Bool => "type.bool",
            ColumnType::Date => "type.date",
            ColumnType::Time => "type.time",
        });
        row!(table: Cell::text(name), Cell::text(kind), Cell::text(unit), Cell::text(meaning));
    }
    Section {
        id: name,
        title: name.to_owned(),
        blocks: vec![Block::text(translated(words, doc)), table.into()],
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A few may lag, so that rewording a column does not wait for its translation.
    #[test]
    fn the_spanish_keeps_up_with_the_schemas() {
        let tables = Key::tables().map(|(spec, _)| spec);
        let docs =
            tables.flat_map(|spec| spec.columns.iter().map(|column| column.doc).chain([spec.doc]));
        let missing: Vec<&str> = docs.filter(|doc| !SPANISH.contains_key(*doc)).collect();
        assert!(missing.len() <= 30, "add to messages/es/dictionary.yaml: {missing:#?}");
    }
}

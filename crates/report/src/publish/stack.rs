//! Stacks every station's, or every file's, share of a table into one.

use std::collections::{BTreeMap, BTreeSet};

use alisio_model::frame::{Column, ColumnSpec, ColumnType, Frame, Texts, Values};
use alisio_model::tables::{self, FileReport};
use alisio_model::{Language, TableSpec};
use alisio_stage::{Artifact, Input, Result, Step, Subject, Unit};
use serde::{Serialize, Serializer};

use super::csv;

/// The column that publishing puts in front of a table.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Key {
    Station,
    Path,
}

impl Key {
    /// Every published table with its key.
    pub(crate) fn tables() -> impl Iterator<Item = (TableSpec, Self)> {
        let by_station = tables::by_station().into_iter().map(|spec| (spec, Self::Station));
        by_station.chain(tables::by_file().into_iter().map(|spec| (spec, Self::Path)))
    }

    pub(crate) fn spec(self) -> ColumnSpec {
        match self {
            Self::Station => ColumnSpec::new("station", ColumnType::Text, "The station's code."),
            Self::Path => {
                ColumnSpec::new("path", ColumnType::Text, "The file, below the input folder.")
            }
        }
    }

    fn of<'a>(self, input: &Input<'a>) -> Option<&'a str> {
        match self {
            Self::Station => input.station,
            Self::Path => input.source,
        }
    }
}

struct Table {
    spec: TableSpec,
    key: Key,
}

/// The name is all that tells one of these steps from another in the cache.
impl Serialize for Table {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self.spec.kind.name())
    }
}

pub(super) fn step(spec: TableSpec, key: Key) -> Step {
    let name = format!("table_{}", spec.kind.name());
    let step = Step::network(&name, Table { spec, key }, publish);
    let step = step.reads_kinds([spec.kind]).publishes();
    match key {
        Key::Station => step,
        Key::Path => step.reads_sources().reads_failures(),
    }
}

fn publish(table: &Table, unit: &mut Unit) -> Result {
    for (name, frame) in stack(unit, table.spec, table.key, Language::English)? {
        unit.publish(&format!("tables/{name}.parquet"), &frame.to_parquet()?)?;
        unit.publish(&format!("tables/{name}.csv"), csv::write(&frame).as_bytes())?;
    }
    Ok(())
}

/// The table under its name, then any variants from a second node of the same stage.
pub(super) fn stack(
    unit: &Unit,
    spec: TableSpec,
    key: Key,
    language: Language,
) -> Result<Vec<(String, Frame)>> {
    let mut variants = BTreeMap::from([(None, Vec::new())]);
    for input in unit.inputs(spec.kind) {
        let share = (key.of(&input).map(str::to_owned), unit.load(input)?);
        variants.entry(input.variant).or_default().push(share);
    }
    let mut tables = Vec::new();
    for (variant, mut shares) in variants {
        if spec.kind == FileReport::KIND && variant.is_none() {
            let reported = shares.iter().filter_map(|(path, _)| path.clone()).collect();
            for (path, report) in unreported_failures(unit, reported) {
                shares.push((Some(path), FileReport::encode(&[report])?.into()));
            }
        }
        shares.sort_by(|a, b| a.0.cmp(&b.0));

        let (mut frame, mut keys) = (spec.empty(), Texts::default());
        for (key, file) in shares {
            let before = frame.len();
            frame.append_parquet(file)?;
            keys.repeat(key.as_deref(), frame.len() - before);
        }
        frame.columns.insert(0, Column { spec: key.spec(), values: Values::Text(keys) });
        frame.word(language);
        let suffix = variant.map(|node| format!("_{node}")).unwrap_or_default();
        tables.push((format!("{}{suffix}", spec.kind.name()), frame));
    }
    Ok(tables)
}

/// Rows for the files that failed before their reader could describe them.
pub(crate) fn unreported_failures(
    unit: &Unit,
    mut reported: BTreeSet<String>,
) -> Vec<(String, FileReport)> {
    let mut rows = Vec::new();
    for failure in unit.failures() {
        if let Subject::File(path) = &failure.subject
            && reported.insert(path.clone())
        {
            rows.push((path.clone(), FileReport::failed(&failure.message)));
        }
    }
    rows
}

//! Stacks every station's, or every file's, share of a table into one.

use std::collections::{BTreeMap, BTreeSet};

use alisio_model::frame::{Column, ColumnSpec, ColumnType, Frame, Texts, Values};
use alisio_model::tables::{FileReport, FileStatus};
use alisio_model::{Language, TableSpec};
use alisio_stage::{Artifact, Input, Result, Step, Subject, Unit};
use serde::{Serialize, Serializer};

use super::csv;

/// The column that publishing puts in front of a table.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Key {
    Station,
    Path,
}

impl Key {
    fn spec(self) -> ColumnSpec {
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
    let kind = table.spec.kind;
    let mut variants = BTreeMap::from([(None, Vec::new())]);
    for input in unit.inputs(kind) {
        let share = (table.key.of(&input).map(str::to_owned), unit.load(input)?);
        variants.entry(input.variant.map(str::to_owned)).or_default().push(share);
    }
    for (variant, mut shares) in variants {
        if kind == FileReport::KIND && variant.is_none() {
            let reported = shares.iter().filter_map(|(path, _)| path.clone()).collect();
            for (path, report) in unreported_failures(unit, reported) {
                shares.push((Some(path), FileReport::encode(&[report])?.into()));
            }
        }
        shares.sort_by(|a, b| a.0.cmp(&b.0));

        let (mut frame, mut keys) = (table.spec.empty(), Texts::default());
        for (key, file) in shares {
            let before = frame.len();
            frame.append_parquet(file)?;
            keys.repeat(key.as_deref(), frame.len() - before);
        }
        frame.columns.insert(0, Column { spec: table.key.spec(), values: Values::Text(keys) });
        frame.word(Language::English);
        let suffix = variant.map(|node| format!("_{node}")).unwrap_or_default();
        write(unit, &format!("tables/{}{suffix}", kind.name()), &frame)?;
    }
    Ok(())
}

fn write(unit: &mut Unit, stem: &str, frame: &Frame) -> Result {
    unit.publish(&format!("{stem}.parquet"), &frame.to_parquet()?)?;
    unit.publish(&format!("{stem}.csv"), csv::write(frame).as_bytes())
}

/// Rows for the files that failed before their reader could describe them.
fn unreported_failures(unit: &Unit, mut reported: BTreeSet<String>) -> Vec<(String, FileReport)> {
    let mut rows = Vec::new();
    for failure in unit.failures() {
        if let Subject::File(path) = &failure.subject
            && reported.insert(path.clone())
        {
            let report = FileReport {
                status: FileStatus::Failed,
                format: None,
                rows: 0,
                rejected_rows: 0,
                message: Some(failure.message.clone()),
            };
            rows.push((path.clone(), report));
        }
    }
    rows
}

//! Campbell Scientific's TOA5: a line on the logger, then names, units and kinds of processing.

use alisio_model::Note;

use super::{Layout, Plan, Taken, general};
use crate::columns::Column;
use crate::dates::Timing;
use crate::problem::{BadRow, Result};
use crate::scan::Batch;
use crate::station;
use crate::table::Table;
use crate::text::{OwnedRow, Row};

/// The general layout, which also knows the line that starts another logger's file.
struct Toa5 {
    columns: Box<dyn Layout>,
    logger: Option<String>,
}

pub(super) fn recognise(table: &Table) -> Result<Option<Plan>> {
    let title = table.titles.last().map(|line| OwnedRow::split(line, table.shape.delimiter));
    let Some(title) = title.as_ref().map(OwnedRow::row).filter(|&row| is_title(row)) else {
        return Ok(None);
    };
    let Some(timing) = Timing::find(table)? else { return Ok(None) };
    // A logger that was never named goes by its model, as every other such logger does.
    let logger = title.text(1);
    let named = logger.as_deref().filter(|&name| Some(name) != title.text(2).as_deref());
    let by_unit = |Column { meaning, .. }: &mut Column| {
        let is_component = ["u", "v", "w", "ux", "uy", "uz"].contains(&meaning.identity.as_str());
        if meaning.quantity.is_none() && !is_component {
            meaning.quantity =
                meaning.unit.and_then(|unit| unit.speed()).and(meaning.quantity_by_unit());
        }
    };
    let plan = general::plan(table, timing, Some(station::of_file(table, named)?), by_unit)?;
    Ok(plan.map(|Plan { layout, mut notes, .. }| {
        notes.extend(table.options.stamp.is_none().then(|| Note::new("ingest_logger_stamps")));
        Plan::new("toa5", Toa5 { columns: layout, logger }, notes)
    }))
}

fn is_title(row: Row) -> bool {
    row.text(0).is_some_and(|first| first.trim_matches('"').eq_ignore_ascii_case("TOA5"))
}

impl Layout for Toa5 {
    fn row(&self, row: Row, batch: &mut Batch) -> Result<Taken, BadRow> {
        self.columns.row(row, batch)
    }

    fn timing(&self) -> Option<&Timing> {
        self.columns.timing()
    }

    fn starts_other_table(&self, row: Row) -> bool {
        is_title(row) && row.text(1) != self.logger
    }
}

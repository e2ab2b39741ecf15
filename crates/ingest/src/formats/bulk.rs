//! IDEAM's bulk files: `Fecha|Valor`, named `LABEL@CODE.data`.

use super::Plan;
use crate::dates::Timing;
use crate::ideam::{self, ValueColumn};
use crate::problem::{Problem, Result};
use crate::station;
use crate::table::Table;
use crate::tabular::Tabular;

pub(super) fn recognise(table: &Table) -> Result<Option<Plan>> {
    let (Some(value), None) = (table.find(&["valor", "value"]), table.find(station::CODE)) else {
        return Ok(None);
    };
    let name = table.origin.file_name();
    let Some((label, _)) = name.split_once('@') else { return Ok(None) };
    let Some(timing) = Timing::find(table)? else { return Ok(None) };
    let kind =
        ideam::from_label(label).or_else(|| ideam::from_description(label)).ok_or_else(|| {
            Problem::Skip(format!("its label, {label}, is not that of a wind speed or direction"))
        })?;
    let unit = table.subheadings.first().and_then(|row| row.get(value)).filter(|u| !u.is_empty());
    let target = ValueColumn::new(table, value)
        .target(station::of_file(table, None)?, kind, unit.cloned())
        .map_err(|why| Problem::Fail(why.to_string()))?;
    Ok(Some(Plan::new("ideam-bulk", Tabular::fixed(table, timing, vec![target]), Vec::new())))
}

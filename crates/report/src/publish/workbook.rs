//! An Excel workbook for each station, and one for the network.

use alisio_model::frame::{Frame, Value};
use alisio_model::station::file_stem;
use alisio_model::tables::{self, Station};
use alisio_model::{Language, TableSpec};
use alisio_stage::{Result, Step, Unit};

use super::stack::{Key, stack};
use super::xlsx::{self, Sheet};

/// The tables of the network's workbook, each with the column that must be true for a row to go
/// in. The long tables are in the stations' workbooks.
const NETWORK: [(&str, Option<&str>); 7] = [
    ("stations", None),
    ("summary", None),
    ("return_levels", Some("recommended")),
    ("distributions", Some("selected")),
    ("wind_power", None),
    ("warnings", None),
    ("files", None),
];

fn network_tables() -> Vec<(TableSpec, Key, Option<&'static str>)> {
    let find = |(name, only)| {
        Key::tables()
            .find(|(spec, _)| spec.kind.name() == name)
            .map(|(spec, key)| (spec, key, only))
    };
    NETWORK.into_iter().filter_map(find).collect()
}

pub(super) fn steps(language: Language) -> [Step; 2] {
    let station = Step::per_station("workbook", language, station).needs::<Station>();
    let network =
        Step::network("network_workbook", language, network).reads_sources().reads_failures();
    [
        station.reads_kinds(tables::by_station().iter().map(|spec| spec.kind)).publishes(),
        network.reads_kinds(network_tables().iter().map(|(spec, ..)| spec.kind)).publishes(),
    ]
}

fn station(language: &Language, unit: &mut Unit) -> Result {
    let mut sheets = Vec::new();
    for spec in tables::by_station() {
        sheets.extend(sheets_of(unit, spec, Key::Station, None, *language)?);
    }
    unit.publish(
        &format!("report/workbooks/stations/{}.xlsx", file_stem(unit.station())),
        &xlsx::write(&sheets)?,
    )
}

fn network(language: &Language, unit: &mut Unit) -> Result {
    let mut sheets = Vec::new();
    for (spec, key, only) in network_tables() {
        sheets.extend(sheets_of(unit, spec, key, only, *language)?);
    }
    unit.publish("report/workbooks/network.xlsx", &xlsx::write(&sheets)?)
}

fn sheets_of(
    unit: &Unit,
    spec: TableSpec,
    key: Key,
    only: Option<&str>,
    language: Language,
) -> Result<Vec<Sheet>> {
    let sheet = |(name, frame): (String, Frame)| {
        let filter = frame.columns.iter().find(|column| Some(column.spec.name) == only);
        let wanted =
            |row: &usize| filter.is_none_or(|column| column.values.get(*row) == Value::Bool(true));
        let rows: Vec<usize> = (0..frame.len()).filter(wanted).collect();
        (!rows.is_empty()).then_some(Sheet { name, frame, rows })
    };
    Ok(stack(unit, spec, key, language)?.into_iter().filter_map(sheet).collect())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_networks_sheets_name_real_tables_and_columns() {
        let tables = network_tables();
        assert_eq!(tables.len(), NETWORK.len());
        for (spec, _, only) in tables {
            assert!(only.is_none_or(|name| spec.columns.iter().any(|column| column.name == name)));
        }
    }
}

//! Monthly values with a row for each year and a column for each month, as in IDEAM's atlas.

use alisio_model::tables::SiteClaim;
use alisio_model::{Channel, Level, Quantity};

use super::{Layout, Plan, Taken};
use crate::columns::{Subject, implausible};
use crate::dates::{day_start, month_of_name, named_column, year};
use crate::harvest::SeriesKind;
use crate::problem::{BadRow, Result};
use crate::scan::Batch;
use crate::station::{self, SiteColumns};
use crate::table::Table;
use crate::text::{Row, decode, fold};
use crate::unit::{Conversion, Unit};

struct YearByMonth {
    year: usize,
    /// Each month, from 1, and its column.
    months: Vec<(u32, usize)>,
    station: Station,
    kind: SeriesKind,
    conversion: Conversion,
}

enum Station {
    /// With the name that the title gives, if any.
    One(SiteClaim, Option<String>),
    ByRow(SiteColumns),
}

pub(super) fn recognise(table: &Table) -> Result<Option<Plan>> {
    let month = |(column, key): (usize, &String)| Some((month_of_name(key.as_bytes())?, column));
    let mut months: Vec<(u32, usize)> = table.keys.iter().enumerate().filter_map(month).collect();
    months.sort_unstable();
    months.dedup_by_key(|(month, _)| *month);
    if months.len() < 6 {
        return Ok(None);
    }
    let Some(year) = named_column(table).or(table.key(0).is_empty().then_some(0)) else {
        return Ok(None);
    };
    let (subject, mut notes) = (Subject::of(table), Vec::new());
    let (quantity, statistic) = subject.of_values(&mut notes)?;
    let unit = (quantity == Quantity::Speed).then(|| {
        table
            .meaning(months[0].1)
            .unit
            .unwrap_or_else(|| Unit::Speed(subject.speed_unit(table, &mut notes)))
    });
    if let Some(problem) =
        unit.and_then(|unit| implausible(table, months[0].1, unit, Level::Monthly))
    {
        return Err(problem);
    }
    let station = match SiteColumns::find(table) {
        Some(columns) => Station::ByRow(columns),
        None => {
            let name = table.titles.iter().rev().find_map(|title| station_in(title));
            let code = name.as_deref().map(|name| station::bracketed(name).unwrap_or(name));
            Station::One(station::of_file(table, code)?, name)
        }
    };
    let channel =
        Channel { statistic, level: Level::Monthly, ..Channel::new(quantity.label(), quantity) };
    let conversion = Conversion::new(quantity, unit, table.options);
    let layout = YearByMonth { year, months, station, kind: channel.into(), conversion };
    Ok(Some(Plan::new("year-by-month", layout, notes)))
}

/// The name in `Estación: Nataima Período: 1981-2003`.
fn station_in(title: &[u8]) -> Option<String> {
    let title = decode(title);
    let (_, rest) = title
        .split_once(':')
        .filter(|(label, _)| ["estacion", "station"].contains(&fold(label).as_str()))?;
    let field =
        rest.trim_start_matches([' ', ',', ';', '|', '"']).split([',', ';', '|', '"']).next()?;
    let words: Vec<&str> =
        field.split_whitespace().take_while(|word| !word.contains(':')).collect();
    (!words.is_empty()).then(|| words.join(" "))
}

impl Layout for YearByMonth {
    fn row(&self, row: Row, Batch { harvest, .. }: &mut Batch) -> Result<Taken, BadRow> {
        let year = year(row.cell(self.year))?;
        let point = |&(month, column): &(u32, usize)| {
            let value = self.conversion.read(row.cell(column)).ok_or(BadRow::Number(column))?;
            Ok((day_start(year, month, 1)?, value))
        };
        let points: Vec<_> = self.months.iter().map(point).collect::<Result<_, BadRow>>()?;
        let part = match &self.station {
            Station::One(site, _) => harvest.part(site, &self.kind),
            Station::ByRow(columns) => harvest.part(&columns.read(row)?, &self.kind),
        };
        points.into_iter().for_each(|(stamp, value)| harvest.parts[part].series.push(stamp, value));
        Ok(Taken::Read)
    }

    fn starts_other_table(&self, row: Row) -> bool {
        let Station::One(_, own) = &self.station else { return false };
        station_in(row.line).is_some_and(|name| Some(name) != *own)
    }
}

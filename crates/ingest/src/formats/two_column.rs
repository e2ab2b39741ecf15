//! A date and a value, with the station in the file's name: `CODE.data` or `LABEL@CODE.data`.

use alisio_model::station::normalise_code;
use alisio_model::tables::SiteClaim;

use super::Reader;
use crate::date::Dates;
use crate::harvest::Harvest;
use crate::number;
use crate::problem::BadRow;
use crate::series_kind::SeriesKind;
use crate::sites::says_synthetic;
use crate::text::{Header, Row};

struct TwoColumn {
    /// None if the label is not one of wind.
    part: Option<usize>,
    dates: Dates,
}

pub(super) fn recognise(
    header: &Header,
    name: &dyn Fn() -> String,
    harvest: &mut Harvest,
) -> Option<Box<dyn Reader>> {
    let [date, value] = &header.keys[..] else { return None };
    if date != "fecha" || !["valor", "velocidad"].contains(&value.as_str()) {
        return None;
    }
    let name = name();
    let (kind, rest) = match name.split_once('@') {
        Some((label, rest)) => {
            let spelled = label.replace("VEL ", "velocidad ").replace("DIR ", "direccion ");
            (SeriesKind::from_label(label).or_else(|| SeriesKind::from_description(&spelled)), rest)
        }
        None => (Some(SeriesKind::speed()), name.as_str()),
    };
    let bracketed = rest.split_once('[').and_then(|(_, after)| after.split_once(']'));
    let code = bracketed.or_else(|| rest.split_once('.')).map_or(rest, |(code, _)| code);
    let site =
        SiteClaim { synthetic: says_synthetic(&name), ..SiteClaim::new(normalise_code(code)) };
    let part = kind.map(|kind| harvest.part(site, kind));
    Some(Box::new(TwoColumn { part, dates: Dates::default() }))
}

impl Reader for TwoColumn {
    fn row(&mut self, row: Row, harvest: &mut Harvest) -> Result<bool, BadRow> {
        let Some(part) = self.part else { return Ok(false) };
        let time = self.dates.read(row.cell(0)).ok_or(BadRow::Date)?;
        let value = number::value(row.cell(1)).ok_or(BadRow::Number)?;
        harvest.parts[part].series.push(time, value);
        Ok(true)
    }
}

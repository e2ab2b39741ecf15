//! The exports of DHIME, IDEAM's portal, in 8 and in 21 columns.

use alisio_model::station::normalise_code;
use alisio_model::tables::SiteClaim;
use alisio_model::{Approval, Grade, Qualifier};

use super::Reader;
use crate::date::Dates;
use crate::harvest::Harvest;
use crate::number;
use crate::problem::BadRow;
use crate::series_kind::SeriesKind;
use crate::sites::{SiteColumns, says_synthetic};
use crate::text::{Header, Row};

struct Dhime {
    code: usize,
    /// The column that says what the series is, and how to read it.
    series: (usize, fn(&str) -> Option<SeriesKind>),
    date: usize,
    value: usize,
    approval: Option<usize>,
    qualifier: Option<usize>,
    owner: Option<usize>,
    site: SiteColumns,
    dates: Dates,
    /// The code and series of the previous row, and the part that they chose.
    last: (Vec<u8>, Vec<u8>, Option<usize>),
}

pub(super) fn recognise(
    header: &Header,
    _: &dyn Fn() -> String,
    _: &mut Harvest,
) -> Option<Box<dyn Reader>> {
    Some(Box::new(Dhime {
        code: header.find("codigoestacion")?,
        series: match header.find("etiqueta") {
            Some(label) => (label, SeriesKind::from_label),
            None => (header.find("parametro")?, SeriesKind::from_description),
        },
        date: header.find("fecha")?,
        value: header.find("valor")?,
        approval: header.find("nivelaprobacion"),
        qualifier: header.find("calificador"),
        owner: header.find("entidad"),
        site: SiteColumns::new(header),
        dates: Dates::default(),
        last: Default::default(),
    }))
}

impl Dhime {
    fn part(&self, row: Row, harvest: &mut Harvest) -> Option<usize> {
        let kind = (self.series.1)(&row.text(Some(self.series.0))?)?;
        let site = self.site.read(normalise_code(&row.text(Some(self.code))?), row);
        let synthetic = site.synthetic || row.text(self.owner).is_some_and(|o| says_synthetic(&o));
        Some(harvest.part(SiteClaim { synthetic, ..site }, kind))
    }

    fn grade(&self, row: Row) -> Grade {
        let starts = |column: Option<usize>, prefix: &str| {
            let start = column.and_then(|column| row.cell(column).get(..prefix.len()));
            start.is_some_and(|start| start.eq_ignore_ascii_case(prefix.as_bytes()))
        };
        let level = |code, word| starts(self.approval, code) || starts(self.approval, word);
        let approval = match () {
            () if level("1200", "def") => Approval::Definitive,
            () if level("1100", "en r") => Approval::InReview,
            () if level("900", "pre") => Approval::Preliminary,
            () => Approval::Unstated,
        };
        let qualifier = match () {
            () if starts(self.qualifier, "est") => Qualifier::Estimated,
            () if starts(self.qualifier, "dud") => Qualifier::Doubtful,
            () => Qualifier::Measured,
        };
        Grade { approval, qualifier }
    }
}

impl Reader for Dhime {
    fn row(&mut self, row: Row, harvest: &mut Harvest) -> Result<bool, BadRow> {
        let (code, series) = (row.cell(self.code), row.cell(self.series.0));
        if code.is_empty() {
            return Err(BadRow::Station);
        }
        if self.last.0 != code || self.last.1 != series {
            self.last = (code.to_vec(), series.to_vec(), self.part(row, harvest));
        }
        let Some(part) = self.last.2 else { return Ok(false) };
        let time = self.dates.read(row.cell(self.date)).ok_or(BadRow::Date)?;
        let value = number::value(row.cell(self.value)).ok_or(BadRow::Number)?;
        let part = &mut harvest.parts[part];
        part.series.push(time, value);
        // An earlier file of the same zip may have given values without grades.
        part.grade.resize(part.series.len() - 1, Grade::default());
        part.grade.push(self.grade(row));
        Ok(true)
    }
}

//! Rows as the API gives them, kept as text.

use chrono::NaiveDate;

use crate::calendar::day_of;

/// The columns of both sets of readings, in the API's order. The first four are indispensable.
pub(crate) const COLUMNS: [&str; 12] = [
    "codigoestacion",
    "codigosensor",
    "fechaobservacion",
    "valorobservado",
    "nombreestacion",
    "departamento",
    "municipio",
    "zonahidrografica",
    "latitud",
    "longitud",
    "descripcionsensor",
    "unidadmedida",
];

/// Sorts before any text, so that joined cells sort as the cells do.
const SEPARATOR: char = '\0';

/// A row's cells in one allocation, since a day of all stations has some 100,000 rows.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Row(Box<str>);

impl Row {
    /// None if a cell holds a NUL, which is never text.
    pub(crate) fn new<'a>(cells: impl Iterator<Item = &'a str> + Clone) -> Option<Self> {
        let mut text = String::with_capacity(cells.clone().map(|cell| cell.len() + 1).sum());
        for cell in cells {
            if cell.contains(SEPARATOR) {
                return None;
            }
            text.push_str(cell);
            text.push(SEPARATOR);
        }
        Some(Self(text.into()))
    }

    pub(crate) fn cells(&self) -> impl Iterator<Item = &str> {
        self.0.split_terminator(SEPARATOR)
    }

    pub(crate) fn cell(&self, column: usize) -> &str {
        self.cells().nth(column).unwrap_or_default()
    }
}

/// A row in the layout of [`COLUMNS`]. Readings sort by day, station, sensor and time.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Reading {
    pub(crate) day: NaiveDate,
    pub(crate) row: Row,
}

impl Reading {
    /// None if the row has no readable time.
    pub(crate) fn new(row: Row) -> Option<Self> {
        Some(Self { day: day_of(row.cell(2))?, row })
    }

    pub(crate) fn station(&self) -> &str {
        self.row.cell(0)
    }

    /// What a correction leaves as it was: the station, the sensor and the time.
    pub(crate) fn identity(&self) -> &str {
        let text = &self.row.0;
        text.match_indices(SEPARATOR).nth(2).map_or(text, |(end, _)| &text[..end])
    }

    pub(crate) fn value(&self) -> Option<f64> {
        self.row.cell(3).parse().ok().filter(|value: &f64| value.is_finite())
    }

    #[cfg(test)]
    pub(crate) fn sample(station: &str, time: &str, value: &str) -> Self {
        let cells = [station, "0103", time, value].into_iter().chain([""; 8]);
        Self::new(Row::new(cells).unwrap()).unwrap()
    }
}

//! The portal's data sets.

use std::collections::BTreeMap;

use chrono::NaiveDateTime;

pub(crate) const SPEED: &str = "sgfv-3yp8";
pub(crate) const DIRECTION: &str = "kiw7-v9ta";
pub(crate) const CATALOGUE: &str = "hp9r-jxuu";

const READING_COLUMNS: &str = "codigoestacion,codigosensor,fechaobservacion,valorobservado,\
    nombreestacion,departamento,municipio,zonahidrografica,latitud,longitud,descripcionsensor,\
    unidadmedida";
const CATALOGUE_COLUMNS: &str =
    "codigo,nombre,categoria,departamento,municipio,ubicaci_n,altitud,longitud,latitud";

/// The cells of a row.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Record(pub(crate) Vec<String>);

impl Record {
    pub(crate) fn is_of(&self, station: u64) -> bool {
        self.0[0].parse() == Ok(station)
    }

    /// Whether a reading's time starts so, as in `2024-01` or `2024-01-05T03`.
    pub(crate) fn is_in(&self, period: &str) -> bool {
        self.0[2].starts_with(period)
    }

    pub(crate) fn value(&self) -> f64 {
        self.0[3].parse().unwrap()
    }

    pub(crate) fn set_value(&mut self, value: f64) {
        self.0[3] = format!("{value:.1}");
    }
}

/// Each data set's rows, in the order of their `:id`.
#[derive(Debug, Clone, Default)]
pub(crate) struct Data(pub(super) BTreeMap<String, Vec<Record>>);

impl Data {
    pub(crate) fn columns(data_set: &str) -> Option<Vec<&'static str>> {
        match data_set {
            SPEED | DIRECTION => Some(READING_COLUMNS.split(',').collect()),
            CATALOGUE => Some(CATALOGUE_COLUMNS.split(',').collect()),
            _ => None,
        }
    }

    pub(crate) fn rows(&mut self, data_set: &str) -> &mut Vec<Record> {
        self.0.entry(data_set.to_owned()).or_default()
    }

    /// Puts a station in the catalogue.
    pub(crate) fn list(&mut self, station: u64) {
        let (code, name) = (format!("{station:010}"), format!("SYNTHETIC {station} [{station}]"));
        let place = "\n,  \n(-74.1, 4.7)";
        let cells =
            [&code, &name, "Climatológica", "Bogotá", "Bogotá, D.C", place, "2547", "-74.1", "4.7"];
        self.rows(CATALOGUE).push(Record(cells.map(str::to_owned).into()));
    }

    /// Publishes a speed, and a direction beside it.
    pub(crate) fn measure(&mut self, station: u64, time: NaiveDateTime, speed: f64) {
        for (data_set, sensor, value, description, unit) in [
            (SPEED, "0103", speed, "Velocidad Viento (10 min)", "m/s"),
            (DIRECTION, "0104", (speed * 970.0).round() % 360.0, "Direccion del Viento", "Grados"),
        ] {
            let cells = [
                &format!("{station:010}"),
                sensor,
                &time.format("%FT%T%.3f").to_string(),
                &value.to_string(),
                &format!("SYNTHETIC \"{station}\" - AUT"),
                "BOGOTÁ",
                "BOGOTA, D.C",
                "",
                "4.7",
                "-74.1",
                description,
                unit,
            ];
            self.rows(data_set).push(Record(cells.map(str::to_owned).into()));
        }
    }
}

//! Where each station is, from the catalogue or else from its own files.

use std::collections::{BTreeMap, HashMap};
use std::io::Cursor;

use alisio_model::tables::{Site, SiteClaim};
use alisio_stage::{Error, Result, SettingFile, Unit};

use crate::text::{Header, Row, fold};
use crate::{number, read};

/// The columns of a table that describe a station.
pub(crate) struct SiteColumns {
    name: Option<usize>,
    latitude: Option<usize>,
    longitude: Option<usize>,
    altitude: Option<usize>,
    department: Option<usize>,
    municipality: Option<usize>,
}

impl SiteColumns {
    pub(crate) fn new(header: &Header) -> Self {
        Self {
            name: header.find("nombreestacion").or(header.find("nombre")),
            latitude: header.find("latitud"),
            longitude: header.find("longitud"),
            altitude: header.find("altitud"),
            department: header.find("departamento"),
            municipality: header.find("municipio"),
        }
    }

    pub(crate) fn read(&self, code: &str, row: Row) -> SiteClaim {
        let measure = |column| number::measure(&row.text(column)?);
        let name = row.text(self.name).map(|name| tidy_name(&name));
        SiteClaim {
            code: code.to_owned(),
            synthetic: name.as_deref().is_some_and(says_synthetic),
            name,
            latitude: measure(self.latitude),
            longitude: measure(self.longitude),
            altitude: measure(self.altitude),
            department: row.text(self.department),
            municipality: row.text(self.municipality),
        }
    }
}

/// Drops the bracketed code that IDEAM appends, which long names cut short, and doubled spaces.
fn tidy_name(name: &str) -> String {
    let is_code = |rest: &str| rest.trim_end_matches(']').bytes().all(|b| b.is_ascii_digit());
    let name = name.rsplit_once('[').filter(|(_, rest)| is_code(rest)).map_or(name, |cut| cut.0);
    name.split_whitespace().collect::<Vec<_>>().join(" ")
}

pub(crate) fn says_synthetic(text: &str) -> bool {
    text.to_ascii_lowercase().contains("synthetic")
}

/// The catalogue has no category for airports: it says so in the name.
fn names_airport(name: &str) -> bool {
    let words = ["aeropuerto", "apto", "aerodromo", "airport"];
    name.split([' ', '.', '-']).any(|word| words.contains(&fold(word).as_str()))
}

/// Writes the site of every station that has data.
pub(crate) fn step(catalogue: &Option<SettingFile>, unit: &mut Unit) -> Result {
    let mut listed = HashMap::<String, SiteClaim>::new();
    let mut own = BTreeMap::<String, Vec<SiteClaim>>::new();
    unit.each::<SiteClaim>(|input, claims| match input.station {
        Some(station) => own.entry(station.to_owned()).or_default().extend(claims),
        None => listed.extend(claims.into_iter().map(|claim| (claim.code.clone(), claim))),
    })?;
    if let Some(file) = catalogue {
        let claims = read::catalogue(Cursor::new(unit.read_file(file)?)).map_err(|problem| {
            Error::data(format!("the catalogue {}: {problem}", file.path().display()))
        })?;
        listed.extend(claims.into_iter().map(|claim| (claim.code.clone(), claim)));
    }
    for (station, claims) in &own {
        unit.write_for(station, &[merge(listed.get(station), claims)])?;
    }
    Ok(())
}

fn merge(listed: Option<&SiteClaim>, own: &[SiteClaim]) -> Site {
    let claims = || listed.into_iter().chain(own);
    let (latitude, longitude) = claims().find_map(|c| c.latitude.zip(c.longitude)).unzip();
    Site {
        name: claims().find_map(|claim| claim.name.clone()),
        latitude,
        longitude,
        altitude: claims().find_map(|claim| claim.altitude),
        department: claims().find_map(|claim| claim.department.clone()),
        municipality: claims().find_map(|claim| claim.municipality.clone()),
        airport: listed.and_then(|claim| claim.name.as_deref()).is_some_and(names_airport),
        synthetic: claims().any(|claim| claim.synthetic),
    }
}

//! Which station a file or a row is about, and what it says of the site.

use alisio_model::station::normalise_code;
use alisio_model::tables::SiteClaim;

use crate::problem::{BadRow, Problem, Result};
use crate::table::Table;
use crate::text::{Row, fold};
use crate::{limits, number};

/// Folded names of a column of codes, the likeliest first.
pub(crate) const CODE: &[&str] = &[
    "codigoestacion",
    "codigodeestacion",
    "codestacion",
    "stationcode",
    "stationid",
    "idestacion",
    "codigo",
    "code",
    "station",
    "estacion",
    "stn",
    "siteid",
    "site",
    "sitio",
    "mast",
    "torre",
];
pub(crate) const NAME: &[&str] =
    &["nombreestacion", "stationname", "nombre", "name", "station", "estacion"];
const PLACE: &[&str] = &["ciudad", "city", "location", "lugar", "localidad"];
const LATITUDE: &[&str] = &["latitud", "latitude", "lat"];
const LONGITUDE: &[&str] = &["longitud", "longitude", "lon", "long", "lng"];
const POSITION: &[&str] = &["ubicacion", "ubicacin"];
const ALTITUDE: &[&str] = &["altitud", "altitude", "elevacion", "elevation", "elev", "alt"];
const DEPARTMENT: &[&str] = &["departamento", "department"];
const MUNICIPALITY: &[&str] = &["municipio", "municipality"];
/// What the row under a table is called.
const SUMS: &[&str] = &["total", "totales", "suma", "sum", "promedio", "average"];
const OWNER: &[&str] = &["entidad"];

const EXTENSIONS: [&str; 14] = [
    "gz", "zip", "csv", "tsv", "tab", "txt", "dat", "data", "prn", "xlsx", "xlsm", "json", "jsonl",
    "parquet",
];

/// A station's code, also after a spreadsheet has taken it for a number. None if that lost digits.
pub(crate) fn code(text: &str) -> Option<String> {
    let text = text.trim();
    let text = text.strip_prefix("=\"").and_then(|rest| rest.strip_suffix('"')).unwrap_or(text);
    let is_digits = |text: &str| !text.is_empty() && text.bytes().all(|b| b.is_ascii_digit());
    let whole = text.strip_suffix(".0").or_else(|| text.strip_suffix(",0"));
    let code = match (whole, text.to_ascii_uppercase().split_once("E+")) {
        (Some(whole), _) if is_digits(whole) => whole.to_owned(),
        (_, Some((mantissa, power))) if is_digits(&mantissa.replacen(['.', ','], "", 1)) => {
            let digits = mantissa.replace(['.', ','], "");
            (digits.len() - 1 == power.parse::<usize>().ok()?).then_some(digits)?
        }
        _ if text.len() > 7 && number::is_grouped(text.as_bytes()) => {
            text.replace(['.', ',', ' '], "")
        }
        _ => text.to_owned(),
    };
    (1..=limits::CODE).contains(&code.chars().count()).then(|| normalise_code(&code).to_owned())
}

/// The code that IDEAM puts in brackets after a name.
pub(crate) fn bracketed(name: &str) -> Option<&str> {
    let (inner, _) = name.split_once('[')?.1.split_once(']')?;
    (inner.len() >= 4 && inner.bytes().all(|byte| byte.is_ascii_digit())).then_some(inner)
}

/// A file's name without its extensions, and without the mark that a second download gets.
pub(crate) fn stem(mut name: &str) -> &str {
    loop {
        let is_known = |end: &str| EXTENSIONS.iter().any(|known| end.eq_ignore_ascii_case(known));
        let copy = name.strip_suffix(')').and_then(|rest| rest.rsplit_once(" ("));
        name = match (name.rsplit_once('.'), copy) {
            (Some((rest, end)), _) if is_known(end) && !rest.is_empty() => rest,
            (_, Some((rest, count))) if count.len() <= 2 && count.parse::<u8>().is_ok() => rest,
            _ => return name,
        };
    }
}

pub(crate) fn says_synthetic(text: &str) -> bool {
    text.to_ascii_lowercase().contains("synthetic")
}

/// The station of a table without a station column: that of the settings, else the one `stated`
/// in the file, else the file's name.
pub(crate) fn of_file(table: &Table, stated: Option<&str>) -> Result<SiteClaim> {
    let file = table.origin.file_name();
    let name = stem(&file);
    let name = name.split_once('@').map_or(name, |(_, rest)| rest);
    let numbered =
        name.split('.').next().filter(|code| code.len() >= 8 && code.parse::<u64>().is_ok());
    let sheet = table.origin.member.sheet.as_ref().filter(|sheet| sheet.names_station);
    let candidates = [
        table.options.station.as_deref(),
        stated,
        sheet.map(|sheet| sheet.name.as_str()),
        bracketed(name),
        numbered,
        Some(name),
    ];
    let code = candidates.into_iter().flatten().find_map(code).ok_or_else(|| {
        Problem::fail("the file's name gives no station code; set one in `ingest.station`")
    })?;
    Ok(SiteClaim {
        synthetic: says_synthetic(&file) || says_synthetic(&code),
        ..SiteClaim::new(code)
    })
}

/// Latitude and longitude, or neither. Loggers write zeros for "unknown".
pub(crate) fn position(
    latitude: Option<f64>,
    longitude: Option<f64>,
) -> (Option<f64>, Option<f64>) {
    latitude.zip(longitude).filter(|&position| position != (0.0, 0.0)).unzip()
}

/// Whether a table's rows name their stations, or it is all about one.
pub(crate) enum Naming {
    ByRow(SiteColumns),
    One(SiteClaim),
}

impl Naming {
    pub(crate) fn find(table: &Table, stated: Option<&str>) -> Result<Self> {
        let by_row = SiteColumns::find(table).map(Self::ByRow);
        by_row.map_or_else(|| of_file(table, stated).map(Self::One), Ok)
    }

    pub(crate) fn of(&self, row: Row) -> Result<SiteClaim, BadRow> {
        match self {
            Self::ByRow(columns) => columns.read(row),
            Self::One(site) => Ok(site.clone()),
        }
    }
}

/// The columns of a table that describe a station.
#[derive(Debug, Clone)]
pub(crate) struct SiteColumns {
    pub(crate) code: usize,
    name: Option<usize>,
    latitude: Option<usize>,
    longitude: Option<usize>,
    position: Option<usize>,
    altitude: Option<usize>,
    department: Option<usize>,
    municipality: Option<usize>,
    owner: Option<usize>,
}

impl SiteColumns {
    pub(crate) fn new(table: &Table, code: usize) -> Self {
        Self {
            code,
            name: table.find(NAME).filter(|&name| name != code),
            latitude: table.find(LATITUDE),
            longitude: table.find(LONGITUDE),
            position: table.find(POSITION),
            altitude: table.find(ALTITUDE),
            department: table.find(DEPARTMENT),
            municipality: table.find(MUNICIPALITY),
            owner: table.find(OWNER),
        }
    }

    /// By the column that the settings name, else one of codes, of names or of places.
    pub(crate) fn find(table: &Table) -> Option<Self> {
        // An `id` that does not repeat numbers the rows.
        let repeats = |&column: &usize| 2 * table.distinct(&[column]) <= table.rows().count();
        let code = table
            .chosen(&table.options.station_column)
            .or_else(|| [CODE, NAME, PLACE].iter().find_map(|names| table.find(names)))
            .or_else(|| table.find(&["id"]).filter(repeats))?;
        Some(Self::new(table, code))
    }

    /// Whether a column of this folded name would describe a site.
    pub(crate) fn describes(key: &str) -> bool {
        [CODE, NAME, LATITUDE, LONGITUDE, POSITION, ALTITUDE, DEPARTMENT, MUNICIPALITY, OWNER]
            .iter()
            .any(|names| names.contains(&key))
    }

    pub(crate) fn has_position(&self) -> bool {
        self.latitude.and(self.longitude).or(self.position).is_some()
    }

    pub(crate) fn has_name(&self) -> bool {
        self.name.is_some()
    }

    pub(crate) fn read(&self, row: Row) -> Result<SiteClaim, BadRow> {
        let is_station = |text: &String| !SUMS.contains(&fold(text).as_str());
        let written = row.text(self.code).filter(is_station).ok_or(BadRow::Station)?;
        let code = code(bracketed(&written).unwrap_or(&written)).ok_or(BadRow::Station)?;
        let degrees = |column, limit| number::coordinate(&row.text(column)?, limit);
        let (latitude, longitude) =
            match position(degrees(self.latitude, 90.0), degrees(self.longitude, 180.0)) {
                (None, _) => row.text(self.position).as_deref().and_then(pair).unzip(),
                known => known,
            };
        let altitude =
            row.text(self.altitude).and_then(|text| number::parse_large(text.as_bytes()));
        let name = row.text(self.name).map(|name| tidy_name(&name, &code));
        let texts = [name.clone(), row.text(self.owner), Some(written)];
        Ok(SiteClaim {
            synthetic: texts.iter().flatten().any(|text| says_synthetic(text)),
            code,
            name,
            latitude,
            longitude,
            altitude: altitude.filter(|metres| (-450.0..=9000.0).contains(metres)),
            department: row.text(self.department),
            municipality: row.text(self.municipality),
        })
    }
}

/// The catalogue's `Ubicación`, which has changed its order. In Colombia every longitude is
/// further from zero than any latitude.
fn pair(text: &str) -> Option<(f64, f64)> {
    let numbers = text.split(|letter: char| !letter.is_ascii_digit() && !".-".contains(letter));
    let mut numbers = numbers.filter_map(|number| number.parse::<f64>().ok());
    let (first, second) = (numbers.next()?, numbers.next()?);
    let (latitude, longitude) =
        if first.abs() > second.abs() { (second, first) } else { (first, second) };
    (latitude.abs() <= 20.0 && (-90.0..=-60.0).contains(&longitude))
        .then_some((latitude, longitude))
}

/// Drops the bracketed code that IDEAM appends, which long names cut short, and doubled spaces.
fn tidy_name(name: &str, code: &str) -> String {
    let is_code = |rest: &str| {
        let inner = rest.trim_end_matches(']');
        inner == code || inner.bytes().all(|byte| byte.is_ascii_digit())
    };
    let name = name.rsplit_once('[').filter(|(_, rest)| is_code(rest)).map_or(name, |cut| cut.0);
    name.split_whitespace().collect::<Vec<_>>().join(" ")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_code_is_dropped_from_the_end_of_a_name() {
        assert_eq!(tidy_name("LA  PLATA - AUT [2120", "21205012"), "LA PLATA - AUT");
        assert_eq!(tidy_name("CERRO [SYN0001]", "SYN0001"), "CERRO");
        assert_eq!(tidy_name("TORRE [80m]", "T1"), "TORRE [80m]");
    }

    #[test]
    fn a_code_survives_a_spreadsheet_unless_digits_were_lost() {
        for text in ["0035025110", "35025110.0", "35.025.110", "35 025 110", "3,5025110E+07"] {
            assert_eq!(code(text).as_deref(), Some("35025110"), "{text}");
        }
        assert_eq!(code("2,61E+09"), None);
        assert_eq!(code("1.200").as_deref(), Some("1.200"));
    }

    #[test]
    fn a_stem_keeps_the_dots_of_its_own() {
        assert_eq!(stem("St. Mary (2).CSV.gz"), "St. Mary");
        assert_eq!(stem("mast (2019).csv"), "mast (2019)");
    }
}

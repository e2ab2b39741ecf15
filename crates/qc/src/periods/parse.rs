//! Reads the analyst's file.

use alisio_model::station::normalise_code;
use alisio_model::tables::Decision;
use chrono::{Datelike, NaiveDate, NaiveDateTime, TimeDelta};

/// One row of the file.
#[derive(Debug, PartialEq)]
pub(super) struct Entry {
    pub(super) line: u64,
    /// None for every station, or in a file with no such column.
    pub(super) station: Option<String>,
    /// Whether the file has no station column, as one mast's log has not.
    pub(super) unplaced: bool,
    /// A name or the start of one; none for every sensor.
    pub(super) sensor: Option<String>,
    pub(super) start: NaiveDateTime,
    /// Included.
    pub(super) end: NaiveDateTime,
    pub(super) decision: Decision,
    pub(super) reason: Option<String>,
}

#[derive(Debug, Clone, Copy, PartialEq)]
enum Column {
    Station,
    Sensor,
    Start,
    End,
    /// An end that is not included, as in brightwind's logs.
    Stop,
    Decision,
    Reason,
}

impl Column {
    /// An unknown column is refused: a misspelt `action` would turn every keep into an exclusion.
    fn named(name: &str) -> Result<Self, String> {
        Ok(match name.to_lowercase().as_str() {
            "station" | "estacion" | "estación" => Self::Station,
            "sensor" => Self::Sensor,
            "start" | "inicio" => Self::Start,
            "end" | "fin" => Self::End,
            "stop" => Self::Stop,
            "action" | "decision" | "accion" | "acción" => Self::Decision,
            "reason" | "motivo" => Self::Reason,
            _ => {
                return Err(format!(
                    "line 1: unknown column `{name}`. The columns are station, sensor, start, end, \
                     reason and action"
                ));
            }
        })
    }
}

/// Every row, or the first problem with its line.
pub(super) fn entries(file: &[u8]) -> Result<Vec<Entry>, String> {
    // Excel saves either UTF-8 with a mark or Latin-1, and with semicolons in Spanish.
    let latin = |_| file.iter().copied().map(char::from).collect();
    let text: String = str::from_utf8(file).map_or_else(latin, str::to_owned);
    let text = text.trim_start_matches('\u{feff}').replace("\r\n", "\n");
    let delimiter = text.bytes().find(|byte| b",;\t".contains(byte)).unwrap_or(b',');
    let mut builder = csv::ReaderBuilder::new();
    let builder = builder.delimiter(delimiter).trim(csv::Trim::All).flexible(true);
    let mut reader = builder.from_reader(text.as_bytes());
    let header = reader.headers().map_err(|error| format!("line 1: {error}"))?;
    let names: Vec<&str> = header.iter().collect();
    let names = &names[..names.iter().rposition(|name| !name.is_empty()).map_or(0, |i| i + 1)];
    let columns = names.iter().map(|name| Column::named(name)).collect::<Result<Vec<_>, _>>()?;
    let count = |wanted: &[Column]| columns.iter().filter(|column| wanted.contains(column)).count();
    if count(&[Column::Start]) != 1
        || count(&[Column::End, Column::Stop]) != 1
        || columns.iter().any(|column| count(&[*column]) > 1)
    {
        return Err("line 1: the header needs `start` and `end`, and no column twice".to_owned());
    }
    let mut entries = Vec::new();
    for record in reader.records() {
        let record = record.map_err(|error| error.to_string())?;
        // The reader's position is where it began to look, before any blank lines.
        let line = record.position().map_or(0, |at| {
            at.line()
                + text.bytes().skip(at.byte() as usize).take_while(|b| *b == b'\n').count() as u64
        });
        if record.iter().any(|cell| !cell.is_empty()) {
            let entry = entry(line, &columns, &record);
            entries.push(entry.map_err(|problem| format!("line {line}: {problem}"))?);
        }
    }
    Ok(entries)
}

fn entry(line: u64, columns: &[Column], record: &csv::StringRecord) -> Result<Entry, String> {
    if record.iter().skip(columns.len()).any(|cell| !cell.is_empty()) {
        return Err("more cells than columns. Put a reason that has commas in quotes".to_owned());
    }
    let cell = |wanted| {
        let cell = record.get(columns.iter().position(|column| *column == wanted)?)?;
        (!cell.is_empty()).then_some(cell)
    };
    let (start, _) = moment(cell(Column::Start).ok_or("the start is empty")?)?;
    let (end, length) =
        moment(cell(Column::End).or(cell(Column::Stop)).ok_or("the end is empty")?)?;
    let length = if columns.contains(&Column::Stop) { TimeDelta::zero() } else { length };
    let end = end + length - TimeDelta::seconds(1);
    if end < start {
        return Err("the period ends before it starts".to_owned());
    }
    let decision = match cell(Column::Decision).map(str::to_lowercase).as_deref() {
        None | Some("exclude" | "excluir") => Decision::Exclude,
        Some("keep" | "conservar") => Decision::Keep,
        Some(other) => return Err(format!("the action `{other}` is neither exclude nor keep")),
    };
    if columns.contains(&Column::Station) && cell(Column::Station).is_none() {
        return Err("the station is empty. Write its code, or `all`".to_owned());
    }
    let particular = |name: &&str| !name.eq_ignore_ascii_case("all") && *name != "*";
    Ok(Entry {
        line,
        unplaced: !columns.contains(&Column::Station),
        station: cell(Column::Station)
            .filter(particular)
            .map(|code| normalise_code(code).to_owned()),
        sensor: cell(Column::Sensor).filter(particular).map(str::to_owned),
        start,
        end,
        decision,
        reason: cell(Column::Reason).map(str::to_owned),
    })
}

/// A date or a time, and how long it lasts. Only year-first dates are read: any other could have
/// its day and month swapped without anyone noticing.
fn moment(text: &str) -> Result<(NaiveDateTime, TimeDelta), String> {
    let plain = text.replace('T', " ").replace('/', "-");
    let time = |format| NaiveDateTime::parse_from_str(&plain, format).ok();
    let instant = time("%Y-%m-%d %H:%M:%S").or_else(|| time("%Y-%m-%d %H:%M"));
    let day =
        || Some((NaiveDate::parse_from_str(&plain, "%Y-%m-%d").ok()?.into(), TimeDelta::days(1)));
    let moment = instant.map(|instant| (instant, TimeDelta::seconds(1))).or_else(day);
    moment.filter(|(at, _)| (1000..=9999).contains(&at.year())).ok_or_else(|| {
        format!("`{text}` is not a date. Write it as 2021-03-31 or 2021-03-31 14:30")
    })
}

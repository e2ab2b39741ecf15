//! Looks through the start of a text for a table that some format recognises.

use std::cell::OnceCell;
use std::cmp::Reverse;

use crate::columns::{Meaning, is_subheading};
use crate::dates::{is_spelled_out, names_time};
use crate::formats::{self, Plan};
use crate::problem::{Problem, Result};
use crate::settings::FileSettings;
use crate::table::{Origin, Shape, Table};
use crate::text::{Delimiter, OwnedRow, Row, decode, first_line, fold, is_binary, lines};
use crate::{limits, number};

/// A recognised table.
pub(crate) struct Found {
    pub(crate) plan: Plan,
    pub(crate) shape: Shape,
    /// Where the data starts, in bytes and in lines.
    pub(crate) start: (usize, usize),
    /// The header's line, if there is one.
    pub(crate) header: Option<Vec<u8>>,
    /// The folded cells of the titles, the header and the subheadings, which files joined end to
    /// end repeat.
    pub(crate) preamble: Vec<Vec<String>>,
}

/// The start of a text.
pub(crate) struct Search<'a> {
    origin: Origin<'a>,
    options: &'a FileSettings,
    head: &'a [u8],
    complete: bool,
    lines: Vec<&'a [u8]>,
}

impl<'a> Search<'a> {
    pub(crate) fn new(
        origin: Origin<'a>,
        options: &'a FileSettings,
        head: &'a [u8],
        complete: bool,
    ) -> Self {
        Self { origin, options, head, complete, lines: lines(head).take(limits::TITLES).collect() }
    }

    pub(crate) fn find(&self) -> Result<Found> {
        if is_binary(self.head) {
            return Err(self.binary());
        }
        let Some(first) = self.lines.iter().position(|line| !line.trim_ascii().is_empty()) else {
            return Err(Problem::skip("it is empty"));
        };
        let by_line = |delimiters: fn(&Self, usize) -> Vec<Delimiter>| {
            let lines = first..self.lines.len();
            lines.flat_map(move |line| delimiters(self, line).into_iter().map(move |d| (line, d)))
        };
        let named = by_line(Self::delimiters).chain(by_line(Self::spaces));
        let tables = named.filter_map(|(line, delimiter)| self.headed(line, delimiter));
        let last_resorts = std::iter::once_with(|| self.above_dates())
            .chain(std::iter::once_with(|| self.one_column(first)))
            .flatten();
        for table in tables.chain(last_resorts) {
            if table.shape.width > limits::COLUMNS {
                return Err(Problem::Fail(format!(
                    "line {} has more than the limit of {} columns; split the table",
                    table.titles.len() + 1,
                    limits::COLUMNS
                )));
            }
            let recognised = formats::recognise(&table);
            if !matches!(recognised, Ok(None)) && !table.titles.is_empty() && self.is_prose() {
                break;
            }
            if let Some(plan) = recognised? {
                return Ok(self.found(&table, plan));
            }
        }
        Err(self.unrecognised())
    }

    /// The header that a person would take for one, to start a configuration from.
    pub(crate) fn likely_header(&self) -> Option<Table<'_>> {
        let is_number = |cell: &[u8]| number::parse(cell).is_some_and(f64::is_finite);
        let has_numbers = |table: &Table| table.some_rows(|row| row.cells().any(is_number));
        let delimited = (0..self.lines.len().min(50)).filter_map(|line| {
            self.headed(line, *self.delimiters(line).first()?).filter(has_numbers)
        });
        self.above_dates()
            .filter(has_numbers)
            .or_else(|| delimited.min_by_key(|table| Reverse(table.shape.named)))
    }

    /// The delimiters that part a line, the one that makes most cells first.
    fn delimiters(&self, line: usize) -> Vec<Delimiter> {
        let width = |delimiter| OwnedRow::split(self.lines[line], delimiter).row().len();
        let mut found: Vec<_> = Delimiter::BYTES.into_iter().filter(|&d| width(d) > 1).collect();
        found.sort_by_cached_key(|&d| (!self.is_positional(d), Reverse(width(d))));
        found
    }

    fn spaces(&self, line: usize) -> Vec<Delimiter> {
        let width = |line, delimiter| OwnedRow::split(line, delimiter).row().len();
        let own = width(self.lines[line], Delimiter::Spaces);
        let fits = |&delimiter: &Delimiter| {
            self.lines[line + 1..]
                .iter()
                .take(5)
                .any(|row| width(row, delimiter) == own || (row.starts_with(b"\"1\" ") && own > 1))
        };
        let both = [Delimiter::SpacesAroundStamps, Delimiter::Spaces];
        both.into_iter().filter(|_| own > 1).find(fits).into_iter().collect()
    }

    fn is_positional(&self, delimiter: Delimiter) -> bool {
        self.origin.member.converted && delimiter == Delimiter::Byte(b'\t')
    }

    /// The table whose header is this line, if it can be one.
    fn headed(&self, line: usize, delimiter: Delimiter) -> Option<Table<'_>> {
        let header = OwnedRow::split(self.lines[line], delimiter);
        let is_word = |cell: &[u8]| cell.iter().any(u8::is_ascii_alphabetic);
        if header.row().cells().any(is_spelled_out) || !header.row().cells().any(is_word) {
            return None;
        }
        let mut names = header.row().texts();
        let below = self.lines[line + 1..].iter().map(|line| OwnedRow::split(line, delimiter));
        let subheadings: Vec<Vec<String>> = below
            .take(3)
            .map(|row| row.row().texts())
            .take_while(|row| is_subheading(row))
            .collect();
        let start = line + 1 + subheadings.len();
        // R's write.table numbers the rows, and gives that column no name.
        if let Some(first) = self.lines.get(start).filter(|line| line.starts_with(b"\"1\""))
            && OwnedRow::split(first, delimiter).row().len() == names.len() + 1
        {
            names.insert(0, String::new());
        }
        Some(Table { subheadings, ..self.table(line, start, names, delimiter) })
    }

    fn table(&self, titles: usize, start: usize, names: Vec<String>, d: Delimiter) -> Table<'_> {
        let named = names.iter().rposition(|name| !name.is_empty()).map_or(0, |last| last + 1);
        let positional = self.is_positional(d);
        let after = |line: &[u8]| {
            let offset = line.as_ptr().addr() - self.head.as_ptr().addr();
            first_line(&self.head[offset..]).1
        };
        Table {
            origin: self.origin,
            options: self.options,
            shape: Shape { delimiter: d, width: names.len(), named, positional },
            titles: &self.lines[..titles],
            keys: names.iter().map(|name| fold(name)).collect(),
            names,
            subheadings: Vec::new(),
            body: start.checked_sub(1).map_or(self.head, |last| after(self.lines[last])),
            complete: self.complete,
            by_content: false,
            sample: OnceCell::new(),
        }
    }

    /// The table of the first run of rows that have dates, under whatever header they have.
    fn above_dates(&self) -> Option<Table<'_>> {
        let dated = |line: usize, delimiter| {
            let row = OwnedRow::split(self.lines[line], delimiter);
            let row = row.row();
            row.cells().position(is_spelled_out).filter(|_| row.len() > 1).map(|at| (at, row.len()))
        };
        let delimiters = Delimiter::BYTES.into_iter().chain([Delimiter::SpacesAroundStamps]);
        let (line, delimiter, width) = (0..self.lines.len()).find_map(|line| {
            delimiters.clone().find_map(|delimiter| {
                let (column, width) = dated(line, delimiter)?;
                let mut next = line + 1..self.lines.len().min(line + 3);
                let goes_on = next.all(|line| {
                    self.lines[line].is_empty()
                        || dated(line, delimiter).is_some_and(|(own, _)| own == column)
                });
                goes_on.then_some((line, delimiter, width))
            })
        })?;
        let headers = (line.saturating_sub(4)..line).filter_map(|at| self.headed(at, delimiter));
        let header = headers.into_iter().find(|table| {
            let mut between = table.titles.len() + 1 + table.subheadings.len()..line;
            (table.shape.named..=table.shape.width + 1).contains(&width.max(table.shape.named))
                && table.shape.width > 1
                && between.all(|at| OwnedRow::split(self.lines[at], delimiter).row().is_blank())
        });
        let table = header.unwrap_or_else(|| {
            let names = (1..=width).map(|column| format!("column{column}")).collect();
            self.table(line, line, names, delimiter)
        });
        Some(Table { by_content: true, ..table })
    }

    /// Lines that are one cell each, from the first that starts with a digit.
    fn one_column(&self, first: usize) -> Option<Table<'_>> {
        let numeric = |&line: &usize| {
            self.lines[line]
                .iter()
                .find(|byte| !b"\" ".contains(byte))
                .is_some_and(u8::is_ascii_digit)
        };
        let start = (first..self.lines.len().min(first + 10)).find(numeric)?;
        let header = (first..start).rev().find_map(|line| {
            let name = OwnedRow::split(self.lines[line], Delimiter::None).row().text(0)?;
            number::parse(name.as_bytes()).is_none().then_some((line, line + 1, name))
        });
        let (titles, start, name) = header.unwrap_or((0, 0, "column1".into()));
        Some(self.table(titles, start, vec![name], Delimiter::None))
    }

    fn found(&self, table: &Table, plan: Plan) -> Found {
        let bytes = self.head.len() - table.body.len();
        let above: Vec<&[u8]> = lines(&self.head[..bytes]).collect();
        let cells = |line: &&[u8]| folded(OwnedRow::split(line, table.shape.delimiter).row());
        Found {
            plan,
            shape: table.shape,
            start: (bytes, above.len()),
            header: above.get(table.titles.len()).map(|line| line.to_vec()),
            preamble: above.iter().map(cells).collect(),
        }
    }

    /// A README may quote a few rows as an example.
    fn is_prose(&self) -> bool {
        let name = self.origin.file_name().to_lowercase();
        ["readme", "leeme", "léeme"].iter().any(|start| name.starts_with(start))
            || self.is_named(&[".md", ".rst", ".py", ".r", ".rmd"])
    }

    fn binary(&self) -> Problem {
        let name = self.origin.file_name().to_lowercase();
        match name.as_str() {
            _ if name.starts_with("~$") => Problem::skip("it is the lock file of an open document"),
            _ if self.is_named(&[".xls", ".xlsx", ".xlsb", ".ods"]) => Problem::fail(
                "this kind of workbook is not read; save it as .xlsx without a password, or as CSV",
            ),
            _ if self.head.starts_with(b"%PDF") => Problem::skip("it is a PDF document"),
            _ if self.is_named(&[".csv", ".tsv"]) => Problem::damaged("file", "it is not text"),
            _ => self.stray("it is not a text file or a table"),
        }
    }

    /// A table of wind whose dates are the trouble must not pass for a stray file.
    fn unrecognised(&self) -> Problem {
        let headers = (0..self.lines.len().min(50))
            .filter_map(|line| self.headed(line, *self.delimiters(line).first()?));
        for table in headers.filter(|_| !self.is_prose()) {
            let is_wind = |name: &String| Meaning::of_column(name, &table.keys).is_wind();
            let has_values =
                table.names.iter().any(is_wind) || table.find(formats::VALUE).is_some();
            let Some(time) = table.names.iter().position(|name| names_time(name)) else {
                if table.names.iter().any(is_wind) && table.rows().count() > 1 {
                    return Problem::fail(
                        "it has wind but no column of dates; name one in `ingest.time_column`",
                    );
                }
                continue;
            };
            if !has_values {
                continue;
            }
            let line = table.titles.len() + 2 + table.subheadings.len();
            return match (table.rows().next(), table.body.trim_ascii().is_empty()) {
                (_, true) => Problem::skip("it has a header but no rows"),
                (None, _) => Problem::Fail(format!(
                    "from line {line} on, the rows have other cells than the header; if commas \
                     both part the cells and mark decimals, save the file with semicolons"
                )),
                _ if table.find(&["month", "mes"]) == Some(time) => {
                    Problem::skip("it has months but no years, so it is not a series")
                }
                (Some(row), _) => Problem::Fail(format!(
                    "from line {line} on, the dates cannot be read ({:?} under {:?}); write them \
                     like 2024-01-31 10:20, or name another column in `ingest.time_column`",
                    row.text(time).unwrap_or_default(),
                    table.names[time]
                )),
            };
        }
        self.stray("it holds no table of dates and wind")
    }

    /// A file is no stray if its name promises what it does not hold.
    fn stray(&self, why: &str) -> Problem {
        let unpacked = !self.origin.member.layers.is_empty();
        if self.is_named(&[".data", ".data.gz"])
            || (!unpacked && self.is_named(&[".gz", ".zip", ".parquet"]))
        {
            return Problem::damaged("file", why);
        }
        Problem::skip(why)
    }

    /// The `._` twin that macOS gives a file has its extension but none of its content.
    fn is_named(&self, endings: &[&str]) -> bool {
        let name = self.origin.file_name().to_lowercase();
        !name.starts_with("._") && endings.iter().any(|ending| name.ends_with(ending))
    }
}

/// A row's cells, folded, without the empty ones at its end.
pub(crate) fn folded(row: Row) -> Vec<String> {
    let mut cells: Vec<String> = row.cells().map(|cell| fold(&decode(cell))).collect();
    cells.truncate(cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1));
    cells
}

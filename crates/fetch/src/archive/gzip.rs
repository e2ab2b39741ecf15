//! Gzipped CSV. The same rows always give the same bytes.

use std::io::{self, ErrorKind, Read, Write};
use std::path::{Path, PathBuf};

use chrono::NaiveDate;
use flate2::Compression;
use flate2::read::MultiGzDecoder;
use flate2::write::GzEncoder;

use super::if_present;
use crate::calendar::Span;
use crate::error::{Fault, Result};
use crate::portal::Table;
use crate::row::{COLUMNS, Reading, Row};

pub(super) struct Writer<W: Write>(csv::Writer<GzEncoder<W>>);

impl<W: Write> Writer<W> {
    pub(super) fn new(file: W, header: &[impl AsRef<[u8]>]) -> Result<Self> {
        // The encoder's header has no name and no time stamp.
        let encoder = GzEncoder::new(file, Compression::new(4));
        let mut writer =
            csv::WriterBuilder::new().quote_style(csv::QuoteStyle::Always).from_writer(encoder);
        writer.write_record(header).map_err(io::Error::from)?;
        Ok(Self(writer))
    }

    pub(super) fn write(&mut self, row: &Row) -> Result {
        Ok(self.0.write_record(row.cells()).map_err(io::Error::from)?)
    }

    pub(super) fn finish(self) -> Result {
        self.0.into_inner().map_err(csv::IntoInnerError::into_error)?.finish()?;
        Ok(())
    }
}

fn damaged(path: &Path, problem: impl ToString) -> Fault {
    Fault::Damaged { path: path.to_owned(), problem: problem.to_string() }
}

/// Tells bad content from a disk that cannot be read.
fn read_fault(path: &Path, error: &io::Error) -> Fault {
    match error.kind() {
        ErrorKind::InvalidData | ErrorKind::InvalidInput | ErrorKind::UnexpectedEof => {
            damaged(path, error)
        }
        kind => io::Error::new(kind, error.to_string()).into(),
    }
}

pub(super) fn read_table(path: &Path) -> Result<Option<Table>> {
    let Some(file) = if_present(fs_err::File::open(path))? else { return Ok(None) };
    let mut text = Vec::new();
    MultiGzDecoder::new(file).read_to_end(&mut text).map_err(|error| read_fault(path, &error))?;
    Table::parse(&text).map(Some).map_err(|problem| damaged(path, format!("it {problem}")))
}

/// Reads a file of readings a day at a time. A missing file has none.
pub(crate) struct Days {
    path: PathBuf,
    span: Span,
    reader: Option<csv::Reader<MultiGzDecoder<fs_err::File>>>,
    record: csv::StringRecord,
    next: Option<Reading>,
}

impl Days {
    pub(super) fn open(path: &Path, span: Span) -> Result<Self> {
        let file = if_present(fs_err::File::open(path))?;
        let reader = file.map(|file| {
            csv::ReaderBuilder::new().has_headers(false).from_reader(MultiGzDecoder::new(file))
        });
        let mut days =
            Self { path: path.to_owned(), span, reader, record: Default::default(), next: None };
        if days.reader.is_some() && !(days.read_record()? && days.record == COLUMNS[..]) {
            return Err(damaged(path, "its header is not the API's"));
        }
        days.next = days.read()?;
        Ok(days)
    }

    /// The readings of `day`, sorted. Earlier days are passed over.
    pub(crate) fn take(&mut self, day: NaiveDate) -> Result<Vec<Reading>> {
        let mut readings = Vec::new();
        while let Some(reading) = self.next.take_if(|next| next.day <= day) {
            self.next = self.read()?;
            if self.next.as_ref().is_some_and(|next| *next < reading) {
                return Err(damaged(&self.path, "its rows are out of order"));
            }
            if reading.day == day {
                readings.push(reading);
            }
        }
        Ok(readings)
    }

    fn read(&mut self) -> Result<Option<Reading>> {
        if !self.read_record()? {
            return Ok(None);
        }
        let reading = Row::new(self.record.iter()).and_then(Reading::new);
        let reading = reading.filter(|reading| self.span.contains(reading.day));
        reading.map(Some).ok_or_else(|| damaged(&self.path, "a row does not belong in it"))
    }

    fn read_record(&mut self) -> Result<bool> {
        let Some(reader) = &mut self.reader else { return Ok(false) };
        reader.read_record(&mut self.record).map_err(|error| match error.kind() {
            csv::ErrorKind::Io(error) => read_fault(&self.path, error),
            _ => damaged(&self.path, error),
        })
    }
}

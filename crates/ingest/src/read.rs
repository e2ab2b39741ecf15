//! Reads one input file.

use std::io::{Read, Seek};

use alisio_model::tables::{FileReport, FileStatus, SiteClaim, Source};
use alisio_model::{Grade, Part};
use alisio_stage::Unit;

use crate::container::unpack;
use crate::formats::FORMATS;
use crate::harvest::Harvest;
use crate::problem::{BadRow, Problem};
use crate::text::{Cells, Header, Lines};

#[derive(Default)]
struct Reading {
    harvest: Harvest,
    format: Option<&'static str>,
    rows: usize,
    rejected: usize,
    first_rejected: Option<String>,
}

impl Reading {
    fn file(&mut self, file: impl Read + Seek, name: &dyn Fn() -> String) -> Result<(), Problem> {
        unpack(file, &mut |member, text| {
            let base = member.and_then(|path| path.rsplit('/').next());
            self.table(text, &|| base.map_or_else(name, str::to_owned))
        })?;
        match &self.first_rejected {
            Some(first) if self.rejected > self.rows => {
                Err(Problem::Fail(format!("most rows cannot be read; {first}")))
            }
            _ if self.format.is_none() => Err(Problem::Skip("not a known wind format".into())),
            _ if self.rows == 0 => Err(Problem::Skip("it holds no wind data".into())),
            _ => Ok(()),
        }
    }

    fn table(&mut self, text: &mut dyn Read, name: &dyn Fn() -> String) -> Result<(), Problem> {
        let mut lines = Lines::new(text);
        let Some(header) = lines.next()?.map(Header::parse) else { return Ok(()) };
        let found = FORMATS.iter().find_map(|(format, recognise)| {
            Some((*format, recognise(&header, name, &mut self.harvest)?))
        });
        let Some((format, mut reader)) = found else { return Ok(()) };
        self.format = Some(format);
        let mut cells = Cells::new(header.delimiter);
        let mut number = 1;
        while let Some(line) = lines.next()? {
            number += 1;
            let row = cells.split(line);
            let outcome = if row.len() == header.keys.len() {
                reader.row(row, &mut self.harvest)
            } else if line.trim_ascii().is_empty() {
                Ok(false)
            } else {
                Err(BadRow::Width)
            };
            match outcome {
                Ok(taken) => self.rows += usize::from(taken),
                Err(why) => {
                    self.rejected += 1;
                    self.first_rejected.get_or_insert_with(|| format!("line {number}: {why}"));
                }
            }
        }
        Ok(())
    }
}

/// Reads a file that must be a catalogue.
pub(crate) fn catalogue(file: impl Read + Seek) -> Result<Vec<SiteClaim>, Problem> {
    let mut reading = Reading::default();
    match reading.file(file, &String::new) {
        Ok(()) if !reading.harvest.catalogue.is_empty() => Ok(reading.harvest.catalogue),
        Ok(()) | Err(Problem::Skip(_)) => Err(Problem::Fail(
            "it lists no stations; it needs the columns Codigo and Nombre".into(),
        )),
        Err(problem) => Err(problem),
    }
}

/// Writes the file's report, and its data unless it failed.
pub(crate) fn step((): &(), unit: &mut Unit) -> alisio_stage::Result {
    let mut reading = Reading::default();
    let (status, message) = match reading.file(unit.open()?, &|| unit.file_name().to_owned()) {
        Ok(()) => (FileStatus::Read, reading.first_rejected),
        Err(Problem::Skip(why)) => (FileStatus::Skipped, Some(why)),
        Err(Problem::Fail(why)) => {
            unit.fail(&why);
            (FileStatus::Failed, Some(why))
        }
        Err(Problem::Run(error)) => return Err(error),
    };
    let format = reading.format.map(str::to_owned);
    let rows = if status == FileStatus::Read { reading.rows } else { 0 };
    if status == FileStatus::Read {
        write_data(reading.harvest, reading.format.unwrap_or_default(), unit)?;
    }
    unit.write(&[FileReport { status, format, rows, rejected_rows: reading.rejected, message }])
}

fn write_data(harvest: Harvest, format: &str, unit: &mut Unit) -> alisio_stage::Result {
    let mut parts: Vec<_> = harvest.parts.into_iter().map(Some).collect();
    for (station, (claim, own)) in harvest.stations {
        let own = own.into_iter().filter_map(|index| parts[index].take());
        let mut own: Vec<Part> = own.filter(|part| !part.series.is_empty()).collect();
        for part in own.iter_mut().filter(|part| !part.grade.is_empty()) {
            part.grade.resize(part.series.len(), Grade::default());
        }
        if !own.is_empty() {
            unit.write_for(&station, &own)?;
            unit.write_for(&station, &[Source { format: format.to_owned() }])?;
            unit.write_for(&station, &[claim])?;
        }
    }
    unit.write(&harvest.catalogue)
}

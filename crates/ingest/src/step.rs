//! The step that runs on each input file.

use alisio_model::Part;
use alisio_model::tables::{Assumption, FileReport, FileStatus, Source};
use alisio_stage::{Error, Result, Unit};

use crate::IngestSettings;
use crate::harvest::Harvest;
use crate::problem::Problem;
use crate::read::{self, Recipient};

impl Recipient for Unit<'_> {
    fn file_name(&self) -> String {
        Unit::file_name(self).to_owned()
    }

    fn take(&mut self, station: &str, parts: Vec<Part>) -> Result {
        self.write_for(station, &parts)
    }

    fn check_interrupt(&self) -> Result {
        Unit::check_interrupt(self)
    }
}

/// Writes the file's report, and its data unless it failed.
pub(crate) fn read(settings: &IngestSettings, unit: &mut Unit) -> Result {
    let (reading, outcome) = read::file(unit.open()?, settings, unit);
    let mut report = match outcome {
        Err(Problem::Run(error)) => return Err(error),
        // Only an error discards what has been written.
        Err(Problem::Fail(why)) if reading.handed_on => return Err(Error::data(why)),
        Err(Problem::Fail(why)) => {
            unit.fail(&why);
            FileReport::failed(why)
        }
        Err(Problem::Skip(why)) => {
            FileReport { status: FileStatus::Skipped, ..FileReport::failed(why) }
        }
        Ok(()) => {
            write_stations(&reading.harvest, unit)?;
            let message = Some(reading.remarks().join(" ")).filter(|text| !text.is_empty());
            let (status, rows) = (FileStatus::Read, reading.read);
            FileReport { status, rows, message, ..FileReport::failed("") }
        }
    };
    report.format = reading.format();
    (report.rejected_rows, report.skipped_rows) = (reading.rejected, reading.skipped);
    unit.write(&reading.rejected_rows)?;
    unit.write(&[report])
}

fn write_stations(harvest: &Harvest, unit: &mut Unit) -> Result {
    for (code, station) in harvest.stations.iter().filter(|(_, station)| station.has_data()) {
        let assumed = station.assumptions.iter().cloned().map(|message| Assumption { message });
        unit.write_for(code, &assumed.collect::<Vec<_>>())?;
        unit.write_for(code, &station.classes)?;
        unit.write_for(code, &[Source { format: station.format.to_owned() }])?;
        unit.write_for(code, std::slice::from_ref(&station.site))?;
    }
    unit.write(&harvest.catalogue)
}

//! Reads one input file, table by table and block by block.

use std::io::{Read, Seek};

use alisio_model::tables::RejectedRow;
use alisio_model::{Note, Part};

use crate::container::{Member, unpack};
use crate::harvest::{Harvest, move_to_start};
use crate::problem::{BadRow, Problem, Result};
use crate::scan::{Batch, Tally, scan};
use crate::search::{Found, Search};
use crate::settings::{FileSettings, IngestSettings, StampPosition};
use crate::table::Origin;
use crate::text::{Blocks, Delimiter};
use crate::{formats, limits};

/// How far ahead to look for a date that settles the order of day and month.
const LOOK_AHEAD: usize = 128 << 20;
/// Files are spread over the threads, so only a long one is itself parsed in parallel.
const SERIAL_BLOCKS: usize = 24;
const PARALLEL_BLOCKS: usize = 8;
/// The values held before they are handed on: about 70 MB.
const HELD: usize = 4 << 20;

/// Whoever a file is read for.
pub(crate) trait Recipient {
    fn file_name(&self) -> String;

    /// Takes some of a station's values. They are void if the file fails later.
    fn take(&mut self, station: &str, parts: Vec<Part>) -> alisio_stage::Result;

    fn check_interrupt(&self) -> alisio_stage::Result {
        Ok(())
    }
}

/// How one table in a file is written.
pub(crate) struct Seen {
    pub(crate) member: Member,
    pub(crate) format: &'static str,
    pub(crate) delimiter: Delimiter,
    /// Whether it has bytes that are not UTF-8.
    pub(crate) legacy: bool,
}

/// All that was learnt from a file, whether or not it could be read.
#[derive(Default)]
pub(crate) struct Reading {
    pub(crate) harvest: Harvest,
    pub(crate) tables: Vec<Seen>,
    pub(crate) read: usize,
    pub(crate) skipped: usize,
    pub(crate) rejected: usize,
    pub(crate) rejected_rows: Vec<RejectedRow>,
    /// Whether any values have gone to the recipient.
    pub(crate) handed_on: bool,
    /// The column names of a table that could not be worked out.
    pub(crate) puzzling: Vec<String>,
    notes: Vec<Note>,
    /// The members that were passed over, and why.
    passed_over: Vec<(Option<String>, String)>,
}

/// Reads a file. Its values go to the recipient; the rest stays in the reading.
pub(crate) fn file(
    file: impl Read + Seek,
    settings: &IngestSettings,
    recipient: &mut dyn Recipient,
) -> (Reading, Result) {
    let mut reading = Reading::default();
    let outcome = unpack(file, &mut |member, text| {
        match reading.table(member, text, settings, recipient) {
            Err(Problem::Skip(why)) => reading.passed_over.push((member.label(), why)),
            Err(Problem::Fail(why)) => return Err(Problem::Fail(labelled(&member.label(), &why))),
            other => return other,
        }
        Ok(())
    });
    let outcome = outcome.and_then(|()| match &reading.passed_over[..] {
        _ if reading.read > 0 => reading.hand_on(recipient),
        [] => Err(Problem::skip("it is empty")),
        _ => Err(Problem::Skip(reading.list_passed_over())),
    });
    (reading, outcome)
}

fn labelled(member: &Option<String>, text: &str) -> String {
    member.as_ref().map_or_else(|| text.to_owned(), |member| format!("{member}: {text}"))
}

impl Reading {
    /// The formats of its tables.
    pub(crate) fn format(&self) -> Option<String> {
        let mut formats: Vec<&str> = self.tables.iter().map(|table| table.format).collect();
        formats.sort_unstable();
        formats.dedup();
        (!formats.is_empty()).then(|| formats.join(", "))
    }

    /// What there is to know about a file that was read, a sentence at a time.
    pub(crate) fn remarks(&self) -> Vec<String> {
        let mut remarks: Vec<String> = self.notes.iter().map(Note::to_string).collect();
        if let Some(RejectedRow { member, line, reason, .. }) = self.rejected_rows.first() {
            let first = labelled(member, &format!("line {line}: {reason}"));
            remarks.push(format!("Rows rejected: {}. The first is {first}.", self.rejected));
        }
        if !self.passed_over.is_empty() {
            remarks.push(format!("Skipped {}.", self.list_passed_over()));
        }
        remarks
    }

    fn list_passed_over(&self) -> String {
        let listed = self.passed_over.iter().take(20).map(|(member, why)| labelled(member, why));
        let more = self.passed_over.len().checked_sub(21).map(|n| format!("and {} more", n + 1));
        listed.chain(more).collect::<Vec<_>>().join("; ")
    }

    fn table(
        &mut self,
        member: &Member,
        text: &mut dyn Read,
        settings: &IngestSettings,
        recipient: &mut dyn Recipient,
    ) -> Result {
        let mut blocks = Blocks::new(text);
        let origin = Origin { member, outer_name: &|| recipient.file_name() };
        let options = settings.options(|| {
            let sheet = member.sheet.iter().map(|sheet| sheet.name.clone());
            sheet.chain([recipient.file_name(), origin.file_name()]).collect()
        });
        let (found, head) = self.recognise(origin, &options, &mut blocks)?;
        let legacy = std::str::from_utf8(&head[..head.len().min(1 << 16)])
            .is_err_and(|error| error.error_len().is_some());
        let (format, delimiter) = (found.plan.format, found.shape.delimiter);
        self.tables.push(Seen { member: member.clone(), format, delimiter, legacy });

        // A long table hands values on as it goes, and those of earlier tables must come first.
        if !blocks.ended() && self.harvest.held() > 0 {
            self.hand_on(recipient)?;
        }

        let (start, lines) = found.start;
        let filler = lines - usize::from(found.header.is_some());
        let mut pass = Pass {
            found: &found,
            batch: Batch::default(),
            tally: Tally { lines, filler, ..Tally::default() },
            stamps_end: options.stamp.or(found.plan.stamp) == Some(StampPosition::End),
            handed_on: false,
            recipient,
        };
        let streamed = pass.stream(&head[start..], &mut blocks);
        self.handed_on |= pass.handed_on;
        let verdict = streamed.and_then(|()| verdict(&pass.tally));
        let Pass { batch, tally, stamps_end, .. } = pass;
        self.count(member, tally);
        verdict?;
        self.keep(batch.harvest, &found, stamps_end);
        if self.harvest.held() > HELD { self.hand_on(recipient) } else { Ok(()) }
    }

    /// Reads on while the table's dates leave something open.
    fn recognise(
        &mut self,
        origin: Origin,
        options: &FileSettings,
        blocks: &mut Blocks,
    ) -> Result<(Found, Vec<u8>)> {
        let mut head = blocks.next()?.unwrap_or_default();
        loop {
            let search = Search::new(origin, options, &head, blocks.ended());
            let found = search.find().inspect_err(|_| {
                self.puzzling = search.likely_header().map(|table| table.names).unwrap_or_default();
            })?;
            let unsettled = found.plan.layout.timing().is_some_and(|timing| timing.unsettled);
            if !unsettled || blocks.ended() || head.len() >= LOOK_AHEAD {
                return Ok((found, head));
            }
            let wanted = LOOK_AHEAD.min(4 * head.len());
            while head.len() < wanted
                && let Some(block) = blocks.next()?
            {
                head.extend(block);
            }
        }
    }

    fn count(&mut self, member: &Member, tally: Tally) {
        self.read += tally.read;
        self.skipped += tally.foreign + tally.filler;
        self.rejected += tally.rejected;
        let room = limits::REJECTED_ROWS - self.rejected_rows.len();
        self.rejected_rows.extend(tally.rejections.into_iter().take(room).map(|row| RejectedRow {
            member: member.label(),
            line: row.line,
            reason: row.why.to_string(),
            text: row.text,
        }));
    }

    fn keep(&mut self, mut harvest: Harvest, found: &Found, stamps_end: bool) {
        if stamps_end {
            harvest.parts.iter_mut().for_each(move_to_start);
        }
        let timing = found.plan.layout.timing().into_iter().flat_map(|timing| &timing.notes);
        let notes: Vec<&Note> = found.plan.notes.iter().chain(timing).collect();
        for station in harvest.stations.values_mut() {
            station.format = found.plan.format;
            let bearing = notes.iter().filter(|note| formats::bears_on_figures(&found.plan, note));
            station.assumptions = bearing.map(|&note| note.clone()).collect();
        }
        for note in notes {
            if !self.notes.contains(note) {
                self.notes.push(note.clone());
            }
        }
        self.harvest.absorb(harvest);
    }

    fn hand_on(&mut self, recipient: &mut dyn Recipient) -> Result {
        self.handed_on = true;
        Ok(self.harvest.drain().try_for_each(|(station, parts)| recipient.take(station, parts))?)
    }
}

/// One pass over the rows of a table.
struct Pass<'a> {
    found: &'a Found,
    batch: Batch,
    tally: Tally,
    stamps_end: bool,
    handed_on: bool,
    recipient: &'a mut dyn Recipient,
}

impl Pass<'_> {
    fn stream(&mut self, first: &[u8], blocks: &mut Blocks) -> Result {
        self.tally.absorb(scan(self.found, first, &mut self.batch));
        self.pause()?;
        for _ in 0..SERIAL_BLOCKS {
            let Some(block) = blocks.next()? else { return Ok(()) };
            self.tally.absorb(scan(self.found, &block, &mut self.batch));
            self.pause()?;
        }
        let mut read_some = || -> Result<Vec<Vec<u8>>> {
            std::iter::from_fn(|| blocks.next().transpose()).take(PARALLEL_BLOCKS).collect()
        };
        let mut current = read_some()?;
        while !current.is_empty() {
            let mut parsed: Vec<(Batch, Tally)> =
                current.iter().map(|_| Default::default()).collect();
            let found = self.found;
            // This thread reads on while the others parse, and then joins them.
            current = rayon::in_place_scope(|scope| {
                for (block, (batch, tally)) in current.iter().zip(&mut parsed) {
                    scope.spawn(move |_| *tally = scan(found, block, batch));
                }
                read_some()
            })?;
            for (batch, tally) in parsed {
                self.batch.harvest.absorb(batch.harvest);
                self.tally.absorb(tally);
            }
            self.pause()?;
        }
        Ok(())
    }

    /// Between blocks: stops if there is cause, and keeps memory in bounds.
    fn pause(&mut self) -> Result {
        self.recipient.check_interrupt()?;
        if let Some((line, why)) = self.tally.fatal {
            return Err(Problem::Fail(format!("line {line}: {why}")));
        }
        if self.batch.harvest.parts.len().max(self.batch.harvest.stations.len()) > limits::SERIES {
            return Err(Problem::Fail(format!(
                "it has more than the limit of {} series; check its station column, or split it",
                limits::SERIES
            )));
        }
        if self.batch.harvest.held() > HELD {
            self.handed_on = true;
            for (station, mut parts) in self.batch.harvest.drain() {
                if self.stamps_end {
                    parts.iter_mut().for_each(move_to_start);
                }
                self.recipient.take(station, parts)?;
            }
        }
        Ok(())
    }
}

/// Whether a table that has been read to its end can be trusted.
fn verdict(tally: &Tally) -> Result {
    let first = |wanted: Option<BadRow>| {
        let row = tally.rejections.iter().find(|row| wanted.is_none_or(|why| row.why == why));
        row.map_or_else(String::new, |row| {
            let text: String = row.text.chars().take(120).collect();
            format!("line {}: {} ({text:?}); ", row.line, row.why)
        })
    };
    if tally.ambiguous * 20 > tally.read {
        Err(Problem::Fail(format!(
            "{}nothing in the file settles it, so set `ingest.date_order` to day_first or month_first",
            first(Some(BadRow::AmbiguousDate))
        )))
    } else if tally.contrary >= 10 {
        Err(Problem::Fail(format!(
            "{}so are {} more; write all dates one way, or split the file",
            first(Some(BadRow::ContraryDate)),
            tally.contrary - 1
        )))
    } else if tally.rejected > tally.read + tally.foreign {
        Err(Problem::Fail(format!(
            "{}in all, {} of its {} rows cannot be read; mend them, or use the file as it was downloaded",
            first(None),
            tally.rejected,
            tally.rejected + tally.read + tally.foreign
        )))
    } else if tally.read > 0 {
        Ok(())
    } else if tally.foreign > 0 {
        Err(Problem::skip("its rows are not wind speeds or directions"))
    } else {
        Err(Problem::skip("it has a header but no rows"))
    }
}

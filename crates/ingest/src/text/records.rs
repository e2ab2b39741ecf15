//! Walks through the rows of a block.

use std::ops::Range;

use super::{Delimiter, OwnedRow, Row};

/// The most lines that a quoted cell is followed over. Beyond that, the quote was a stray one.
pub(super) const LINES_IN_A_ROW: usize = 8;

/// The first line without its end, of whichever kind, and the text after it.
#[inline]
pub(crate) fn first_line(text: &[u8]) -> (&[u8], &[u8]) {
    let Some(end) = memchr::memchr2(b'\n', b'\r', text) else { return (text, &[]) };
    let after = end + if text[end..].starts_with(b"\r\n") { 2 } else { 1 };
    (&text[..end], &text[after..])
}

pub(crate) fn lines(mut text: &[u8]) -> impl Iterator<Item = &[u8]> + Clone {
    std::iter::from_fn(move || {
        let line;
        (line, text) = (!text.is_empty()).then(|| first_line(text))?;
        Some(line)
    })
}

pub(crate) struct Records<'a> {
    rest: &'a [u8],
    delimiter: Delimiter,
    width: usize,
    previous: &'a [u8],
    bounds: Vec<Range<usize>>,
    lines: usize,
}

/// A row, and how it lay in the text.
pub(crate) struct Record<'a> {
    pub(crate) row: Row<'a>,
    /// Its first line within the block, from 1.
    pub(crate) number: usize,
    /// Whether all its quotes were closed.
    pub(crate) closed: bool,
    /// Whether a line end follows it.
    pub(crate) terminated: bool,
}

impl<'a> Records<'a> {
    pub(crate) fn new(text: &'a [u8], delimiter: Delimiter, width: usize) -> Self {
        Self { rest: text, delimiter, width, previous: &[], bounds: Vec::new(), lines: 0 }
    }

    pub(crate) fn rest(&self) -> &'a [u8] {
        self.rest
    }

    pub(crate) fn lines_passed(&self) -> usize {
        self.lines
    }

    /// Passes over lines that were read by other means.
    pub(crate) fn pass(&mut self, bytes: usize, lines: usize) {
        self.rest = &self.rest[bytes..];
        self.lines += lines;
    }

    #[inline]
    pub(crate) fn next(&mut self) -> Option<Record<'_>> {
        let text = Some(self.rest).filter(|text| !text.is_empty())?;
        let number = self.lines + 1;
        let (line, rest) = first_line(text);
        (self.rest, self.lines) = (rest, number);
        let closed = self.split(line) || self.join_lines(text);
        let row = Row { line: self.previous, bounds: &self.bounds };
        Some(Record { row, number, closed, terminated: row.line.len() < text.len() })
    }

    pub(crate) fn into_rows(mut self) -> impl Iterator<Item = OwnedRow<'a>> {
        std::iter::from_fn(move || {
            self.next()?;
            Some(OwnedRow { line: self.previous, bounds: self.bounds.clone() })
        })
    }

    /// Long exports repeat a dozen leading cells on every row, which are not split again.
    #[inline]
    fn split(&mut self, line: &'a [u8]) -> bool {
        let reusable = self.width > 4 && matches!(self.delimiter, Delimiter::Byte(_));
        let shared = if reusable { common_prefix(self.previous, line) } else { 0 };
        let kept = self.bounds.iter().rposition(|cell| cell.end < shared);
        self.bounds.truncate(kept.map_or(0, |last| last + 1));
        self.previous = line;
        self.delimiter.split(line, &mut self.bounds)
    }

    /// Takes in the next lines if that closes the quote and makes a row of the right width.
    #[cold]
    fn join_lines(&mut self, text: &'a [u8]) -> bool {
        let (alone, mut rest) = (self.previous, self.rest);
        for more in 1..LINES_IN_A_ROW {
            let (line, after) = first_line(rest);
            if self.split(&text[..text.len() - rest.len() + line.len()]) {
                if self.bounds.len() != self.width {
                    break;
                }
                self.pass(self.rest.len() - after.len(), more);
                return true;
            }
            rest = after;
        }
        self.split(alone)
    }
}

#[inline]
fn common_prefix(a: &[u8], b: &[u8]) -> usize {
    let words = a.as_chunks::<16>().0.iter().zip(b.as_chunks::<16>().0);
    let same = 16 * words.take_while(|(a, b)| a == b).count();
    same + a[same..].iter().zip(&b[same..]).take_while(|(a, b)| a == b).count()
}

use std::io::Read;

use crate::problem::Problem;

const BUFFER: usize = 1 << 18;

/// Lends out the lines of a stream one at a time.
pub(crate) struct Lines<'a> {
    source: &'a mut dyn Read,
    buffer: Vec<u8>,
    start: usize,
    end: usize,
}

impl<'a> Lines<'a> {
    pub(crate) fn new(source: &'a mut dyn Read) -> Self {
        Self { source, buffer: vec![0; BUFFER], start: 0, end: 0 }
    }

    #[inline]
    pub(crate) fn next(&mut self) -> Result<Option<&[u8]>, Problem> {
        loop {
            let from = self.start;
            if let Some(length) = memchr::memchr(b'\n', &self.buffer[from..self.end]) {
                self.start += length + 1;
                return Ok(Some(&self.buffer[from..from + length]));
            }
            self.buffer.copy_within(from..self.end, 0);
            (self.start, self.end) = (0, self.end - from);
            if self.end == BUFFER {
                return Err(Problem::Fail("a line is too long for a table of readings".into()));
            }
            let more = self.source.read(&mut self.buffer[self.end..])?;
            if more == 0 {
                self.start = self.end;
                return Ok((self.end > 0).then(|| &self.buffer[..self.end]));
            }
            self.end += more;
        }
    }
}

use std::ops::Range;

/// Splits lines into cells, reusing its memory.
pub(crate) struct Cells {
    delimiter: u8,
    bounds: Vec<Range<usize>>,
}

/// One line and its cells.
#[derive(Clone, Copy)]
pub(crate) struct Row<'a> {
    line: &'a [u8],
    bounds: &'a [Range<usize>],
}

impl Cells {
    pub(crate) fn new(delimiter: u8) -> Self {
        Self { delimiter, bounds: Vec::new() }
    }

    #[inline]
    pub(crate) fn split<'a>(&'a mut self, line: &'a [u8]) -> Row<'a> {
        self.bounds.clear();
        let (mut start, mut quoted) = (0, false);
        for (at, &byte) in line.iter().enumerate() {
            if byte == b'"' {
                quoted = !quoted;
            } else if byte == self.delimiter && !quoted {
                self.bounds.push(start..at);
                start = at + 1;
            }
        }
        self.bounds.push(start..line.len());
        Row { line, bounds: &self.bounds }
    }
}

impl<'a> Row<'a> {
    pub(crate) fn len(self) -> usize {
        self.bounds.len()
    }

    /// The cell without its quotes and surrounding space.
    #[inline]
    pub(crate) fn cell(self, column: usize) -> &'a [u8] {
        let Some(bounds) = self.bounds.get(column) else { return &[] };
        match self.line[bounds.clone()].trim_ascii() {
            [b'"', inner @ .., b'"'] => inner.trim_ascii(),
            bare => bare,
        }
    }

    /// The cell of a column that the file may lack; none if it is empty.
    pub(crate) fn text(self, column: Option<usize>) -> Option<String> {
        let cell = self.cell(column?);
        (!cell.is_empty()).then(|| String::from_utf8_lossy(cell).replace("\"\"", "\""))
    }
}

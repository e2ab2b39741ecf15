//! Small files that people type, such as those that settings name, as editors and Excel save them.

use encoding_rs::{Encoding, WINDOWS_1252};

/// The text of a file: as its byte-order mark says, else UTF-8 where it is valid and Windows-1252
/// elsewhere.
pub fn text(file: &[u8]) -> String {
    match Encoding::for_bom(file) {
        Some((encoding, _)) if encoding != encoding_rs::UTF_8 => {
            encoding.decode(file).0.into_owned()
        }
        mark => {
            let mut text = String::with_capacity(file.len());
            for chunk in file[mark.map_or(0, |(_, length)| length)..].utf8_chunks() {
                text += chunk.valid();
                text += &WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0;
            }
            text
        }
    }
}

/// One row of a delimited file.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Row {
    /// The line on which it starts, from 1.
    pub line: u64,
    /// Its cells, trimmed, without the empty ones at the end.
    pub cells: Vec<String>,
}

impl Row {
    /// The cell in this column, unless there is no such column or the cell is empty.
    pub fn cell(&self, column: Option<usize>) -> Option<&str> {
        self.cells.get(column?).map(String::as_str).filter(|cell| !cell.is_empty())
    }
}

/// The header of a delimited file, in lower case, and the rows under it that are not blank.
///
/// The header is the first row that `is_header` accepts under some delimiter, so titles may come
/// before it. None if there is no such row.
pub fn table(file: &[u8], is_header: impl Fn(&[String]) -> bool) -> Option<(Row, Vec<Row>)> {
    let text = text(file).replace("\r\n", "\n").replace('\r', "\n");
    let split = |delimiter| {
        let mut rows = rows(&text, delimiter).into_iter();
        let header = rows.find_map(|Row { line, cells }| {
            let cells: Vec<String> = cells.iter().map(|cell| cell.to_lowercase()).collect();
            is_header(&cells).then_some(Row { line, cells })
        })?;
        Some((header, rows.collect()))
    };
    [b',', b';', b'\t', b'|'].into_iter().filter_map(split).min_by_key(|(header, _)| header.line)
}

fn rows(text: &str, delimiter: u8) -> Vec<Row> {
    let mut builder = csv::ReaderBuilder::new();
    let reader = builder.delimiter(delimiter).has_headers(false).flexible(true);
    let row = |record: csv::StringRecord| {
        // The reader's position is where it began to look, before any blank lines.
        let at = record.position()?;
        let blank = text.bytes().skip(at.byte() as usize).take_while(|byte| *byte == b'\n').count();
        let mut cells: Vec<String> = record.iter().map(|cell| cell.trim().to_owned()).collect();
        cells.truncate(cells.iter().rposition(|cell| !cell.is_empty())? + 1);
        Some(Row { line: at.line() + blank as u64, cells })
    };
    // Valid text in memory, with rows of any length, leaves the reader nothing to fail on.
    reader.from_reader(text.as_bytes()).into_records().flatten().filter_map(row).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_stray_byte_spoils_no_other_letter() {
        assert_eq!(text(b"\xef\xbb\xbfPe\xc3\xb1ol \x96 Ch\xeda"), "Peñol – Chía");
    }

    #[test]
    fn every_saving_gives_the_same_rows_with_their_own_lines() {
        let unicode = "\u{feff}Code\tName\r\n1\tChía, sur\r\n".encode_utf16();
        let unicode: Vec<u8> = unicode.flat_map(u16::to_le_bytes).collect();
        for (file, line) in [
            ("code,name\n1,\"Chía, sur\"".as_bytes(), 2),
            (b"sep=;\r\nSites, 2024;;\r\nCODE;Name;\r\n;;\r\n\r\n 1 ;Ch\xeda, sur;\r\n  \r\n", 6),
            ("code|name\r1|Chía, sur\r".as_bytes(), 2),
            (&unicode, 2),
        ] {
            let (_, rows) = table(file, |cells| cells == ["code", "name"]).unwrap();
            assert_eq!(rows, [Row { line, cells: vec!["1".into(), "Chía, sur".into()] }]);
        }
        assert_eq!(table(b"1,2\n", |cells| cells == ["code", "name"]), None);
    }
}

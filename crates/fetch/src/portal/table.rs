//! A CSV reply, refused unless it is whole.

use crate::row::Row;

#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub(crate) struct Table {
    pub(crate) header: Vec<String>,
    pub(crate) rows: Vec<Row>,
}

impl Table {
    /// The error completes "the reply …".
    pub(crate) fn parse(body: &[u8]) -> Result<Self, String> {
        let body = body.strip_prefix("\u{feff}".as_bytes()).unwrap_or(body);
        match body.trim_ascii_start().first() {
            None => return Err("was empty".into()),
            Some(b'<') => return Err("was a web page, not CSV".into()),
            Some(b'{' | b'[') => return Err("was JSON, not CSV".into()),
            Some(_) => {}
        }
        // A cut within the last cell leaves the right number of cells.
        let quotes = body.iter().filter(|byte| **byte == b'"').count();
        if quotes % 2 == 1 || !matches!(body.last(), Some(b'\n' | b'"')) {
            return Err("was cut short".into());
        }
        let malformed = |error: csv::Error| format!("was malformed ({error})");
        let mut reader = csv::Reader::from_reader(body);
        let header = reader.headers().map_err(malformed)?.iter().map(str::to_owned).collect();
        let (mut record, mut rows) = (csv::StringRecord::new(), Vec::new());
        while reader.read_record(&mut record).map_err(malformed)? {
            rows.push(Row::new(record.iter()).ok_or("was not text")?);
        }
        Ok(Self { header, rows })
    }

    pub(crate) fn column(&self, name: &str) -> Option<usize> {
        self.header.iter().position(|column| column.eq_ignore_ascii_case(name))
    }

    /// The rows with these columns in this order; a missing column is empty.
    pub(super) fn select(self, names: &[&str]) -> Vec<Row> {
        if self.header == names {
            return self.rows;
        }
        let columns: Vec<Option<usize>> = names.iter().map(|name| self.column(name)).collect();
        let rearranged = |row: Row| {
            let cells: Vec<&str> = row.cells().collect();
            Row::new(columns.iter().map(|column| column.map_or("", |column| cells[column])))
        };
        self.rows.into_iter().filter_map(rearranged).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_reply_cut_anywhere_gives_whole_rows_or_an_error() {
        let body = "\"a\",\"b\"\n\"1\",\"BOGOTÁ, D.C\"\n,\"two\nlines\"\n\"3\",\n4,m/s\n";
        let whole = Table::parse(body.as_bytes()).unwrap().rows;
        assert_eq!(whole.len(), 4);
        for end in 0..body.len() {
            if let Ok(table) = Table::parse(&body.as_bytes()[..end]) {
                assert!(whole.starts_with(&table.rows), "cut at {end}");
            }
        }
    }

    #[test]
    fn columns_are_found_by_name() {
        let rows = Table::parse(b"new,b,a\n0,2,1\n").unwrap().select(&["a", "b", "c"]);
        assert_eq!(rows[0].cells().collect::<Vec<_>>(), ["1", "2", ""]);
    }
}

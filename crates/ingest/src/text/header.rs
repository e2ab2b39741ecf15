use super::Cells;

/// The names of a table's columns.
pub(crate) struct Header {
    pub(crate) delimiter: u8,
    /// Each name, [folded](fold).
    pub(crate) keys: Vec<String>,
}

impl Header {
    pub(crate) fn parse(line: &[u8]) -> Self {
        let line = line.strip_prefix("\u{feff}".as_bytes()).unwrap_or(line);
        let width = |delimiter: &u8| Cells::new(*delimiter).split(line).len();
        let delimiter = b"|\t;,".iter().copied().max_by_key(width).unwrap_or(b',');
        let mut cells = Cells::new(delimiter);
        let row = cells.split(line);
        let key = |column| fold(&row.text(Some(column)).unwrap_or_default());
        Self { delimiter, keys: (0..row.len()).map(key).collect() }
    }

    /// The column with this folded name.
    pub(crate) fn find(&self, key: &str) -> Option<usize> {
        self.keys.iter().position(|own| own == key)
    }
}

/// A name in lower case without accents, spaces or punctuation.
pub(crate) fn fold(name: &str) -> String {
    let plain = |letter| match letter {
        'á' => 'a',
        'é' => 'e',
        'í' => 'i',
        'ó' => 'o',
        'ú' | 'ü' => 'u',
        'ñ' => 'n',
        other => other,
    };
    name.to_lowercase().chars().map(plain).filter(char::is_ascii_alphanumeric).collect()
}

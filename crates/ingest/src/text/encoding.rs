//! From bytes to text. Only UTF-16 is decoded as a stream: digits and delimiters are the same in
//! UTF-8 and Windows-1252, so those are told apart in the few cells that are read as text.

use std::io::Read;

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};
use encoding_rs_io::DecodeReaderBytesBuilder;

pub(crate) const BOM: &[u8] = "\u{feff}".as_bytes();

/// Each accented letter of Spanish, its plain letter and its combining mark.
const ACCENTS: [(char, char, char); 14] = [
    ('á', 'a', '\u{301}'),
    ('é', 'e', '\u{301}'),
    ('í', 'i', '\u{301}'),
    ('ó', 'o', '\u{301}'),
    ('ú', 'u', '\u{301}'),
    ('ü', 'u', '\u{308}'),
    ('ñ', 'n', '\u{303}'),
    ('Á', 'A', '\u{301}'),
    ('É', 'E', '\u{301}'),
    ('Í', 'I', '\u{301}'),
    ('Ó', 'O', '\u{301}'),
    ('Ú', 'U', '\u{301}'),
    ('Ü', 'U', '\u{308}'),
    ('Ñ', 'N', '\u{303}'),
];

/// UTF-16, by its byte-order mark or by the zero beside each ASCII letter.
pub(crate) fn wide_encoding(start: &[u8]) -> Option<&'static Encoding> {
    let mostly = |letter: usize| {
        let pairs = start.chunks_exact(2);
        let ascii = pairs.filter(|pair| pair[letter] != 0 && pair[1 - letter] == 0).count();
        start.len() >= 16 && ascii * 20 >= start.len() * 9
    };
    match start {
        [0xff, 0xfe, ..] => Some(UTF_16LE),
        [0xfe, 0xff, ..] => Some(UTF_16BE),
        _ if mostly(0) => Some(UTF_16LE),
        _ => mostly(1).then_some(UTF_16BE),
    }
}

pub(crate) fn decoded(encoding: &'static Encoding, file: impl Read) -> impl Read {
    DecodeReaderBytesBuilder::new().encoding(Some(encoding)).strip_bom(true).build(file)
}

/// Whether a file that starts so is not text. A stray control byte does not make it binary.
pub(crate) fn is_binary(start: &[u8]) -> bool {
    let start = &start[..start.len().min(1024)];
    let controls = start.iter().filter(|&&byte| byte < 9 || (14..26).contains(&byte)).count();
    start.starts_with(b"%PDF") || controls * 25 > start.len()
}

/// UTF-8 where it is valid and Windows-1252 elsewhere, with accents composed as Windows has
/// them, plain spaces, and nothing invisible.
pub(crate) fn decode(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        let legacy = WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0;
        for letter in chunk.valid().chars().chain(legacy.chars()) {
            match letter {
                '!'..='~' => text.push(letter),
                _ if letter.is_whitespace() => text.push(' '),
                _ if letter.is_control() || matches!(letter, '\u{feff}' | '\u{200b}') => {}
                _ => match ACCENTS.iter().find(|a| a.2 == letter && text.ends_with(a.1)) {
                    Some(&(accented, ..)) => {
                        text.pop();
                        text.push(accented);
                    }
                    None => text.push(letter),
                },
            }
        }
    }
    text.trim().to_owned()
}

/// The text without accents, also where UTF-8 was once taken for Windows-1252 (`DirecciÃ³n`).
pub(crate) fn unaccented(text: &str) -> String {
    let mended = text.contains('Ã').then(|| decode(&WINDOWS_1252.encode(text).0));
    let plain = |letter| ACCENTS.iter().find(|a| a.0 == letter).map_or(letter, |a| a.1);
    mended.as_deref().unwrap_or(text).chars().map(plain).collect()
}

/// A name in lower case without accents, spaces or punctuation.
pub(crate) fn fold(name: &str) -> String {
    let mut key = unaccented(name);
    key.retain(|letter| letter.is_ascii_alphanumeric());
    key.make_ascii_lowercase();
    key
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_spelling_of_an_accent_gives_the_same_text() {
        for bytes in ["Nariño ".as_bytes(), b"Nari\xf1o", "\u{feff}Narin\u{303}o\u{a0}".as_bytes()]
        {
            assert_eq!(decode(bytes), "Nariño");
        }
        assert_eq!(fold("DirecciÃ³n del Viento"), fold("DIRECCIÓN_DEL_VIENTO"));
    }
}

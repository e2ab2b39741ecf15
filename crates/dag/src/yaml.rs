use serde::de::DeserializeOwned;

use crate::{Error, Result};

const LARGEST: usize = 1 << 20;

/// Parses YAML as editors save it. `origin` names it in errors.
pub(crate) fn parse<T: DeserializeOwned>(bytes: &[u8], origin: &str) -> Result<T> {
    let wrong = |problem: &dyn std::fmt::Display| Error::Usage(format!("{origin}: {problem}"));
    if bytes.len() > LARGEST {
        return Err(wrong(&"it is over 1 MiB, the limit for YAML. Is it the right file?"));
    }
    let text = alisio_stage::typed::text(bytes);
    // Read once without a type, because only that refuses a repeated key.
    serde_yaml::from_str::<serde_yaml::Value>(&text).map_err(|error| wrong(&error))?;
    serde_yaml::from_str(&text).map_err(|error| wrong(&error))
}

#[cfg(test)]
mod tests {
    use serde_json::{Value, json};

    use super::*;

    #[test]
    fn every_encoding_that_notepad_saves_reads_alike() {
        let utf16: Vec<u8> = "\u{feff}a: ñ\r\n".encode_utf16().flat_map(u16::to_le_bytes).collect();
        for bytes in ["a: ñ".as_bytes(), "\u{feff}a: ñ".as_bytes(), b"a: \xf1", &utf16] {
            assert_eq!(parse::<Value>(bytes, "x").unwrap(), json!({"a": "ñ"}));
        }
    }

    #[test]
    fn repeated_keys_alias_bombs_and_huge_files_are_refused() {
        let mut bomb = "a0: &a0 [1, 1, 1, 1, 1, 1, 1, 1]\n".to_owned();
        for n in 1..12 {
            bomb += &format!("a{n}: &a{n} [{}]\n", vec![format!("*a{}", n - 1); 8].join(", "));
        }
        for (text, cause) in
            [("a: 1\na: 2", "duplicate"), (&bomb, "limit"), (&" ".repeat(2 << 20), "1 MiB")]
        {
            let error = parse::<Value>(text.as_bytes(), "x.yaml").unwrap_err().to_string();
            assert!(error.starts_with("x.yaml: ") && error.contains(cause), "{error}");
        }
    }
}

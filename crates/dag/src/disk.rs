//! Small file operations that a kill at any moment cannot leave half done.

use std::fs::Metadata;
use std::io::{self, ErrorKind, Write};
use std::path::Path;
use std::time::UNIX_EPOCH;

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use crate::digest::Digest;

/// A file's size and modification time: enough to see that nobody has rewritten a file of ours.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Fingerprint(pub(crate) u64, pub(crate) i64);

impl Fingerprint {
    pub(crate) fn of(metadata: &Metadata) -> Self {
        let modified = metadata.modified().ok().and_then(|at| at.duration_since(UNIX_EPOCH).ok());
        Self(metadata.len(), modified.map_or(0, |since| since.as_nanos() as i64))
    }
}

/// Whether the file at `path` has this content. A matching fingerprint spares reading it.
pub(crate) fn holds(path: &Path, digest: Digest, known: Option<Fingerprint>) -> bool {
    let Ok(metadata) = std::fs::metadata(path) else { return false };
    known == Some(Fingerprint::of(&metadata))
        || metadata.is_file() && Digest::of_file(path).ok() == Some(digest)
}

/// Replaces a file in one step.
pub(crate) fn replace(path: &Path, content: &[u8], durable: bool) -> io::Result<()> {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    let aside = path.with_file_name(format!(".{}.alisio-part", name.trim_start_matches('.')));
    let write = || {
        let mut file = fs_err::File::create(&aside)?;
        file.write_all(content)?;
        if durable {
            file.sync_data()?;
        }
        fs_err::rename(&aside, path)
    };
    write().inspect_err(|_| drop(std::fs::remove_file(&aside)))
}

/// The content behind a line with its digest, so that damage shows.
pub(crate) fn seal(content: &[u8]) -> Vec<u8> {
    [format!("{}\n", Digest::of(content)).as_bytes(), content].concat()
}

/// Reads what [`seal`] made; none if it is missing or damaged.
pub(crate) fn read_sealed(path: &Path) -> Option<Vec<u8>> {
    let mut line = std::fs::read(path).ok().filter(|bytes| bytes.len() >= 65)?;
    let content = line.split_off(65);
    let digest = Digest::parse(std::str::from_utf8(&line).ok()?.trim_end())?;
    (digest == Digest::of(&content)).then_some(content)
}

pub(crate) fn seal_json(value: &impl Serialize) -> io::Result<Vec<u8>> {
    Ok(seal(&serde_json::to_vec(value)?))
}

pub(crate) fn read_sealed_json<T: DeserializeOwned>(path: &Path) -> Option<T> {
    serde_json::from_slice(&read_sealed(path)?).ok()
}

/// Removes a file or a folder, if it is there.
pub(crate) fn remove(path: &Path) -> io::Result<()> {
    match fs_err::symlink_metadata(path) {
        Ok(metadata) if metadata.is_dir() => fs_err::remove_dir_all(path),
        Ok(_) => fs_err::remove_file(path),
        Err(error) if error.kind() == ErrorKind::NotFound => Ok(()),
        Err(error) => Err(error),
    }
}

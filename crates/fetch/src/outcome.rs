use std::fmt;
use std::path::PathBuf;

/// What a fetch did. It displays as one line.
#[derive(Debug, Clone, Default)]
pub struct Fetched {
    pub(crate) folder: PathBuf,
    pub(crate) changes: Changes,
    pub(crate) files: u64,
    pub(crate) requests: u64,
}

/// Counts of readings.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Changes {
    pub(crate) added: u64,
    pub(crate) corrected: u64,
    pub(crate) removed: u64,
    /// Gone from the portal, but not from the archive.
    pub(crate) kept: u64,
}

impl fmt::Display for Fetched {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Changes { added, corrected, removed, .. } = self.changes;
        let folder = self.folder.display();
        if self.files == 0 {
            write!(f, "Nothing new for {folder}")?;
        } else {
            write!(f, "Wrote {} in {folder}: ", counted(self.files, "file"))?;
            write!(f, "{} added, {corrected} corrected, {removed} removed", counted(added, "row"))?;
        }
        write!(f, " ({})", counted(self.requests, "request"))
    }
}

pub(crate) fn counted(count: u64, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

//! What can go wrong with a file or a row.

use std::io;

/// Why a file gives no data.
#[derive(Debug, thiserror::Error)]
pub(crate) enum Problem {
    /// It is not a wind file, which is no fault.
    #[error("{0}")]
    Skip(String),
    /// It should hold wind data, but cannot be read.
    #[error("{0}")]
    Fail(String),
    /// The machine failed or the run was interrupted.
    #[error(transparent)]
    Run(#[from] alisio_stage::Error),
}

impl From<io::Error> for Problem {
    fn from(error: io::Error) -> Self {
        if error.raw_os_error().is_some() {
            return Self::Run(alisio_stage::Error::environment(error));
        }
        Self::Fail(format!("the file is damaged or cut short ({error}); get it again"))
    }
}

/// Why a row cannot be read.
#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
pub(crate) enum BadRow {
    #[error("it has more or fewer cells than the header")]
    Width,
    #[error("its date cannot be read")]
    Date,
    #[error("its value is not a number")]
    Number,
    #[error("it names no station")]
    Station,
}

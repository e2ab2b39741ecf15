use bytes::Bytes;

use crate::Result;

/// Names a kind of file that stages hand to each other.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Kind {
    pub(crate) name: &'static str,
    pub(crate) accumulates: bool,
}

impl Kind {
    /// A kind that a later node replaces when it writes it again.
    pub const fn new(name: &'static str) -> Self {
        Self { name, accumulates: false }
    }

    /// A kind that many nodes add to, such as warnings.
    pub const fn accumulating(name: &'static str) -> Self {
        Self { name, accumulates: true }
    }

    /// The name used in file names and messages.
    pub const fn name(self) -> &'static str {
        self.name
    }

    /// Whether a reader gets the files of every node upstream, not only the nearest.
    pub const fn accumulates(self) -> bool {
        self.accumulates
    }
}

/// A record that stages exchange. One file holds a list of them.
pub trait Artifact: Sized {
    /// What files of these records are called.
    const KIND: Kind;

    /// Writes the records as one file. Equal records must give equal bytes.
    fn encode(records: &[Self]) -> Result<Vec<u8>>;

    /// Reads back what [`Artifact::encode`] wrote.
    fn decode(file: Bytes) -> Result<Vec<Self>>;
}

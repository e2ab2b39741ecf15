use std::fmt::Display;

/// The result of a step.
pub type Result<T = (), E = Error> = std::result::Result<T, E>;

/// Why a unit of work failed. The runner adds the name of the file or station.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The inputs cannot give a result. The same inputs would fail again, so this is cached.
    #[error("{0}")]
    Data(String),
    /// The machine or the network failed. The next run tries again.
    #[error("{0}")]
    Environment(String),
}

impl Error {
    /// A failure caused by the inputs.
    pub fn data(message: impl Display) -> Self {
        Self::Data(message.to_string())
    }

    /// A failure that may pass.
    pub fn environment(message: impl Display) -> Self {
        Self::Environment(message.to_string())
    }
}

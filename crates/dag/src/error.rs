/// The result of anything the runner does.
pub type Result<T = (), E = Error> = std::result::Result<T, E>;

/// Why a run could not be made or published. Earlier results are untouched in every case.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The call, the pipeline or the configuration is wrong.
    #[error("{0}")]
    Usage(String),
    /// The inputs do not allow a result.
    #[error("{0}")]
    Failed(String),
    /// The disk failed.
    #[error("{0}. Check the disk's free space and permissions, and run again")]
    Io(#[from] std::io::Error),
    /// Another process is using the folder.
    #[error("{0}")]
    Locked(String),
    /// The user interrupted the run.
    #[error("interrupted. Finished work is cached, and earlier results are untouched")]
    Interrupted,
}

use alisio_dag::Error;

/// The exit status, on which users' scripts depend.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Exit {
    Done = 0,
    Failed = 1,
    Usage = 2,
    Partial = 3,
    Locked = 4,
    Interrupted = 130,
}

impl From<&Error> for Exit {
    fn from(error: &Error) -> Self {
        match error {
            Error::Usage(_) => Self::Usage,
            Error::Locked(_) => Self::Locked,
            Error::Interrupted => Self::Interrupted,
            _ => Self::Failed,
        }
    }
}

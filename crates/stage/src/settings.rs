use std::path::{Path, PathBuf};

use schemars::JsonSchema;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize, Serializer};

/// A stage's settings. Derive with `#[serde(default, deny_unknown_fields)]`; the doc comments of
/// the fields become the configuration reference.
pub trait Settings: Serialize + DeserializeOwned + Default + JsonSchema {
    /// Refuses values of the right type that make no sense.
    fn validate(&self) -> Result<(), InvalidSetting> {
        Ok(())
    }
}

/// A setting with a value that cannot be used.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("{key}: {problem}")]
#[non_exhaustive]
pub struct InvalidSetting {
    /// The dotted path within the node's settings.
    pub key: String,
    /// What is wrong, and what would be right.
    pub problem: String,
}

impl InvalidSetting {
    /// `problem` continues the key: `"must be between 1 and 24"`.
    pub fn new(key: impl Into<String>, problem: impl Into<String>) -> Self {
        Self { key: key.into(), problem: problem.into() }
    }

    /// Fails unless `holds`.
    pub fn check(holds: bool, key: &str, problem: &str) -> Result<(), Self> {
        if holds { Ok(()) } else { Err(Self::new(key, problem)) }
    }
}

/// A setting that names a file. Declare it with [`crate::Step::reads_file`].
///
/// It serialises as its file name alone: the cache follows the file's content, not its place, and
/// a report does not give away the folders of the machine that made it.
#[derive(Debug, Clone, PartialEq, Eq, Deserialize, JsonSchema)]
#[serde(transparent)]
pub struct SettingFile(PathBuf);

impl SettingFile {
    /// A relative path starts at the working folder.
    pub fn new(path: impl Into<PathBuf>) -> Self {
        Self(path.into())
    }

    /// The path as the user gave it, for messages.
    pub fn path(&self) -> &Path {
        &self.0
    }
}

impl Serialize for SettingFile {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(&self.0.file_name().unwrap_or_default().to_string_lossy())
    }
}

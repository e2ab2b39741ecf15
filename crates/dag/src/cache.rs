//! The store of finished units: a folder for each key, written aside and renamed into place.

use std::collections::HashSet;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use alisio_stage::host::Destination;
use bytes::Bytes;
use serde::{Deserialize, Serialize};
use tempfile::TempDir;

use crate::digest::Digest;
use crate::disk::{self, Fingerprint};

const FOLDER: &str = ".cache";
/// Raised when the layout changes; older buckets are then pruned.
const BUCKET: &str = "v1";
const MANIFEST: &str = "entry";

/// One file of an entry.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub(crate) struct Output {
    pub(crate) file: String,
    pub(crate) target: Target,
    pub(crate) digest: Digest,
    pub(crate) fingerprint: Fingerprint,
}

#[derive(Debug, Clone, Serialize, Deserialize)]
pub(crate) enum Target {
    Artifact { kind: String, station: Option<String> },
    Published(String),
}

/// What one unit of work made.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub(crate) struct Entry {
    pub(crate) key: Digest,
    pub(crate) outputs: Vec<Output>,
    pub(crate) failure: Option<String>,
}

/// What pruning the cache removed.
#[derive(Debug, Clone, Copy, Default)]
#[non_exhaustive]
pub struct Pruned {
    /// Entries removed.
    pub entries: usize,
    /// Their size.
    pub bytes: u64,
}

pub(crate) struct Cache {
    root: PathBuf,
    /// Set once damage has slipped past a fingerprint: from then on every file is read in full.
    wary: AtomicBool,
}

impl Cache {
    pub(crate) fn new(out: &Path) -> Self {
        Self { root: out.join(FOLDER).join(BUCKET), wary: AtomicBool::new(false) }
    }

    pub(crate) fn create(&self) -> io::Result<()> {
        ["entries", "drafts"]
            .iter()
            .try_for_each(|name| fs_err::create_dir_all(self.root.join(name)))
    }

    /// A file of the runner's own in the cache.
    pub(crate) fn file(&self, name: &str) -> PathBuf {
        self.root.join(name)
    }

    fn folder(&self, key: Digest) -> PathBuf {
        self.root.join(format!("entries/{key}"))
    }

    /// The entry, if it is there and whole.
    pub(crate) fn get(&self, key: Digest) -> Option<Entry> {
        let folder = self.folder(key);
        let entry: Entry = disk::read_sealed_json(&folder.join(MANIFEST))?;
        let trusting = !self.wary.load(Ordering::Relaxed);
        let whole = |output: &Output| {
            disk::holds(
                &folder.join(&output.file),
                output.digest,
                trusting.then_some(output.fingerprint),
            )
        };
        (entry.key == key && entry.outputs.iter().all(whole)).then_some(entry)
    }

    /// The content of one file, checked against its digest; none if it is damaged.
    pub(crate) fn load(&self, key: Digest, output: &Output) -> Option<Bytes> {
        let content = std::fs::read(self.folder(key).join(&output.file)).ok();
        let content = content.filter(|content| Digest::of(content) == output.digest);
        if content.is_none() {
            tracing::warn!(
                "the cached file {key}/{} is damaged, and will be made again",
                output.file
            );
            self.wary.store(true, Ordering::Relaxed);
        }
        content.map(Bytes::from)
    }

    pub(crate) fn draft(&self) -> io::Result<Draft> {
        let drafts = self.root.join("drafts");
        let folder = tempfile::Builder::new().prefix("").rand_bytes(12).tempdir_in(drafts)?;
        Ok(Draft { folder, outputs: Vec::new() })
    }

    pub(crate) fn commit(
        &self,
        draft: Draft,
        key: Digest,
        failure: Option<String>,
    ) -> io::Result<Entry> {
        let entry = Entry { key, outputs: draft.outputs, failure };
        fs_err::write(draft.folder.path().join(MANIFEST), disk::seal_json(&entry)?)?;
        let place = self.folder(key);
        if std::fs::rename(draft.folder.path(), &place).is_err() {
            // The key is taken: by the same result, or by a damaged entry that must make way.
            if let Some(same) = self.get(key) {
                return Ok(same);
            }
            let _ = disk::remove(&place);
            if let Err(error) = fs_err::rename(draft.folder.path(), &place) {
                return self.get(key).ok_or(error);
            }
        }
        let _ = draft.folder.keep();
        Ok(entry)
    }

    /// Removes every entry but `live`, abandoned drafts and the buckets of older releases.
    pub(crate) fn prune(&self, live: &HashSet<Digest>) -> io::Result<Pruned> {
        let list = |folder: &Path| std::fs::read_dir(folder).into_iter().flatten().flatten();
        let name = |item: &std::fs::DirEntry| item.file_name().to_string_lossy().into_owned();
        let dead = list(&self.root.join("entries"))
            .filter(|item| Digest::parse(&name(item)).is_some_and(|key| !live.contains(&key)));
        // A recent draft may belong to another process that shares the cache.
        let abandoned = list(&self.root.join("drafts")).filter(|item| {
            let age = item
                .metadata()
                .and_then(|metadata| metadata.modified())
                .ok()
                .and_then(|at| at.elapsed().ok());
            age.is_some_and(|age| age > Duration::from_secs(3600))
        });
        let outdated = list(self.root.parent().unwrap_or(&self.root)).filter(|item| {
            name(item) != BUCKET
                && name(item).strip_prefix('v').is_some_and(|number| number.parse::<u32>().is_ok())
        });
        let mut pruned = Pruned::default();
        for item in dead.chain(abandoned).chain(outdated) {
            let files = walkdir::WalkDir::new(item.path()).into_iter().flatten();
            pruned.bytes += files
                .filter_map(|file| file.metadata().ok())
                .filter(|m| m.is_file())
                .map(|m| m.len())
                .sum::<u64>();
            pruned.entries += 1;
            disk::remove(&item.path())?;
        }
        Ok(pruned)
    }
}

/// An entry being written. Dropping it removes its files.
pub(crate) struct Draft {
    folder: TempDir,
    outputs: Vec<Output>,
}

impl Draft {
    pub(crate) fn add(&mut self, destination: Destination, content: &[u8]) -> io::Result<()> {
        let number = self.outputs.len();
        let (file, target) = match destination {
            Destination::Artifact { kind, station } => (
                format!("{number}.{}.parquet", kind.name()),
                Target::Artifact { kind: kind.name().into(), station },
            ),
            Destination::Published(path) => (
                format!("{number}.{}", path.rsplit('/').next().unwrap_or_default()),
                Target::Published(path),
            ),
        };
        let mut handle = fs_err::File::create(self.folder.path().join(&file))?;
        handle.write_all(content)?;
        let fingerprint = Fingerprint::of(&handle.metadata()?);
        self.outputs.push(Output { file, target, digest: Digest::of(content), fingerprint });
        Ok(())
    }
}

//! Digests the program's own code, so that a new build never trusts an old cache.

use std::error::Error;
use std::hash::{DefaultHasher, Hash, Hasher};

use walkdir::WalkDir;

fn main() -> Result<(), Box<dyn Error>> {
    let mut digest = DefaultHasher::new();
    std::env::var("TARGET")?.hash(&mut digest);
    for root in ["../../Cargo.lock", "../../crates", "../../data/published"] {
        println!("cargo::rerun-if-changed={root}");
        for entry in WalkDir::new(root).sort_by_file_name() {
            let entry = entry?;
            if entry.file_type().is_file() {
                (entry.path(), std::fs::read(entry.path())?).hash(&mut digest);
            }
        }
    }
    println!("cargo::rustc-env=ALISIO_CODE={:016x}", digest.finish());
    Ok(())
}

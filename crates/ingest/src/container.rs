//! Opens gzip and zip files down to the plain files inside.

use std::io::{Cursor, Read, Seek};

use flate2::read::MultiGzDecoder;
use zip::ZipArchive;

use crate::problem::Problem;

const GZIP: &[u8] = b"\x1f\x8b";
const ZIP: &[u8] = b"PK\x03\x04";

/// Takes one plain file, with its name if it lies in a zip.
pub(crate) type Visit<'a> = dyn FnMut(Option<&str>, &mut dyn Read) -> Result<(), Problem> + 'a;

/// Calls `visit` on each plain file in `file`.
pub(crate) fn unpack(mut file: impl Read + Seek, visit: &mut Visit) -> Result<(), Problem> {
    let zipped = magic(&mut file)? == ZIP;
    file.rewind()?;
    if !zipped {
        return gunzip(None, &mut file, visit);
    }
    let mut archive = ZipArchive::new(file).map_err(damaged)?;
    for index in 0..archive.len() {
        let mut member = archive.by_index(index).map_err(damaged)?;
        if !member.is_dir() {
            let name = String::from_utf8_lossy(member.name_raw()).into_owned();
            gunzip(Some(&name), &mut member, visit)?;
        }
    }
    Ok(())
}

fn gunzip(name: Option<&str>, file: &mut dyn Read, visit: &mut Visit) -> Result<(), Problem> {
    let start = magic(file)?;
    let packed = start.starts_with(GZIP);
    let mut whole = Cursor::new(start).chain(file);
    if packed { visit(name, &mut MultiGzDecoder::new(whole)) } else { visit(name, &mut whole) }
}

fn magic(file: &mut dyn Read) -> Result<Vec<u8>, Problem> {
    let mut start = Vec::new();
    file.take(4).read_to_end(&mut start)?;
    Ok(start)
}

fn damaged(error: zip::result::ZipError) -> Problem {
    Problem::Fail(format!("the zip file cannot be opened ({error}); get it again"))
}

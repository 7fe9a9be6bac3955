//! The files behind the user's paths, on disk or in zip archives.

mod labels;
mod owners;
mod walk;

use std::fs::File;
use std::io::{self, BufReader, Read};
use std::path::PathBuf;
use std::sync::Arc;
use std::time::UNIX_EPOCH;

use zip::ZipArchive;
use zip::read::ZipArchiveMetadata;

pub use owners::name_owners;
pub use walk::find;

use super::Problem;
use super::stream::Stream;
use crate::control::Control;

pub const PROGRESS_PER_FILE: usize = 1000;

pub struct Entry {
    /// The path as the user would write it; for a member, the archive's path and then its own.
    pub name: String,
    /// Every folder above the file, from the root of the disk. An archive counts as one.
    folders: Arc<[String]>,
    file_name: String,
    location: Location,
    /// The person that the path names.
    pub owner: Option<String>,
    /// It was named by the user or lies among a person's GPS files, so it should hold fixes.
    pub expected: bool,
}

enum Location {
    Disk(PathBuf),
    Member(Arc<Archive>, usize),
    /// A folder or archive that could not be listed.
    Unreadable(Problem),
}

struct Archive {
    path: PathBuf,
    directory: Arc<ZipArchiveMetadata>,
}

impl Archive {
    /// A reader of its own, so that members can be read in parallel.
    fn open(&self) -> io::Result<ZipArchive<BufReader<File>>> {
        let file = BufReader::new(File::open(&self.path)?);
        // SAFETY: the directory was read from this file. Had the file changed since, members
        // would fail their checksums; no memory is at stake.
        Ok(unsafe { ZipArchive::unsafe_new_with_metadata(file, Arc::clone(&self.directory)) })
    }
}

/// What changes when a file does. NaN where it does not apply or cannot be had.
#[derive(Debug, Clone)]
pub struct Stamp {
    pub file: String,
    /// Bytes.
    pub size: f64,
    /// Unix seconds, for a file on disk.
    pub modified: f64,
    /// For a member of an archive.
    pub crc: f64,
}

impl Entry {
    pub fn open<T>(
        &self,
        control: &Control,
        parse: impl FnOnce(Stream) -> Result<T, Problem>,
    ) -> Result<T, Problem> {
        if self.file_name.ends_with(".lock") {
            return Err(Problem::damaged(
                "it is encrypted; decrypt it with the study's key first",
            ));
        }
        let read = |source: &mut dyn Read, length, packed| {
            let source = Progress {
                source,
                control,
                length,
                done: 0,
            };
            parse(Stream::open(Box::new(source), packed, control)?)
        };
        match &self.location {
            Location::Disk(path) => {
                let mut file = File::open(path)?;
                let size = file.metadata()?.len();
                read(&mut file, size, size)
            }
            Location::Member(archive, index) => {
                let most = std::fs::metadata(&archive.path)?.len();
                let mut archive = archive.open()?;
                let mut member = archive.by_index(*index).map_err(Problem::damaged)?;
                let (length, packed) = (member.size(), member.compressed_size().min(most));
                read(&mut member, length, packed)
            }
            Location::Unreadable(problem) => Err(problem.clone()),
        }
    }

    pub fn stamp(&self) -> Stamp {
        let facts = || match &self.location {
            Location::Disk(path) => {
                let facts = std::fs::metadata(path).ok()?;
                let modified = facts.modified().ok()?.duration_since(UNIX_EPOCH);
                let modified = modified.map_or(0.0, |since| since.as_secs_f64());
                Some([facts.len() as f64, modified, f64::NAN])
            }
            Location::Member(archive, index) => {
                let mut archive = archive.open().ok()?;
                let member = archive.by_index_raw(*index).ok()?;
                Some([member.size() as f64, f64::NAN, member.crc32().into()])
            }
            Location::Unreadable(_) => None,
        };
        let [size, modified, crc] = facts().unwrap_or([f64::NAN; 3]);
        let file = self.name.clone();
        Stamp {
            file,
            size,
            modified,
            crc,
        }
    }
}

/// Reports the share of a file that has been read.
struct Progress<'a> {
    source: &'a mut dyn Read,
    control: &'a Control,
    length: u64,
    done: u64,
}

impl Read for Progress<'_> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        let count = self.source.read(out)?;
        let units = |bytes: u64| bytes * PROGRESS_PER_FILE as u64 / self.length.max(1);
        let after = self.done + count as u64;
        self.control
            .advance((units(after) - units(self.done)) as usize);
        self.done = after;
        Ok(count)
    }
}

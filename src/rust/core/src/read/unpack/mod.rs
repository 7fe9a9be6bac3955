//! Opens a file that was found: out of its archive, and out of gzip or Zstandard.

pub mod stream;
mod zstd;

use std::fs::File;
use std::io::{self, Read};

use flate2::bufread::MultiGzDecoder;
use rayon::prelude::*;

use super::archive::Archive;
use super::entry::{Container, FoundFile};
use crate::control::Control;
use crate::read::limits;
use crate::read::problem::{Problem, ReadError};
use stream::ByteStream;

pub const PROGRESS_PER_FILE: usize = 1000;
/// Layers of compression, as in a file that was gzipped twice.
const LAYERS: usize = 2;
/// Files opened before their results are taken, so that few fixes are ever held twice.
const FILES_AT_ONCE: usize = 96;

/// The unpacked bytes of a file.
pub fn open<'a>(entry: &FoundFile, control: &'a Control) -> Result<ByteStream<'a>, Problem> {
    if let Some((notice, cause)) = entry.file.left_out.as_deref() {
        return Err(Problem::LeftOut(*notice, cause.clone()));
    } else if entry.file_name().ends_with(".lock") {
        return Err(Problem::damaged(
            "it is encrypted; decrypt it with the study's key first",
        ));
    }
    let (source, length, packed): (Box<dyn Read>, _, _) =
        match (&entry.folder.place, &entry.file.member) {
            (Container::Archive(archive), Some(member)) => {
                (Box::new(archive.open(member)?), member.size, member.packed)
            }
            _ => {
                let file = File::open(entry.on_disk().unwrap_or_default())?;
                let size = file.metadata()?.len();
                (Box::new(file), size, size)
            }
        };
    let source = ProgressReader {
        source,
        control,
        length,
        done: 0,
    };
    Ok(decompressed(Box::new(source), packed, control)?)
}

/// Tells compression from the first bytes. `size` is the size on disk.
pub fn decompressed<'a>(
    source: Box<dyn Read + 'a>,
    size: u64,
    control: &'a Control,
) -> io::Result<ByteStream<'a>> {
    let start = |source| ByteStream::new(source, limits::unpacked(size), control);
    let mut stream = start(source)?;
    for _ in 0..LAYERS {
        stream = match stream.ahead() {
            [0x1f, 0x8b, ..] => start(Box::new(MultiGzDecoder::new(stream)))?,
            [0x28, 0xb5, 0x2f, 0xfd, ..] | [0x50..=0x5f, 0x2a, 0x4d, 0x18, ..] => {
                start(Box::new(zstd::Frames::new(stream)))?
            }
            _ => break,
        };
    }
    Ok(stream)
}

/// Does `work` on several files at a time, and passes each result to `take` with its index.
pub fn each_file<T: Send>(
    entries: &[&FoundFile],
    control: &Control,
    work: impl Fn(&FoundFile) -> T + Sync,
    mut take: impl FnMut(usize, T) -> Result<(), ReadError>,
) -> Result<(), ReadError> {
    let hold = |entry: &&FoundFile| match &entry.folder.place {
        Container::Archive(archive) => archive.hold().ok()?,
        Container::Disk(_) => None,
    };
    let (mut done, mut _held) = (0, None);
    let nested = |entry: &FoundFile| match &entry.folder.place {
        Container::Archive(archive) if matches!(**archive, Archive::Within { .. }) => {
            Some(std::sync::Arc::as_ptr(archive))
        }
        _ => None,
    };
    for alike in entries.chunk_by(|a, b| nested(a) == nested(b)) {
        _held = hold(&alike[0]);
        for entries in alike.chunks(FILES_AT_ONCE) {
            let results: Vec<T> = entries.par_iter().map(|entry| work(entry)).collect();
            control.check()?;
            for result in results {
                take(done, result)?;
                done += 1;
            }
        }
    }
    Ok(())
}

/// Reports the share of a file that has been read.
struct ProgressReader<'a> {
    source: Box<dyn Read>,
    control: &'a Control,
    length: u64,
    done: u64,
}

impl Read for ProgressReader<'_> {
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

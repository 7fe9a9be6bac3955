//! Keeps the parsed rows of a table of many people until each person's turn comes.
//!
//! A small table stays in memory. A large one goes to a temporary file that has no name, so nobody
//! else can open it, and the system removes it however the process ends.

use std::fs::{File, OpenOptions};
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::Mutex;

#[derive(Debug)]
pub struct Spool {
    /// Where the file is made.
    path: PathBuf,
    /// Bytes that may stay in memory.
    budget: usize,
    store: Mutex<Store>,
}

#[derive(Debug)]
enum Store {
    Memory(Vec<u8>),
    Disk(File),
}

impl Spool {
    pub fn new(path: PathBuf, budget: usize) -> Self {
        let store = Mutex::new(Store::Memory(Vec::new()));
        Self {
            path,
            budget,
            store,
        }
    }

    /// Gives the place of `bytes`, for `take()`.
    pub fn put(&self, bytes: &[u8]) -> io::Result<Range<u64>> {
        let mut store = self.store.lock().map_err(|_| io::ErrorKind::Other)?;
        if let Store::Memory(held) = &*store {
            if held.len() + bytes.len() > self.budget {
                let mut file = nameless_file(&self.path)?;
                file.write_all(held)?;
                *store = Store::Disk(file);
            }
        }
        let start = match &mut *store {
            Store::Memory(held) => {
                held.extend_from_slice(bytes);
                (held.len() - bytes.len()) as u64
            }
            Store::Disk(file) => {
                let start = file.seek(SeekFrom::End(0))?;
                file.write_all(bytes)?;
                start
            }
        };
        Ok(start..start + bytes.len() as u64)
    }

    /// Appends the bytes at `place` to `out`.
    pub fn take(&self, place: &Range<u64>, out: &mut Vec<u8>) -> io::Result<()> {
        let (before, length) = (out.len(), (place.end - place.start) as usize);
        crate::memory::reserve(out, length)?;
        match &mut *self.store.lock().map_err(|_| io::ErrorKind::Other)? {
            Store::Memory(held) => out.extend_from_slice(&held[place.start as usize..][..length]),
            Store::Disk(file) => {
                out.resize(before + length, 0);
                file.seek(SeekFrom::Start(place.start))?;
                file.read_exact(&mut out[before..])?;
            }
        }
        Ok(())
    }
}

fn nameless_file(path: &Path) -> io::Result<File> {
    let mut options = OpenOptions::new();
    options.read(true).write(true).create_new(true);
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
    #[cfg(windows)]
    {
        use std::os::windows::fs::OpenOptionsExt;
        const DELETE_ON_CLOSE: u32 = 0x0400_0000;
        options.share_mode(0).custom_flags(DELETE_ON_CLOSE);
    }
    let file = options.open(path)?;
    #[cfg(not(windows))]
    std::fs::remove_file(path)?;
    Ok(file)
}

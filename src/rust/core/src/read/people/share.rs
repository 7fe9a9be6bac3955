//! One person's share of a study, as bytes that can be sent to a worker: where their own files
//! are, and their rows of the tables that they share with others.

use std::io;
use std::ops::Range;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::join::Assembler;
use super::reading::PeopleRead;
use super::stated::{Authority, Owner};
use crate::clean::Reason;
use crate::control::Control;
use crate::fixes::Visit;
use crate::memory;
use crate::read::entry::{File, Folder, FoundFile};
use crate::read::options::Options;
use crate::read::parse::parsed::{Parsed, Part};
use crate::read::problem::{Problem, ReadError};

#[derive(Serialize, Deserialize)]
pub struct Share {
    id: String,
    folders: Vec<(Arc<Folder>, Vec<File>)>,
    pub tables: Vec<Rows>,
}

/// What is known of one person's rows in one table, besides the rows themselves.
#[derive(Clone, Serialize, Deserialize)]
pub struct Rows {
    file: String,
    bytes: u64,
    dropped: Vec<(Reason, u64)>,
    visits: Vec<Visit>,
    remarks: Vec<String>,
}

impl Rows {
    pub fn of(entry: &FoundFile, parsed: &Parsed, part: &Part, places: &[Range<u64>]) -> Self {
        Self {
            file: entry.shown(),
            bytes: places.iter().map(|place| place.end - place.start).sum(),
            dropped: part.dropped.clone(),
            visits: part.fixes.visits.clone(),
            remarks: parsed.remarks.clone(),
        }
    }

    fn restore(self, bytes: &[u8], options: &Options) -> Result<Parsed, Problem> {
        let mut part = Part {
            dropped: self.dropped,
            ..Part::default()
        };
        part.restore(bytes)?;
        part.fixes.visits = self.visits;
        let first_local = part.local.iter().position(|&local| local);
        match (&options.clock, first_local) {
            (Some(clock), _) => part.place_on(clock),
            (None, Some(_)) => return Err(Problem::NeedsZone("those without an offset".into())),
            (None, None) => {}
        }
        Ok(Parsed {
            parts: vec![part],
            local_times: first_local.is_some(),
            remarks: self.remarks,
            ..Parsed::default()
        })
    }
}

impl Share {
    pub fn new(id: &str) -> Self {
        Self {
            id: id.into(),
            folders: Vec::new(),
            tables: Vec::new(),
        }
    }

    pub fn add_file(&mut self, FoundFile { folder, file }: &FoundFile) {
        match self.folders.last_mut() {
            Some((last, files)) if Arc::ptr_eq(last, folder) => files.push(file.clone()),
            _ => self.folders.push((Arc::clone(folder), vec![file.clone()])),
        }
    }

    /// The `rows` of the tables, then the rest as JSON, then the length of the rows.
    pub fn pack(&self, mut rows: Vec<u8>) -> io::Result<Vec<u8>> {
        let (length, rest) = (rows.len() as u64, serde_json::to_vec(self)?);
        memory::reserve(&mut rows, rest.len() + 8)?;
        rows.extend(rest.into_iter().chain(length.to_le_bytes()));
        Ok(rows)
    }

    fn unpack(bytes: &[u8]) -> Option<(Self, &[u8])> {
        let (bytes, length) = bytes.split_last_chunk()?;
        let (rows, rest) = bytes.split_at_checked(u64::from_le_bytes(*length) as usize)?;
        Some((serde_json::from_slice(rest).ok()?, rows))
    }
}

/// Reads what `Catalog::share()` gave.
pub fn read_share(
    bytes: &[u8],
    options: &Options,
    control: &Control,
) -> Result<PeopleRead, ReadError> {
    let broken = || {
        ReadError::File(
            String::new(),
            Problem::damaged("they were damaged on their way to the worker"),
        )
    };
    let (share, mut rows) = Share::unpack(bytes).ok_or_else(broken)?;
    let options = &Options {
        id: Some(share.id.clone()),
        ..options.clone()
    };
    let owner = Owner::new(Some(&share.id), Authority::Path);
    let mut assembler = Assembler::new(options);
    for table in share.tables {
        let (own, rest) = rows
            .split_at_checked(table.bytes as usize)
            .ok_or_else(broken)?;
        assembler.add(
            table.file.clone(),
            &owner,
            true,
            table.restore(own, options),
        )?;
        rows = rest;
    }
    let entries = |(folder, files): (Arc<Folder>, Vec<File>)| {
        files.into_iter().map(move |file| FoundFile {
            folder: Arc::clone(&folder),
            file,
        })
    };
    let entries: Vec<FoundFile> = share.folders.into_iter().flat_map(entries).collect();
    assembler.add_files(entries.iter().map(|entry| (entry, &owner)), control)?;
    assembler.finish(control)
}

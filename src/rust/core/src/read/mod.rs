//! From files and data frames to each person's cleaned fixes.
//!
//! `files` finds the files and whose they are, `stream` unpacks and decodes one, `formats` and
//! `table` turn it into rows, `collect` checks these, and `gather` joins and cleans the result.

mod attempt;
mod batch;
mod collect;
mod date;
mod files;
mod formats;
mod gather;
mod limits;
mod number;
mod options;
mod problem;
mod stream;
mod table;
#[cfg(test)]
mod tests;
mod time;

use std::collections::{BTreeMap, BTreeSet};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::PathBuf;

use rayon::prelude::*;

pub use files::Stamp;
pub use gather::{Dropped, Person, Reading, Skipped};
pub use options::{Choice, Columns, Options};
pub use problem::{Problem, ReadError};
pub use table::frame::{Column, Frame};
pub use table::header::useful_columns;
pub use time::DateOrder;

use crate::control::Control;
use attempt::{Attempt, settle};
use batch::Batch;
use files::Entry;
use gather::Gatherer;
use stream::Stream;

/// Files parsed before their fixes are joined, so that few fixes are ever held twice.
const FILES_AT_ONCE: usize = 96;

/// Reads files, folders and zip archives.
pub fn read_paths(
    paths: &[PathBuf],
    options: &Options,
    control: &Control,
) -> Result<Reading, ReadError> {
    let entries = owned_entries(paths, options, control)?;
    let owners: BTreeSet<&String> = entries.iter().flat_map(|entry| &entry.owner).collect();
    if options.only_one && options.id.is_none() && owners.len() > 1 {
        let ids = owners.into_iter().cloned().collect();
        return Err(ReadError::SeveralPeople(ids));
    }
    control.expect(entries.len() * files::PROGRESS_PER_FILE);
    let mut gatherer = Gatherer::new(options);
    for entries in entries.chunks(FILES_AT_ONCE) {
        let parse = |entry| parse_entry(entry, options, control, false);
        let batches: Vec<_> = entries.par_iter().map(parse).collect();
        control.check()?;
        for (entry, batch) in entries.iter().zip(batches) {
            gatherer.add(&entry.name, entry.owner.as_deref(), entry.expected, batch)?;
        }
    }
    gatherer.finish(control)
}

/// Reads the columns of a data frame.
pub fn read_frame(
    frame: &Frame,
    options: &Options,
    control: &Control,
) -> Result<Reading, ReadError> {
    let batch = settle(options, |attempt| frame.parse(options, attempt, control));
    control.check()?;
    let mut gatherer = Gatherer::new(options);
    let batch = batch.map_err(|problem| ReadError::File(String::new(), problem))?;
    gatherer.add("", None, true, Ok(batch))?;
    gatherer.finish(control)
}

/// Reads the content of one file from memory.
pub fn read_bytes(bytes: &[u8], options: &Options) -> Result<Reading, ReadError> {
    let control = Control::default();
    let batch = settle(options, |attempt| {
        let stream = Stream::open(Box::new(bytes), bytes.len() as u64, &control)?;
        formats::parse(stream, options, attempt)
    });
    let mut gatherer = Gatherer::new(options);
    gatherer.add("", None, true, batch)?;
    gatherer.finish(&control)
}

/// Each person's files. Fixes are parsed only where no path tells people apart.
pub fn list_people(
    paths: &[PathBuf],
    options: &Options,
    control: &Control,
) -> Result<BTreeMap<Option<String>, Vec<Stamp>>, ReadError> {
    let entries = owned_entries(paths, options, control)?;
    let ids_in = |entry: &Entry| match &entry.owner {
        Some(owner) => vec![Some(owner.clone())],
        None => match parse_entry(entry, options, control, false) {
            Ok(batch) => batch.parts.into_iter().map(|part| part.id).collect(),
            Err(Problem::NotGps(_)) => Vec::new(),
            Err(_) => vec![None],
        },
    };
    let describe = |entry| (ids_in(entry), entry.stamp());
    let files: Vec<_> = entries.par_iter().map(describe).collect();
    control.check()?;
    let mut people = BTreeMap::<_, Vec<_>>::new();
    for (ids, stamp) in files {
        for id in ids {
            people.entry(id).or_default().push(stamp.clone());
        }
    }
    Ok(people)
}

/// The files to read, each with the person that its path names.
fn owned_entries(
    paths: &[PathBuf],
    options: &Options,
    control: &Control,
) -> Result<Vec<Entry>, ReadError> {
    let mut entries = files::find(paths, options.id.as_deref(), control)?;
    if options.one_person {
        return Ok(entries);
    }
    let holds_gps = |entry: &Entry| {
        let start = parse_entry(entry, options, control, true);
        !matches!(start, Err(Problem::NotGps(_)))
    };
    files::name_owners(&mut entries, options.id.as_deref(), holds_gps);
    if options.id.is_some() && entries.iter().any(|entry| entry.owner == options.id) {
        entries.retain(|entry| entry.owner == options.id);
    }
    Ok(entries)
}

fn parse_entry(
    entry: &Entry,
    options: &Options,
    control: &Control,
    peek: bool,
) -> Result<Batch, Problem> {
    let parse = |attempt: Attempt| {
        entry.open(control, |stream| {
            formats::parse(stream, options, Attempt { peek, ..attempt })
        })
    };
    // A decoder that panics on a damaged file must cost only that file.
    catch_unwind(AssertUnwindSafe(|| settle(options, parse)))
        .unwrap_or_else(|_| Err(Problem::Damaged("its decoder failed".into())))
}

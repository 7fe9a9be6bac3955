//! From files and data frames to each person's cleaned fixes, in five steps:
//!
//! 1. `find` lists the files under the user's paths, on disk and in archives;
//! 2. `unpack` gives the bytes of one;
//! 3. `decode` turns bytes into text, and text into numbers and times;
//! 4. `parse` knows the formats, and gives one file's fixes;
//! 5. `people` assigns them to people, and joins each person's. `pieces` checks its guesses.
//!
//! Surveys take the first three, in `texts`. `osm` prepares maps for GDAL.

mod archive;
mod decode;
mod entry;
mod file_names;
mod find;
mod id_pattern;
mod limits;
mod options;
mod osm;
mod parse;
mod people;
mod pieces;
mod problem;
mod spool;
#[cfg(test)]
mod stage_tests;
#[cfg(test)]
mod tests;
mod texts;
mod unpack;
mod zip_directory;

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

pub use decode::id::{is_summary, unify_ids};
pub use decode::moment::DateOrder;
pub use entry::{FoundFile, Stamp};
pub use id_pattern::IdPattern;
pub use options::{ColumnChoice, Columns, Options};
pub use osm::sort_map;
pub use parse::parsed::Assumption;
pub use parse::{Column, DataFrame, useful_columns};
pub use people::catalog::Catalog;
pub use people::reading::{Dropped, Guess, GuessKind, PeopleRead, PersonFixes, Skipped};
pub use people::share::read_share;
pub use problem::{Notice, Problem, ReadError};
pub use spool::Spool;
pub use texts::{Text, csv_files, read_csv_texts, read_survey_texts, survey_owners};

use crate::control::Control;
use decode::id::same_id;
use find::{Sought, find};
use parse::parsed::Parsed;
use people::join::Assembler;
use people::owners::{Owners, assign};
use people::stated::{Authority, Owner};

/// Reads files, folders and zip archives.
pub fn read_paths(
    paths: &[PathBuf],
    options: &Options,
    control: &Control,
) -> Result<PeopleRead, ReadError> {
    let own = own_folders(paths, options.id.as_deref()).filter(|_| options.id_pattern.is_none());
    let named = [&options.named[..], options.id.as_slice()].concat();
    let options = &Options {
        named,
        ..options.clone()
    };
    let mut entries = find(own.as_deref().unwrap_or(paths), Sought::Gps, control)?;
    let Owners {
        of,
        mut guesses,
        overruled,
        lost,
    } = match own.is_some() || options.one_person {
        false => assign(&mut entries, options, control, false),
        true => Owners {
            of: vec![(Owner::new(options.id.as_deref(), Authority::Path), false); entries.len()],
            ..Owners::default()
        },
    };
    let ids: BTreeSet<&str> = of
        .iter()
        .filter_map(|(owner, _)| owner.id.as_deref())
        .collect();
    let by_paths_alone = of.iter().all(|(_, names_people)| !names_people);
    if options.only_one && options.id.is_none() && by_paths_alone && ids.len() > 1 {
        return Err(ReadError::SeveralPeople(
            ids.into_iter().map(String::from).collect(),
        ));
    }
    // The files of others need not be opened, unless their records may name the person.
    let wanted = options
        .id
        .as_deref()
        .filter(|id| ids.contains(id) && !overruled);
    let files = entries.iter().zip(of.iter().map(|(owner, _)| owner));
    let mut assembler = Assembler::new(options);
    assembler.add_files(
        files.filter(|(_, owner)| {
            wanted.is_none_or(|id| same_id(id, owner.id.as_deref().unwrap_or("")))
        }),
        control,
    )?;
    let mut reading = assembler.finish(control)?;
    let told: BTreeSet<String> = reading
        .skipped
        .iter()
        .map(|skipped| skipped.file.clone())
        .collect();
    let lost = lost
        .iter()
        .filter(|_| wanted.is_none())
        .map(|&at| entries[at].shown());
    let empty = lost.filter(|file| !told.contains(file));
    reading
        .skipped
        .extend(empty.map(|file| Skipped::new(file, Notice::NotGps, "it has no rows")));
    let is_person = |id: &str| {
        reading
            .people
            .iter()
            .any(|person| person.id.as_deref() == Some(id))
    };
    guesses.retain(|guess| {
        guess.concerns(is_person) && (options.id.is_none() || guess.id == options.id)
    });
    Ok(PeopleRead { guesses, ..reading })
}

/// Where each path has a folder `<id>/gps`, the other people's folders need not be walked.
fn own_folders(paths: &[PathBuf], id: Option<&str>) -> Option<Vec<PathBuf>> {
    let id = id.filter(|id| Path::new(id).file_name() == Some(id.as_ref()))?;
    let own = |path: &PathBuf| Some(path.join(id)).filter(|own| own.join("gps").is_dir());
    paths.iter().map(own).collect()
}

/// Reads the columns of a data frame.
pub fn read_frame(
    frame: &DataFrame,
    options: &Options,
    control: &Control,
) -> Result<PeopleRead, ReadError> {
    let parsed = parse::frame(frame, options, control);
    control.check()?;
    let parsed = parsed.map_err(|problem| ReadError::File(String::new(), problem))?;
    read_nameless(Ok(parsed), options, control)
}

/// Reads the content of one file from memory.
pub fn read_bytes(bytes: &[u8], options: &Options) -> Result<PeopleRead, ReadError> {
    let control = Control::default();
    read_nameless(parse::bytes(bytes, options, &control), options, &control)
}

fn read_nameless(
    parsed: Result<Parsed, Problem>,
    options: &Options,
    control: &Control,
) -> Result<PeopleRead, ReadError> {
    let mut assembler = Assembler::new(options);
    assembler.add(String::new(), &Owner::default(), true, parsed)?;
    assembler.finish(control)
}

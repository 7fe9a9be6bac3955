//! Who is in a study, and where their fixes are. Folders and archives are listed once, and a table
//! of many people is parsed once.

use std::collections::BTreeMap;
use std::ops::Range;
use std::path::PathBuf;
use std::sync::Arc;

use super::groups::is_expected;
use super::owners::assign;
use super::reading::{Guess, Skipped};
use super::share::{Rows, Share};
use super::stated::{Claim, resolve};
use crate::control::Control;
use crate::read::entry::{FoundFile, Stamp};
use crate::read::find::{Sought, find};
use crate::read::options::Options;
use crate::read::parse;
use crate::read::parse::parsed::Parsed;
use crate::read::problem::{Notice, Problem, ReadError};
use crate::read::spool::Spool;
use crate::read::unpack::{PROGRESS_PER_FILE, each_file};

pub struct Catalog {
    entries: Vec<FoundFile>,
    people: BTreeMap<String, Vec<FilePart>>,
    spool: Arc<Spool>,
    /// The files, and the rows of files, that are nobody's.
    pub skipped: Vec<Skipped>,
    pub guesses: Vec<Guess>,
}

/// A whole file, or one person's rows of it with their places in the spool.
struct FilePart {
    entry: usize,
    rows: Option<Box<(Rows, Vec<Range<u64>>)>>,
}

/// Parses a file for its ids. Its rows are kept only if they are several people's.
fn index(
    entry: &FoundFile,
    options: &Options,
    spool: &Spool,
    control: &Control,
) -> Result<Parsed, Problem> {
    let mut parsed = parse::file(entry, options, control, false)?;
    match &mut parsed.parts[..] {
        [only] => (only.fixes, only.device, only.local) = Default::default(),
        parts => parts.iter_mut().try_for_each(|part| part.spill(spool))?,
    }
    Ok(parsed)
}

impl Catalog {
    pub fn new(
        paths: &[PathBuf],
        options: &Options,
        spool: Spool,
        control: &Control,
    ) -> Result<Self, ReadError> {
        let spool = Arc::new(spool);
        let options = &Options {
            spool: Some(Arc::clone(&spool)),
            ..options.clone()
        };
        let mut entries = find(paths, Sought::Gps, control)?;
        let owners = assign(&mut entries, options, control, true);
        let needs_parsing = |&at: &usize| owners.of[at].1 || owners.of[at].0.id.is_none();
        let (unclear, clear): (Vec<usize>, Vec<usize>) =
            (0..entries.len()).partition(needs_parsing);
        let mut pieces = BTreeMap::<Claim, Vec<FilePart>>::new();
        let mut claim = |entry: usize, id, rows| {
            pieces
                .entry((owners.of[entry].0.clone(), id))
                .or_default()
                .push(FilePart { entry, rows });
        };
        clear.into_iter().for_each(|entry| claim(entry, None, None));
        let mut skipped = Vec::new();
        let files: Vec<&FoundFile> = unclear.iter().map(|&at| &entries[at]).collect();
        control.expect(files.len() * PROGRESS_PER_FILE);
        let work = |entry: &FoundFile| index(entry, options, &spool, control);
        each_file(&files, control, work, |number, parsed| {
            let (entry, file) = (unclear[number], files[number]);
            let owned = owners.of[entry].0.id.is_some();
            match parsed {
                Err(problem) if problem.stops_reading() && !owned => {
                    return Err(ReadError::File(file.shown(), problem));
                }
                Err(problem @ Problem::NoRoom(_)) => {
                    return Err(ReadError::File(file.shown(), problem));
                }
                Ok(mut parsed) if !parsed.parts.is_empty() => {
                    let several = parsed.parts.len() > 1;
                    for mut part in std::mem::take(&mut parsed.parts) {
                        let places = std::mem::take(&mut part.spooled);
                        let rows = several
                            .then(|| Box::new((Rows::of(file, &parsed, &part, &places), places)));
                        claim(entry, part.id.map(|id| (parsed.ids, id)), rows);
                    }
                }
                _ if owned => claim(entry, None, None),
                Ok(_) => skipped.push(Skipped::new(file.shown(), Notice::NotGps, "it has no rows")),
                Err(problem) => skipped.push(Skipped::new(
                    file.shown(),
                    problem.notice(is_expected(file)),
                    problem,
                )),
            }
            Ok(())
        })?;
        let mut people = BTreeMap::<String, Vec<FilePart>>::new();
        for (id, pieces) in resolve(pieces.keys(), false)
            .into_iter()
            .zip(pieces.into_values())
        {
            match id {
                Some(id) => people.entry(id).or_default().extend(pieces),
                None => skipped.extend(
                    pieces
                        .iter()
                        .map(|piece| nameless(&entries[piece.entry], piece)),
                ),
            }
        }
        people
            .values_mut()
            .for_each(|pieces| pieces.sort_by_key(|piece| piece.entry));
        let mut guesses = owners.guesses;
        guesses.retain(|guess| guess.concerns(|id| people.contains_key(id)));
        Ok(Self {
            entries,
            people,
            spool,
            skipped,
            guesses,
        })
    }

    pub fn ids(&self) -> impl Iterator<Item = &String> {
        self.people.keys()
    }

    fn pieces(&self, id: &str) -> &[FilePart] {
        self.people.get(id).map_or(&[], Vec::as_slice)
    }

    /// Of the files that are opened for this person.
    pub fn stamps(&self, id: &str) -> Vec<Stamp> {
        let entries = self
            .pieces(id)
            .iter()
            .map(|piece| &self.entries[piece.entry]);
        entries
            .filter(|entry| entry.file.left_out.is_none())
            .map(FoundFile::stamp)
            .collect()
    }

    /// All that another process needs to read this person, for `read_share()`.
    pub fn share(&self, id: &str) -> std::io::Result<Vec<u8>> {
        let (mut share, mut bytes) = (Share::new(id), Vec::new());
        for piece in self.pieces(id) {
            match piece.rows.as_deref() {
                None => share.add_file(&self.entries[piece.entry]),
                Some((rows, places)) => {
                    share.tables.push(rows.clone());
                    places
                        .iter()
                        .try_for_each(|place| self.spool.take(place, &mut bytes))?;
                }
            }
        }
        share.pack(bytes)
    }
}

fn nameless(entry: &FoundFile, piece: &FilePart) -> Skipped {
    match (entry.file.left_out.as_deref(), &piece.rows) {
        (Some((notice, cause)), _) => Skipped::new(entry.shown(), *notice, cause),
        (None, Some(_)) => {
            Skipped::new(entry.shown(), Notice::Unread, "some of its rows have no id")
        }
        (None, None) => Skipped::new(
            entry.shown(),
            Notice::Unread,
            "neither its path nor a column names a participant",
        ),
    }
}

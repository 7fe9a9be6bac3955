//! Files whose paths say the same, and what their first rows say.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use super::labels::{is_year, label};
use super::paths::{PathName, Role, folder_names, gps_folder};
use crate::control::Control;
use crate::read::entry::FoundFile;
use crate::read::file_names::{is_random, promises_fixes};
use crate::read::options::Options;
use crate::read::parse;
use crate::read::problem::{FirstFix, Notice, Problem};

/// Whether the file ought to hold fixes.
pub fn is_expected(entry: &FoundFile) -> bool {
    let names = &entry.folder.names;
    let in_gps = gps_folder(names).is_some_and(|at| at + 1 == names.len());
    entry.folder.of_given_file || (in_gps && promises_fixes(&entry.file_name()))
}

/// The files under one of the user's paths that have the same names.
#[derive(Default, Clone)]
pub struct FileGroup {
    pub path: usize,
    pub given_files: bool,
    pub names: Vec<PathName>,
    pub files: Vec<usize>,
    /// The files with a number after a date that could be an id, and that number.
    pub numbered: Vec<(usize, String)>,
    /// `None` if it holds no fixes.
    pub first: Option<FirstFix>,
    /// It is damaged or without rows. It is nobody, but its neighbours keep their names.
    pub lost: bool,
    /// The depth of its person's name, and whether that only tells the user's paths apart.
    pub chosen: Option<(usize, bool)>,
}

/// Whether a folder named like a year may be a person's, since no date goes on below it.
fn has_bare_year(entry: &FoundFile) -> bool {
    let (names, stem) = (&entry.folder.names, entry.stem());
    let goes_on = |at: usize| {
        let (year, below) = (&*names[at], names.get(at + 1).unwrap_or(&stem));
        let is_month =
            at + 1 < names.len() && below.len() == 2 && ("01"..="12").contains(&&**below);
        is_month || (below.contains(year) && !label(below, false).0.contains(year))
    };
    (entry.folder.given.saturating_sub(1)..names.len())
        .any(|at| is_year(&names[at]) && !goes_on(at))
}

pub fn groups(entries: &[FoundFile], numbers_are_ids: bool) -> Vec<FileGroup> {
    let bare_years = entries.iter().filter(|entry| has_bare_year(entry));
    let undated: BTreeSet<usize> = bare_years.map(|entry| entry.folder.path).collect();
    let (mut groups, mut index) = (BTreeMap::new(), 0..);
    for siblings in entries.chunk_by(|a, b| Arc::ptr_eq(&a.folder, &b.folder)) {
        let folder = &siblings[0].folder;
        let above = folder_names(&folder.names, !undated.contains(&folder.path));
        let own = siblings
            .iter()
            .map(|entry| label(&entry.stem(), numbers_are_ids));
        for alike in Vec::from_iter(own.zip(&mut index)).chunk_by(|a, b| a.0.0 == b.0.0) {
            let own = PathName::new(alike[0].0.0.clone(), Role::File);
            let names: Vec<_> = above.iter().cloned().chain(own).collect();
            let group = groups
                .entry((folder.path, names.clone()))
                .or_insert(FileGroup {
                    path: folder.path,
                    given_files: folder.of_given_file,
                    names,
                    ..FileGroup::default()
                });
            for ((_, number), at) in alike {
                group.files.push(*at);
                group
                    .numbered
                    .extend(number.clone().map(|number| (*at, number)));
            }
        }
    }
    groups.into_values().collect()
}

impl FileGroup {
    /// Looks into the files until one has a fix, so that a README or a broken file is nobody.
    pub fn peek(&mut self, entries: &[FoundFile], options: &Options, control: &Control) {
        let is_participant = self
            .names
            .last()
            .is_some_and(|name| name.role == Role::AboveGps);
        for entry in self.files.iter().map(|&at| &entries[at]) {
            match parse::file(entry, options, control, true) {
                Err(Problem::Peeked(first)) => return self.first = Some(*first),
                Err(Problem::NoTime) if !is_expected(entry) => {}
                Err(problem) if problem.notice(is_expected(entry)) != Notice::Damaged => {}
                // A participant's folder stands for them even if nothing in it can be read.
                _ if is_participant && is_expected(entry) => self.first = Some(FirstFix::default()),
                _ => self.lost = true,
            }
        }
    }

    /// Its files by their own names, or by those of the first folders that differ.
    pub fn by_name(&self, entries: &[FoundFile], role: Role) -> BTreeMap<String, Vec<usize>> {
        let folders = |at: usize| &entries[at].folder.names;
        let first = folders(self.files[0]);
        let differs = |at: &usize| first.iter().zip(folders(*at)).position(|(a, b)| a != b);
        let depth = self.files.iter().filter_map(differs).min();
        let mut pieces = BTreeMap::<String, Vec<usize>>::new();
        for &at in &self.files {
            let name = match role {
                Role::File => Some(entries[at].stem()),
                _ => depth.and_then(|depth| folders(at).get(depth).cloned()),
            };
            pieces.entry(name.unwrap_or_default()).or_default().push(at);
        }
        pieces
    }

    /// Whether a phone that the records name uploaded the file under a random name.
    pub fn is_upload(&self) -> bool {
        let has_device = self
            .first
            .as_ref()
            .is_some_and(|first| first.device.is_some());
        has_device && self.names.last().is_some_and(|name| is_random(&name.label))
    }

    pub fn name(&self) -> Option<&PathName> {
        self.person()?.last()
    }

    /// The names down to that of its person.
    pub fn person(&self) -> Option<&[PathName]> {
        Some(&self.names[..=self.chosen?.0])
    }
}

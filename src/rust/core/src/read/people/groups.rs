//! Files whose paths say the same, and whether they hold fixes.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use rayon::prelude::*;

use super::labels::label;
use super::paths::{self, Step};
use crate::control::Control;
use crate::read::entry::FoundFile;
use crate::read::file_names::{promises_fixes, stem};
use crate::read::options::Options;
use crate::read::parse;
use crate::read::problem::{Notice, Problem};

/// Whether the file ought to hold fixes.
pub fn is_expected(entry: &FoundFile) -> bool {
    let names = &entry.folder.names;
    let in_gps = paths::gps_folder(names).is_some_and(|at| at + 1 == names.len());
    entry.folder.of_given_file || (in_gps && promises_fixes(&entry.file_name()))
}

#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Content {
    Other,
    /// Damaged or without rows. It is nobody, but its neighbours keep their names.
    Lost,
    Fixes {
        names_people: bool,
    },
}

/// The files of one of the user's paths that have the same steps.
pub struct Group {
    pub path: usize,
    pub steps: Vec<Step>,
    pub files: Vec<usize>,
    pub content: Content,
    /// The depth of its person's name, and whether that is provisional.
    pub chosen: Option<(usize, bool)>,
}

impl Group {
    pub fn holds_fixes(&self) -> bool {
        matches!(self.content, Content::Fixes { .. })
    }

    pub fn labels(&self, depths: std::ops::Range<usize>) -> Vec<&str> {
        self.steps[depths]
            .iter()
            .map(|step| step.label.as_str())
            .collect()
    }
}

pub fn groups(entries: &[FoundFile]) -> Vec<Group> {
    let years = |entry: &FoundFile| {
        paths::years(&entry.folder, stem(&entry.file_name())).all(|dated| dated)
    };
    let undated: BTreeSet<usize> = entries
        .par_iter()
        .filter(|entry| !years(entry))
        .map(|entry| entry.folder.path)
        .collect();
    let mut groups = BTreeMap::<(usize, Vec<Step>), Vec<usize>>::new();
    let mut next = 0;
    for siblings in entries.chunk_by(|a, b| Arc::ptr_eq(&a.folder, &b.folder)) {
        let folder = &siblings[0].folder;
        let above = paths::steps(&folder.names, !undated.contains(&folder.path));
        let labels: Vec<String> = siblings
            .iter()
            .map(|entry| label(stem(&entry.file_name())))
            .collect();
        for alike in labels.chunk_by(String::eq) {
            let own = Step {
                label: alike[0].clone(),
                is_folder: false,
                above_gps: false,
            };
            let steps = above
                .iter()
                .cloned()
                .chain((!own.label.is_empty()).then_some(own))
                .collect();
            groups
                .entry((folder.path, steps))
                .or_default()
                .extend(next..next + alike.len());
            next += alike.len();
        }
    }
    let group = |((path, steps), files)| Group {
        path,
        steps,
        files,
        content: Content::Other,
        chosen: None,
    };
    groups.into_iter().map(group).collect()
}

/// Looks into a group's files until one has a fix, so that a README or a broken file is nobody.
pub fn content(
    group: &Group,
    entries: &[FoundFile],
    options: &Options,
    control: &Control,
) -> Content {
    let mut best = Content::Other;
    for entry in group.files.iter().map(|&at| &entries[at]) {
        match parse::file(entry, options, control, true) {
            Err(Problem::Peeked { names_people }) => return Content::Fixes { names_people },
            Err(Problem::NoTime) if !is_expected(entry) => {}
            Err(problem) if problem.notice(is_expected(entry)) != Notice::Damaged => {}
            // A participant's folder stands for them even if nothing in it can be read.
            _ if group.steps.last().is_some_and(|step| step.above_gps) && is_expected(entry) => {
                best = Content::Fixes {
                    names_people: false,
                };
            }
            _ if best == Content::Other => best = Content::Lost,
            _ => {}
        }
    }
    best
}

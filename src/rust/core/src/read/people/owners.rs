//! Whose each file is, as far as its path says. In doubt files are kept apart: the user can join
//! them with one argument, whereas two people joined would pass for one.

use std::collections::{BTreeMap, BTreeSet};

use rayon::prelude::*;

use super::evidence::FixEvidence;
use super::groups::{FileGroup, groups};
use super::labels::{Likeness, likeness};
use super::paths::{self, PathName, Role, labels};
use super::reading::{Guess, GuessKind};
use super::stated::{Authority, Owner};
use crate::control::Control;
use crate::read::entry::FoundFile;
use crate::read::id_pattern::IdPattern;
use crate::read::options::Options;
use crate::read::problem::Notice;

#[derive(Default)]
pub struct Owners {
    /// One for each file, with whether its content may name people.
    pub of: Vec<(Owner, bool)>,
    pub guesses: Vec<Guess>,
    /// Some records name another person than their path does.
    pub overruled: bool,
    /// The files that are nobody's only because they gave no fixes.
    pub lost: Vec<usize>,
}

fn choose_among(mut groups: Vec<&mut FileGroup>, provisional: bool) {
    groups.retain(|group| group.first.is_some() || group.lost);
    let variation = paths::variation(
        &groups
            .iter()
            .map(|group| &group.names[..])
            .collect::<Vec<_>>(),
    );
    for group in groups.into_iter().filter(|group| group.first.is_some()) {
        group.chosen = paths::choose(&group.names, &variation).map(|depth| (depth, provisional));
    }
}

/// Each path is taken by itself first, so that giving another renames nobody.
fn choose_names(groups: &mut [FileGroup], evidence: &mut FixEvidence, is_study: bool) {
    let mut unnamed = Vec::new();
    for own in groups.chunk_by_mut(|a, b| a.path == b.path) {
        let given_files = own[0].given_files;
        choose_among(own.iter_mut().collect(), given_files);
        let mut join = |by_start| {
            let joined = evidence.join(own, by_start);
            joined.then(|| choose_among(own.iter_mut().collect(), given_files))
        };
        // Once the files of each folder are joined, the folders may be.
        join(false)
            .or_else(|| join(true))
            .and_then(|()| join(false));
        if own.iter().all(|group| group.chosen.is_none()) {
            unnamed.extend(own);
        }
    }
    choose_among(unnamed, true);
    let several = groups.iter().any(|group| group.chosen.is_some());
    for group in groups.iter_mut().filter(|group| group.first.is_some()) {
        let (names, given) = (&group.names, group.given_files);
        let above_gps = names.iter().position(|name| name.role == Role::AboveGps);
        let own = paths::own_name(names, given);
        // Whoever has no neighbours gets the name that they would have beside some.
        let is_id = |&depth: &usize| {
            names[depth].is_id() || (given && likeness(&names[depth].label) == Likeness::Number)
        };
        let sure = own
            .filter(is_id)
            .filter(|_| above_gps.is_some() || (is_study && !several));
        let is_given = |&depth: &usize| is_study && given && names[depth].role == Role::File;
        let own = own.filter(|depth| several || is_given(depth));
        let sure = sure.or(above_gps);
        let chosen = group.chosen.or(sure.or(own).map(|depth| (depth, true)));
        let is_sure = |depth| [sure, above_gps].contains(&Some(depth));
        group.chosen = chosen.map(|(depth, provisional)| (depth, provisional && !is_sure(depth)));
    }
}

fn by_pattern(entry: &mut FoundFile, pattern: &IdPattern) -> (Owner, bool) {
    let notice = entry.file.left_out.as_ref().map(|cause| cause.0);
    let id = pattern.id(entry).filter(|_| notice != Some(Notice::Quiet));
    if id.is_none() && notice.is_none() {
        entry.leave_out(Notice::Unread, "its path does not match `id_pattern`");
    }
    (Owner::new(id.as_deref(), Authority::Final), false)
}

/// With `thorough`, the files are looked into even if they can only be one person's.
pub fn assign(
    entries: &mut [FoundFile],
    options: &Options,
    control: &Control,
    thorough: bool,
) -> Owners {
    let mut owners = Owners::default();
    if let Some(pattern) = &options.id_pattern {
        owners.of = entries
            .par_iter_mut()
            .map(|entry| by_pattern(entry, pattern))
            .collect();
        return owners;
    }
    let guesses = &mut owners.guesses;
    let mut evidence = FixEvidence {
        entries,
        options,
        control,
        guesses,
    };
    let mut groups = groups(entries, false);
    if evidence.numbers_are_ids(&groups) {
        groups = self::groups(entries, true);
    }
    // Where one person is asked for by their path, the others need no check.
    let is_wanted = |name: &PathName| options.id.as_ref() == Some(&name.label);
    if !groups.iter().flat_map(|group| &group.names).any(is_wanted) {
        groups = Vec::from_iter(groups.into_iter().flat_map(|group| evidence.split(group)));
    }
    let is_open = |&at: &usize| entries[at].file.left_out.is_none();
    let opened = |group: &&mut FileGroup| group.files.iter().any(is_open);
    match &mut groups.iter_mut().filter(opened).collect::<Vec<_>>()[..] {
        [only] if !thorough => only.first.get_or_insert_default().names_people = true,
        _ => groups
            .par_iter_mut()
            .for_each(|group| group.peek(entries, options, control)),
    }
    choose_names(&mut groups, &mut evidence, thorough);
    let contradicted = evidence.contradicted(&groups);
    owners.of = vec![Default::default(); entries.len()];
    owners.name(&groups, &contradicted);
    owners
}

impl Owners {
    /// The records' ids that are `contradicted` do not count.
    fn name(&mut self, groups: &[FileGroup], contradicted: &BTreeSet<String>) {
        let ids = paths::ids(groups.iter().filter_map(FileGroup::person));
        let mut doubts = BTreeMap::<_, BTreeSet<_>>::new();
        for group in groups {
            // A file without fixes goes with the person in whose folder it lies.
            let mut above = (1..=group.names.len()).rev().map(|end| &group.names[..end]);
            let id = match group.first {
                Some(_) => group.person().map(|names| &ids[&labels(names)]),
                None => above.find_map(|names| ids.get(&labels(names))),
            };
            let person = group.first.as_ref().and_then(|first| first.person.as_ref());
            let is_final = person.is_some_and(|person| contradicted.contains(person));
            let authority = match group.chosen {
                _ if is_final && id.is_some() => Authority::Final,
                Some((_, true)) => Authority::Provisional,
                _ => Authority::Path,
            };
            let first = group
                .first
                .as_ref()
                .filter(|_| authority != Authority::Final);
            let owner = Owner::new(id.map(String::as_str), authority);
            for &at in &group.files {
                self.of[at] = (owner.clone(), first.is_some_and(|first| first.names_people));
            }
            let stated = first.map(|first| &first.person);
            let overruled = stated.is_some_and(|stated| stated.is_some() && stated.as_ref() != id);
            self.overruled |= overruled;
            let doubt = match (id, stated) {
                (Some(id), _) if overruled && group.name().is_some_and(PathName::is_id) => {
                    (None, vec![&**id])
                }
                (Some(_), Some(None)) if !group.is_upload() => (id, labels(&group.names)),
                (None, None) if group.lost => {
                    self.lost.extend(&group.files);
                    continue;
                }
                _ => continue,
            };
            doubts.entry(doubt.0.cloned()).or_default().insert(doubt.1);
        }
        for (id, paths) in doubts
            .into_iter()
            .filter(|(id, paths)| id.is_none() || paths.len() > 1)
        {
            let kind = id
                .as_ref()
                .map_or(GuessKind::Overruled, |_| GuessKind::Joined);
            let names = paths::distinct_tails(Vec::from_iter(paths));
            self.guesses.push(Guess { kind, id, names });
        }
    }
}

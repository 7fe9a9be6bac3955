//! Whose each file is, as far as paths say. In doubt files are kept apart: the user can join them
//! with one argument, whereas two people joined would pass for one.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use rayon::prelude::*;

use super::groups::{Content, Group, content, groups};
use super::labels::{Likeness, likeness};
use super::paths;
use crate::control::Control;
use crate::read::entry::FoundFile;
use crate::read::options::Options;

#[derive(Debug, Clone, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Owner {
    pub id: Option<Arc<str>>,
    /// The name only tells the user's paths from each other, so a column of ids outranks it.
    pub provisional: bool,
}

/// A person whose files have names that could be those of several.
#[derive(Debug, Clone, PartialEq)]
pub struct Joined {
    pub id: String,
    pub names: Vec<String>,
}

#[derive(Default)]
pub struct Owners {
    /// One for each entry, with whether its content may name people.
    pub of: Vec<(Owner, bool)>,
    pub joined: Vec<Joined>,
    /// The entries that are nobody's only because they gave no fixes.
    pub lost: Vec<usize>,
}

fn choose_among(groups: &mut [&mut Group], provisional: bool) {
    let seen = groups
        .iter()
        .filter(|group| group.content != Content::Other);
    let varieties = paths::varieties(&seen.map(|group| &group.steps[..]).collect::<Vec<_>>());
    for group in groups.iter_mut().filter(|group| group.holds_fixes()) {
        group.chosen = paths::choose(&group.steps, &varieties).map(|depth| (depth, provisional));
    }
}

/// Each path is taken by itself first, so that giving another renames nobody.
fn choose_names(groups: &mut [Group], entries: &[FoundFile]) {
    for own in groups.chunk_by_mut(|a, b| a.path == b.path) {
        let given_files = entries[own[0].files[0]].folder.of_given_file;
        choose_among(&mut own.iter_mut().collect::<Vec<_>>(), given_files);
    }
    let named: BTreeSet<usize> = groups
        .iter()
        .filter(|group| group.chosen.is_some())
        .map(|group| group.path)
        .collect();
    choose_among(
        &mut groups
            .iter_mut()
            .filter(|group| !named.contains(&group.path))
            .collect::<Vec<_>>(),
        true,
    );
    let several = groups.iter().any(|group| group.chosen.is_some());
    for group in groups.iter_mut().filter(|group| group.holds_fixes()) {
        let above_gps = group.steps.iter().position(|step| step.above_gps);
        let given_file = entries[group.files[0]].folder.of_given_file;
        let last = paths::own_name(&group.steps, given_file).filter(|_| several);
        group.chosen = match group.chosen {
            Some((depth, provisional)) => Some((depth, provisional && above_gps != Some(depth))),
            None => above_gps
                .map(|depth| (depth, false))
                .or(last.map(|depth| (depth, true))),
        };
    }
}

/// The id for the labels down to each chosen one. One name in several folders is several people,
/// each called with their folder. Only `<id>/gps` is the same person in every download.
fn ids(groups: &[Group]) -> BTreeMap<Vec<&str>, Arc<str>> {
    let mut namesakes = BTreeMap::<&str, BTreeMap<Vec<&str>, Vec<&str>>>::new();
    for (group, (depth, _)) in groups
        .iter()
        .filter_map(|group| Some((group, group.chosen?)))
    {
        let (step, mut above) = (&group.steps[depth], group.labels(0..depth));
        above.retain(|label| !step.above_gps || likeness(label) == Likeness::Group);
        namesakes
            .entry(&step.label)
            .or_default()
            .insert(group.labels(0..depth + 1), above);
    }
    let mut ids = BTreeMap::new();
    for (name, places) in namesakes {
        let first = places.values().next().cloned().unwrap_or_default();
        let shared = |&depth: &usize| {
            places
                .values()
                .all(|above| above.get(depth) == first.get(depth))
        };
        let shared = (0..first.len()).take_while(shared).count();
        for (labels, above) in places {
            ids.insert(
                labels,
                [&above[shared..], &[name]].concat().join("/").into(),
            );
        }
    }
    ids
}

/// For each of Beiwe's folders `<id>/survey_answers` or `<id>/identifiers`, given by the names down
/// to `<id>`: what goes before the id to tell it from a namesake, as for `<id>/gps`.
pub fn prefixes(folders: &[&[String]]) -> Vec<String> {
    let group = |names: &&[String]| {
        let steps = paths::steps(&[names, &["gps".into()][..]].concat(), false);
        Group {
            path: 0,
            chosen: steps.len().checked_sub(1).map(|depth| (depth, false)),
            steps,
            files: Vec::new(),
            content: Content::Other,
        }
    };
    let groups: Vec<Group> = folders.iter().map(group).collect();
    let ids = ids(&groups);
    let prefix = |group: &Group| {
        let id = ids.get(&group.labels(0..group.steps.len()))?;
        Some(id[..=id.rfind('/')?].to_string())
    };
    groups
        .iter()
        .map(|group| prefix(group).unwrap_or_default())
        .collect()
}

/// With `thorough`, the files are looked into even if they can only be one person's.
pub fn assign(
    entries: &[FoundFile],
    options: &Options,
    control: &Control,
    thorough: bool,
) -> Owners {
    let mut groups = groups(entries);
    let opened = |group: &Group| {
        group
            .files
            .iter()
            .any(|&at| entries[at].file.left_out.is_none())
    };
    let alone = !thorough && groups.iter().filter(|group| opened(group)).count() == 1;
    groups.par_iter_mut().for_each(|group| {
        group.content = match alone && opened(group) {
            true => Content::Fixes { names_people: true },
            false => content(group, entries, options, control),
        };
    });
    choose_names(&mut groups, entries);
    let ids = ids(&groups);
    let mut of = vec![(Owner::default(), false); entries.len()];
    let mut sources = BTreeMap::<Arc<str>, BTreeSet<Vec<&str>>>::new();
    for group in &groups {
        // A file without fixes goes with the person in whose folder it lies.
        let depths = match group.chosen {
            Some((depth, _)) => depth..depth + 1,
            None if group.holds_fixes() => 0..0,
            None => 0..group.steps.len(),
        };
        let id = depths
            .rev()
            .find_map(|depth| ids.get(&group.labels(0..depth + 1)))
            .cloned();
        if let Some(id) = id.as_ref().filter(|_| group.holds_fixes()) {
            sources
                .entry(Arc::clone(id))
                .or_default()
                .insert(group.labels(0..group.steps.len()));
        }
        let owner = Owner {
            id,
            provisional: group.chosen.is_some_and(|(_, provisional)| provisional),
        };
        let names_people = group.content == Content::Fixes { names_people: true };
        group
            .files
            .iter()
            .for_each(|&at| of[at] = (owner.clone(), names_people));
    }
    let joined = |(id, sources): (Arc<str>, BTreeSet<Vec<&str>>)| {
        let first = sources.first().filter(|_| sources.len() > 1)?;
        let shared = |&depth: &usize| {
            sources
                .iter()
                .all(|labels| depth + 1 < labels.len() && labels[depth] == first[depth])
        };
        let shared = (0..first.len()).take_while(shared).count();
        Some(Joined {
            id: id.to_string(),
            names: sources
                .iter()
                .map(|labels| labels[shared..].join("/"))
                .collect(),
        })
    };
    let lost = groups
        .iter()
        .filter(|group| group.content == Content::Lost)
        .flat_map(|group| &group.files);
    Owners {
        lost: lost.copied().filter(|&at| of[at].0.id.is_none()).collect(),
        of,
        joined: sources.into_iter().filter_map(joined).collect(),
    }
}

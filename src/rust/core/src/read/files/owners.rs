//! Whose each file is, as far as its path says. In doubt files are kept apart: the user can
//! join them with one argument, whereas two people joined would pass for one.

use std::collections::{BTreeMap, BTreeSet};

use rayon::prelude::*;

use super::Entry;
use super::labels::{label, numbers_a_person, stem};

/// Where the `gps` of `<id>/gps` is, or Geolife's `Trajectory`. Folders of dates may follow it.
fn gps_folder(folders: &[String]) -> Option<usize> {
    let named = |name: &String| {
        ["gps", "trajectory"]
            .iter()
            .any(|n| name.eq_ignore_ascii_case(n))
    };
    let at = folders.iter().rposition(named)?;
    label(&folders[at + 1..].join("/")).is_empty().then_some(at)
}

pub fn is_gps_folder(folders: &[String]) -> bool {
    gps_folder(folders).is_some()
}

/// The person of `<id>/gps`, also with a folder such as `raw` in between.
fn person_above(folders: &[String]) -> Option<String> {
    let above = &folders[..gps_folder(folders)?];
    // Digits alone are an id here, even if they look like a date.
    let names = |name: &&String| !label(name).is_empty() || name.parse::<u64>().is_ok();
    above.iter().rev().find(names).or(above.last()).cloned()
}

/// Sets each entry's owner. `holds_gps` looks into a file, so that a README is nobody.
pub fn name_owners(
    entries: &mut [Entry],
    wanted: Option<&str>,
    holds_gps: impl Fn(&Entry) -> bool + Sync,
) {
    let owners = owners_of(&entries.iter().collect::<Vec<_>>());
    let several = owners.iter().any(|owner| *owner != owners[0]);
    let found = wanted.is_some() && owners.iter().any(|owner| owner.as_deref() == wanted);
    if !several || found {
        return entries
            .iter_mut()
            .zip(owners)
            .for_each(|(entry, owner)| entry.owner = owner);
    }
    let counts = |entry: &&mut Entry| {
        let among_gps = is_gps_folder(&entry.folders) && entry.expected;
        among_gps || holds_gps(entry)
    };
    let real: Vec<&mut Entry> = entries.par_iter_mut().filter(counts).collect();
    let owners = owners_of(&real.iter().map(|entry| &**entry).collect::<Vec<_>>());
    real.into_iter()
        .zip(owners)
        .for_each(|(entry, owner)| entry.owner = owner);
}

fn owners_of(entries: &[&Entry]) -> Vec<Option<String>> {
    let labels: Vec<String> = entries
        .par_iter()
        .map(|entry| label(stem(&entry.file_name)))
        .collect();
    let mut folders = BTreeMap::<&[String], BTreeSet<&str>>::new();
    for (entry, label) in entries.iter().zip(&labels) {
        folders.entry(&entry.folders).or_default().insert(label);
    }
    let paths: Vec<&[String]> = folders.keys().copied().collect();
    let own_names = distinguishing(&paths);
    let one_folder = own_names.iter().all(String::is_empty);
    let all_labels: BTreeSet<&String> = labels.iter().collect();
    let mut owner_of = BTreeMap::new();
    for ((path, labels), own_name) in folders.into_iter().zip(own_names) {
        let person = person_above(path).or((!own_name.is_empty()).then(|| own_name.clone()));
        let numbered = labels
            .iter()
            .filter(|label| numbers_a_person(label))
            .count()
            > 1;
        for label in labels {
            let owner = match &person {
                Some(_) if numbered && !one_folder => Some(format!("{own_name}/{label}")),
                Some(person) if !numbered => Some(person.clone()),
                _ if one_folder && all_labels.len() == 1 => None,
                _ if label.is_empty() => path.last().cloned(),
                _ => Some(label.to_owned()),
            };
            owner_of.insert((path, label), owner);
        }
    }
    let owner = |(entry, label): (&&Entry, &String)| owner_of[&(&*entry.folders, &**label)].clone();
    entries.iter().zip(&labels).map(owner).collect()
}

/// Of each path, what it does not share with all the others at its start and its end.
fn distinguishing(paths: &[&[String]]) -> Vec<String> {
    let shortest = paths.iter().map(|path| path.len()).min().unwrap_or(0);
    let shared = |&at: &usize| paths.iter().all(|path| path[at] == paths[0][at]);
    let start = (0..shortest).take_while(shared).count();
    let shared = |&back: &usize| {
        let name = |path: &&[String]| path[path.len() - 1 - back].clone();
        paths.iter().all(|path| name(path) == name(&paths[0]))
    };
    let end = (0..shortest - start).take_while(shared).count();
    // The year of `2024/03` must stay with its month for both to be seen as a date.
    let is_year = |name: &String| name.len() == 4 && label(&format!("{name}-01")).is_empty();
    let own = |path: &&[String]| {
        let in_year = start > 0 && is_year(&path[start - 1]);
        let with_year = label(&path[start - usize::from(in_year)..path.len() - end].join("/"));
        match with_year.is_empty() {
            true => with_year,
            false => label(&path[start..path.len() - end].join("/")),
        }
    };
    paths.iter().map(own).collect()
}

//! Which name on a path is the person's: of those that vary between files, a folder's, unless the
//! file's looks more like an id.

use std::collections::{BTreeMap, BTreeSet};

use super::labels::{Likeness, is_year, label, likeness};
use crate::read::file_names::is_in;

/// A name on a path that says more than a date, a counter or a general word.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct PathName {
    pub label: String,
    pub role: Role,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Role {
    File,
    Folder,
    /// The `<id>` of `<id>/gps`.
    AboveGps,
}

impl PathName {
    pub fn new(label: String, role: Role) -> Option<Self> {
        (!label.is_empty()).then_some(Self { label, role })
    }

    /// Whether it is an id by its look or its place. Files are often numbered too.
    pub fn is_id(&self) -> bool {
        match self.role {
            Role::File => likeness(&self.label) == Likeness::Person,
            Role::Folder => likeness(&self.label) >= Likeness::Number,
            Role::AboveGps => true,
        }
    }
}

/// Where the `gps` of `<id>/gps` is, or Geolife's `Trajectory`. Folders of dates may follow it.
pub fn gps_folder(folders: &[String]) -> Option<usize> {
    let at = folders
        .iter()
        .rposition(|name| is_in("gps trajectory", name))?;
    label(&folders[at + 1..].join("/"), false)
        .0
        .is_empty()
        .then_some(at)
}

/// The names of a folder, from the root of the disk. With `dated`, `2024/03` is a date.
pub fn folder_names(folders: &[String], dated: bool) -> Vec<PathName> {
    let (gps, mut names, mut in_date) = (gps_folder(folders), Vec::<PathName>::new(), false);
    for (at, name) in folders.iter().enumerate() {
        // Digits alone are an id above `gps`, even if they look like a date. So are ten anywhere:
        // files are named by Unix seconds, but folders hardly.
        let digits = name.parse::<u64>().map_or(0, |_| name.len());
        let is_id = digits == 10 || (digits > 0 && gps == Some(at + 1));
        in_date = (dated && is_year(name) && !is_id) || (in_date && (1..=2).contains(&digits));
        let label = if is_id {
            name.clone()
        } else {
            label(name, false).0
        };
        match names.last_mut() {
            Some(last) if gps == Some(at) => last.role = Role::AboveGps,
            _ => names.extend(PathName::new(label, Role::Folder).filter(|_| !in_date)),
        }
    }
    names
}

/// For each depth, whether the names there differ at all, and whether some differ within one folder.
/// To have none there counts as a name.
pub fn variation(paths: &[&[PathName]]) -> Vec<(bool, bool)> {
    let vary = |depth: usize| {
        let long_enough = paths.iter().filter(|path| path.len() >= depth);
        let count = |end: usize| {
            long_enough
                .clone()
                .map(|path| labels(&path[..end.min(path.len())]))
                .collect::<BTreeSet<_>>()
                .len()
        };
        let name = |path: &'_ &[PathName]| path.get(depth).map(|name| name.label.clone());
        (
            paths.iter().any(|path| name(path) != name(&paths[0])),
            count(depth + 1) > count(depth),
        )
    };
    (0..paths.iter().map(|path| path.len()).max().unwrap_or(0))
        .map(vary)
        .collect()
}

pub fn labels(path: &[PathName]) -> Vec<&str> {
    path.iter().map(|name| name.label.as_str()).collect()
}

/// The depth of the person's name, if one that varies is on the path.
pub fn choose(path: &[PathName], variation: &[(bool, bool)]) -> Option<usize> {
    let first = path
        .iter()
        .position(|name| name.role == Role::AboveGps)
        .unwrap_or(0);
    let merit = |depth: usize| {
        let (PathName { label, role }, (differs, splits)) = (&path[depth], variation[depth]);
        let (likeness, above_gps) = (likeness(label), *role == Role::AboveGps);
        let is_person = likeness == Likeness::Person;
        let repeats = |above: usize| variation[above].0 && label.contains(&path[above].label);
        let counts = differs || (above_gps && likeness >= Likeness::Number);
        let is_folder = *role != Role::File || is_person;
        let merit = (
            likeness > Likeness::Site,
            above_gps || splits,
            likeness,
            differs,
            is_folder,
        );
        (counts && !(is_person && (first..depth).any(repeats))).then_some((merit, depth))
    };
    Some((first..path.len()).filter_map(merit).max()?.1)
}

/// The depth of the name for a path that holds one person, and has no neighbour to differ from: its
/// file's, unless that of its folder is more like an id.
pub fn own_name(path: &[PathName], given_file: bool) -> Option<usize> {
    let least = if given_file {
        Likeness::Person
    } else {
        Likeness::Number
    };
    let of_folder = matches!(path, [.., folder, file] if file.role == Role::File
        && likeness(&folder.label) >= least && likeness(&file.label) < Likeness::Number);
    path.len().checked_sub(1 + usize::from(of_folder))
}

/// The id for each path, which ends in a person's name. One name in several folders is several
/// people, each called with their folder. Only `<id>/gps` is the same person in every download.
pub fn ids<'a>(paths: impl Iterator<Item = &'a [PathName]>) -> BTreeMap<Vec<&'a str>, String> {
    let mut namesakes = BTreeMap::<&str, BTreeMap<Vec<&str>, Vec<&str>>>::new();
    for (path, own) in paths.filter_map(|path| Some((path, path.last()?))) {
        let mut above = labels(&path[..path.len() - 1]);
        above.retain(|label| own.role != Role::AboveGps || likeness(label) == Likeness::Site);
        above.push(&own.label);
        namesakes
            .entry(&own.label)
            .or_default()
            .insert(labels(path), above);
    }
    let named = |places: BTreeMap<_, Vec<&'a str>>| {
        let ids = distinct_tails(places.values().cloned().collect());
        places.into_keys().zip(ids)
    };
    namesakes.into_values().flat_map(named).collect()
}

/// Each path as text, without the folders that all begin with.
pub fn distinct_tails(paths: Vec<Vec<&str>>) -> Vec<String> {
    let is_shared = |&at: &usize| {
        paths
            .iter()
            .all(|path| at + 1 < path.len() && path[at] == paths[0][at])
    };
    let shared = (0..paths.first().map_or(0, Vec::len))
        .take_while(is_shared)
        .count();
    paths.iter().map(|path| path[shared..].join("/")).collect()
}

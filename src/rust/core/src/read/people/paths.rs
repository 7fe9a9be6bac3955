//! Which name on a path is the person's. Of the names that differ between files, it is the one
//! that looks most like an id, and among equals that of the last folder.

use std::collections::BTreeMap;

use super::labels::{Likeness, continues_year, is_year, label, likeness};
use crate::read::entry::Folder;
use crate::read::file_names::is_in;

/// A name on a path that says more than a date, a counter or a general word.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Step {
    pub label: String,
    pub is_folder: bool,
    /// It is the `<id>` of `<id>/gps`.
    pub above_gps: bool,
}

/// Where the `gps` of `<id>/gps` is, or Geolife's `Trajectory`. Folders of dates may follow it.
pub fn gps_folder(folders: &[String]) -> Option<usize> {
    let at = folders
        .iter()
        .rposition(|name| is_in("gps trajectory", name))?;
    label(&folders[at + 1..].join("/")).is_empty().then_some(at)
}

/// The folders named like a year, and whether what follows each goes on as a date.
pub fn years<'a>(folder: &'a Folder, stem: &'a str) -> impl Iterator<Item = bool> + 'a {
    let names = &folder.names;
    (folder.given.saturating_sub(1)..names.len())
        .filter(|&at| is_year(&names[at]))
        .map(move |at| {
            let below = names.get(at + 1);
            continues_year(
                &names[at],
                below.map_or(stem, String::as_str),
                below.is_some(),
            )
        })
}

/// The steps of a folder, from the root of the disk. With `dated`, `2024/03` is a date.
pub fn steps(folders: &[String], dated: bool) -> Vec<Step> {
    let gps = gps_folder(folders);
    let (mut steps, mut date_parts) = (Vec::<Step>::new(), 0);
    for (at, name) in folders.iter().enumerate() {
        let is_number = name.parse::<u64>().is_ok();
        date_parts = match date_parts {
            _ if dated && is_year(name) && gps != Some(at + 1) => 1,
            1..=3 if is_number && name.len() <= 2 => date_parts + 1,
            _ => 0,
        };
        let label = match date_parts {
            // Digits alone are an id above `gps`, even if they look like a date. So are ten
            // anywhere: files are named by Unix seconds, but folders hardly.
            0 if is_number && (gps == Some(at + 1) || name.len() == 10) => name.clone(),
            0 => label(name),
            _ => String::new(),
        };
        if let Some(last) = steps.last_mut().filter(|_| gps == Some(at)) {
            last.above_gps = true;
        } else if !label.is_empty() {
            steps.push(Step {
                label,
                is_folder: true,
                above_gps: false,
            });
        }
    }
    steps
}

/// How the names at one depth compare. To have none there counts as a name.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Variety {
    Same,
    /// They differ only where the names above them do.
    Follows,
    /// Some differ within one folder.
    Splits,
}

pub fn varieties(paths: &[&[Step]]) -> Vec<Variety> {
    let deepest = paths.iter().map(|path| path.len()).max().unwrap_or(0);
    let variety = |depth: usize| {
        let name = |path: &[Step]| path.get(depth).map(|step| step.label.clone());
        let mut first = BTreeMap::new();
        let splits = paths.iter().filter(|path| path.len() >= depth).any(|path| {
            let above: Vec<&String> = path[..depth].iter().map(|step| &step.label).collect();
            *first.entry(above).or_insert_with(|| name(path)) != name(path)
        });
        match splits {
            true => Variety::Splits,
            false if paths.iter().any(|path| name(path) != name(paths[0])) => Variety::Follows,
            false => Variety::Same,
        }
    };
    (0..deepest).map(variety).collect()
}

/// The depth of the person's name, if one that differs is on the path.
pub fn choose(path: &[Step], varieties: &[Variety]) -> Option<usize> {
    let first = path.iter().position(|step| step.above_gps).unwrap_or(0);
    let differs = |depth: usize| varieties[depth] > Variety::Same;
    let merit = |depth: usize| {
        let step = &path[depth];
        let likeness = likeness(&step.label);
        let is_person = likeness == Likeness::Person;
        let repeats = |above: usize| differs(above) && step.label.contains(&path[above].label);
        let counts = differs(depth) || (step.above_gps && likeness >= Likeness::Number);
        (counts && !(is_person && (first..depth).any(repeats))).then_some((
            likeness > Likeness::Group,
            step.above_gps || varieties[depth] == Variety::Splits,
            likeness,
            differs(depth),
            step.is_folder || is_person,
            depth,
        ))
    };
    (first..path.len())
        .filter_map(merit)
        .max()
        .map(|(.., depth)| depth)
}

/// The depth of the name for a path that holds one person, and has no neighbour to differ from: its
/// file's, unless that of its folder is more like an id.
pub fn own_name(path: &[Step], given_file: bool) -> Option<usize> {
    let last = path.len().checked_sub(1)?;
    let of_folder = match path {
        [.., folder, file] if !file.is_folder => {
            let least = if given_file {
                Likeness::Person
            } else {
                Likeness::Number
            };
            likeness(&folder.label) >= least && likeness(&file.label) < Likeness::Number
        }
        _ => false,
    };
    Some(last - usize::from(of_folder))
}

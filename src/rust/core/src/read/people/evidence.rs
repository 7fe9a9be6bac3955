//! Wherever names alone say who is who, the fixes check it.

use std::collections::{BTreeMap, BTreeSet};

use super::groups::FileGroup;
use super::labels::{Likeness, likeness};
use super::paths::{PathName, Role, distinct_tails, labels};
use super::reading::{Guess, GuessKind};
use crate::clean::Relation;
use crate::clock::Clock;
use crate::control::Control;
use crate::fixes::Fixes;
use crate::read::entry::FoundFile;
use crate::read::options::Options;
use crate::read::parse::{self, parsed::append};
use crate::read::pieces::{Verdict, judge};

/// Pieces that are compared where the names or the records already say that they are one person's.
const MOST_COMPARED: usize = 4;

pub struct FixEvidence<'a> {
    pub entries: &'a [FoundFile],
    pub options: &'a Options,
    pub control: &'a Control,
    pub guesses: &'a mut Vec<Guess>,
}

/// The files of those whom the paths take for one person, and their names.
type Piece<'a> = (Vec<usize>, &'a [PathName]);

/// For each `key` that two or more people share, their pieces in order of time.
fn sets<'a, K: Ord>(
    groups: &'a [FileGroup],
    key: impl Fn(&'a FileGroup) -> Option<K>,
) -> Vec<(K, Vec<Piece<'a>>)> {
    let start = |group: &FileGroup| group.first.as_ref().map_or(0.0, |first| first.time);
    let mut in_order = Vec::from_iter(groups);
    in_order.sort_by(|a, b| start(a).total_cmp(&start(b)));
    let mut sets = BTreeMap::<K, Vec<Piece>>::new();
    for (key, group) in in_order
        .into_iter()
        .filter_map(|group| Some((key(group)?, group)))
    {
        let (set, names) = (
            sets.entry(key).or_default(),
            group.person().unwrap_or(&group.names),
        );
        match set.iter_mut().find(|piece| piece.1 == names) {
            Some(piece) => piece.0.extend(&group.files),
            None => set.push((group.files.clone(), names)),
        }
    }
    sets.into_iter().filter(|set| set.1.len() > 1).collect()
}

fn names(set: &[Piece]) -> Vec<String> {
    distinct_tails(set.iter().map(|piece| labels(piece.1)).collect())
}

impl FixEvidence<'_> {
    /// `None` if a file holds several people, or with `nameless` if its records name anyone. Any
    /// clock serves to compare local times.
    fn compare<'a>(
        &self,
        pieces: impl ExactSizeIterator<Item = &'a [usize]>,
        nameless: bool,
    ) -> Option<Verdict> {
        let mut options = self.options.clone();
        (options.clock, options.spool) = (Some(Clock::utc()), None);
        judge(pieces.map(|files| {
            let mut all = Fixes::default();
            for &at in files {
                let parsed = parse::file(&self.entries[at], &options, self.control, false);
                match &mut parsed.unwrap_or_default().parts[..] {
                    [only] if !nameless || only.id.is_none() => {
                        append(&mut all, &mut only.fixes).ok()?
                    }
                    [] => {}
                    _ => return None,
                }
            }
            Some(all)
        }))
    }

    fn guess(&mut self, kind: GuessKind, id: Option<String>, names: Vec<String>) {
        self.guesses.push(Guess { kind, id, names });
    }

    /// Whether the numbers after the dates in names are people's rather than times of day. Two files
    /// are compared, of one date if there are such.
    pub fn numbers_are_ids(&mut self, groups: &[FileGroup]) -> bool {
        let rest = |(at, number): &(usize, String)| self.entries[*at].shown().replace(number, "");
        let pairs = groups.iter().flat_map(|group| group.numbered.windows(2));
        let mut pairs = pairs.filter(|pair| pair[0].1 != pair[1].1);
        let same_date = pairs.clone().find(|pair| rest(&pair[0]) == rest(&pair[1]));
        let files = same_date.or(pairs.next()).unwrap_or_default().iter();
        let pieces = files.clone().map(|file| std::slice::from_ref(&file.0));
        let verdict = self.compare(pieces, false);
        let is_odd = |verdict: Verdict| verdict.relation >= Relation::SameDay && verdict.days > 1.0;
        if same_date.is_some() && verdict.is_some_and(is_odd) {
            let names = files.map(|file| self.entries[file.0].stem()).collect();
            self.guess(GuessKind::Joined, None, names);
        }
        let least = same_date.map_or(Relation::Unrelated, |_| Relation::SameDay);
        verdict.is_some_and(|verdict| verdict.relation < least)
    }

    /// Checks files that were joined because their names, or their folders', differ only as dates
    /// or counters do. Those in two places at once become groups of their own.
    pub fn split(&mut self, group: FileGroup) -> Vec<FileGroup> {
        let own = group.names.last();
        let is_id = own.is_some_and(|name| {
            let by_look = name.is_id() && likeness(&name.label) >= Likeness::Number;
            by_look || self.options.named.contains(&name.label)
        });
        let in_gps = own.is_some_and(|name| name.role == Role::AboveGps);
        for role in [Role::File, Role::Folder].into_iter().filter(|_| !is_id) {
            let pieces = group.by_name(self.entries, role);
            // The files of an export that are named for what they hold are no people's.
            let form = |name: &str| name.replace(char::is_numeric, "");
            let first = pieces.keys().next().map(|name| form(name));
            let alike = pieces.iter().filter(|piece| Some(form(piece.0)) == first);
            let spread = alike.step_by(pieces.len().div_ceil(MOST_COMPARED));
            let most = if role == Role::File { 1 } else { 48 };
            let (names, files): (_, Vec<_>) = spread
                .map(|(name, files)| (name.clone(), &files[..files.len().min(most)]))
                .unzip();
            let verdict = (files.len() > 1).then(|| self.compare(files.into_iter(), true));
            let Some(verdict) = verdict.flatten() else {
                continue;
            };
            let is_few = pieces.len() <= MOST_COMPARED && !in_gps;
            if verdict.relation == Relation::Elsewhere {
                self.guess(GuessKind::Split, None, names);
                let part = |(label, files)| {
                    let names = group
                        .names
                        .iter()
                        .cloned()
                        .chain(PathName::new(label, role));
                    FileGroup {
                        names: names.collect(),
                        files,
                        ..group.clone()
                    }
                };
                return pieces.into_iter().map(part).collect();
            } else if verdict.relation == Relation::Unrelated && (verdict.knows_homes || is_few) {
                self.guess(GuessKind::Doubted, None, names);
            }
        }
        vec![group]
    }

    /// Takes their people's names out of `groups`, which are of one path, if the fixes show them to
    /// be pieces of one trace. With `by_start`, only what ends the files' names goes, as in
    /// `ann_watch`. The device that the records name takes their place. Says whether it did.
    pub fn join(&mut self, groups: &mut [FileGroup], by_start: bool) -> bool {
        let key = |group: &FileGroup| {
            let first = group.first.as_ref()?;
            let depth = group.chosen.map_or(usize::MAX, |own| own.0);
            let folders = group.names.iter().filter(|name| name.role != Role::File);
            let mut above = Vec::from_iter(folders.take(depth).cloned());
            let mut is_id = group.name().is_some_and(PathName::is_id);
            if by_start {
                let label = &group.name().filter(|name| name.role == Role::File)?.label;
                let start = label
                    .rsplit_once(['_', '-', ' '])
                    .unzip()
                    .0
                    .unwrap_or(label);
                is_id &= likeness(start) != Likeness::Person;
                above.extend(PathName::new(start.into(), Role::Folder));
            }
            let named = &self.options.named;
            let is_settled =
                |name: &PathName| name.role == Role::AboveGps || named.contains(&name.label);
            let is_open = first.person.is_none() && !group.name().is_some_and(is_settled);
            is_open.then(|| (is_id, above, first.device.clone()))
        };
        let keys: Vec<_> = groups.iter().map(key).collect();
        let (mut joined, mut doubts, mut apart) = (Vec::new(), Vec::new(), 0);
        let places = BTreeSet::from_iter(keys.iter().flatten().map(|key| &key.1));
        let by_folder = |above: &[PathName]| {
            places.len() > 1
                && above
                    .last()
                    .is_some_and(|name| likeness(&name.label) > Likeness::Site)
        };
        let are_uploads = groups
            .iter()
            .all(|group| group.first.is_none() || group.is_upload());
        let sets = sets(groups, key);
        for ((is_id, above, device), set) in sets.iter().filter(|_| !are_uploads) {
            // The more else there is to name the person, the less the fixes need to show.
            let needed = match device {
                _ if by_folder(above) && !by_start => Relation::SameDay,
                Some(_) => Relation::SamePlace,
                None => Relation::Continues,
            };
            let verdict = self.compare(set.iter().map(|piece| &piece.0[..]), false);
            match verdict.filter(|verdict| !verdict.overlap()) {
                Some(own) if own.relation >= needed && !is_id => joined.push(names(set)),
                Some(own) => {
                    let is_open =
                        own.relation >= Relation::SamePlace || !(own.knows_homes || *is_id);
                    doubts.extend(is_open.then(|| names(set)));
                    apart += usize::from(!is_id);
                }
                None => apart += if *is_id { 0 } else { sets.len() },
            }
        }
        let joins = joined.len() > apart || (are_uploads && !sets.is_empty());
        let (kind, said) = if joins {
            (GuessKind::Joined, joined)
        } else {
            (GuessKind::Apart, [joined, doubts].concat())
        };
        said.into_iter()
            .for_each(|names| self.guess(kind, None, names));
        for (group, key) in groups.iter_mut().zip(&keys).filter(|_| joins) {
            if let Some((false, above, device)) = key {
                let device = device
                    .clone()
                    .filter(|_| !by_folder(above))
                    .unwrap_or_default();
                group.names = above
                    .iter()
                    .cloned()
                    .chain(PathName::new(device, Role::File))
                    .collect();
            }
        }
        joins
    }

    /// The ids that the records give to files which cannot be one person's, as when every export
    /// calls its person 1: they are in different places at once, or have ids of their own on their
    /// paths and no place in common.
    pub fn contradicted(&mut self, groups: &[FileGroup]) -> BTreeSet<String> {
        let stated = |group: &FileGroup| group.chosen.and(group.first.as_ref()?.person.clone());
        let mut ids = BTreeSet::new();
        for (id, set) in sets(groups, stated) {
            let all = |test: fn(&PathName) -> bool| {
                set.iter().filter_map(|piece| piece.1.last()).all(test)
            };
            let compared = set.iter().take(2 * MOST_COMPARED).map(|piece| &piece.0[..]);
            let kind = match self
                .compare(compared, false)
                .map(|verdict| verdict.relation)
            {
                Some(Relation::Elsewhere) => GuessKind::Contradicted,
                Some(Relation::Unrelated) if all(PathName::is_id) => GuessKind::Contradicted,
                Some(Relation::Unrelated) => GuessKind::Joined,
                Some(_) if !all(|name| name.role == Role::File) => GuessKind::Joined,
                _ => continue,
            };
            ids.extend((kind == GuessKind::Contradicted).then(|| id.clone()));
            self.guess(kind, Some(id), names(&set));
        }
        ids
    }
}

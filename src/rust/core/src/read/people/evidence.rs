//! Where names leave it open, the fixes decide whether files are one person's.

use std::collections::BTreeMap;

use super::groups::FileGroup;
use super::labels::{Likeness, likeness};
use super::paths::{PathName, Role, distinct_tails, labels};
use super::reading::{Guess, GuessKind};
use crate::clean::{Relation, relation};
use crate::clock::{Clock, DAY};
use crate::control::Control;
use crate::fixes::Fixes;
use crate::read::entry::FoundFile;
use crate::read::options::Options;
use crate::read::parse::{self, parsed::append};

/// Pieces that are compared before an id in the records is believed.
const MOST_COMPARED: usize = 8;

pub struct FixEvidence<'a> {
    pub entries: &'a [FoundFile],
    pub options: &'a Options,
    pub control: &'a Control,
    pub guesses: &'a mut Vec<Guess>,
}

/// The groups that have a `key`, where at least two share it, each set in order of time.
fn sets<'a, K: Ord>(
    groups: &'a [FileGroup],
    key: impl Fn(&'a FileGroup) -> Option<K>,
) -> Vec<Vec<&'a FileGroup>> {
    let mut sets = BTreeMap::<K, Vec<&FileGroup>>::new();
    for (key, group) in groups.iter().filter_map(|group| Some((key(group)?, group))) {
        sets.entry(key).or_default().push(group);
    }
    let start = |group: &FileGroup| group.first.as_ref().map_or(0.0, |first| first.time);
    sets.values_mut()
        .for_each(|set| set.sort_by(|a, b| start(a).total_cmp(&start(b))));
    sets.into_values().filter(|set| set.len() > 1).collect()
}

impl FixEvidence<'_> {
    /// `None` if the files hold several people. Any clock serves to compare local times.
    fn fixes(&self, files: &[usize]) -> Option<Fixes> {
        let mut options = self.options.clone();
        (options.clock, options.spool) = (Some(Clock::utc()), None);
        let mut all = Fixes::default();
        for &at in files {
            let parsed = parse::file(&self.entries[at], &options, self.control, false);
            match &mut parsed.unwrap_or_default().parts[..] {
                [only] => append(&mut all, &mut only.fixes).ok()?,
                [] => {}
                _ => return None,
            }
        }
        Some(all)
    }

    /// The weakest relation of one group to the next. Reading stops once it is below `least`.
    fn weakest(&self, set: &[&FileGroup], least: Relation) -> Option<Relation> {
        let (mut before, mut weakest) = (self.fixes(&set[0].files)?, Relation::Continues);
        for group in &set[1..] {
            let next = self.fixes(&group.files)?;
            (weakest, before) = (weakest.min(relation(&before, &next)), next);
            if weakest < least {
                break;
            }
        }
        Some(weakest)
    }

    fn guess(&mut self, kind: GuessKind, id: Option<String>, set: &[&FileGroup]) {
        let names = distinct_tails(set.iter().map(|group| labels(&group.names)).collect());
        self.guesses.push(Guess { kind, id, names });
    }

    /// Whether the numbers after the dates in names are people's rather than times of day. Two files
    /// are compared, of one date if there are such.
    pub fn numbers_are_ids(&mut self, groups: &[FileGroup]) -> bool {
        let rest = |(at, number): &(usize, String)| self.entries[*at].shown().replace(number, "");
        let pairs = groups.iter().flat_map(|group| group.numbered.windows(2));
        let mut pairs = pairs.filter(|pair| pair[0].1 != pair[1].1);
        let same_date = pairs.clone().find(|pair| rest(&pair[0]) == rest(&pair[1]));
        let Some(&[(a, _), (b, _)]) = same_date.or(pairs.next()) else {
            return false;
        };
        let Some((first, second)) = self.fixes(&[a]).zip(self.fixes(&[b])) else {
            return false;
        };
        let relation = relation(&first, &second);
        let mut starts = first.time.first().into_iter().zip(second.time.first());
        let doubtful = same_date.map_or(Relation::Unrelated, |_| Relation::SamePlace);
        if relation == doubtful && starts.any(|(a, b)| (a - b).abs() > DAY) {
            let (kind, names) = (
                GuessKind::Joined,
                [a, b].map(|at| self.entries[at].stem()).into(),
            );
            self.guesses.push(Guess {
                kind,
                id: None,
                names,
            });
        }
        let is_empty = first.is_empty() || second.is_empty();
        !is_empty && relation < same_date.map_or(Relation::Unrelated, |_| Relation::SameDay)
    }

    /// Takes the files' names out of `groups`, which are of one path, if the data show them to be
    /// pieces of one trace. The device that the records name takes their place. Says whether it did.
    pub fn join_pieces(&mut self, groups: &mut [FileGroup]) -> bool {
        let piece = |group: &FileGroup| {
            let first = group
                .first
                .as_ref()
                .filter(|first| first.person.is_none())?;
            let folders = group.names.iter().filter(|name| name.role != Role::File);
            let by_file = group
                .name()
                .is_none_or(|name| name.role == Role::File && !name.is_id());
            by_file.then(|| (Vec::from_iter(folders.cloned()), first.device.clone()))
        };
        let sets = sets(groups, piece);
        let Some((folders, device)) = sets.first().and_then(|set| piece(set[0])) else {
            return false;
        };
        // The more else there is to name the person, the less the fixes need to show.
        let has_folders = groups.iter().filter_map(piece).any(|own| own.0 != folders)
            && folders
                .last()
                .is_some_and(|name| likeness(&name.label) > Likeness::Site);
        let (needed, doubtful) = match device {
            _ if has_folders => (Relation::SameDay, Relation::SameDay),
            Some(_) => (Relation::SamePlace, Relation::Concurrent),
            None => (Relation::Continues, Relation::SamePlace),
        };
        if !sets.iter().flatten().all(|group| group.is_upload()) {
            let weakest = sets.iter().try_fold(Relation::Continues, |weakest, set| {
                Some(weakest.min(self.weakest(set, doubtful)?)).filter(|&own| own >= doubtful)
            });
            if weakest.is_none_or(|weakest| weakest < needed) {
                weakest.inspect(|_| self.guess(GuessKind::Apart, None, &sets[0]));
                return false;
            }
            self.guess(GuessKind::Joined, None, &sets[0]);
        }
        for group in groups {
            if let Some((folders, device)) = piece(group) {
                let device = device.filter(|_| !has_folders).unwrap_or_default();
                group.names = folders;
                group.names.extend(PathName::new(device, Role::File));
            }
        }
        true
    }

    /// Whether the records give one id to files that cannot be one person's, as when every export
    /// calls its person 1: they are in different places at once, or have ids of their own on their
    /// paths and no place in common.
    pub fn contradicts_records(&mut self, groups: &[FileGroup]) -> bool {
        let stated = |group: &FileGroup| group.chosen.and(group.first.as_ref()?.person.clone());
        for mut set in sets(groups, stated) {
            set.dedup_by_key(|group| group.person());
            let all =
                |test: fn(&PathName) -> bool| set.iter().filter_map(|group| group.name()).all(test);
            let compared = Some(&set[..set.len().min(MOST_COMPARED)]).filter(|set| set.len() > 1);
            let kind = match compared.and_then(|set| self.weakest(set, Relation::Unrelated)) {
                Some(Relation::Elsewhere) => GuessKind::Contradicted,
                Some(Relation::Unrelated) if all(PathName::is_id) => GuessKind::Contradicted,
                Some(Relation::Unrelated) => GuessKind::Joined,
                Some(_) if !all(|name| name.role == Role::File) => GuessKind::Joined,
                _ => continue,
            };
            self.guess(kind, stated(set[0]), &set);
            if kind == GuessKind::Contradicted {
                return true;
            }
        }
        false
    }
}

//! Whether several sets of fixes could be the pieces of one person's trace: they have one home, and
//! are not in two places at once.

use crate::clean::{Relation, relation};
use crate::clock::{DAY, HOUR};
use crate::fixes::Fixes;
use crate::separation::apart;

/// Metres within which two homes are one.
const ONE_HOME: f64 = 250.0;
/// Seconds. A piece as long as this holds a night.
const WHOLE_DAY: f64 = 20.0 * HOUR;
/// Instants of a piece at which its position is taken.
const INSTANTS: usize = 48;
/// Pieces after which it is plain whether most have one home, if they hold nights.
const ENOUGH: usize = 8;

#[derive(Debug, Clone, Copy)]
pub struct Verdict {
    /// `Continues` for one person's: most have one home, or each begins where the last ended.
    pub relation: Relation,
    /// Most pieces hold a night, so that their homes are known.
    pub knows_homes: bool,
    /// Between the starts of the first piece and the last that was read.
    pub days: f64,
}

impl Verdict {
    /// Whether they were recorded at the same time.
    pub fn overlap(self) -> bool {
        matches!(self.relation, Relation::Elsewhere | Relation::Concurrent)
    }
}

/// Where each piece may have its home.
#[derive(Default)]
struct Homes {
    places: Fixes,
    /// The piece of each of `places`.
    piece: Vec<usize>,
    pieces: usize,
    with_nights: usize,
}

impl Homes {
    /// The place where most time is spent; or, of a piece as short as an outing, its two ends.
    fn add(&mut self, fixes: &Fixes) {
        let mut order: Vec<usize> = (0..fixes.len()).step_by(fixes.len() / 10_000 + 1).collect();
        order.push(fixes.len() - 1);
        order.sort_by(|&a, &b| fixes.time[a].total_cmp(&fixes.time[b]));
        let mut homes = vec![order[0], order[order.len() - 1]];
        let (start, span) = (
            fixes.time[homes[0]],
            fixes.time[homes[1]] - fixes.time[homes[0]],
        );
        if span >= WHOLE_DAY {
            // The golden ratio keeps the instants from falling on one time of day.
            let instants =
                (0..INSTANTS).map(|step| start + span * (step as f64 * 0.618_034).fract());
            let in_force =
                |time| order[order.partition_point(|&at| fixes.time[at] <= time).max(1) - 1];
            let seen: Vec<usize> = instants.map(in_force).collect();
            let near = |&at: &usize| {
                seen.iter()
                    .filter(|&&to| !apart(fixes, at, to, ONE_HOME))
                    .count()
            };
            homes = Vec::from_iter(seen.iter().copied().max_by_key(near));
            self.with_nights += 1;
        }
        for at in homes {
            self.places
                .push(start, fixes.latitude[at], fixes.longitude[at], f64::NAN);
            self.piece.push(self.pieces);
        }
        self.pieces += 1;
    }

    fn are_known(&self) -> bool {
        2 * self.with_nights > self.pieces
    }

    /// The most pieces that have one home.
    fn most_shared(&self) -> usize {
        let all = 0..self.piece.len();
        let sharing = |home: usize| {
            let near = all
                .clone()
                .filter(|&at| !apart(&self.places, home, at, ONE_HOME));
            let mut pieces: Vec<usize> = near.map(|at| self.piece[at]).collect();
            pieces.dedup();
            pieces.len()
        };
        // An odd step meets both starts and ends.
        all.clone()
            .step_by((all.len() / 200) | 1)
            .map(sharing)
            .max()
            .unwrap_or(0)
    }
}

/// The `pieces` come in order of time, and are only read until the verdict is plain. There is none
/// if one of them is `None`, or if fewer than two have fixes.
pub fn judge(pieces: impl ExactSizeIterator<Item = Option<Fixes>>) -> Option<Verdict> {
    let (count, mut homes, mut before) = (pieces.len(), Homes::default(), None);
    let (mut weakest, mut elsewhere, mut concurrent) = (Relation::Continues, 0, 0);
    for fixes in pieces {
        let Some(fixes) = Some(fixes?).filter(|fixes| !fixes.is_empty()) else {
            continue;
        };
        homes.add(&fixes);
        match before.as_ref().map(|before| relation(before, &fixes)) {
            Some(Relation::Elsewhere) => elsewhere += 1,
            Some(Relation::Concurrent) => concurrent += 1,
            next => weakest = weakest.min(next.unwrap_or(weakest)),
        }
        before = Some(fixes);
        let are_strangers = homes.pieces == ENOUGH && homes.are_known() && homes.most_shared() == 1;
        // One in twenty may be a ride on a trainer, or an outing that two devices recorded.
        if 20 * elsewhere >= count
            || are_strangers
            || (concurrent > 2 && 2 * concurrent >= homes.pieces)
        {
            break;
        }
    }
    let relation = match homes.pieces {
        0 | 1 => return None,
        _ if 20 * elsewhere >= count => Relation::Elsewhere,
        pieces if 2 * concurrent >= pieces => Relation::Concurrent,
        pieces if 2 * homes.most_shared() > pieces => Relation::Continues,
        _ if concurrent + elsewhere > 0 => Relation::Unrelated,
        _ => weakest,
    };
    Some(Verdict {
        relation,
        knows_homes: homes.are_known(),
        days: (homes.places.time.last()? - homes.places.time[0]).abs() / DAY,
    })
}

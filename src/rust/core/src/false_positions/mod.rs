//! Which fixes to believe: the minimum-cost explanation of the whole trace.
//!
//! The trace is cut into pieces at its long steps. Keeping two pieces in a row costs by how
//! implausible the step between them is, and dropping one costs the evidence for it. Dynamic
//! programming finds the cheapest choice. It is made twice, since a position that was doubted
//! elsewhere in the trace is weaker evidence wherever it comes back.

mod steps;

use std::ops::Range;

use rstar::RTree;
use rstar::primitives::GeomWithData;

use crate::constants::false_positions::*;
use crate::constants::versions::DOUBT_SPREAD;
use crate::fixes::Fixes;
use crate::random::{accumulate, cauchy};
use crate::separation::{apart, leeway, long_steps};
use crate::travel::plausible_duration;
use steps::{End, Step};

#[derive(Debug, Clone, PartialEq)]
pub struct FalsePositions {
    pub fixes: Range<usize>,
    /// Whether they only repeat the fix before them, which was true in its time.
    pub stale: bool,
}

struct Piece {
    ends: [End; 2],
    stale: bool,
    /// The log of its duration, and more if it shows movement: a false position stands still.
    evidence: f64,
    /// From 0 to 1: the doubt about its position that it takes on. Brief bounces say little of a night.
    brevity: f64,
    /// From 0 to 1, by its best accuracy.
    weight: f64,
    /// Metres within which another piece is at the same position.
    radius: f64,
}

/// A trace, cut at its long steps.
pub struct Pieces(Vec<Piece>);

impl Pieces {
    /// `typical` is the seconds that a false position tends to last: 0 finds none. `rounding` is the
    /// metres of the grid to which the coordinates were rounded.
    pub fn new(fixes: &Fixes, typical: f64, rounding: f64) -> Self {
        match typical == 0.0 || fixes.is_empty() {
            true => Self(Vec::new()),
            false => Self(cut(fixes, typical, rounding)),
        }
    }

    /// In order of time. A positive `deviate` makes every step harder to believe.
    pub fn false_positions(&self, fixes: &Fixes, deviate: f64) -> Vec<FalsePositions> {
        let (pieces, doubt) = (&self.0, (DOUBT_SPREAD * deviate).exp());
        let cost = |piece: &Piece, doubt: f64| {
            piece.weight * piece.evidence * (1.0 - doubt * piece.brevity).powi(2)
        };
        let costs: Vec<f64> = pieces.iter().map(|piece| cost(piece, 0.0)).collect();
        let dropped = select(fixes, pieces, &costs, doubt);
        let doubts = pieces.iter().zip(doubts(fixes, pieces, &dropped));
        let costs: Vec<f64> = doubts.map(|(piece, doubt)| cost(piece, doubt)).collect();
        let dropped = select(fixes, pieces, &costs, doubt);
        let describe = |index: usize| FalsePositions {
            fixes: pieces[index].ends[0].fix..pieces[index].ends[1].fix + 1,
            stale: pieces[index].stale && !dropped[index - 1],
        };
        let indices = (0..pieces.len()).filter(|&index| dropped[index]);
        indices.map(describe).collect()
    }
}

/// Whether one fix repeats the position of another more closely than a receiver would.
fn is_repeat(fixes: &Fixes, a: usize, b: usize) -> bool {
    // `max` takes the bound for an unknown accuracy.
    !apart(
        fixes,
        a,
        b,
        (fixes.accuracy[a] * REPEAT_SHARE).max(REPEAT_DISTANCE),
    )
}

fn cut(fixes: &Fixes, typical: f64, rounding: f64) -> Vec<Piece> {
    let time = &fixes.time;
    let (mut pieces, mut first) = (Vec::new(), 0);
    for next in long_steps(fixes, LONG_STEP) {
        let metres = (fixes.position(next) - fixes.position(next - 1)).norm();
        if metres < LONG_STEP + leeway(fixes, next - 1, next) + 1.5 * rounding {
            continue;
        }
        // A phone that has lost its signal repeats its last position while the person moves on.
        let repeats = |&at: &usize| {
            is_repeat(fixes, at, at - 1)
                && time[next] - time[at] <= 2.0 * plausible_duration(metres)
        };
        let stale = (first + 1..next).rev().take_while(repeats).last();
        let whole = Piece::new(fixes, first..next, typical);
        let last = stale.map(|stale| End::new(fixes, stale - 1, (0..stale - 1).rev()));
        let mut ends = [whole.ends[0], last.unwrap_or(whole.ends[1])];
        ends[1].is_frozen = ends[0].is_frozen;
        pieces.push(Piece { ends, ..whole });
        pieces.extend(stale.map(|stale| Piece {
            stale: true,
            ..Piece::new(fixes, stale..next, typical)
        }));
        first = next;
    }
    pieces.push(Piece::new(fixes, first..fixes.len(), typical));
    pieces
}

impl Piece {
    fn new(fixes: &Fixes, own: Range<usize>, typical: f64) -> Self {
        let (time, last) = (&fixes.time, own.end - 1);
        let some = own.clone().step_by(own.len().div_ceil(16)).chain([last]);
        // Two alike may be the ends of a stated visit.
        let is_frozen = own.len() > 2 && some.clone().all(|at| is_repeat(fixes, at, last));
        let mut ends = [
            End::new(fixes, own.start, own.start + 1..fixes.len()),
            End::new(fixes, last, (0..last).rev()),
        ];
        ends.iter_mut().for_each(|end| end.is_frozen = is_frozen);
        // `max` takes 0 for an unknown accuracy.
        let accuracy = |at: usize| fixes.accuracy[at].max(0.0);
        let best = some.clone().map(accuracy).fold(f64::INFINITY, f64::min);
        let away =
            |at: usize| (fixes.position(at) - ends[0].at).norm() - leeway(fixes, own.start, at);
        let extent = some.map(away).fold(0.0, f64::max);
        // Its last fix stands for one more step of recording.
        let steps = [own.start, own.end].map(|at| match (1..time.len()).contains(&at) {
            true => time[at] - time[at - 1],
            false => f64::INFINITY,
        });
        let seconds =
            time[last] - time[own.start] + steps[0].min(steps[1]).min(typical * LONGEST_CREDIT);
        Self {
            ends,
            stale: false,
            evidence: LEAST_EVIDENCE
                + (EVIDENCE_RATE * seconds / typical).ln_1p()
                + (extent / LONG_STEP).powi(2).ln_1p(),
            brevity: cauchy(seconds.min(own.len() as f64 * typical * LONGEST_CREDIT) / LASTING),
            weight: steps::weight(best),
            radius: (LONG_STEP / 2.0).max(best / 10.0),
        }
    }
}

/// Whether each piece is dropped in the cheapest choice. At an end of the trace nothing comes back
/// to bear witness against a piece, so there it costs twice as much.
fn select(fixes: &Fixes, pieces: &[Piece], costs: &[f64], doubt: f64) -> Vec<bool> {
    // Repeats add no evidence to the piece that they repeat, and so cost only if that is kept.
    let alone = |index: usize| costs[index] * f64::from(pieces[index].stale);
    let company = |a: usize, b: usize| (1.0 - pieces[a].weight) * (1.0 - pieces[b].weight);
    let mut so_far = vec![0.0];
    so_far.extend(accumulate(
        (0..costs.len()).map(|index| costs[index] - alone(index)),
    ));
    // For each piece: the least cost of keeping it, and the piece that is then kept before it.
    let mut best: Vec<(f64, Option<usize>)> = Vec::with_capacity(pieces.len());
    for (index, piece) in pieces.iter().enumerate() {
        let mut choice = (2.0 * so_far[index], None);
        for before in (index.saturating_sub(MOST_DROPPED + 1)..index).rev() {
            // Coarse false positions come in runs, so a coarse piece beside one is suspect too.
            let repeats = if before + 1 < index {
                alone(before + 1)
                    + LEAST_EVIDENCE * (company(before, before + 1) + company(index, index - 1))
            } else {
                0.0
            };
            let cost = best[before].0 + repeats + so_far[index] - so_far[before + 1];
            if cost < choice.0 {
                let step = Step::between(fixes, pieces[before].ends[1], piece.ends[0]).cost(doubt);
                if cost + step < choice.0 {
                    choice = (cost + step, Some(before));
                }
            }
        }
        best.push(choice);
    }
    let whole = |&last: &usize| best[last].0 + 2.0 * (so_far[pieces.len()] - so_far[last + 1]);
    let mut kept = (0..pieces.len()).min_by(|a, b| whole(a).total_cmp(&whole(b)));
    let mut dropped = vec![true; pieces.len()];
    while let Some(index) = kept {
        (dropped[index], kept) = (false, best[index].1);
    }
    dropped
}

/// For each piece, the share of the evidence at its position that is in doubt: that of the visits
/// that were dropped, and of the coarse or frozen ones with nothing seen on the way there or back.
fn doubts(fixes: &Fixes, pieces: &[Piece], dropped: &[bool]) -> Vec<f64> {
    // The cost of the step to a piece, if it is unwitnessed.
    let unwitnessed = |next: usize| {
        let before = (0..next).rev().find(|&index| !pieces[index].stale)?;
        let after = pieces[next..].iter().find(|piece| !piece.stale)?;
        let step = Step::between(fixes, pieces[before].ends[1], after.ends[0]);
        step.is_unwitnessed().then(|| step.cost(1.0))
    };
    let mut sites = RTree::<GeomWithData<[f64; 3], usize>>::new();
    // For each site: the evidence that is in doubt, and all of it.
    let mut sums: Vec<[f64; 2]> = Vec::new();
    let visit = |(index, piece): (usize, &Piece)| {
        let at = piece.ends[0].at.0;
        let nearest = sites.nearest_neighbor_iter_with_distance_2(&at).next();
        let known = nearest.filter(|(_, squared)| *squared < piece.radius.powi(2));
        let site = known.map_or(sums.len(), |(site, _)| site.data);
        if site == sums.len() {
            sites.insert(GeomWithData::new(at, site));
            sums.push([0.0, BENEFIT_OF_DOUBT]);
        }
        if !piece.stale {
            let doubt = match (dropped[index], unwitnessed(index), unwitnessed(index + 1)) {
                (true, ..) => 1.0,
                (_, Some(there), Some(back)) if piece.ends[0].is_frozen => {
                    1.0 - piece.weight * (-there - back).exp()
                }
                (_, Some(_), Some(_)) => 1.0 - piece.weight,
                _ => 0.0,
            };
            sums[site][0] += doubt * piece.evidence;
            sums[site][1] += piece.evidence;
        }
        site
    };
    let visited: Vec<usize> = pieces.iter().enumerate().map(visit).collect();
    let share = |site: usize| sums[site][0] / sums[site][1];
    visited.into_iter().map(share).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::Offset;
    use crate::testing::Phone;

    /// Two hours at rest with a fix each 30 s, but for `count` of them that lie 10 km off.
    fn bounce(count: usize) -> Fixes {
        let is_off = |time: f64| (100..100 + count).contains(&((time / 30.0) as usize));
        Phone::default().record(1.0 / 12.0, |time| {
            Offset::new(1e4 * f64::from(is_off(time)), 0.0)
        })
    }

    #[test]
    fn the_evidence_for_a_piece_is_the_log_of_its_duration() {
        let piece = &Pieces::new(&bounce(2), 300.0, 0.0).0[1];
        // Its two fixes stand for 60 s: 0.7 + ln(1 + 5 * 60 / 300).
        assert!((piece.evidence - 1.393147).abs() < 1e-6);
        assert_eq!(piece.weight, 500.0 / 508.0);
    }

    #[test]
    fn a_step_costs_by_its_haste_up_to_a_bound() {
        let cost = |seconds: f64| {
            let mut fixes = Fixes::default();
            fixes.push(0.0, 0.0, 0.0, 0.0);
            fixes.push(
                seconds,
                (2000.0 / crate::geometry::EARTH_RADIUS).to_degrees(),
                0.0,
                0.0,
            );
            let [from, to] = [0, 1].map(|fix| End::new(&fixes, fix, std::iter::empty()));
            Step::between(&fixes, from, to).cost(1.0)
        };
        // The quickest journey of 2 km is at 18 m/s. The bound is 3 + ln(20) / 2.
        assert!((cost(4.0 * 2000.0 / 18.0) - 2.0 / 32.0).abs() < 1e-3);
        assert!((cost(20.0) - 4.497866).abs() < 1e-6);
    }

    #[test]
    fn every_version_drops_an_impossible_bounce_and_nothing_else() {
        let fixes = bounce(10);
        for deviate in [-1.5, 0.0, 1.5] {
            let found = Pieces::new(&fixes, 300.0, 0.0).false_positions(&fixes, deviate);
            assert_eq!(
                found,
                [FalsePositions {
                    fixes: 100..110,
                    stale: false
                }]
            );
        }
    }
}

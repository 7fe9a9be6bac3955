//! What cleaning cannot mend, and the user must be told.

use std::collections::HashMap;

use super::rules::CleaningRules;
use super::spikes::excess;
use super::trace::SourcedFixes;
use crate::constants::cleaning::{BOTH_RECORD, ELSEWHERE, LEAP, MANY_SWITCHES};
use crate::false_positions::Pieces;
use crate::fixes::Fixes;
use crate::separation::{distance, far_apart, long_steps};

#[derive(Debug, Default, PartialEq)]
pub struct Findings {
    /// The fixes keep switching between distant places, as those of two people would.
    pub interleaved: bool,
    /// Unix seconds at which they start to do so for a while, if they do.
    pub doubled: Option<f64>,
    pub jumps: Vec<Jump>,
    /// Fixes whose dates were 1,024 weeks early.
    pub rolled_over: usize,
    /// Fixes that were moved, since they had another offset than the first.
    pub offset: usize,
}

/// A lasting move that no plane could make, as when a reinstalled app fuzzes positions anew.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Jump {
    /// Unix seconds of the fixes before and after it.
    pub from: f64,
    pub to: f64,
    pub metres: f64,
}

/// A jump to or from a false position is none: the stage that locates the person sets it aside.
pub fn jumps(fixes: &Fixes, rules: &CleaningRules) -> Vec<Jump> {
    let found = all_jumps(fixes, rules);
    if found.is_empty() {
        return found;
    }
    let mut is_believed = vec![true; fixes.len()];
    for piece in Pieces::new(fixes, rules.max_spike, 0.0).false_positions(fixes, 0.0) {
        is_believed[piece.fixes].fill(false);
    }
    let believed: Vec<usize> = (0..fixes.len()).filter(|&at| is_believed[at]).collect();
    all_jumps(&fixes.select(&believed), rules)
}

fn all_jumps(fixes: &Fixes, rules: &CleaningRules) -> Vec<Jump> {
    let leaps = |&at: &usize| excess(fixes, rules, at - 1, at) > LEAP;
    let describe = |at: usize| Jump {
        from: fixes.time[at - 1],
        to: fixes.time[at],
        metres: distance(fixes, at - 1, at),
    };
    long_steps(fixes, LEAP)
        .into_iter()
        .filter(leaps)
        .map(describe)
        .collect()
}

/// Whether the trace goes far away in the step `out`, and comes back to much the same place in the
/// step `back`.
fn returns(fixes: &Fixes, out: [usize; 2], back: [usize; 2]) -> bool {
    far_apart(fixes, out[0], out[1])
        && far_apart(fixes, back[0], back[1])
        && distance(fixes, out[0], back[1]) < distance(fixes, back[0], back[1]) / 4.0
}

/// How the sources of a trace, such as its files, take turns.
#[derive(Default)]
pub struct Alternation {
    /// How often a source came back, and how often that was to its own place from a distant one.
    pub resumed: usize,
    pub elsewhere: usize,
}

impl Alternation {
    /// `sourced` gives each fix's index and source in order of time. Only a return within
    /// `seconds` counts.
    pub fn of(fixes: &Fixes, sourced: impl Iterator<Item = (usize, u32)>, seconds: f64) -> Self {
        let (mut turns, mut left, mut last) = (Self::default(), HashMap::new(), None);
        for (at, source) in sourced {
            let Some((before, other)) = last.replace((at, source)).filter(|last| last.1 != source)
            else {
                continue;
            };
            left.insert(other, [before, at]);
            if let Some(&out) = left
                .get(&source)
                .filter(|out| fixes.time[at] - fixes.time[out[0]] <= seconds)
            {
                turns.resumed += 1;
                turns.elsewhere += usize::from(returns(fixes, out, [before, at]));
            }
        }
        turns
    }
}

/// The fixes that are surely at another place than the one before.
pub fn leaps(fixes: &Fixes) -> Vec<usize> {
    let mut leaps = long_steps(fixes, ELSEWHERE);
    leaps.retain(|&at| far_apart(fixes, at - 1, at));
    leaps
}

pub fn interleaved(trace: &SourcedFixes, leaps: &[usize]) -> bool {
    let SourcedFixes { fixes, file, .. } = trace;
    let zigzags = leaps
        .iter()
        .filter(|&&at| at > 1 && returns(fixes, [at - 2, at - 1], [at - 1, at]));
    let files = Alternation::of(fixes, file.iter().copied().enumerate(), f64::INFINITY);
    zigzags.count() > MANY_SWITCHES.max(fixes.len() / 3)
        || files.elsewhere > MANY_SWITCHES.max(files.resumed / 3)
}

/// The start of the first long run of leaps to and fro, with no other long step among them.
pub fn doubled(fixes: &Fixes, leaps: &[usize]) -> Option<f64> {
    let undone = |&out: &usize, &back: &usize| {
        fixes.time[back] - fixes.time[out - 1] <= BOTH_RECORD
            && returns(fixes, [out - 1, out], [back - 1, back])
    };
    let run = leaps
        .chunk_by(undone)
        .find(|run| run.len() > 2 * MANY_SWITCHES)?;
    Some(fixes.time[run[0]])
}

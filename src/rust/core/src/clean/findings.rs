//! What cleaning cannot mend, and the user must be told.

use std::collections::HashMap;

use super::spikes::{LEAP, excess};
use super::trace::{apart, distance, leeway};
use super::{Rules, Trace};
use crate::fixes::Fixes;

#[derive(Debug, Default, PartialEq)]
pub struct Findings {
    /// The fixes keep switching between distant places, as those of two people would.
    pub interleaved: bool,
    pub jumps: Vec<Jump>,
}

/// A lasting move that no plane could make, as when a reinstalled app fuzzes positions anew.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Jump {
    /// Unix seconds of the fixes before and after it.
    pub from: f64,
    pub to: f64,
    pub metres: f64,
}

pub fn jumps(fixes: &Fixes, rules: &Rules) -> Vec<Jump> {
    let leaps =
        |&at: &usize| apart(fixes, at - 1, at, LEAP) && excess(fixes, rules, at - 1, at) > LEAP;
    let describe = |at: usize| Jump {
        from: fixes.time[at - 1],
        to: fixes.time[at],
        metres: distance(fixes, at - 1, at),
    };
    (1..fixes.len()).filter(leaps).map(describe).collect()
}

/// Metres between two people's fixes, beyond their accuracies.
const ELSEWHERE: f64 = 500.0;
/// Fewer switches than this can be a phone's own.
const MANY: usize = 20;

pub fn interleaved(trace: &Trace) -> bool {
    let Trace { fixes, file, .. } = trace;
    let far = |a, b| {
        apart(fixes, a, b, ELSEWHERE) && distance(fixes, a, b) > ELSEWHERE + leeway(fixes, a, b)
    };
    // From `a` the trace goes far away, and at `b` comes back to much the same place.
    let returns = |a: usize, b: usize| {
        far(a, a + 1) && far(b - 1, b) && distance(fixes, a, b) < distance(fixes, b - 1, b) / 4.0
    };
    let zigzags = (2..fixes.len()).filter(|&at| returns(at - 2, at)).count();
    let (mut left_at, mut resumed, mut elsewhere) = (HashMap::new(), 0, 0);
    for at in (1..file.len()).filter(|&at| file[at] != file[at - 1]) {
        left_at.insert(file[at - 1], at - 1);
        if let Some(&left) = left_at.get(&file[at]) {
            resumed += 1;
            elsewhere += usize::from(returns(left, at));
        }
    }
    zigzags > MANY.max(fixes.len() / 3) || elsewhere > MANY.max(resumed / 3)
}

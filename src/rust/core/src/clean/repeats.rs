//! Fixes that say again what the one before said.

use std::ops::Range;

use super::trace::SourcedFixes;
use crate::constants::cleaning::{SAME_PLACE, SAME_TIME};
use crate::fixes::Fixes;
use crate::separation::apart;

/// Of fixes at one time and place, all but the most accurate, or the first of those.
pub fn find(fixes: &Fixes) -> Vec<Range<usize>> {
    let mut repeats: Vec<Range<usize>> = Vec::new();
    let mut first = 0;
    while first < fixes.len() {
        let same = |&next: &usize| {
            fixes.time[next] - fixes.time[first] < SAME_TIME
                && !apart(fixes, first, next, SAME_PLACE)
        };
        let end = first + 1 + (first + 1..fixes.len()).take_while(same).count();
        if end > first + 1 {
            // An unknown accuracy sorts last.
            let by_accuracy =
                |&a: &usize, &b: &usize| fixes.accuracy[a].total_cmp(&fixes.accuracy[b]);
            let best = (first..end).min_by(by_accuracy).unwrap_or(first);
            repeats.extend(
                [first..best, best + 1..end]
                    .into_iter()
                    .filter(|r| !r.is_empty()),
            );
        }
        first = end;
    }
    repeats
}

/// Where segments meet, as in a Timeline, each gives the point that they share. Those points have no
/// accuracy, and are merged without being counted as dropped.
pub fn merge_shared_ends(trace: &mut SourcedFixes) {
    trace.sort(true);
    let repeats = find(&trace.fixes).into_iter().flatten();
    let shared = repeats.filter(|&at| trace.fixes.accuracy[at].is_nan());
    trace.cut(&shared.map(|at| at..at + 1).collect::<Vec<_>>());
}

//! Spikes: the false positions that are brief, and beyond any doubt.

use std::ops::Range;

use super::CleaningRules;
use crate::false_positions;
use crate::fixes::Fixes;
use crate::separation::{distance, leeway, long_steps};

/// Metres that a step may exceed the speed limit by: position errors, and fixes stamped late.
const LONG_STEP: f64 = 1_000.0;
/// The same where nothing returns: at an end of the trace, or for a lasting jump.
pub const LEAP: f64 = 100_000.0;

/// Metres by which the step from `a` to `b` is longer than is possible.
pub fn excess(fixes: &Fixes, rules: &CleaningRules, a: usize, b: usize) -> f64 {
    let reach = rules.max_speed * (fixes.time[b] - fixes.time[a]);
    distance(fixes, a, b) - reach - leeway(fixes, a, b)
}

/// The rest are left to the stage that locates the person, which keeps them for the user to see.
pub fn find(fixes: &Fixes, rules: &CleaningRules) -> Vec<Range<usize>> {
    let excess = |at: usize| {
        (1..fixes.len())
            .contains(&at)
            .then(|| excess(fixes, rules, at - 1, at))
    };
    let is_impossible = |at: usize| excess(at) > Some(LONG_STEP);
    if !long_steps(fixes, LONG_STEP).into_iter().any(is_impossible) {
        return Vec::new();
    }
    let found = false_positions::find(fixes, rules.max_spike);
    let runs = found.chunk_by(|a, b| a.fixes.end == b.fixes.start);
    let is_spike = |run: &Range<usize>| {
        let is_sure = match [excess(run.start), excess(run.end)] {
            [Some(out), Some(back)] if run.len() == 1 => out.max(back) > LONG_STEP,
            [Some(out), Some(back)] => out.min(back) > LONG_STEP,
            [out, back] => out.or(back) > Some(LEAP),
        };
        is_sure && fixes.time[run.end - 1] - fixes.time[run.start] <= rules.max_spike
    };
    runs.map(|run| run[0].fixes.start..run[run.len() - 1].fixes.end)
        .filter(is_spike)
        .collect()
}

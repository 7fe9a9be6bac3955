//! Spikes: the false positions that are brief, and beyond any doubt.

use std::ops::Range;

use super::CleaningRules;
use crate::constants::cleaning::{LEAP, SPIKE};
use crate::false_positions::Pieces;
use crate::fixes::Fixes;
use crate::separation::{distance, leeway, long_steps};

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
    let is_impossible = |at: usize| excess(at) > Some(SPIKE);
    if rules.max_spike == 0.0 || !long_steps(fixes, SPIKE).into_iter().any(is_impossible) {
        return Vec::new();
    }
    let found = Pieces::new(fixes, rules.max_spike, 0.0).false_positions(fixes, 0.0);
    let runs = found.chunk_by(|a, b| a.fixes.end == b.fixes.start);
    let is_spike = |run: &Range<usize>| {
        let is_sure = match [excess(run.start), excess(run.end)] {
            [Some(out), Some(back)] if run.len() == 1 => out.max(back) > SPIKE,
            [Some(out), Some(back)] => out.min(back) > SPIKE,
            [out, back] => out.or(back) > Some(LEAP),
        };
        is_sure && fixes.time[run.end - 1] - fixes.time[run.start] <= rules.max_spike
    };
    runs.map(|run| run[0].fixes.start..run[run.len() - 1].fixes.end)
        .filter(is_spike)
        .collect()
}

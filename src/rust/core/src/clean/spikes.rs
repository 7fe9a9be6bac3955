//! Fixes far away and straight back, faster than any vehicle.
//!
//! The trace is cut into stretches at every long step. A spike is a brief stretch, or a few in a
//! row, that could not have been reached or left in time, between fixes that agree.

use std::ops::Range;

use super::rules::CleaningRules;
use super::trace::{distance, leeway, long_steps};
use crate::fixes::Fixes;

/// Metres that a step may exceed the speed limit by: position errors, and fixes stamped late.
const LONG_STEP: f64 = 1_000.0;
/// The same where nothing returns: at an end of the trace, or for a lasting jump.
pub const LEAP: f64 = 100_000.0;
/// Metres of accuracy beyond which a fix is a poor witness against a better one.
const VAGUE: f64 = 100.0;
const MOST_STRETCHES: usize = 16;

/// Metres by which the step from `a` to `b` is longer than is possible.
pub fn excess(fixes: &Fixes, rules: &CleaningRules, a: usize, b: usize) -> f64 {
    let reach = rules.max_speed * (fixes.time[b] - fixes.time[a]);
    distance(fixes, a, b) - reach - leeway(fixes, a, b)
}

pub fn find(fixes: &Fixes, rules: &CleaningRules) -> Vec<Range<usize>> {
    let mut starts = long_steps(fixes, LONG_STEP);
    if starts.is_empty() {
        return Vec::new();
    }
    let judge = Judge { fixes, rules };
    let mut spikes: Vec<Range<usize>> = Vec::new();
    // A true start may be followed by a spike, so it is also held against the first long stretch.
    let lasting = starts
        .windows(2)
        .find(|pair| !judge.is_brief(pair[0]..pair[1]));
    let settled = lasting.map_or(starts[starts.len() - 1], |pair| pair[0]);
    if judge.is_false_end(0..starts[0], starts[0] - 1, starts[0])
        && judge.is_impossible(starts[0] - 1, settled)
    {
        spikes.push(0..starts.remove(0));
    }
    let mut next = 0;
    while let Some(&start) = starts.get(next) {
        next += 1;
        let ends = starts[next..].iter().take(MOST_STRETCHES);
        let mut ends = ends.take_while(|&&end| judge.is_brief(start..end));
        if let Some(passed) = ends.position(|&end| judge.is_spike(start..end)) {
            spikes.push(start..starts[next + passed]);
            next += passed + 1;
        } else if next == starts.len() && judge.is_false_end(start..fixes.len(), start - 1, start) {
            spikes.push(start..fixes.len());
        }
    }
    spikes
}

struct Judge<'a> {
    fixes: &'a Fixes,
    rules: &'a CleaningRules,
}

impl Judge<'_> {
    fn is_brief(&self, stretch: Range<usize>) -> bool {
        self.fixes.time[stretch.end - 1] - self.fixes.time[stretch.start] <= self.rules.max_spike
    }

    fn is_impossible(&self, a: usize, b: usize) -> bool {
        excess(self.fixes, self.rules, a, b) > LONG_STEP
    }

    fn is_spike(&self, stretch: Range<usize>) -> bool {
        let Self { fixes, .. } = *self;
        let (before, after) = (stretch.start - 1, stretch.end);
        let (first, last) = (stretch.start, stretch.end - 1);
        let (too_fast_out, too_fast_back) = (
            self.is_impossible(before, first),
            self.is_impossible(last, after),
        );
        if !(too_fast_out || too_fast_back) || self.is_impossible(before, after) {
            return false;
        }
        let best = fixes.accuracy[stretch.clone()]
            .iter()
            .copied()
            .fold(f64::NAN, f64::min);
        if [before, after]
            .iter()
            .all(|&at| fixes.accuracy[at] > best.max(VAGUE))
        {
            return false;
        }
        if too_fast_out && too_fast_back {
            return true;
        }
        // With a gap on one side, the fault could as well be a stale fix before a real trip.
        let shorter_leg = distance(fixes, before, first).min(distance(fixes, last, after));
        let witnesses = match too_fast_out {
            true => self.agreeing((0..=before).rev(), stretch.len()),
            false => self.agreeing(after..fixes.len(), stretch.len()),
        };
        distance(fixes, before, after) < shorter_leg / 2.0 && stretch.len() <= 2 * witnesses
    }

    /// How many of `indices`, up to `enough`, follow the first closely in time and space.
    fn agreeing(&self, indices: impl Iterator<Item = usize>, enough: usize) -> usize {
        let mut indices = indices.take(enough).peekable();
        let Some(&first) = indices.peek() else {
            return 0;
        };
        let agrees = |&at: &usize| {
            let (a, b) = (at.min(first), at.max(first));
            self.is_brief(a..b + 1) && !self.is_impossible(a, b)
        };
        indices.take_while(agrees).count()
    }

    /// A brief start or end, a leap away from the greater part of the trace.
    fn is_false_end(&self, stretch: Range<usize>, a: usize, b: usize) -> bool {
        4 * stretch.len() < self.fixes.len()
            && self.is_brief(stretch)
            && excess(self.fixes, self.rules, a, b) > LEAP
    }
}

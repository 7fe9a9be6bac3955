//! Phones that fall silent both when they are off and when the person stays put.
//!
//! An outage ends where it began about as often as the same hours of the person's other days do,
//! and a stay always. So the excess of silences that return tells the share of stays.

use super::edges::{Edges, sample_before};
use crate::clock::DAY;
use crate::constants::sampling::{COMPARED_DAYS, STAY_EVIDENCE};
use crate::event::{Sample, Span};

/// For each long silence of one period, the chance that it is a stay. `all` are those of the trace.
pub fn stay_chances(gaps: &[Edges], runs: &[Vec<Sample>], all: &[Span], max_gap: f64) -> Vec<f64> {
    let judge = |gap: &Edges| {
        let is_short = gap.span().duration() <= max_gap;
        is_short.then(|| (gap.metres() <= gap.reach(), usual_return(gap, runs, all)))
    };
    let judged: Vec<Option<(bool, f64)>> = gaps.iter().map(judge).collect();
    let gain = |share: f64| -> f64 {
        let ratio = |&(returns, usual): &(bool, f64)| match returns {
            true => share / usual + 1.0 - share,
            false => 1.0 - share,
        };
        judged.iter().flatten().map(|one| ratio(one).ln()).sum()
    };
    let shares = (1..50).map(|step| f64::from(step) / 50.0);
    let best = shares.map(|share| (share, gain(share)));
    let best = best.max_by(|a, b| a.1.total_cmp(&b.1));
    let share = best
        .filter(|best| best.1 >= STAY_EVIDENCE)
        .map_or(0.0, |best| best.0);
    let chance = |one: &Option<(bool, f64)>| match one {
        Some((true, usual)) => share / (share + (1.0 - share) * usual),
        _ => 0.0,
    };
    judged.iter().map(chance).collect()
}

/// How often the same hours of other days end where they began. Without such days it is a half.
fn usual_return(gap: &Edges, runs: &[Vec<Sample>], silences: &[Span]) -> f64 {
    let last = &runs[runs.len() - 1];
    let (mut returned, mut seen) = (1.0, 2.0);
    for days in (-COMPARED_DAYS..=COMPARED_DAYS).filter(|&days| days != 0) {
        let [start, end] =
            [gap.span().start, gap.span().end].map(|time| time + f64::from(days) * DAY);
        let next = silences.get(silences.partition_point(|silence| silence.end <= start));
        let is_observed = next.is_none_or(|silence| silence.start >= end);
        if is_observed && start >= runs[0][0].time && end <= last[last.len() - 1].time {
            let moved = sample_before(runs, end).1.at - sample_before(runs, start).1.at;
            returned += f64::from(moved.norm() <= gap.reach());
            seen += 1.0;
        }
    }
    returned / seen
}

//! Sorts one person's fixes and drops those that cannot be true. Cleaning twice changes nothing.

mod clocks;
mod devices;
mod findings;
mod offsets;
mod reason;
mod relation;
mod repeats;
mod rules;
mod spikes;
#[cfg(test)]
mod tests;
mod trace;
mod visits;

pub use findings::{Alternation, Findings, Jump};
pub use reason::Reason;
pub use relation::{Relation, middle_fix, relation};
pub use repeats::merge_shared_ends;
pub use rules::CleaningRules;
pub use trace::{SourcedFixes, cut};
pub use visits::settle as settle_visits;

use crate::control::{Cancelled, Control};

/// Dropping one fix can lay bare another. Real traces settle in two or three rounds.
const MOST_ROUNDS: usize = 50;

pub fn clean(
    trace: &mut SourcedFixes,
    rules: &CleaningRules,
    control: &Control,
) -> Result<Findings, Cancelled> {
    trace.sort(rules.repeats);
    if rules.devices {
        let device = std::mem::take(&mut trace.device);
        trace.remove(&devices::find(&trace.fixes, &device), Reason::OtherDevice);
    }
    if !trace.fixes.visits.is_empty() {
        visits::add_missing_ends(trace);
        trace.sort(rules.repeats);
    }
    let mut findings = Findings::default();
    for round in 0..MOST_ROUNDS {
        let before = trace.fixes.len();
        control.check()?;
        if rules.repeats {
            trace.remove(&repeats::find(&trace.fixes), Reason::Repeat);
        }
        trace.remove(
            &clocks::find(&trace.fixes.time, rules.stray_gap),
            Reason::StrayClock,
        );
        let moved = clocks::mend_rollover(&mut trace.fixes, rules.stray_gap);
        if moved > 0 {
            findings.rolled_over += moved;
            trace.sort(rules.repeats);
        }
        control.check()?;
        if rules.max_speed.is_finite() {
            // Dropping spikes would hide a second person.
            if round == 0 {
                let leaps = findings::leaps(&trace.fixes);
                findings.interleaved = findings::interleaved(trace, &leaps);
                findings.doubled = findings::doubled(&trace.fixes, &leaps);
            }
            trace.remove(&spikes::find(&trace.fixes, rules), Reason::Spike);
        }
        if trace.fixes.len() == before && moved == 0 {
            break;
        }
    }
    if rules.max_speed.is_finite() {
        findings.offset = offsets::mend(&mut trace.fixes);
    }
    visits::settle(&mut trace.fixes);
    findings.jumps = findings::jumps(&trace.fixes, rules);
    trace.fixes.device = std::mem::take(&mut trace.device);
    Ok(findings)
}

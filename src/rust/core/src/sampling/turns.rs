//! What each burst of fixes, with the silence after it, shows of how the phone samples.

use super::DetectionLimit;
use super::edges::{Edges, is_idle, sample_before};
use crate::constants::sampling::*;
use crate::constants::scale::{NEAR, STAY_DURATION};
use crate::event::{Sample, Span};
use crate::locate::Burst;
use crate::order::quantile;

pub struct Turn {
    pub burst: Span,
    pub silence: f64,
    /// Whether at least two of the six silences around it are as long.
    pub regular: bool,
    /// Whether the silence is too long to have been spent on the way.
    pub idle: bool,
    /// The metres of the distance filter that woke the phone; 0 without one.
    pub filter: f64,
    /// Seconds that were recorded at rest.
    pub resting: f64,
    /// Whether a long silence ends where it began, and as the phone is moved.
    pub returns: bool,
}

pub fn alike(a: f64, b: f64) -> bool {
    (a - b).abs() <= ALIKE * b
}

/// `margin` is the seconds by which a bin may stand after its fix.
pub fn turns(bursts: &[Burst], runs: &[Vec<Sample>], margin: f64, max_gap: f64) -> Vec<Turn> {
    let silences: Vec<f64> = (bursts.windows(2).map(|b| b[1].span.start - b[0].span.end)).collect();
    let idle = |&index: &usize| is_idle(silences[index], bursts[index + 1].metres, 0.0);
    let idle: Vec<usize> = (0..silences.len()).filter(idle).collect();
    // However long a filtered phone lies still, its next fix is just so far from its last: whether
    // the person has left, or the noise has drifted.
    let filter = |index: usize| {
        let next = idle.partition_point(|&other| other < index);
        let around = &idle[next.saturating_sub(AROUND)..idle.len().min(next + AROUND)];
        let mut steps: Vec<f64> = around.iter().map(|&i| bursts[i + 1].metres).collect();
        let least = quantile(&mut steps, 0.05);
        let is_sharp =
            steps.len() > 3 && least >= (SHARP_FILTER * quantile(&mut steps, 0.5)).max(5.0);
        if is_sharp { least } else { 0.0 }
    };
    let at = |time: f64| sample_before(runs, time + margin).1.at;
    let is_far = |from: f64, to: f64| at(from).chord_squared(at(to)) >= NEAR * NEAR;
    let turn = |index: usize| {
        let (burst, silence) = (
            bursts[index].span,
            silences.get(index).copied().unwrap_or(0.0),
        );
        let around = &silences[index.saturating_sub(3)..silences.len().min(index + 4)];
        let regular = (f64::MIN_POSITIVE..=LONGEST_OFF).contains(&silence)
            && around
                .iter()
                .filter(|&&other| alike(other, silence))
                .count()
                > 2;
        let (filter, is_long) = (filter(index), silence > SHORTEST_OUTAGE);
        let is_watching = regular || !(is_long || filter > 0.0);
        let recorded = burst.duration() + if is_watching { silence } else { 0.0 };
        let parts = (recorded / (2.0 * STAY_DURATION)).ceil().max(1.0);
        let edge = |part: usize| burst.start + recorded * part as f64 / parts;
        let rests = (0..parts as usize).filter(|&part| !is_far(edge(part), edge(part + 1)));
        // A phone that logs on movement lingers a while before it sleeps.
        let lingering = if is_long && !regular {
            2.0 * STAY_DURATION
        } else {
            0.0
        };
        let returns = || {
            let woken = burst.end + silence;
            let limit = DetectionLimit {
                metres: filter,
                seconds: 0.0,
            };
            let edges = Edges::before(runs, sample_before(runs, woken + margin).0, limit);
            let sets_off = |share: f64| is_far(woken, woken + share * (2.0 * STAY_DURATION));
            edges.is_some_and(|edges| edges.metres() <= 2.0 * edges.reach())
                && (filter > 0.0 || [0.25, 0.5, 1.0, 1.5].into_iter().any(sets_off))
        };
        Turn {
            burst,
            silence,
            regular,
            idle: idle.binary_search(&index).is_ok(),
            filter,
            resting: (rests.count() as f64 * recorded / parts - lingering).max(0.0),
            returns: is_long && silence <= max_gap && returns(),
        }
    };
    (0..bursts.len()).map(turn).collect()
}

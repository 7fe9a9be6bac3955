//! The last fix before a gap and the first after it, and how far from a stay each may lie.

use super::Blind;
use crate::event::{Sample, Span};
use crate::geometry::Position;

/// Metres a second.
const WALKING: f64 = 1.3;
/// A phone that sleeps at rest wakes after so many metres, and so many seconds of travel.
const WAKING: (f64, f64) = (300.0, 120.0);
/// The seconds over which the velocity at an edge is taken: at least, and at most.
const BASELINE: (f64, f64) = (45.0, 900.0);
/// Metres within which two positions are one.
const BLUR: f64 = 30.0;
/// Seconds within them after which someone has settled.
const SETTLED: f64 = 300.0;
/// Seconds that a stay must leave over, after twice the time for getting to the next fix.
pub const SHORTEST_STAY: f64 = 120.0;

/// Whether a silence is too long to have been spent on the way.
pub fn is_idle(seconds: f64, metres: f64, speed: f64) -> bool {
    seconds >= SHORTEST_STAY + 2.0 * metres / speed.max(WALKING)
}

#[derive(Debug, Clone, Copy)]
pub struct Edge {
    pub sample: Sample,
    /// Metres a second, pointing into the gap.
    pub velocity: Position,
    /// The metres that the person may have gone, unseen, between it and a stay in the gap.
    pub lag: f64,
    /// The metres within which no distance is likelier than another, for its area.
    pub blur: f64,
}

impl Edge {
    /// `samples` lead away from the gap. Someone who was seen to have settled has no lag.
    fn new<'a>(mut samples: impl Iterator<Item = &'a Sample>, blind: Blind) -> Option<Self> {
        let sample = *samples.next()?;
        let apart = |other: &Sample| (other.time - sample.time).abs();
        let (mut other, mut is_settled) = (sample, false);
        for next in samples.take_while(|next| apart(next) <= BASELINE.1) {
            other = if apart(&other) < BASELINE.0 {
                *next
            } else {
                other
            };
            let is_near = (next.at - sample.at).norm() < BLUR;
            is_settled = is_near && apart(next) >= SETTLED;
            if is_settled || (!is_near && apart(&other) >= BASELINE.0) {
                break;
            }
        }
        let velocity = (sample.at - other.at) * (1.0 / apart(&other).max(BASELINE.0 / 2.0));
        let lag = blind.metres + blind.seconds * velocity.norm().max(WALKING);
        let lag = if is_settled { 0.0 } else { lag };
        Some(Self {
            sample,
            velocity,
            lag,
            blur: BLUR + 0.2 * lag,
        })
    }

    /// The metres that someone who is next seen here may have gone before a phone woke.
    fn waking(&self) -> f64 {
        WAKING.0 + WAKING.1 * self.velocity.norm().min(30.0)
    }

    /// Metres a second, and no less than on foot.
    pub fn speed(&self) -> f64 {
        self.velocity.norm().max(WALKING)
    }
}

/// A gap between two runs.
#[derive(Debug, Clone, Copy)]
pub struct Edges(pub [Edge; 2]);

impl Edges {
    /// Of the gap before run `next`, which is not the first.
    pub fn before(runs: &[Vec<Sample>], next: usize, blind: Blind) -> Option<Self> {
        let (before, after) = runs.split_at(next);
        let last = Edge::new(before.iter().flatten().rev(), blind)?;
        let mut first = Edge::new(after.iter().flatten(), blind)?;
        first.lag = match blind.metres > 0.0 {
            true => 1.5 * blind.metres,
            false => first.lag.max(first.waking()),
        };
        // A filter wakes the phone at its radius from the last fix, wherever the stay was.
        first.blur += blind.metres;
        Some(Self([last, first]))
    }

    pub fn span(&self) -> Span {
        Span::of_run(&self.0.map(|edge| edge.sample))
    }

    pub fn metres(&self) -> f64 {
        (self.0[1].sample.at - self.0[0].sample.at).norm()
    }

    /// The metres within which it ends where it began.
    pub fn reach(&self) -> f64 {
        self.0[0].lag + self.0[1].lag.max(self.0[1].waking())
    }

    /// Whether the next fix lies just where a distance filter would have woken the phone.
    pub fn is_triggered(&self, blind: Blind) -> bool {
        let overshoot = 0.2 * blind.metres + 15.0 * self.0[1].speed();
        blind.metres > 0.0
            && (0.9 * blind.metres..blind.metres + overshoot).contains(&self.metres())
    }

    pub fn is_idle(&self) -> bool {
        is_idle(self.span().duration(), self.metres(), self.0[1].speed())
    }
}

/// The last sample at or before `time`, or else the first of all, and the run that it is in.
pub fn sample_before(runs: &[Vec<Sample>], time: f64) -> (usize, Sample) {
    let index = runs.partition_point(|run| run[0].time <= time).max(1) - 1;
    let run = &runs[index];
    let within = run.partition_point(|bin| bin.time <= time).max(1) - 1;
    (index, run[within])
}

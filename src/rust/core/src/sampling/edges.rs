//! The last fix before a gap and the first after it, and how far from a stay each may lie.

use super::DetectionLimit;
use crate::constants::sampling::{ALIKE, LONGEST_BASELINE, SHORTEST_BASELINE, WAKING_DISTANCE};
use crate::constants::scale::{HALT, STAY_DURATION, STILL};
use crate::constants::silent_stays::BLUR_SHARE;
use crate::constants::travel::{DRIVING, WALKING};
use crate::event::{Sample, Span};
use crate::geometry::Position;

/// Whether a silence is too long to have been spent on the way.
pub fn is_idle(seconds: f64, metres: f64, speed: f64) -> bool {
    seconds >= HALT + 2.0 * metres / speed.max(WALKING)
}

#[derive(Debug, Clone, Copy)]
pub struct Edge {
    pub sample: Sample,
    /// Metres a second, pointing into the gap.
    pub velocity: Position,
    /// The metres that the person may have gone, unseen, between it and a stay in the gap.
    pub lag: f64,
    /// The same if they got into a vehicle while the phone slept.
    pub driven: f64,
    /// The metres within which no distance is likelier than another, for its area.
    pub blur: f64,
}

impl Edge {
    /// `samples` lead away from the gap. Someone who was seen to have settled has no lag.
    fn new<'a>(
        mut samples: impl Iterator<Item = &'a Sample>,
        limit: DetectionLimit,
    ) -> Option<Self> {
        let sample = *samples.next()?;
        let apart = |other: &Sample| (other.time - sample.time).abs();
        let (mut other, mut is_settled) = (sample, false);
        for next in samples.take_while(|next| apart(next) <= LONGEST_BASELINE) {
            other = if apart(&other) < SHORTEST_BASELINE {
                *next
            } else {
                other
            };
            let is_near = (next.at - sample.at).norm() < STILL;
            is_settled = is_near && apart(next) >= STAY_DURATION;
            if is_settled || (!is_near && apart(&other) >= SHORTEST_BASELINE) {
                break;
            }
        }
        let velocity = (sample.at - other.at) * (1.0 / apart(&other).max(SHORTEST_BASELINE / 2.0));
        let lag = limit.metres + limit.seconds * velocity.norm().max(WALKING);
        let lag = if is_settled { 0.0 } else { lag };
        Some(Self {
            sample,
            velocity,
            lag,
            driven: limit.seconds * DRIVING,
            blur: STILL + BLUR_SHARE * lag,
        })
    }

    /// The metres that someone who is next seen here may have gone before a phone woke.
    fn waking(&self) -> f64 {
        WAKING_DISTANCE + HALT * self.velocity.norm().min(30.0)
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
    pub fn before(runs: &[Vec<Sample>], next: usize, limit: DetectionLimit) -> Option<Self> {
        let (before, after) = runs.split_at(next);
        let last = Edge::new(before.iter().flatten().rev(), limit)?;
        let mut first = Edge::new(after.iter().flatten(), limit)?;
        first.lag = match limit.metres > 0.0 {
            true => 1.5 * limit.metres,
            false => first.lag.max(first.waking()),
        };
        // A filter wakes the phone at its radius from the last fix, wherever the stay was.
        first.blur += limit.metres;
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
    pub fn is_triggered(&self, limit: DetectionLimit) -> bool {
        let overshoot = BLUR_SHARE * limit.metres + 15.0 * self.0[1].speed();
        limit.metres > 0.0
            && ((1.0 - ALIKE) * limit.metres..limit.metres + overshoot).contains(&self.metres())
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

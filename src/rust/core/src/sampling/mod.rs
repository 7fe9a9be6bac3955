//! How the phone samples, and so what each gap is. All else reads this one classification.
//!
//! `periods` divides the trace by kind of sampling, from its `turns`. `silences` gives each gap its
//! cause, by where its `edges` lie. `mixture` is for phones whose silences are of both kinds.

mod coverage;
pub mod edges;
mod mixture;
mod periods;
mod silences;
#[cfg(test)]
mod tests;
mod turns;

pub use coverage::Coverage;
pub use periods::find_periods;
pub use silences::{find_silences, of_events};

use crate::constants::sampling::{MISSED_TURNS, SHORTEST_OUTAGE};
use crate::constants::scale::NEAR;
use crate::event::Span;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Sampling {
    Continuous,
    DutyCycle,
    /// One fix every few minutes.
    Sparse,
    OnMovement,
}

impl Sampling {
    pub const ALL: [Self; 4] = [
        Self::Continuous,
        Self::DutyCycle,
        Self::Sparse,
        Self::OnMovement,
    ];

    /// As users see and give it.
    pub fn name(self) -> &'static str {
        ["continuous", "duty cycle", "sparse", "on movement"][self as usize]
    }

    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|kind| kind.name() == name)
    }
}

/// A stretch of the trace with one kind of sampling.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Period {
    pub span: Span,
    pub sampling: Sampling,
    /// The seconds of the schedule; NaN without one.
    pub on: f64,
    pub off: f64,
    /// What the phone can miss of someone on the move.
    pub limit: DetectionLimit,
}

/// The metres of a phone's distance filter, or else the seconds for which it is usually silent.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct DetectionLimit {
    pub metres: f64,
    pub seconds: f64,
}

impl Period {
    /// Whether its fixes are too far apart to show the corners and stops of a trip.
    pub fn has_coarse_steps(&self) -> bool {
        self.sampling == Sampling::Sparse || self.limit.metres > NEAR
    }

    /// The seconds of the longest silence that is not an outage.
    fn longest_lapse(&self) -> f64 {
        SHORTEST_OUTAGE.max(MISSED_TURNS * self.off)
    }
}

/// The period that holds the middle of `span`, or is nearest to it.
pub fn period_of(periods: &[Period], span: Span) -> Option<&Period> {
    let next = periods.partition_point(|period| period.span.end <= span.middle());
    periods.get(next).or(periods.last())
}

/// A gap that is not scheduled.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Silence {
    pub span: Span,
    pub cause: Cause,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Cause {
    /// The phone was off or had no usable fix, but for the chance that it was only at rest.
    Outage { stay_chance: f64 },
    /// The person stayed where they were, and the phone was silent or gave only false positions.
    Stay,
}

impl Silence {
    pub fn is_outage(&self) -> bool {
        self.cause != Cause::Stay
    }
}

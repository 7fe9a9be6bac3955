//! How hard it is to believe that the person went from one fix to another.

use crate::constants::false_positions::*;
use crate::constants::travel::{AIRLINER, IN_TOWN};
use crate::fixes::Fixes;
use crate::geometry::{Position, Surface};
use crate::random::rank_of;
use crate::separation::leeway;
use crate::travel::{least_duration, plausible_duration};

/// From 0 to 1: what a fix of this accuracy is worth as evidence.
pub fn weight(accuracy: f64) -> f64 {
    // `max` takes 0 for an unknown accuracy.
    1.0 / (1.0 + accuracy.max(0.0) / HALF_WEIGHT)
}

/// A fix at which a piece of the trace begins or ends.
#[derive(Debug, Clone, Copy)]
pub struct End {
    pub fix: usize,
    pub at: Position,
    /// Metres a second, less what the fixes' errors could make.
    velocity: Position,
    /// Whether a silence lies beyond it, so that its velocity was not seen.
    is_lone: bool,
    /// Whether the piece repeats one position exactly, as a cell tower's does and no receiver's.
    pub is_frozen: bool,
}

impl End {
    /// `beyond` are the fixes on its far side, nearest first.
    pub fn new(fixes: &Fixes, fix: usize, beyond: impl Iterator<Item = usize>) -> Self {
        let (at, mut other) = (fixes.position(fix), fix);
        for next in beyond {
            other = next;
            if (fixes.time[next] - fixes.time[fix]).abs() >= BASELINE {
                break;
            }
        }
        let way = (fixes.position(other) - at) * if other < fix { -1.0 } else { 1.0 };
        let seconds = (fixes.time[other] - fixes.time[fix]).abs().max(1.0);
        let speed = ((way.norm() - leeway(fixes, fix, other)) / seconds).clamp(0.0, AIRLINER)
            * weight(fixes.accuracy[fix].max(fixes.accuracy[other])).powi(2);
        Self {
            fix,
            at,
            velocity: way * (speed / way.norm().max(1.0)),
            is_lone: seconds > 6.0 * BASELINE,
            is_frozen: false,
        }
    }
}

pub struct Step {
    /// Beyond the two stated accuracies.
    pub metres: f64,
    seconds: f64,
    /// The metres that the movement seen on either side accounts for.
    carried: f64,
    /// Whether it touches a frozen position, on a phone that would have shown the way.
    is_frozen: bool,
}

impl Step {
    pub fn between(fixes: &Fixes, from: End, to: End) -> Self {
        let way = to.at - from.at;
        let along = |end: End| {
            let speed = end.velocity.norm();
            let cos = end.velocity.dot(way) / (speed * way.norm()).max(1e-9);
            (speed * cos).max(speed.min(IN_TOWN) * (1.0 + cos) / 2.0)
        };
        let seconds = (fixes.time[to.fix] - fixes.time[from.fix]).max(1.0);
        // A phone may wake just as a car pulls up, or sleep as it sets off.
        let unseen =
            IN_TOWN * f64::from((from.is_lone || to.is_lone) && seconds < CARRY * BASELINE);
        let silence_after = |fix: usize| fixes.time[fix + 1] - fixes.time[fix];
        Self {
            metres: Surface::Sphere.distance(from.at, to.at) - leeway(fixes, from.fix, to.fix),
            seconds,
            carried: seconds * unseen.max(CARRY * along(from).max(along(to))),
            is_frozen: (from.is_frozen || to.is_frozen)
                && silence_after(from.fix).max(silence_after(to.fix - 1)) <= WATCHFUL,
        }
    }

    /// Whether nothing was seen on the way.
    pub fn is_unwitnessed(&self) -> bool {
        self.carried < UNWITNESSED * self.metres
    }

    /// Minus the log of its plausibility, by the share of its time that the quickest journey would
    /// take. Beside a frozen position, by the chance that a usual journey fits between the two fixes.
    /// It is bounded, so that one impossible step does not outweigh a long stay, but two do.
    pub fn cost(&self, doubt: f64) -> f64 {
        if self.metres < LONG_STEP {
            return 0.0;
        }
        let unexplained = (1.0 - self.carried / self.metres).max(0.0);
        let haste = unexplained * least_duration(self.metres) / self.seconds;
        let mut cost = HASTE_COST * haste * haste * haste.sqrt();
        if self.is_frozen {
            let slack = (self.seconds / plausible_duration(self.metres)).ln();
            cost = cost.max(-unexplained * rank_of(slack / JOURNEY_SPREAD).ln());
        }
        (doubt * cost).min(STEP_BOUND + 0.5 * (self.metres / LONG_STEP).ln())
    }
}

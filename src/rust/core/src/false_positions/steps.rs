//! How hard it is to believe that the person went from one fix to another.

use crate::fixes::Fixes;
use crate::geometry::{Position, Surface};
use crate::separation::leeway;
use crate::travel::{AIRLINER, IN_TOWN, least_duration};

/// Metres. A shorter step is left to the noise model.
pub const LONG_STEP: f64 = 100.0;
/// The seconds over which the velocity beside a step is taken.
const BASELINE: f64 = 10.0;

/// A fix at which a piece of the trace begins or ends.
#[derive(Debug, Clone, Copy)]
pub struct End {
    pub fix: usize,
    pub at: Position,
    /// Metres a second, less what the fixes' errors could make.
    velocity: Position,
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
        let speed = ((way.norm() - leeway(fixes, fix, other)) / seconds).clamp(0.0, AIRLINER);
        Self {
            fix,
            at,
            velocity: way * (speed / way.norm().max(1.0)),
        }
    }
}

pub struct Step {
    /// Beyond the two stated accuracies.
    pub metres: f64,
    seconds: f64,
    /// The metres that the movement seen on either side accounts for.
    carried: f64,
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
        Self {
            metres: Surface::Sphere.distance(from.at, to.at) - leeway(fixes, from.fix, to.fix),
            seconds,
            carried: 1.5 * seconds * along(from).max(along(to)),
        }
    }

    /// Whether nothing was seen on the way.
    pub fn is_unwitnessed(&self) -> bool {
        self.carried < self.metres / 10.0
    }

    /// Minus the log of its plausibility, by the share of its time that the quickest journey would
    /// take. It is bounded, so that one impossible step does not outweigh a long stay, but two do.
    pub fn cost(&self) -> f64 {
        if self.metres < LONG_STEP {
            return 0.0;
        }
        let unexplained = (1.0 - self.carried / self.metres).max(0.0);
        let haste = unexplained * least_duration(self.metres) / self.seconds;
        (2.0 * haste * haste * haste.sqrt()).min(3.0 + 0.5 * (self.metres / LONG_STEP).ln())
    }
}

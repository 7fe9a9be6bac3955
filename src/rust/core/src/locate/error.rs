//! What a stated accuracy says of the error of a fix on the move.

use std::collections::BTreeSet;

use super::Reading;
use crate::constants::sampling::SPARSE;
use crate::constants::smoother::{HALF_PASSING, RENEWAL, STATED};
use crate::fixes::Fixes;
use crate::geometry::EARTH_RADIUS;

/// The SDs along one axis, in metres, of the two parts of an error.
#[derive(Debug, Clone, Copy)]
pub struct FixError {
    /// The part that changes from fix to fix, which smoothing removes.
    pub passing: f64,
    /// The part that neighbouring fixes share. It is most of the error of a satellite fix.
    pub lasting: f64,
}

impl FixError {
    /// `jitter` is the least passing part, in metres, that this phone is known to have.
    pub fn of(accuracy: f64, jitter: f64) -> Self {
        let whole = accuracy.max(1.0) / STATED;
        let passing = (whole * accuracy / (accuracy + HALF_PASSING)).max(jitter);
        Self {
            passing,
            lasting: (whole - passing).max(0.0),
        }
    }

    pub fn whole(self) -> f64 {
        self.passing + self.lasting
    }
}

/// The seconds for which fixes of this accuracy repeat one error.
pub fn lifetime(accuracy: f64) -> f64 {
    (accuracy / RENEWAL).min(SPARSE)
}

/// For each reading, the number of readings within its `reach` in seconds, itself among them.
pub fn neighbours(
    readings: &[Reading],
    reach: impl Fn(&Reading) -> f64,
) -> impl Iterator<Item = f64> {
    let (mut early, mut late) = (0, 0);
    readings.iter().map(move |reading| {
        for (edge, sign) in [(&mut early, -1.0), (&mut late, 1.0)] {
            let limit = reading.time + sign * reach(reading);
            *edge += readings[*edge..]
                .iter()
                .take_while(|one| one.time < limit)
                .count();
            *edge -= readings[..*edge]
                .iter()
                .rev()
                .take_while(|one| one.time >= limit)
                .count();
        }
        (late - early).max(1) as f64
    })
}

/// The metres between the lines of the grid to which the coordinates were rounded, or 0.
pub fn rounding(fixes: &Fixes) -> f64 {
    /// Positions are told apart to so many parts of the grid. One in 2,500 is on a node by chance.
    const PARTS: f64 = 50.0;
    const LEAST_NODES: usize = 5;
    let is_rounded = |degrees: &f64| {
        let some = (0..fixes.len()).step_by(1 + fixes.len() / 1000);
        let parts = |at: usize| {
            [fixes.latitude[at], fixes.longitude[at]]
                .map(|value| (value / degrees * PARTS).round() as i64)
        };
        let positions = BTreeSet::from_iter(some.map(parts));
        let is_node = |position: &&[i64; 2]| position.iter().all(|part| part % PARTS as i64 == 0);
        let nodes = positions.iter().filter(is_node).count();
        nodes >= LEAST_NODES && 10 * nodes > 9 * positions.len()
    };
    let degrees = [1e-2, 1e-3, 1e-4].into_iter().find(is_rounded);
    degrees.map_or(0.0, |degrees| degrees.to_radians() * EARTH_RADIUS)
}

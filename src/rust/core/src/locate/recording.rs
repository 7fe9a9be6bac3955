//! What became of the fixes.

use super::spacing::Burst;
use crate::geometry::Position;

/// Why a fix draws no part of the path.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Verdict {
    /// Beyond the user's limit on accuracy, and used only for where the person was.
    Sighting,
    /// Too coarse to add to better fixes.
    Outweighed,
    Stale,
    False,
}

/// A reading that is no part of the path: the person was within `radius` metres of `at`.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Sighting {
    pub time: f64,
    pub at: Position,
    pub radius: f64,
}

impl Sighting {
    pub fn allows(&self, position: Position) -> bool {
        self.at.chord_squared(position) <= self.radius * self.radius
    }
}

/// Of the best estimate of the path.
#[derive(Debug, Clone, Default)]
pub struct Recording {
    pub bursts: Vec<Burst>,
    /// The times of the fixes that were used.
    pub fix_times: Vec<f64>,
    /// The index and verdict of each fix that draws no part of the path, in order.
    pub set_aside: Vec<(usize, Verdict)>,
    /// The longest silence that is not a gap, and the usual one, in seconds.
    pub min_gap: f64,
    pub spacing: f64,
    /// Metres: the mean stated accuracy, the size of the noise at rest, which may be NaN, and the
    /// grid to which the coordinates were rounded.
    pub mean_accuracy: f64,
    pub noise: f64,
    pub rounding: f64,
}

//! The phone's own noise, estimated from the hours in which it lay still.
//!
//! An error is within a radius 9 times in 10, and beyond it has a Pareto tail. The radius rises
//! with the stated accuracy (an isotonic regression), and errors drift: those close in time are one.

use super::Reading;
use crate::clock::HOUR;
use crate::geometry::{Position, geometric_median};
use crate::order::quantile;

/// The share of errors beyond the radius.
pub const BEYOND: f64 = 0.1;
/// Phones state the radius that holds two fixes in three. With normal errors, this many hold 90%.
const STATED: f64 = 1.42;
/// The seconds of a block, which is at rest or not as a whole, and the most readings taken from it.
const BLOCK: (f64, usize) = (3.0 * HOUR, 36);
/// The fewest errors from which a radius is estimated.
const ENOUGH: usize = 30;
/// Metres. No radius is greater than this and three times the stated accuracy.
const WIDEST: f64 = 300.0;
/// The bounds on the tail's index, and on the seconds of drift.
const TAIL: (f64, f64) = (2.5, 6.0);
const DRIFT: (f64, f64) = (5.0, 120.0);
/// Stated accuracies are grouped by their doublings from 1 m.
const CLASSES: usize = 16;

#[derive(Debug, Clone, PartialEq)]
pub struct Noise {
    /// Metres, for each class of accuracy; 0 where nothing is known.
    radii: [f64; CLASSES],
    /// The index of the tail: the smaller, the heavier.
    pub tail: f64,
    /// The seconds in which an error is forgotten.
    pub drift: f64,
    /// Metres within which 9 in 10 of all its readings at rest lie; NaN if it was not seen at rest.
    pub size: f64,
}

fn class(accuracy: f64) -> usize {
    (accuracy.max(1.0) as u64).ilog2().min(CLASSES as u32 - 1) as usize
}

impl Noise {
    pub fn estimate(readings: &[Reading]) -> Self {
        let block = |reading: &Reading| ((reading.time - readings[0].time) / BLOCK.0) as i64;
        // Each error's stated accuracy and metres, and the square metres a second by which it moved.
        let (mut errors, mut changes) = (Vec::new(), Vec::new());
        let (mut blocks, mut resting) = (0, 0);
        for block in readings.chunk_by(|a, b| block(a) == block(b)) {
            if block.len() < 4 || block[block.len() - 1].time - block[0].time < BLOCK.0 / 3.0 {
                continue;
            }
            blocks += 1;
            let count = block.len().min(BLOCK.1);
            let some: Vec<usize> = (0..count).map(|i| i * block.len() / count).collect();
            let Some(centre) = resting_place(block, &some) else {
                continue;
            };
            resting += 1;
            for (one, next) in some.iter().map(|&i| (block[i], block.get(i + 1))) {
                errors.push((one.accuracy, (one.at - centre).norm()));
                let soon = next.filter(|next| next.time - one.time <= DRIFT.1);
                changes.extend(soon.map(|to| to.at.chord_squared(one.at) / (to.time - one.time)));
            }
        }
        // A few such blocks among many of travel may be laps of a park.
        if resting < (blocks / 4).max(3) {
            (errors, changes) = Default::default();
        }
        let mut all: Vec<f64> = errors.iter().map(|error| error.1).collect();
        let drift = 2.0 * quantile(&mut all, 0.5).powi(2) / quantile(&mut changes, 0.5);
        let mut noise = Self {
            radii: radii(&errors),
            tail: TAIL.1,
            // `max` takes the bound for NaN: errors do not drift unless they were seen to.
            drift: DRIFT.1.min(drift.max(DRIFT.0)),
            size: quantile(&mut all, 1.0 - BEYOND),
        };
        // Real outings, which lie farther off, stay out of this band of the tail.
        let in_band = |&&(accuracy, metres): &&(f64, f64)| {
            (2.0..4.0).contains(&(metres / noise.radius(accuracy)))
        };
        let share =
            (errors.iter().filter(in_band).count() as f64 + 0.2) / (all.len() as f64 + 30.0);
        noise.tail = (BEYOND / share).log2().clamp(TAIL.0, TAIL.1);
        noise
    }

    /// The metres within which 9 in 10 errors lie, at a stated accuracy. A phone is never taken to
    /// be better than it says.
    pub fn radius(&self, accuracy: f64) -> f64 {
        let own = self.radii[class(accuracy)].min(WIDEST + 3.0 * accuracy);
        own.max(STATED * accuracy).max(1.0)
    }

    /// The log of how much rarer an error of so many radii is than one of a single radius. The
    /// tail is tempered, since no drift is of a hundred radii.
    pub fn surprise(&self, radii: f64) -> f64 {
        self.tail * radii.ln() + (radii - 1.0) / 10.0
    }
}

/// Where the phone lay, if the middle of each third of the block is at one place.
fn resting_place(block: &[Reading], some: &[usize]) -> Option<Position> {
    let weighted = |&i: &usize| (block[i].at, block[i].accuracy.max(50.0).powi(-2));
    let points: Vec<(Position, f64)> = some.iter().map(weighted).collect();
    let centre = geometric_median(&points);
    let mut accuracies: Vec<f64> = some.iter().map(|&i| block[i].accuracy).collect();
    let slack = 30.0 + 2.0 * quantile(&mut accuracies, 0.25);
    let third = |i: usize| &points[i * points.len() / 3..(i + 1) * points.len() / 3];
    let is_there = |i: usize| (geometric_median(third(i)) - centre).norm() <= slack;
    (0..3).all(is_there).then_some(centre)
}

/// The radius of each class, by pooling adjacent violators, and classes with too few errors.
fn radii(errors: &[(f64, f64)]) -> [f64; CLASSES] {
    // Each pool's first class, its errors and their radius.
    let mut pools: Vec<(usize, Vec<f64>, f64)> = Vec::new();
    for mut first in 0..CLASSES {
        let own = errors.iter().filter(|error| class(error.0) == first);
        let mut pooled: Vec<f64> = own.map(|error| error.1).collect();
        let mut radius = quantile(&mut pooled, 1.0 - BEYOND);
        while let Some(last) = pools.last() {
            if last.1.len().min(pooled.len()) >= ENOUGH && last.2 <= radius {
                break;
            }
            first = last.0;
            pooled.extend(pools.pop().into_iter().flat_map(|last| last.1));
            radius = quantile(&mut pooled, 1.0 - BEYOND);
        }
        pools.push((first, pooled, radius));
    }
    let mut radii = [0.0; CLASSES];
    for (first, _, radius) in pools.iter().filter(|pool| pool.1.len() >= ENOUGH) {
        radii[*first..].fill(*radius);
    }
    radii
}

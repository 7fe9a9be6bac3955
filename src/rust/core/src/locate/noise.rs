//! The phone's own noise, estimated from the hours in which it lay still.
//!
//! An error is within a radius 9 times in 10, and beyond it has a Pareto tail. The radius rises
//! with the stated accuracy (an isotonic regression), and errors drift: those close in time are one.

use std::f64::consts::LN_2;

use super::Reading;
use crate::constants::noise::*;
use crate::constants::scale::{STAY_RADIUS, STILL};
use crate::geometry::{Position, geometric_median};
use crate::order::{median, quantile};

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
    /// The SD of the part of an error that changes from one reading to the next, over its accuracy.
    pub jitter: f64,
    /// Metres within which 9 in 10 of all its readings at rest lie; NaN if it was not seen at rest.
    pub size: f64,
}

/// The noise of each epoch, with the time at which that begins.
#[derive(Default)]
pub struct Epochs(Vec<(f64, Noise)>);

impl Epochs {
    /// Epochs are counted from the start, so that later data leave them as they are. Only a
    /// remainder of under half an epoch joins the last.
    pub fn estimate(mut readings: &[Reading]) -> Self {
        let mut epochs = Vec::new();
        while let Some(first) = readings.first() {
            let within = |epochs: f64| {
                readings.partition_point(|one| one.time < first.time + epochs * EPOCH)
            };
            let is_last = within(1.5) == within(2.5);
            let own;
            (own, readings) = readings.split_at(within(if is_last { 1.5 } else { 1.0 }));
            epochs.push((first.time, Noise::estimate(own)));
        }
        Self(epochs)
    }

    /// The median of their sizes.
    pub fn size(&self) -> f64 {
        median(
            self.0
                .iter()
                .map(|epoch| epoch.1.size)
                .filter(|size| size.is_finite()),
        )
    }

    /// Each epoch's noise, and its part of the `readings`.
    pub fn divide<'a>(
        &self,
        mut readings: &'a mut [Reading],
    ) -> impl Iterator<Item = (&Noise, &'a mut [Reading])> {
        (1..).zip(&self.0).map(move |(next, (_, noise))| {
            let end = self.0.get(next).map_or(f64::INFINITY, |epoch| epoch.0);
            let (count, own) = (
                readings.partition_point(|one| one.time < end),
                std::mem::take(&mut readings),
            );
            let (own, rest) = own.split_at_mut(count);
            readings = rest;
            (noise, own)
        })
    }
}

fn class(accuracy: f64) -> usize {
    (accuracy.max(1.0) as u64).ilog2().min(CLASSES as u32 - 1) as usize
}

impl Noise {
    pub fn estimate(readings: &[Reading]) -> Self {
        let block = |reading: &Reading| ((reading.time - readings[0].time) / BLOCK) as i64;
        // Each error's stated accuracy and metres, and the square metres a second by which it moved.
        let (mut errors, mut changes) = (Vec::new(), Vec::new());
        let mut jitters = Vec::new();
        let (mut blocks, mut resting) = (0, 0);
        for block in readings.chunk_by(|a, b| block(a) == block(b)) {
            if block.len() < 4 || block[block.len() - 1].time - block[0].time < BLOCK / 3.0 {
                continue;
            }
            blocks += 1;
            let count = block.len().min(BLOCK_READINGS);
            let some: Vec<usize> = (0..count).map(|i| i * block.len() / count).collect();
            let Some(centre) = resting_place(block, &some) else {
                continue;
            };
            resting += 1;
            for (one, next) in some.iter().map(|&i| (block[i], block.get(i + 1))) {
                errors.push((one.accuracy, (one.at - centre).norm()));
                let soon = next.filter(|next| next.time - one.time <= MOST_DRIFT);
                jitters.extend(soon.map(|to| (to.at - one.at).norm() / one.accuracy.max(1.0)));
                changes.extend(soon.map(|to| to.at.chord_squared(one.at) / (to.time - one.time)));
            }
        }
        // A few such blocks among many of travel may be laps of a park.
        if resting < (blocks / 4).max(3) {
            (errors, changes, jitters) = Default::default();
        }
        let mut all: Vec<f64> = errors.iter().map(|error| error.1).collect();
        let drift = 2.0 * quantile(&mut all, 0.5).powi(2) / quantile(&mut changes, 0.5);
        let mut noise = Self {
            radii: radii(&errors),
            tail: LIGHTEST_TAIL,
            // `max` takes the bound for NaN: errors do not drift unless they were seen to.
            drift: MOST_DRIFT.min(drift.max(LEAST_DRIFT)),
            // The median distance between two normal errors is 2 sqrt(ln 2) SDs. `max` takes 0 for NaN.
            jitter: (quantile(&mut jitters, 0.5) / (2.0 * LN_2.sqrt())).max(0.0),
            size: quantile(&mut all, 1.0 - BEYOND),
        };
        // Real outings, which lie farther off, stay out of this band of the tail.
        let in_band = |&&(accuracy, metres): &&(f64, f64)| {
            (2.0..4.0).contains(&(metres / noise.radius(accuracy)))
        };
        let share = (errors.iter().filter(in_band).count() as f64 + 0.2)
            / (all.len() as f64 + ENOUGH as f64);
        noise.tail = (BEYOND / share).log2().clamp(HEAVIEST_TAIL, LIGHTEST_TAIL);
        noise
    }

    /// The metres within which 9 in 10 errors lie, at a stated accuracy. A phone is never taken to
    /// be better than it says.
    pub fn radius(&self, accuracy: f64) -> f64 {
        let own = self.radii[class(accuracy)].min(WIDEST + ACCURACIES * accuracy);
        own.max(LEAST_RADIUS * accuracy).max(1.0)
    }

    /// The log of how much rarer an error of so many radii is than one of a single radius. The
    /// tail is tempered, since no drift is of a hundred radii.
    pub fn surprise(&self, radii: f64) -> f64 {
        self.tail * radii.ln() + (radii - 1.0) / TEMPERED_TAIL
    }
}

/// Where the phone lay, if the middle of each third of the block is at one place.
fn resting_place(block: &[Reading], some: &[usize]) -> Option<Position> {
    let weighted = |&i: &usize| (block[i].at, block[i].accuracy.max(STAY_RADIUS).powi(-2));
    let points: Vec<(Position, f64)> = some.iter().map(weighted).collect();
    let centre = geometric_median(&points);
    let mut accuracies: Vec<f64> = some.iter().map(|&i| block[i].accuracy).collect();
    let slack = STILL + 2.0 * quantile(&mut accuracies, 0.25);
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

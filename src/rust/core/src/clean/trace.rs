//! Fixes that remember their file, so that what is dropped can be told by file.

use std::cmp::Ordering;
use std::collections::BTreeMap;
use std::ops::Range;

use rayon::prelude::*;

use super::reason::Reason;
use crate::fixes::Fixes;
use crate::geometry::{EARTH_RADIUS, Position, Surface};

#[derive(Debug, Default)]
pub struct SourcedFixes {
    /// In any order until `sort()`.
    pub fixes: Fixes,
    /// The number of each fix's file.
    pub file: Vec<u32>,
    /// A number for each fix's device. It may end early: the rest is 0, which is unknown.
    pub device: Vec<u32>,
    pub dropped: BTreeMap<(u32, Reason), u64>,
}

impl SourcedFixes {
    pub fn of_file(file: u32, fixes: Fixes, dropped: &[(Reason, u64)]) -> Self {
        Self {
            file: vec![file; fixes.len()],
            fixes,
            device: Vec::new(),
            dropped: dropped
                .iter()
                .map(|&(reason, count)| ((file, reason), count))
                .collect(),
        }
    }

    /// By time. Equal times keep their order, or with `by_content` take one that the order of
    /// files and rows cannot change.
    pub(super) fn sort(&mut self, by_content: bool) {
        let Fixes {
            time,
            latitude,
            longitude,
            accuracy,
            ..
        } = &self.fixes;
        let compare = |&a: &u32, &b: &u32| {
            let by = |column: &[f64]| column[a as usize].total_cmp(&column[b as usize]);
            by(time).then_with(|| match by_content {
                true => by(latitude).then(by(longitude)).then(by(accuracy)),
                false => Ordering::Equal,
            })
        };
        let indices = 0..time.len() as u32;
        if indices.clone().is_sorted_by(|a, b| compare(a, b).is_le()) {
            return;
        }
        let mut order: Vec<u32> = indices.collect();
        order.par_sort_by(compare);
        for column in self.fixes.columns_mut() {
            *column = order.par_iter().map(|&at| column[at as usize]).collect();
        }
        if !self.device.is_empty() {
            let device = |&at: &u32| self.device.get(at as usize).copied().unwrap_or(0);
            self.device = order.iter().map(device).collect();
        }
        order
            .iter_mut()
            .for_each(|at| *at = self.file[*at as usize]);
        self.file = order;
    }

    /// Drops and counts the fixes in `ranges`, which ascend and do not overlap.
    pub fn remove(&mut self, ranges: &[Range<usize>], reason: Reason) {
        for range in ranges {
            for run in self.file[range.clone()].chunk_by(u32::eq) {
                *self.dropped.entry((run[0], reason)).or_default() += run.len() as u64;
            }
        }
        self.cut(ranges);
    }

    /// The same without counting.
    pub(super) fn cut(&mut self, ranges: &[Range<usize>]) {
        if !self.device.is_empty() {
            self.device.resize(self.fixes.len(), 0);
            cut(&mut self.device, ranges);
        }
        self.fixes
            .columns_mut()
            .into_iter()
            .for_each(|column| cut(column, ranges));
        cut(&mut self.file, ranges);
    }
}

pub fn cut<T: Copy>(column: &mut Vec<T>, ranges: &[Range<usize>]) {
    let mut kept = ranges.first().map_or(column.len(), |range| range.start);
    for (index, range) in ranges.iter().enumerate() {
        let next = ranges
            .get(index + 1)
            .map_or(column.len(), |next| next.start);
        column.copy_within(range.end..next, kept);
        kept += next - range.end;
    }
    column.truncate(kept);
}

/// Metres between two fixes along the Earth.
pub fn distance(fixes: &Fixes, a: usize, b: usize) -> f64 {
    let position = |at: usize| Position::from_degrees(fixes.latitude[at], fixes.longitude[at]);
    Surface::Sphere.distance(position(a), position(b))
}

/// Whether two fixes are more than `metres` apart. Nearly always a bound says no.
#[inline]
pub fn apart(fixes: &Fixes, a: usize, b: usize, metres: f64) -> bool {
    let north = (fixes.latitude[a] - fixes.latitude[b]).abs();
    let east = (fixes.longitude[a] - fixes.longitude[b]).abs();
    (north + east).to_radians() * EARTH_RADIUS > metres && distance(fixes, a, b) > metres
}

/// The fixes that are more than `metres` from the one before. Most blocks of them are passed at once.
pub fn long_steps(fixes: &Fixes, metres: f64) -> Vec<usize> {
    const BLOCK: usize = 16;
    let degrees = (metres / EARTH_RADIUS).to_degrees() * 0.999;
    let mut found = Vec::new();
    for first in (1..fixes.len()).step_by(BLOCK) {
        let end = fixes.len().min(first + BLOCK);
        let [north, east] = [&fixes.latitude, &fixes.longitude].map(|column| {
            let pairs = column[first..end].iter().zip(&column[first - 1..end - 1]);
            pairs.map(|(a, b)| (a - b).abs())
        });
        if north
            .zip(east)
            .fold(false, |any, (a, b)| any | (a + b > degrees))
        {
            found.extend((first..end).filter(|&at| apart(fixes, at - 1, at, metres)));
        }
    }
    found
}

/// Metres between two people's fixes, beyond their accuracies.
pub const ELSEWHERE: f64 = 500.0;

/// Whether two fixes are surely at different places.
#[inline]
pub fn far_apart(fixes: &Fixes, a: usize, b: usize) -> bool {
    apart(fixes, a, b, ELSEWHERE) && distance(fixes, a, b) > ELSEWHERE + leeway(fixes, a, b)
}

/// Metres by which two fixes may be off, by their own account.
pub fn leeway(fixes: &Fixes, a: usize, b: usize) -> f64 {
    // `max` takes 0 for an unknown accuracy.
    fixes.accuracy[a].max(0.0) + fixes.accuracy[b].max(0.0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn devices_stay_with_their_fixes() {
        let mut fixes = Fixes::default();
        for time in [4.0, 3.0, 2.0, 1.0, 0.0] {
            fixes.push(time, 50.0, 8.0, 5.0);
        }
        let mut trace = SourcedFixes::of_file(0, fixes, &[]);
        trace.device = vec![14, 13, 12];
        trace.remove(&[1..2, 3..4], Reason::Spike);
        trace.sort(false);
        assert_eq!(trace.fixes.time, [0.0, 2.0, 4.0]);
        assert_eq!(trace.device, [0, 12, 14]);
    }
}

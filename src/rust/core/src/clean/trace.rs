//! Fixes that remember their file, so that what is dropped can be told by file.

use std::cmp::Ordering;
use std::collections::BTreeMap;
use std::ops::Range;

use rayon::prelude::*;

use super::reason::Reason;
use crate::fixes::Fixes;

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

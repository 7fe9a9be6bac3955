//! Averages fixes in bins of time, and finds the gaps between them.

use crate::constants::noise::UNKNOWN_ACCURACY;
use crate::control::{Cancelled, Control};
use crate::event::Sample;
use crate::fixes::Fixes;
use crate::geometry::Position;

/// Seconds of rounding error that times in floating point may carry.
pub const ROUNDING: f64 = 1e-6;

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum GapRule {
    /// A silence of more than this many seconds.
    Silence(f64),
    /// Any empty bin.
    EmptyBin,
}

/// How the fixes of a bin are averaged.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Weights {
    Equal,
    /// By the inverse square of the stated accuracy.
    Precision,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Bin {
    /// Its middle time.
    pub time: f64,
    pub latitude: f64,
    pub longitude: f64,
    /// Metres, as stated.
    pub accuracy: f64,
}

#[derive(Debug, Clone, Default)]
pub struct Binned {
    /// The bins between gaps; no run is empty.
    pub runs: Vec<Vec<Bin>>,
    /// Metres, over the fixes that were kept.
    pub mean_accuracy: f64,
}

impl Binned {
    /// Bins the fixes whose indices are `kept`.
    pub fn new(
        fixes: &Fixes,
        kept: impl Fn(usize) -> bool,
        weights: Weights,
        interval: f64,
        rule: GapRule,
        control: &Control,
    ) -> Result<Self, Cancelled> {
        let accurate = |&i: &usize| kept(i);
        let origin = (0..fixes.len())
            .find(accurate)
            .map_or(0.0, |first| fixes.time[first]);
        let (mut runs, mut accuracy, mut all) = (Vec::<Vec<Bin>>::new(), 0.0, 0.0f64);
        let (mut last_slot, mut last_time) = (f64::NEG_INFINITY, f64::NEG_INFINITY);
        let mut next = 0;
        while let Some(first) = (next..fixes.len()).find(accurate) {
            control.check()?;
            let slot = ((fixes.time[first] - origin + ROUNDING) / interval).floor();
            let is_gap = match rule {
                GapRule::EmptyBin => slot > last_slot + 1.0,
                GapRule::Silence(longest) => fixes.time[first] - last_time > longest + ROUNDING,
            };
            let inside = |&&time: &&f64| time - origin + ROUNDING < (slot + 1.0) * interval;
            next = first + 1 + fixes.time[first + 1..].iter().take_while(inside).count();
            let (mut north, mut east, mut stated, mut count) = (0.0, 0.0, 0.0, 0.0);
            for i in (first..next).filter(accurate) {
                let own = match fixes.accuracy[i].is_nan() {
                    true => UNKNOWN_ACCURACY,
                    false => fixes.accuracy[i],
                };
                let weight = match weights {
                    Weights::Equal => 1.0,
                    Weights::Precision => own.clamp(1.0, 1e7).powi(-2),
                };
                north += weight * (fixes.latitude[i] - fixes.latitude[first]);
                east += weight * wrap_degrees(fixes.longitude[i] - fixes.longitude[first]);
                stated += weight * own.min(1e7);
                count += weight;
                (accuracy, all) = (accuracy + own, all + 1.0);
                last_time = fixes.time[i];
            }
            let bin = Bin {
                time: origin + (slot + 0.5) * interval,
                latitude: fixes.latitude[first] + north / count,
                longitude: wrap_degrees(fixes.longitude[first] + east / count),
                accuracy: stated / count,
            };
            match runs.last_mut() {
                Some(run) if !is_gap => run.push(bin),
                _ => runs.push(vec![bin]),
            }
            last_slot = slot;
        }
        let mean_accuracy = accuracy / all.max(1.0);
        Ok(Self {
            runs,
            mean_accuracy,
        })
    }

    /// The runs, with `project` applied to each latitude and longitude.
    pub fn samples(&self, project: impl Fn(f64, f64) -> Position) -> Vec<Vec<Sample>> {
        let sample = |bin: &Bin| Sample {
            time: bin.time,
            at: project(bin.latitude, bin.longitude),
        };
        self.runs
            .iter()
            .map(|run| run.iter().map(sample).collect())
            .collect()
    }
}

#[inline]
pub fn wrap_degrees(degrees: f64) -> f64 {
    if degrees.abs() <= 180.0 {
        degrees
    } else {
        degrees - 360.0f64.copysign(degrees)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn binned(rows: &[(f64, f64, f64)], rule: GapRule) -> Binned {
        let mut fixes = Fixes::default();
        rows.iter()
            .for_each(|&(time, east, accuracy)| fixes.push(time, 1.0, east, accuracy));
        let kept = |at: usize| fixes.is_better_than(at, 51.0);
        Binned::new(
            &fixes,
            kept,
            Weights::Equal,
            10.0,
            rule,
            &Control::default(),
        )
        .unwrap()
    }

    #[test]
    fn bins_count_from_the_first_accurate_fix() {
        let rows = [
            (0.0, 9.0, 51.0),
            (3.0, 1.0, 4.0),
            (12.0, 2.0, f64::NAN),
            (13.0, 5.0, 4.0),
        ];
        let result = binned(&rows, GapRule::Silence(30.0));
        let bins: Vec<_> = result.runs[0]
            .iter()
            .map(|bin| (bin.time, bin.longitude))
            .collect();
        assert_eq!(bins, [(8.0, 1.5), (18.0, 5.0)]);
        assert_eq!(result.mean_accuracy, 6.0);
    }

    #[test]
    fn a_bin_may_straddle_the_date_line() {
        let result = binned(
            &[(0.0, 179.0, 5.0), (1.0, -177.0, 5.0)],
            GapRule::Silence(30.0),
        );
        assert_eq!(result.runs[0][0].longitude, -179.0);
    }

    #[test]
    fn a_short_silence_is_a_gap_only_by_the_empty_bin_rule() {
        let rows = [0.0, 1.0, 2.0, 3.0, 33.0, 64.0].map(|time| (time, 0.0, 5.0));
        assert_eq!(binned(&rows, GapRule::Silence(30.0)).runs.len(), 2);
        assert_eq!(binned(&rows, GapRule::EmptyBin).runs.len(), 3);
    }
}

//! Averages fixes in bins of time, and finds the gaps between them.

use crate::control::{Cancelled, Control};
use crate::event::Sample;
use crate::fixes::Fixes;
use crate::geometry::Position;
use crate::order::quantile;

/// Metres assumed for a fix of unknown accuracy.
pub const UNKNOWN_ACCURACY: f64 = 10.0;
/// Seconds of rounding error that times in floating point may carry.
const ROUNDING: f64 = 1e-6;

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum GapRule {
    /// A silence of more than 2.5 times the median spacing, held between 30 and 300 s.
    BySpacing,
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
    /// The times of the fixes that were kept.
    pub fix_times: Vec<f64>,
    /// Metres, over the fixes that were kept.
    pub mean_accuracy: f64,
    /// The longest silence that is not a gap, in seconds.
    pub min_gap: f64,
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
        let mut fix_times = Vec::with_capacity(fixes.len());
        fix_times.extend((0..fixes.len()).filter(accurate).map(|i| fixes.time[i]));
        let min_gap = match rule {
            GapRule::BySpacing => default_min_gap(&fix_times),
            GapRule::Silence(seconds) => seconds,
            GapRule::EmptyBin => interval,
        };
        let origin = fix_times.first().copied().unwrap_or(0.0);
        let (mut runs, mut accuracy) = (Vec::<Vec<Bin>>::new(), 0.0);
        let (mut last_slot, mut last_time) = (f64::NEG_INFINITY, f64::NEG_INFINITY);
        let mut next = 0;
        while let Some(first) = (next..fixes.len()).find(accurate) {
            control.check()?;
            let slot = ((fixes.time[first] - origin + ROUNDING) / interval).floor();
            let is_gap = match rule {
                GapRule::EmptyBin => slot > last_slot + 1.0,
                _ => fixes.time[first] - last_time > min_gap + ROUNDING,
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
                accuracy += own;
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
        let mean_accuracy = accuracy / fix_times.len().max(1) as f64;
        Ok(Self {
            runs,
            fix_times,
            mean_accuracy,
            min_gap,
        })
    }

    /// The median seconds between two fixes of a run; 0 if there are none.
    pub fn spacing(&self) -> f64 {
        let pairs = (self.fix_times.windows(2)).step_by(1 + self.fix_times.len() / 5000);
        let steps = pairs.map(|pair| pair[1] - pair[0]);
        let mut steps: Vec<f64> = steps
            .filter(|&step| step <= self.min_gap + ROUNDING)
            .collect();
        quantile(&mut steps, 0.5).max(0.0)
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
fn wrap_degrees(degrees: f64) -> f64 {
    if degrees.abs() <= 180.0 {
        degrees
    } else {
        degrees - 360.0f64.copysign(degrees)
    }
}

fn default_min_gap(times: &[f64]) -> f64 {
    const FACTOR: f64 = 2.5;
    const LEAST: f64 = 30.0;
    const MOST: f64 = 300.0;
    // Fixes a moment apart are one reading delivered twice, and say nothing about the schedule.
    const ECHO: f64 = 0.5;
    let (mut short, mut longer) = (0, Vec::new());
    for spacing in times.windows(2).map(|pair| pair[1] - pair[0]) {
        if spacing * FACTOR > LEAST {
            longer.push(spacing);
        } else if spacing >= ECHO {
            short += 1;
        }
    }
    if longer.len() <= short {
        return LEAST;
    }
    let middle = (short + longer.len() - 1) / 2 - short;
    (FACTOR * *longer.select_nth_unstable_by(middle, f64::total_cmp).1).min(MOST)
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
        let result = binned(&rows, GapRule::BySpacing);
        let bins: Vec<_> = result.runs[0]
            .iter()
            .map(|bin| (bin.time, bin.longitude))
            .collect();
        assert_eq!(bins, [(8.0, 1.5), (18.0, 5.0)]);
        assert_eq!(result.mean_accuracy, 6.0);
    }

    #[test]
    fn a_bin_may_straddle_the_date_line() {
        let result = binned(&[(0.0, 179.0, 5.0), (1.0, -177.0, 5.0)], GapRule::BySpacing);
        assert_eq!(result.runs[0][0].longitude, -179.0);
    }

    #[test]
    fn a_short_silence_is_a_gap_only_by_the_empty_bin_rule() {
        let rows = [0.0, 1.0, 2.0, 3.0, 33.0, 64.0].map(|time| (time, 0.0, 5.0));
        assert_eq!(binned(&rows, GapRule::BySpacing).runs.len(), 2);
        assert_eq!(binned(&rows, GapRule::EmptyBin).runs.len(), 3);
    }

    #[test]
    fn the_default_gap_follows_the_spacing_and_ignores_echoes() {
        assert_eq!(
            default_min_gap(&[0.0, 0.003, 60.0, 60.003, 120.0, 120.003]).round(),
            150.0
        );
        assert_eq!(default_min_gap(&[0.0, 1200.0, 2400.0]), 300.0);
        assert_eq!(default_min_gap(&[0.0]), 30.0);
    }
}

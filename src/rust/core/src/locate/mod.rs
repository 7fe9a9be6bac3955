//! Where the person was, and how surely: the model of location error.
//!
//! Of the fixes that are no `false_positions`, `bins` and `coarse` make readings.
//! `noise` estimates the phone's own errors from them,
//! and `stays` tells moving from still against that. `visits` adds the stays that a file states.

pub mod bins;
pub mod coarse;
mod noise;
mod stays;
#[cfg(test)]
mod tests;
mod visits;

use crate::clock::DAY;
use crate::control::{Cancelled, Control};
use crate::event::{Sample, Span};
use crate::false_positions;
use crate::fixes::Fixes;
use crate::geometry::Position;
use crate::order::quantile;
use bins::{Binned, GapRule, Weights};
use coarse::Sighting;
use noise::Noise;

/// Metres of stated accuracy beyond which a fix cannot tell one place from the next.
const VAGUE: f64 = 250.0;
/// The noise is estimated anew for each stretch of about so many seconds, since phones change.
const EPOCH: f64 = 21.0 * DAY;

/// About the memory that this stage and the next take.
const BYTES_A_FIX: usize = 48;
const BYTES_A_BIN: usize = 200;

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct LocateRules {
    /// The width of a bin, in seconds.
    pub interval: f64,
    /// Metres of stated accuracy from which a fix is coarse.
    pub accuracy_limit: f64,
    pub gap: GapRule,
    /// The seconds that a false position tends to last; 0 believes every fix.
    pub max_bounce: f64,
    /// The seconds of the shortest stay, and of the longest silence in one.
    pub stay: [f64; 2],
    /// The paper's methods take every accurate fix as it stands, and no other.
    pub published: bool,
}

/// The mean of the fixes in one bin.
#[derive(Debug, Clone, Copy)]
pub struct Reading {
    time: f64,
    at: Position,
    /// Metres: as stated, and the radius that the noise model gives it.
    accuracy: f64,
    radius: f64,
    /// The run of accurate bins that it is in; `None` if it is coarse.
    run: Option<u32>,
    is_used: bool,
}

impl Reading {
    fn new(time: f64, at: Position, accuracy: f64, run: Option<u32>) -> Self {
        Self {
            time,
            at,
            accuracy,
            radius: accuracy,
            run,
            is_used: true,
        }
    }
}

/// Why a fix draws no part of the path.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Verdict {
    /// Coarse, and used for where the person was.
    Sighting,
    /// Coarse, and adding nothing to better fixes.
    Outweighed,
    Stale,
    False,
}

/// Fixes with no gap between them, whether believed or not: the phone was on.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Burst {
    pub span: Span,
    /// From the last fix of the burst before to its first, as recorded.
    pub metres: f64,
}

/// What became of the fixes.
#[derive(Debug, Clone, Default)]
pub struct Recording {
    /// The time that accurate fixes cover.
    pub observed: Vec<Span>,
    pub bursts: Vec<Burst>,
    /// The times of the fixes that were used.
    pub fix_times: Vec<f64>,
    /// The coarse readings, used or not, in order of time.
    pub sightings: Vec<Sighting>,
    /// The index, time and verdict of each fix that is coarse or not believed, in order.
    pub set_aside: Vec<(usize, f64, Verdict)>,
    /// The longest silence that is not a gap, and the usual one, in seconds.
    pub min_gap: f64,
    pub spacing: f64,
    /// Metres: the mean stated accuracy, and the size of the noise at rest, which may be NaN.
    pub mean_accuracy: f64,
    pub noise: f64,
}

#[derive(Debug, Clone)]
pub struct Track {
    /// The estimated positions between gaps. A coarse reading is a run of one.
    pub runs: Vec<Vec<Sample>>,
    /// For the paper's methods, the accurate bins as they stand.
    pub as_recorded: Option<Vec<Vec<Sample>>>,
    pub recording: Recording,
}

impl Track {
    pub fn new(fixes: &Fixes, rules: &LocateRules, control: &Control) -> Result<Self, Cancelled> {
        control.claim(BYTES_A_FIX * fixes.len())?;
        let mut verdicts: Vec<Option<Verdict>> = (fixes.accuracy.iter())
            .map(|&accuracy| (accuracy >= rules.accuracy_limit).then_some(Verdict::Outweighed))
            .collect();
        for found in false_positions::find(fixes, rules.max_bounce) {
            let verdict = [Verdict::False, Verdict::Stale][usize::from(found.stale)];
            verdicts[found.fixes].fill(Some(verdict));
        }
        let weights = [Weights::Precision, Weights::Equal][usize::from(rules.published)];
        let accurate = |at: usize| verdicts[at].is_none();
        let binned = Binned::new(fixes, accurate, weights, rules.interval, rules.gap, control)?;
        let mut recording = Recording {
            bursts: bursts(fixes, binned.min_gap),
            min_gap: binned.min_gap,
            spacing: binned.spacing(),
            mean_accuracy: binned.mean_accuracy,
            noise: f64::NAN,
            fix_times: binned.fix_times,
            ..Recording::default()
        };
        let bins: usize = binned.runs.iter().map(Vec::len).sum();
        control.claim(BYTES_A_BIN * bins)?;
        let mut readings = Vec::with_capacity(bins);
        for (run, bins) in (0..).zip(binned.runs) {
            let (start, end) = (bins[0].time, bins[bins.len() - 1].time);
            recording.observed.push(Span { start, end });
            readings.extend(bins.iter().map(|bin| {
                let at = Position::from_degrees(bin.latitude, bin.longitude);
                Reading::new(bin.time, at, bin.accuracy, Some(run))
            }));
        }
        let runs_of = |readings: &[Reading]| {
            let mut runs = runs(readings);
            visits::apply(&mut runs, &fixes.visits, rules.interval, binned.min_gap);
            runs
        };
        let as_recorded = (rules.published || !fixes.visits.is_empty()).then(|| runs_of(&readings));
        recording.denoise(fixes, &mut readings, &mut verdicts, rules, control)?;
        if let Some(runs) = &as_recorded {
            recording.observed = runs.iter().map(|run| Span::of_run(run)).collect();
        }
        for (index, (&time, verdict)) in fixes.time.iter().zip(verdicts).enumerate() {
            (recording.set_aside).extend(verdict.map(|verdict| (index, time, verdict)));
            (recording.fix_times).extend((verdict == Some(Verdict::Sighting)).then_some(time));
        }
        recording.fix_times.sort_by(f64::total_cmp);
        Ok(Self {
            runs: runs_of(&readings),
            as_recorded: as_recorded.filter(|_| rules.published),
            recording,
        })
    }
}

impl Recording {
    /// The radius of error if only coarse fixes show where the person was at `time`, or else 0.
    pub fn coarse_radius(&self, time: f64) -> f64 {
        let found = (self.sightings).binary_search_by(|one| one.time.total_cmp(&time));
        found.map_or(0.0, |index| self.sightings[index].radius)
    }

    /// Adds the coarse readings to the accurate ones, and puts each where the person was.
    fn denoise(
        &mut self,
        fixes: &Fixes,
        readings: &mut Vec<Reading>,
        verdicts: &mut [Option<Verdict>],
        rules: &LocateRules,
        control: &Control,
    ) -> Result<(), Cancelled> {
        let is_coarse = |&at: &usize| verdicts[at] == Some(Verdict::Outweighed);
        let indices: Vec<usize> = (0..fixes.len()).filter(is_coarse).collect();
        let margin = self.min_gap.min(60.0) + rules.interval;
        let coarse = coarse::readings(&fixes.select(&indices), &self.observed, margin);
        readings.extend(coarse.iter().map(|(reading, _)| *reading));
        readings.sort_by(|a, b| a.time.total_cmp(&b.time));
        let Some((first, last)) = readings.first().zip(readings.last()) else {
            return Ok(());
        };
        let (start, seconds) = (first.time, last.time - first.time + 1.0);
        let length = seconds / (seconds / EPOCH).round().max(1.0);
        let epoch = |reading: &Reading| ((reading.time - start) / length) as i64;
        let mut sizes = Vec::new();
        for readings in readings.chunk_by_mut(|a, b| epoch(a) == epoch(b)) {
            let noise = Noise::estimate(readings);
            for reading in readings.iter_mut() {
                reading.radius = noise.radius(reading.accuracy);
                let Reading {
                    time, at, radius, ..
                } = *reading;
                let sighting = Sighting { time, at, radius };
                self.sightings
                    .extend(reading.run.is_none().then_some(sighting));
            }
            stays::settle(readings, &noise, rules.stay, control)?;
            sizes.extend(noise.size.is_finite().then_some(noise.size));
        }
        self.noise = quantile(&mut sizes, 0.5);
        coarse::drop_uninformative(readings);
        let judged = readings.iter().filter(|reading| reading.run.is_none());
        let is_used = |reading: &Reading| reading.is_used && !rules.published;
        for (_, (_, own)) in judged.zip(&coarse).filter(|(reading, _)| is_used(reading)) {
            own.iter()
                .for_each(|&at| verdicts[indices[at]] = Some(Verdict::Sighting));
        }
        Ok(())
    }
}

fn runs(readings: &[Reading]) -> Vec<Vec<Sample>> {
    let sample = |&Reading { time, at, .. }: &Reading| Sample { time, at };
    let runs = readings.chunk_by(|a, b| a.run.is_some() && a.run == b.run);
    let used = runs.filter(|run| run[0].is_used || run[0].run.is_some());
    used.map(|run| run.iter().map(sample).collect()).collect()
}

fn bursts(fixes: &Fixes, min_gap: f64) -> Vec<Burst> {
    let mut first = 0;
    let burst = |times: &[f64]| {
        let step = fixes.position(first) - fixes.position(first.saturating_sub(1));
        first += times.len();
        Burst {
            span: Span {
                start: times[0],
                end: times[times.len() - 1],
            },
            metres: step.norm(),
        }
    };
    let times = fixes.time.chunk_by(|a, b| b - a <= min_gap + 1e-6);
    times.map(burst).collect()
}

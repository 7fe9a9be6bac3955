//! Where the person was, and how surely: the model of location error.
//!
//! The fixes that are no `false_positions` are averaged in `bins`. `noise` estimates the phone's own
//! errors at rest, and `stays` tells moving from still against that. The `smoother` finds the path
//! between the stays, and `visits` adds those that a file states.

pub mod bins;
mod error;
mod noise;
mod recording;
mod runs;
mod smoother;
mod spacing;
mod stays;
#[cfg(test)]
mod tests;
mod visits;

pub use recording::{Recording, Sighting, Verdict};
pub use spacing::Burst;

use crate::constants::noise::ROUNDING_ERROR;
use crate::constants::sampling::SPARSE;
use crate::constants::versions::{ERROR_SPREAD, NOISE_SPREAD};
use crate::control::{Cancelled, Control};
use crate::event::{Sample, Span};
use crate::false_positions::{FalsePositions, Pieces};
use crate::fixes::Fixes;
use crate::geometry::Position;
use bins::{Binned, GapRule, Weights};
use noise::Epochs;

/// About the memory that this stage and the next take.
const BYTES_A_FIX: usize = 48;
const BYTES_A_BIN: usize = 200;

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct LocateRules {
    /// The width of a bin, in seconds.
    pub interval: f64,
    /// Metres of stated accuracy from which a fix makes no flight; infinite for no limit.
    pub accuracy_limit: f64,
    /// The seconds of the longest silence that is not a gap; NaN to follow the spacing of the fixes.
    pub min_gap: f64,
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
    /// Metres: as stated, and the error that the model gives it.
    accuracy: f64,
    radius: f64,
    /// Metres: the SD of the error that is known to change from reading to reading.
    jitter: f32,
    /// The run of bins that it is in.
    run: u32,
    is_in_stay: bool,
    /// Whether it adds enough to the others to be a point of the path.
    is_used: bool,
}

/// One estimate of the path.
#[derive(Debug, Clone, Default)]
pub struct Track {
    /// The positions between gaps.
    pub runs: Vec<Vec<Sample>>,
    /// The time of each position outside the stays, and the SD of its error in metres.
    pub errors: Vec<(f64, f64)>,
    /// The readings that lie in its gaps, in order of time.
    pub sightings: Vec<Sighting>,
    /// The times of the fixes that it takes for false: the phone was on.
    pub false_times: Vec<f64>,
}

/// What all estimates of one person's path share.
pub struct Locator<'a> {
    fixes: &'a Fixes,
    rules: &'a LocateRules,
    pieces: Pieces,
    noise: Epochs,
    pub recording: Recording,
}

impl<'a> Locator<'a> {
    /// With the best estimate.
    pub fn new(
        fixes: &'a Fixes,
        rules: &'a LocateRules,
        control: &Control,
    ) -> Result<(Self, Track), Cancelled> {
        control.claim(BYTES_A_FIX * fixes.len())?;
        let rounding = if rules.published {
            0.0
        } else {
            error::rounding(fixes)
        };
        let pieces = Pieces::new(fixes, rules.max_bounce, rounding);
        let found = pieces.false_positions(fixes, 0.0);
        let believed = believed(fixes, &found);
        let is_accurate =
            |&at: &usize| believed[at] && fixes.is_better_than(at, rules.accuracy_limit);
        let times = Vec::from_iter(
            (0..fixes.len())
                .filter(is_accurate)
                .map(|at| fixes.time[at]),
        );
        let min_gap = if rules.min_gap.is_nan() {
            spacing::usual_min_gap(&times)
        } else {
            rules.min_gap
        };
        let recording = Recording {
            bursts: spacing::bursts(fixes, min_gap),
            min_gap,
            spacing: spacing::spacing(&times, min_gap),
            rounding,
            ..Recording::default()
        };
        drop(times);
        let mut locator = Self {
            fixes,
            rules,
            pieces,
            noise: Epochs::default(),
            recording,
        };
        let readings = locator.readings(&believed, control)?;
        locator.noise = Epochs::estimate(&readings);
        locator.recording.noise = locator.noise.size();
        let track = locator.track(readings, &found, 0.0, control)?;
        locator.judge(&track, &found);
        Ok((locator, track))
    }

    /// The estimate if the fixes are worse than we think by `deviate` SDs of our doubt about that.
    pub fn version(&self, deviate: f64, control: &Control) -> Result<Track, Cancelled> {
        let found = self.pieces.false_positions(self.fixes, deviate);
        let readings = self.readings(&believed(self.fixes, &found), control)?;
        self.track(readings, &found, deviate, control)
    }

    /// For the paper's methods: the accurate bins as they stand.
    pub fn as_recorded(&mut self, control: &Control) -> Result<Vec<Vec<Sample>>, Cancelled> {
        let (interval, min_gap) = (self.rules.interval, self.recording.min_gap);
        let mut kept = vec![true; self.fixes.len()];
        self.recording
            .set_aside
            .iter()
            .for_each(|fix| kept[fix.0] = false);
        let gap = GapRule::Silence(min_gap);
        let binned = Binned::new(
            self.fixes,
            |at| kept[at],
            Weights::Equal,
            interval,
            gap,
            control,
        )?;
        self.recording.mean_accuracy = binned.mean_accuracy;
        let mut runs = binned.samples(Position::from_degrees);
        visits::apply(&mut runs, &self.fixes.visits, interval, min_gap);
        Ok(runs)
    }

    fn readings(&self, believed: &[bool], control: &Control) -> Result<Vec<Reading>, Cancelled> {
        let (interval, gap) = (
            self.rules.interval,
            GapRule::Silence(self.recording.min_gap),
        );
        let binned = Binned::new(
            self.fixes,
            |at| believed[at],
            Weights::Precision,
            interval,
            gap,
            control,
        )?;
        let bins: usize = binned.runs.iter().map(Vec::len).sum();
        control.claim(BYTES_A_BIN * bins)?;
        let mut readings = Vec::with_capacity(bins);
        let rounding = ROUNDING_ERROR * self.recording.rounding;
        for (run, bins) in (0..).zip(binned.runs) {
            readings.extend(bins.iter().map(|bin| Reading {
                time: bin.time,
                at: Position::from_degrees(bin.latitude, bin.longitude),
                accuracy: (bin.accuracy.powi(2) + rounding * rounding).sqrt(),
                radius: f64::NAN,
                jitter: (self.recording.rounding / 12f64.sqrt()) as f32,
                run,
                is_in_stay: false,
                is_used: true,
            }));
        }
        Ok(readings)
    }

    fn track(
        &self,
        mut readings: Vec<Reading>,
        found: &[FalsePositions],
        deviate: f64,
        control: &Control,
    ) -> Result<Track, Cancelled> {
        let (mut sightings, errors) = (Vec::new(), (ERROR_SPREAD * deviate).exp());
        for (noise, readings) in self.noise.divide(&mut readings) {
            // Less noise than was measured would only raise false alarms.
            let factor = (NOISE_SPREAD * deviate.max(0.0)).exp();
            for reading in readings.iter_mut() {
                let jitter = errors * noise.jitter.min(1.0) * reading.accuracy;
                reading.jitter = reading.jitter.max(jitter as f32);
                reading.radius = factor * noise.radius(reading.accuracy);
                let Reading {
                    time, at, radius, ..
                } = *reading;
                sightings.push(Sighting { time, at, radius });
            }
            stays::settle(readings, noise, self.rules.stay, control)?;
        }
        smoother::smooth(&mut readings, errors);
        runs::keep_apart(&mut readings, self.rules.accuracy_limit);
        let mut runs = runs::cut(&readings, self.recording.min_gap.max(SPARSE));
        visits::apply(
            &mut runs,
            &self.fixes.visits,
            self.rules.interval,
            self.recording.min_gap,
        );
        let mut is_used = readings.iter().map(|reading| reading.is_used);
        sightings.retain(|_| is_used.next() == Some(false));
        let on_trips = readings
            .iter()
            .filter(|reading| reading.is_used && !reading.is_in_stay);
        let unbelieved = found.iter().filter(|found| !found.stale);
        Ok(Track {
            runs,
            errors: on_trips
                .map(|reading| (reading.time, reading.radius))
                .collect(),
            sightings,
            false_times: unbelieved
                .flat_map(|found| &self.fixes.time[found.fixes.clone()])
                .copied()
                .collect(),
        })
    }

    /// Records what `track` made of each fix.
    fn judge(&mut self, track: &Track, found: &[FalsePositions]) {
        let (fixes, rules, margin) = (self.fixes, self.rules, 0.501 * self.rules.interval);
        let mut found = found.iter().peekable();
        let mut runs = track.runs.iter().map(|run| Span::of_run(run)).peekable();
        self.recording.fix_times.reserve_exact(fixes.len());
        for (at, &time) in fixes.time.iter().enumerate() {
            while found.next_if(|found| found.fixes.end <= at).is_some() {}
            while runs.next_if(|run| run.end + margin < time).is_some() {}
            let run = runs.peek().filter(|run| run.start - margin <= time);
            let is_point = run.is_some_and(|run| run.duration() == 0.0);
            let verdict = match found.peek().filter(|found| found.fixes.start <= at) {
                Some(found) => Some(if found.stale {
                    Verdict::Stale
                } else {
                    Verdict::False
                }),
                None if fixes.is_better_than(at, rules.accuracy_limit) => {
                    (run.is_none() && !rules.published).then_some(Verdict::Outweighed)
                }
                None if is_point && !rules.published => Some(Verdict::Sighting),
                None => Some(Verdict::Outweighed),
            };
            (self.recording.set_aside).extend(verdict.map(|verdict| (at, verdict)));
            if verdict.is_none_or(|verdict| verdict == Verdict::Sighting) {
                self.recording.fix_times.push(time);
            }
        }
    }
}

fn believed(fixes: &Fixes, found: &[FalsePositions]) -> Vec<bool> {
    let mut believed = vec![true; fixes.len()];
    found
        .iter()
        .for_each(|found| believed[found.fixes.clone()].fill(false));
    believed
}

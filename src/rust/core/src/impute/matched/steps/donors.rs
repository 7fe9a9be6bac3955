//! The person's observed movement, as blocks of steps that can be chained.

use std::ops::Range;

use num_complex::Complex32;

use crate::constants::sizes::DONOR_STEPS;
use crate::constants::travel::SLOWEST;
use crate::event::{Event, Kind, Sample};
use crate::geometry::{Offset, Position};
use crate::order::quantile;
use crate::segment::Trace;

/// Metres, or a unit direction, in single precision: a path is closed in double precision.
pub type Vector = Complex32;

pub fn vector(offset: Offset) -> Vector {
    Vector::new(offset.re as f32, offset.im as f32)
}

/// A block's state after one of its steps, in the frame in which it is entered heading along x.
#[derive(Debug, Clone, Copy, Default)]
pub struct Progress {
    pub at: Vector,
    /// The direction of the latest flight that is long enough to have one.
    pub heading: Vector,
    /// Metres moved so far.
    pub length: f32,
    /// The breaks between events, and the steps spent in pauses, so far.
    pub breaks: u8,
    pub still: u8,
}

/// Consecutive steps of one donor, forward or backward in time.
#[derive(Debug, Clone, Copy)]
pub struct Block {
    first: u32,
    pub steps: u32,
}

/// Up to two minutes of observed movement.
#[derive(Debug, Clone)]
pub struct StepDonor {
    pub time: f64,
    pub at: Position,
    pub log_speed: f64,
    /// Per `DONOR_STEPS` steps.
    pub breaks: f64,
    pub still_share: f64,
    /// From 0 for a lone step, which shows nothing of how steps follow each other, to 1.
    pub worth: f64,
    pub blocks: Range<usize>,
}

#[derive(Debug, Default)]
pub struct StepDonors {
    /// The usual seconds between two bins.
    pub step: f64,
    /// In order of time.
    pub all: Vec<StepDonor>,
    pub blocks: Vec<Block>,
    progress: Vec<Progress>,
}

/// An observed step, with the event that it lies in.
#[derive(Clone, Copy)]
struct DonorStep {
    offset: Vector,
    event: usize,
    still: bool,
    heading: Option<Vector>,
}

/// On a scale where standing and strolling are not far apart.
pub fn log_speed(metres_a_second: f64) -> f64 {
    (metres_a_second + SLOWEST).ln()
}

/// The direction of a flight that is longer than its own allowed sway.
pub fn heading(event: &Event, trace: &Trace) -> Option<Vector> {
    let offset = trace.surface.frame(event.from).offset(event.to);
    (event.kind == Kind::Flight && offset.norm() > trace.rules.rectangle.width)
        .then(|| vector(offset / offset.norm()))
}

impl StepDonors {
    /// `runs` are the observed runs outside long pauses.
    pub fn new(runs: &[&[Sample]], trace: &Trace) -> Self {
        let mut donors = Self {
            step: usual_step(runs).max(trace.rules.interval),
            ..Self::default()
        };
        let mut moves = false;
        for run in runs {
            let run = donors.on_grid(run, trace);
            let steps = steps(&run, trace);
            moves |= steps.iter().any(|step| step.heading.is_some());
            let size = steps
                .len()
                .div_ceil(steps.len().div_ceil(DONOR_STEPS).max(1))
                .max(1);
            for (index, steps) in steps.chunks(size).enumerate() {
                donors.add_donor(steps, run[index * size + steps.len() / 2]);
            }
        }
        if !moves {
            donors.all.clear();
        }
        donors
    }

    /// The run with each long step divided. Its own bins stay, and with them the receiver's jitter.
    fn on_grid(&self, run: &[Sample], trace: &Trace) -> Vec<Sample> {
        let parts = |pair: &[Sample]| {
            let (a, b) = (pair[0], pair[1]);
            let count = ((b.time - a.time) / self.step).round().max(1.0);
            (1..=count as usize).map(move |part| Sample {
                time: a.time + (b.time - a.time) * part as f64 / count,
                at: trace.surface.between(a.at, b.at, part as f64 / count),
            })
        };
        let first = run.first().copied();
        first
            .into_iter()
            .chain(run.windows(2).flat_map(parts))
            .collect()
    }

    fn add_donor(&mut self, steps: &[DonorStep], middle: Sample) {
        let first_block = self.blocks.len();
        let turn_round = |step: &DonorStep| DonorStep {
            offset: -step.offset,
            heading: step.heading.map(|h| -h),
            ..*step
        };
        for steps in [
            steps,
            &steps.iter().rev().map(turn_round).collect::<Vec<_>>(),
        ] {
            let mut heading = steps
                .iter()
                .find_map(|step| step.heading)
                .unwrap_or(Vector::ONE);
            // A lone step has to serve as its own predecessor.
            for start in usize::from(steps.len() > 1)..steps.len() {
                let before = steps[start.saturating_sub(1)];
                heading = before.heading.unwrap_or(heading);
                self.add_block(&steps[start..], before, heading.conj());
            }
        }
        let share = |count: usize| count as f64 / steps.len() as f64;
        let moving = steps.iter().filter(|step| !step.still).count();
        let length: f32 = steps.iter().map(DonorStep::stride).sum();
        self.all.push(StepDonor {
            time: middle.time,
            at: middle.at,
            log_speed: log_speed(f64::from(length) / (steps.len() as f64 * self.step)),
            breaks: (steps[steps.len() - 1].event - steps[0].event) as f64 * share(DONOR_STEPS),
            still_share: share(steps.len() - moving),
            worth: (3.0 * moving.saturating_sub(1) as f64 / DONOR_STEPS as f64).min(1.0),
            blocks: first_block..self.blocks.len(),
        });
    }

    fn add_block(&mut self, steps: &[DonorStep], before: DonorStep, into_frame: Vector) {
        let first = self.progress.len() as u32;
        self.blocks.push(Block {
            first,
            steps: steps.len() as u32,
        });
        let mut state = Progress {
            heading: Vector::ONE,
            ..Progress::default()
        };
        for step in steps {
            state.at += step.offset * into_frame;
            state.heading = step
                .heading
                .map_or(state.heading, |heading| heading * into_frame);
            state.length += step.stride();
            state.breaks = step.event.abs_diff(before.event) as u8;
            state.still += u8::from(step.still);
            self.progress.push(state);
        }
    }

    /// A block's state after each of its first `most` steps.
    #[inline]
    pub fn progress(&self, block: Block, most: u32) -> &[Progress] {
        &self.progress[block.first as usize..][..block.steps.min(most) as usize]
    }
}

/// The mean seconds between two bins, leaving out the silences within runs.
fn usual_step(runs: &[&[Sample]]) -> f64 {
    let pairs = runs.iter().flat_map(|run| run.windows(2));
    let mut spacings: Vec<f64> = pairs.map(|pair| pair[1].time - pair[0].time).collect();
    if spacings.is_empty() {
        return 0.0;
    }
    let median = quantile(&mut spacings, 0.5);
    spacings.retain(|&spacing| spacing <= 2.0 * median + 1e-6);
    spacings.iter().sum::<f64>() / spacings.len() as f64
}

impl DonorStep {
    fn stride(&self) -> f32 {
        if self.still { 0.0 } else { self.offset.norm() }
    }
}

fn steps(run: &[Sample], trace: &Trace) -> Vec<DonorStep> {
    let (mut events, mut event) = (Vec::new(), 0);
    trace.rules.rectangle.cut(run, trace.surface, &mut events);
    let step = |pair: &[Sample]| {
        event += usize::from(events[event].end < pair[1].time);
        DonorStep {
            offset: vector(trace.surface.frame(pair[0].at).offset(pair[1].at)),
            event,
            still: events[event].kind == Kind::Pause,
            heading: heading(&events[event], trace),
        }
    };
    run.windows(2).map(step).collect()
}

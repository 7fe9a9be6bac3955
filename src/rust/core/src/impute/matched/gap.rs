//! What is known at the two ends of a gap.

use super::constants::{Constants, chance};
use super::joins::Joiner;
use super::steps::donors::{Vector, heading, log_speed, vector};
use super::trip::Trip;
use crate::event::{Event, Sample, Span};
use crate::geometry::{Offset, Position};
use crate::random::Stream;
use crate::segment::Trace;
use crate::travel::plausible_duration;

/// Metres within which the person counts as not having left.
const STILL_RADIUS: f64 = 30.0;
/// Travel fills at most this many plausible journey times of a gap, or `TRAVEL_SECONDS` if that is
/// more. The rest is spent staying.
const TRAVEL_FACTOR: f64 = 2.5;
const TRAVEL_SECONDS: f64 = 900.0;
/// Seconds. A briefer run does not show whether the person was moving.
const BRIEF: f64 = 15.0;
/// One less the cosine of the angle between a gap and the way beside it: usually, and at least.
const USUAL_WINDING: f64 = 0.2;
const LEAST_WINDING: f64 = 0.01;
/// Keeps the work on one gap bounded, however short the steps.
const MOST_STEPS: f64 = 20_000.0;

/// One end of a gap, seen looking into it: the far end is seen backward in time.
#[derive(Debug, Clone, Copy)]
pub struct Flank {
    pub heading: Option<Vector>,
    /// Metres in the last step.
    pub stride: f32,
    /// Metres a second, over the last two minutes.
    pub speed: f64,
    /// The seconds for which the person had not left.
    pub still_for: f64,
    /// The chance that they were on the move, or in a draw whether they were.
    pub moving: f64,
}

impl Flank {
    /// Whether the person was on the move as the gap began or ended.
    pub fn is_moving(&self) -> bool {
        self.moving > 0.5
    }

    /// `samples` lead up to the gap. `stay` is the length of a long pause that comes before them.
    fn new<'a>(
        samples: impl DoubleEndedIterator<Item = &'a Sample>,
        stay: f64,
        step: f64,
        trace: &Trace,
    ) -> Self {
        let mut recent: Vec<Sample> = samples.rev().take(30).copied().collect();
        let edge = recent[0];
        recent
            .iter_mut()
            .for_each(|sample| sample.time = -(sample.time - edge.time).abs());
        let near = recent
            .iter()
            .take_while(|s| trace.surface.distance(s.at, edge.at) < STILL_RADIUS)
            .count();
        let still_for = -recent[near - 1].time + if near == recent.len() { stay } else { 0.0 };
        let speed_over = |steps: usize| {
            let pairs = recent.windows(2).take(steps);
            let length: f64 = pairs
                .map(|pair| trace.surface.distance(pair[0].at, pair[1].at))
                .sum();
            length / (-recent[steps.min(recent.len() - 1)].time).max(step)
        };
        let (stride, speed) = (
            (speed_over(1) * step) as f32,
            speed_over((120.0 / step).ceil() as usize),
        );
        recent.reverse();
        let mut events: Vec<Event> = Vec::new();
        trace
            .rules
            .rectangle
            .cut(&recent, trace.surface, &mut events);
        let heading = events.iter().rev().find_map(|event| heading(event, trace));
        Self {
            heading,
            moving: f64::from(heading.is_some() && still_for < 60.0),
            stride,
            speed,
            still_for,
        }
    }
}

#[derive(Debug, Clone, Copy)]
pub struct Gap {
    pub from: Sample,
    pub to: Sample,
    /// From `from` to `to`.
    pub way: Offset,
    pub flanks: [Flank; 2],
    /// The factor on the usual detour of a direct move across it.
    pub detour: f64,
    /// The steps of a path: at least two.
    pub steps: u32,
    /// The seconds of the gap that a path leaves over.
    pub spare: f64,
}

impl Gap {
    /// The gap after run `index` of a trip. `step` is the usual seconds between two bins.
    pub fn of_trip(
        trip: &Trip,
        index: usize,
        step: f64,
        trace: &Trace,
        constants: &Constants,
    ) -> Self {
        let (before, after) = (&trip.runs[index], &trip.runs[index + 1]);
        let touches = [index == 0, index + 2 == trip.runs.len()];
        let stay = |side: usize| {
            let stay = trip.stays[side].filter(|_| touches[side]);
            stay.map_or(0.0, |stay| stay.duration())
        };
        let mut flanks = [
            Flank::new(before.iter(), stay(0), step, trace),
            Flank::new(after.iter().rev(), stay(1), step, trace),
        ];
        for (flank, run) in flanks.iter_mut().zip(index..) {
            flank.moving = passing_chance(&trip.runs, run, constants).unwrap_or(flank.moving);
        }
        let (from, to) = (before[before.len() - 1], after[0]);
        let way = trace.surface.frame(from.at).offset(to.at);
        let duration = to.time - from.time;
        let travel =
            duration.min(TRAVEL_SECONDS.max(TRAVEL_FACTOR * plausible_duration(way.norm())));
        let steps = (travel / step).round().clamp(2.0, MOST_STEPS) as u32;
        // The error of a coarse fix lengthens the straight line as a detour would, unless the way
        // is many times as long.
        let left_over = |end: Sample| {
            1.0 - 0.5 * (20.0 * trace.coarse_radius(end.time) / way.norm().max(1.0)).min(1.0)
        };
        Self {
            from,
            to,
            way,
            flanks,
            detour: left_over(from)
                * left_over(to)
                * winding(&trip.runs, index, &flanks).powf(constants.direct_winding),
            steps,
            spare: duration - travel,
        }
    }

    pub fn duration(&self) -> f64 {
        self.to.time - self.from.time
    }

    /// The seconds that a path takes.
    pub fn travel(&self) -> f64 {
        self.duration() - self.spare
    }

    /// The logs of the speed that crossing it takes, and of that seen beside it if it is more.
    pub fn log_speeds(&self) -> [f64; 2] {
        let distance = self.way.norm_sqr().sqrt();
        let (needed, usual) = (
            distance / self.travel(),
            distance / plausible_duration(distance).max(1.0),
        );
        let seen = self.flanks[0].speed.max(self.flanks[1].speed);
        [needed, seen.max(usual).max(needed)].map(log_speed)
    }

    /// The seconds that a move of `moving` seconds leaves over, as spent before it, on the way and
    /// after it. They go where the person was not seen to be moving.
    pub fn share_out(&self, moving: f64, joiner: &Joiner, rng: &mut Stream) -> [f64; 3] {
        let spare = (self.duration() - moving).max(0.0);
        match self.flanks.map(|flank| flank.is_moving()) {
            [true, true] => [0.0, spare, 0.0],
            [true, false] => [0.0, 0.0, spare],
            [false, true] => [spare, 0.0, 0.0],
            [false, false] => {
                let before = self.wait(spare, moving, joiner, rng);
                [before, 0.0, spare - before]
            }
        }
    }

    /// The part of the `spare` seconds that is spent before setting out.
    pub fn wait(&self, spare: f64, moving: f64, joiner: &Joiner, rng: &mut Stream) -> f64 {
        let before = joiner.departures.draw(self.from.time, spare, moving, rng);
        let longer = (self.flanks[0].still_for - self.flanks[1].still_for).signum();
        let odds = (longer * joiner.habits.lingering).exp();
        spare * odds * before / (odds * before + spare - before).max(1e-9)
    }

    /// From one end to the other.
    pub fn way_from(&self, side: usize) -> Vector {
        vector(if side == 0 { self.way } else { -self.way })
    }
}

/// The chance that the person was on the move at a run that is too brief to show it, by a logistic
/// model on the gaps at either side. `None` for any other run.
fn passing_chance(runs: &[Vec<Sample>], run: usize, constants: &Constants) -> Option<f64> {
    let [before, own, after] = runs.get(run.checked_sub(1)?..run + 2)? else {
        return None;
    };
    let legs = [
        [before[before.len() - 1], own[0]],
        [own[own.len() - 1], after[0]],
    ];
    let ways = legs.map(|[from, to]| to.at - from.at);
    let filled = legs.map(|[from, to]| {
        (plausible_duration((to.at - from.at).norm()) / (to.time - from.time)).min(2.0)
    });
    let cos = ways[0].dot(ways[1]) / (ways[0].norm() * ways[1].norm()).max(1.0);
    let odds = constants.passing_odds
        * (filled[0] * filled[1]).powf(constants.passing_power / 2.0)
        * (constants.passing_straightness * cos).exp();
    (Span::of_run(own).duration() < BRIEF).then(|| chance(odds))
}

/// How far the way before and after the gap that follows run `index` is at an angle to it, where 1
/// is usual. Someone who comes straight on and goes straight on has little room for a detour.
fn winding(runs: &[Vec<Sample>], index: usize, flanks: &[Flank; 2]) -> f64 {
    let (before, after) = runs.split_at(index + 1);
    let (from, to) = (before[index][before[index].len() - 1], after[0][0]);
    let apart = |edge: Sample| move |other: &&Sample| (other.time - edge.time).abs() >= BRIEF;
    let came = before
        .iter()
        .flatten()
        .rev()
        .find(apart(from))
        .map(|other| from.at - other.at);
    let went = after
        .iter()
        .flatten()
        .find(apart(to))
        .map(|other| other.at - to.at);
    let off_course = |(course, flank): (Option<Position>, &Flank)| {
        let way = to.at - from.at;
        let cos = course.map(|course| course.dot(way) / (course.norm() * way.norm()).max(1.0));
        let own = (1.0 - cos.unwrap_or(1.0) + LEAST_WINDING) / USUAL_WINDING;
        1.0 + flank.moving * f64::from(cos.is_some()) * (own - 1.0)
    };
    [came, went]
        .into_iter()
        .zip(flanks)
        .map(off_course)
        .sum::<f64>()
        / 2.0
}

//! What is known at the two ends of a gap.

use super::steps::donors::{Vector, heading, log_speed, vector};
use super::trip::Trip;
use crate::constants::imputation::Constants;
use crate::constants::scale::{HALT, STILL};
use crate::constants::sizes::{DONOR_STEPS, MOST_STEPS};
use crate::event::{Event, Sample, Span};
use crate::geometry::{Offset, Position};
use crate::random::chance;
use crate::segment::Trace;
use crate::travel::plausible_duration;

/// One end of a gap, seen looking into it: the far end is seen backward in time.
#[derive(Debug, Clone, Copy)]
pub struct Flank {
    pub heading: Option<Vector>,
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

    /// `samples` lead away from the gap. `stay` is the length of a long pause beyond them.
    fn new<'a>(samples: impl Iterator<Item = &'a Sample>, stay: f64, trace: &Trace) -> Self {
        let mut recent: Vec<Sample> = samples.take(2 * DONOR_STEPS).copied().collect();
        let edge = recent[0];
        (recent.iter_mut()).for_each(|sample| sample.time = -(sample.time - edge.time).abs());
        let near = (recent.iter())
            .take_while(|one| (one.at - edge.at).norm() < STILL)
            .count();
        let still_for = -recent[near - 1].time + if near == recent.len() { stay } else { 0.0 };
        recent.reverse();
        let mut events: Vec<Event> = Vec::new();
        (trace.rules.rectangle).cut(&recent, trace.surface, &mut events);
        let heading = events.iter().rev().find_map(|event| heading(event, trace));
        Self {
            heading,
            moving: f64::from(heading.is_some() && still_for < HALT / 2.0),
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
    /// The mean cosine between `way` and the courses before and after it; 0 where the person rested.
    pub straightness: f64,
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
            Flank::new(before.iter().rev(), stay(0), trace),
            Flank::new(after.iter(), stay(1), trace),
        ];
        for (flank, run) in flanks.iter_mut().zip(index..) {
            flank.moving = passing_chance(&trip.runs, run, constants).unwrap_or(flank.moving);
        }
        let (from, to) = (before[before.len() - 1], after[0]);
        let way = trace.surface.frame(from.at).offset(to.at);
        let came = trip.runs[..=index]
            .iter()
            .flatten()
            .nth_back(1)
            .map(|last| from.at - last.at);
        let went = trip.runs[index + 1..]
            .iter()
            .flatten()
            .nth(1)
            .map(|next| next.at - to.at);
        let straight =
            |course: Option<Position>| course.map_or(0.0, |course| cosine(course, to.at - from.at));
        let longest = constants.dawdle * plausible_duration(way.norm());
        let travel = (to.time - from.time).min(longest.max(constants.usual_gap));
        Self {
            from,
            to,
            way,
            flanks,
            straightness: (flanks[0].moving * straight(came) + flanks[1].moving * straight(went))
                / 2.0,
            steps: ((travel / step).round() as u32).clamp(2, MOST_STEPS),
            spare: to.time - from.time - travel,
        }
    }

    pub fn duration(&self) -> f64 {
        self.to.time - self.from.time
    }

    /// The seconds that a path takes.
    pub fn travel(&self) -> f64 {
        self.duration() - self.spare
    }

    /// The logs of the speed that crossing it takes, and of the usual speed over its distance.
    pub fn log_speeds(&self) -> [f64; 2] {
        let distance = self.way.norm_sqr().sqrt();
        let quickest = self.travel().min(plausible_duration(distance).max(1.0));
        [self.travel(), quickest].map(|seconds| log_speed(distance / seconds))
    }

    /// From one end to the other.
    pub fn way_from(&self, side: usize) -> Vector {
        vector(if side == 0 { self.way } else { -self.way })
    }
}

fn cosine(a: Position, b: Position) -> f64 {
    a.dot(b) / (a.norm() * b.norm()).max(1.0)
}

/// The chance that the person was on the move at a lone fix: the more, the more of the gaps at either
/// side a usual journey would fill, and the straighter the way. `None` for any other run.
fn passing_chance(runs: &[Vec<Sample>], run: usize, constants: &Constants) -> Option<f64> {
    let [before, own, after] = runs.get(run.checked_sub(1)?..run + 2)? else {
        return None;
    };
    let legs = [
        [before[before.len() - 1], own[0]],
        [own[own.len() - 1], after[0]],
    ];
    let ways = legs.map(|[from, to]| to.at - from.at);
    let filled = legs.map(|leg| {
        plausible_duration((leg[1].at - leg[0].at).norm()) / Span::of_run(&leg).duration()
    });
    let cos = cosine(ways[0], ways[1]);
    (own.len() <= 2)
        .then(|| chance(constants.passing_odds * (filled[0] * filled[1]).sqrt() * cos.exp()))
}

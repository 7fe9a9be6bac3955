//! Direct moves: drawn from a population prior, for when a person has shown too little.
//!
//! A stay, a move at a speed that suits the distance, and a stay. The move is a `bridge` through a
//! few corners.

use rand::RngExt;
use rand_distr::Exp1;

use super::bridge::bridge;
use super::departures::Departures;
use super::gap::Gap;
use super::habits::{Habits, Ranks};
use crate::constants::imputation::Constants;
use crate::constants::modes::WALKING_PACE;
use crate::constants::sampling::SHORTEST_OUTAGE;
use crate::constants::scale::{HALT, NEAR, STAY_RADIUS};
use crate::constants::sizes::MOST_LEGS;
use crate::event::{Event, Kind, Sample, Span};
use crate::geometry::{Offset, Position, Surface};
use crate::random::{Stream, deviate, rank_of, uniform};
use crate::travel::{least_duration, plausible_duration};

/// The size of one move.
#[derive(Debug, Clone, Copy)]
pub struct Move {
    /// Its length over the direct distance.
    pub stretch: f64,
    pub legs: usize,
    /// The seconds that it takes.
    pub duration: f64,
}

impl Move {
    /// Over `distance` metres, within `seconds`. The last of the uniform ranks decides whether it is
    /// on foot.
    pub fn new(
        [distance, seconds]: [f64; 2],
        [corners, slowness, detour, mode]: [f64; 4],
        habits: Habits,
        constants: &Constants,
    ) -> Self {
        let varied = |rank: f64| (constants.direct_spread * deviate(rank)).exp();
        let (mut legs, mut stretch) = (1, 1.0);
        // A shorter move may be no more than the error of two fixes.
        if distance >= NEAR {
            let time =
                (seconds.min(SHORTEST_OUTAGE) / constants.usual_gap).powf(constants.detour_growth);
            let usual = constants.direct_detour * time / (1.0 + distance / constants.long_haul);
            let drawn = habits.detour * usual * (constants.detour_spread * deviate(detour)).exp();
            // No one goes out of their way who has hardly time for the way itself.
            stretch += drawn.min((seconds / least_duration(distance) - 1.0).max(drawn / 10.0));
            let usual = (distance / STAY_RADIUS).powf(constants.corner_growth);
            legs = (1 + (usual * varied(corners)).round() as usize).clamp(2, MOST_LEGS);
        }
        // The prior on its duration, given that it fits in the time.
        let metres = stretch * distance;
        let usual = habits.duration * plausible_duration(metres);
        let fits = rank_of((seconds / usual).ln() / constants.direct_spread);
        let least = match mode < 1.0 / (1.0 + (distance / constants.on_foot).powi(2)) {
            true => metres / WALKING_PACE,
            false => least_duration(metres),
        };
        let duration = (usual * varied(slowness * fits))
            .max(least)
            .max(1.0)
            .min(seconds);
        Self {
            stretch,
            legs,
            duration,
        }
    }
}

/// How the person travels in one draw.
pub struct Traveller<'a> {
    pub constants: &'a Constants,
    pub departures: &'a Departures<'a>,
    pub habits: Habits,
    pub surface: Surface,
}

impl Traveller<'_> {
    fn size(
        &self,
        [from, to]: [Sample; 2],
        straightness: f64,
        [a, b, c]: Ranks,
        rng: &mut Stream,
    ) -> Move {
        let way = [self.surface.distance(from.at, to.at), to.time - from.time];
        let detour = self.habits.detour * (-self.constants.straight_gain * straightness).exp();
        Move::new(
            way,
            [a, b, c, uniform(rng)],
            Habits {
                detour,
                ..self.habits
            },
            self.constants,
        )
    }

    /// Appends the corners and halts of a move, without its two ends. It rests for `rest` seconds at
    /// its middle corner.
    fn lay(
        &self,
        size: Move,
        [from, to]: [Sample; 2],
        rest: f64,
        rng: &mut Stream,
        out: &mut Vec<Sample>,
    ) {
        let (frame, corners) = (self.surface.frame(from.at), size.legs - 1);
        if corners == 0 {
            return;
        }
        let (mut legs, mut halts) = ([Offset::ONE; MOST_LEGS], [0.0; MOST_LEGS]);
        bridge(&mut legs[..size.legs], size.stretch, rng);
        let seconds = to.time - from.time - rest;
        for halt in &mut halts[..corners] {
            if uniform(rng) < self.constants.halt_chance {
                *halt =
                    (HALT / 4.0 * rng.sample::<f64, _>(Exp1)).min(seconds / (2 * corners) as f64);
            }
        }
        let length = |leg: &Offset| leg.norm_sqr().sqrt();
        let pace = (seconds - halts.iter().sum::<f64>())
            / legs[..size.legs].iter().map(length).sum::<f64>();
        halts[corners / 2] += rest;
        let (way, mut reached, mut time) = (frame.offset(to.at), Offset::ZERO, from.time);
        for (leg, halt) in legs[..corners].iter().zip(halts) {
            (reached, time) = (reached + leg * way, time + pace * length(leg) + halt);
            let at = frame.position(reached);
            out.extend((halt > 0.0).then_some(Sample {
                time: time - halt,
                at,
            }));
            out.push(Sample { time, at });
        }
    }

    /// Appends the bins strictly inside the gap.
    pub fn fill(&self, gap: &Gap, ranks: Ranks, rng: &mut Stream, out: &mut Vec<Sample>) {
        let (mut from, mut to) = (gap.from, gap.to);
        if from.at == to.at {
            return;
        }
        let size = self.size([from, to], gap.straightness, ranks, rng);
        let [before, held_up, after] = self.share_out(gap, size.duration, rng);
        let rest = (held_up - (self.constants.dawdle - 1.0) * size.duration).max(0.0);
        (from.time, to.time) = (from.time + before, to.time - after);
        out.extend((before > 1e-3).then_some(from));
        self.lay(size, [from, to], rest, rng, out);
        out.extend((after > 1e-3).then_some(to));
    }

    /// The seconds of a gap that a move of `moving` seconds leaves over, as spent before it, on the
    /// way and after it. They go where the person was not seen to be moving.
    pub fn share_out(&self, gap: &Gap, moving: f64, rng: &mut Stream) -> [f64; 3] {
        self.divide(gap, moving, gap.flanks.map(|flank| !flank.is_moving()), rng)
    }

    /// The same, given at which ends they stay.
    pub fn divide(&self, gap: &Gap, moving: f64, stays: [bool; 2], rng: &mut Stream) -> [f64; 3] {
        let spare = (gap.duration() - moving).max(0.0);
        match stays {
            [false, false] => [0.0, spare, 0.0],
            [false, true] => [0.0, 0.0, spare],
            [true, false] => [spare, 0.0, 0.0],
            [true, true] => {
                let before = self.departures.draw(gap.from.time, spare, moving, rng);
                let longer = (gap.flanks[0].still_for - gap.flanks[1].still_for).signum();
                let odds = self.habits.lingering.powi(longer as i32);
                let before = spare * odds * before / (odds * before + spare - before).max(1e-9);
                [before, 0.0, spare - before]
            }
        }
    }

    /// Appends the events of a direct move between two `ends`: `at_once`, or else after a stay.
    pub fn travel(&self, ends: [Sample; 2], at_once: bool, rng: &mut Stream, out: &mut Vec<Event>) {
        let size = self.size(ends, 0.0, [(); 3].map(|()| uniform(rng)), rng);
        let time = ends[0].time.max(if at_once {
            f64::MIN
        } else {
            ends[1].time - size.duration
        });
        let mut bins = vec![ends[0], Sample { time, ..ends[0] }];
        self.lay(size, [bins[1], ends[1]], 0.0, rng, &mut bins);
        bins.push(ends[1]);
        out.extend(
            bins.windows(2)
                .filter(|pair| pair[1].time > pair[0].time)
                .map(|pair| {
                    let kind = [Kind::Flight, Kind::Pause][usize::from(pair[0].at == pair[1].at)];
                    Event::new(kind, pair[0].time, pair[1].time, pair[0].at, pair[1].at)
                }),
        );
    }

    /// The events from one of the `ends` to the other, by way of a `stay` at a place.
    pub fn visit(
        &self,
        ends: [Sample; 2],
        (at, stay): (Position, Span),
        rng: &mut Stream,
    ) -> Vec<Event> {
        let (mut events, [arrive, leave]) = (
            Vec::new(),
            [stay.start, stay.end].map(|time| Sample { time, at }),
        );
        self.travel([ends[0], arrive], true, rng, &mut events);
        events.push(Event::pause(stay.start, stay.end, at));
        self.travel([leave, ends[1]], true, rng, &mut events);
        events.dedup_by(|next, last| last.absorb(next));
        events
    }

    /// A position in any direction, at a log-normal distance whose median is `metres`.
    pub fn somewhere_near(&self, at: Position, metres: f64, rng: &mut Stream) -> Position {
        let metres = metres * deviate(uniform(rng)).exp();
        (self.surface.frame(at)).position(Offset::from_polar(
            metres,
            std::f64::consts::TAU * uniform(rng),
        ))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const CONSTANTS: Constants = Constants {
        direct_detour: 0.25,
        usual_gap: 720.0,
        long_haul: 75_000.0,
        corner_growth: 0.5,
        on_foot: 1000.0,
        ..Constants::USUAL
    };

    #[test]
    fn a_middling_move_has_the_usual_detour_and_corners() {
        let size = Move::new([1500.0, 720.0], [0.5; 4], Habits::USUAL, &CONSTANTS);
        assert!((size.stretch - (1.0 + 0.25 / 1.02)).abs() < 1e-12);
        assert_eq!(size.legs, 6);
    }

    #[test]
    fn a_move_on_foot_is_no_faster_than_a_brisk_walk() {
        let seconds = |mode| {
            Move::new(
                [102.0, 1200.0],
                [0.5, 0.0, 0.5, mode],
                Habits::USUAL,
                &CONSTANTS,
            )
            .duration
        };
        assert!((seconds(0.5) - 60.0).abs() < 1e-9);
        assert!(seconds(0.999) < 30.0);
    }
}

//! Direct moves: drawn from a population prior, for when a person has shown too little.
//!
//! A stay, a move at a speed that suits the distance, and a stay. The move is a Brownian bridge
//! through a few corners, swung just so far that its length has the detour that was drawn.

use rand::RngExt;
use rand_distr::Exp1;

use super::Ranks;
use super::constants::{Constants, chance};
use super::gap::Gap;
use super::habits::Habits;
use super::joins::Joiner;
use crate::event::Sample;
use crate::geometry::{Offset, Position, Surface};
use crate::random::{Stream, deviate, normal, rank_of, uniform};
use crate::travel::{least_duration, plausible_duration};

/// Metres. A shorter move may be no more than the error of two fixes, and gets no detour.
const SHORTEST_DETOUR: f64 = 100.0;
/// The seconds of the gap for which `direct_detour` is stated, and beyond which it grows no more.
const USUAL_GAP: f64 = 720.0;
pub const LONGEST_GAP: f64 = 1800.0;
/// The metres of a journey that is as often walked as not.
const ON_FOOT: f64 = 1000.0;
const MOST_LEGS: usize = 48;
/// The mean seconds of a stop at a corner.
const STOP: f64 = 30.0;

/// The shape of one move.
pub struct Move {
    from: Position,
    way: Offset,
    /// Each leg, as a multiple of the way.
    legs: [Offset; MOST_LEGS],
    count: usize,
    /// Its length over the direct distance.
    stretch: f64,
    /// The seconds that it would take.
    pub duration: f64,
}

impl Move {
    /// `seconds` is the time in which the move must be made, and `factor` is on its usual detour.
    pub fn new(
        ([from, to], seconds, factor): ([Position; 2], f64, f64),
        ([corners, slowness, detour], habits): (Ranks, Habits),
        constants: &Constants,
        surface: Surface,
        rng: &mut Stream,
    ) -> Self {
        let way = surface.frame(from).offset(to);
        let distance = way.norm_sqr().sqrt();
        let varied = |rank: f64| (constants.direct_spread * deviate(rank)).exp();
        let (mut legs, mut count, mut stretch) = ([Offset::ONE; MOST_LEGS], 1, 1.0);
        if distance >= SHORTEST_DETOUR {
            let time = (seconds.min(LONGEST_GAP) / USUAL_GAP).powf(constants.direct_detour_growth);
            let usual =
                constants.direct_detour * time * factor / (1.0 + distance / constants.long_haul);
            let drawn =
                habits.detour * usual * (constants.direct_detour_spread * deviate(detour)).exp();
            // No one goes out of their way who has hardly time for the way itself.
            stretch += drawn.min((seconds / least_duration(distance) - 1.0).max(0.02));
            let usual = (distance / constants.corner_distance).powf(constants.corner_growth);
            count = (1 + (usual * varied(corners)).round() as usize).clamp(2, MOST_LEGS);
            bridge(&mut legs[..count], stretch, constants.overshoot, rng);
        }
        // The prior on its duration, given that it fits in the time.
        let metres = stretch * distance;
        let usual = constants.direct_duration * habits.duration * plausible_duration(metres);
        let fits = rank_of((seconds / usual).ln() / constants.direct_spread);
        let duration = (usual * varied(slowness * fits)).max(least_duration(metres));
        Self {
            from,
            way,
            legs,
            count,
            stretch,
            duration: duration.max(1.0).min(seconds),
        }
    }

    /// Appends its corners and stops between `leave` and `arrive`, without the two ends. It rests
    /// for `rest` seconds at its middle corner, and is slower by `slow_ends` near its two ends.
    pub fn lay(
        &self,
        [leave, arrive, rest]: [f64; 3],
        slow_ends: [f64; 2],
        constants: &Constants,
        surface: Surface,
        rng: &mut Stream,
        out: &mut Vec<Sample>,
    ) {
        let (frame, corners) = (surface.frame(self.from), self.count - 1);
        let mut stops = [0.0; MOST_LEGS];
        let time = arrive - leave - if corners > 0 { rest } else { 0.0 };
        for stop in &mut stops[..corners] {
            if uniform(rng) < chance(constants.corner_stop_odds) {
                *stop = (STOP * rng.sample::<f64, _>(Exp1)).min(time / (2 * corners) as f64);
            }
        }
        let moving = time - stops[..corners].iter().sum::<f64>();
        stops[corners / 2] += rest;
        let (mut weights, mut done) = ([0.0; MOST_LEGS], 0.0);
        for (weight, leg) in weights.iter_mut().zip(&self.legs[..self.count]) {
            let share = leg.norm_sqr().sqrt() / self.stretch;
            let middle = done + share / 2.0;
            *weight = share
                * (1.0 + slow_ends[0] * (1.0 - middle).powi(6) + slow_ends[1] * middle.powi(6));
            done += share;
        }
        let pace = moving / weights[..self.count].iter().sum::<f64>();
        let (mut reached, mut time) = (Offset::default(), leave);
        for ((&leg, stop), weight) in self.legs[..corners].iter().zip(stops).zip(weights) {
            reached += leg * self.way;
            time += pace * weight;
            let at = frame.position(reached);
            out.push(Sample { time, at });
            if stop > 0.0 {
                time += stop;
                out.push(Sample { time, at });
            }
        }
    }
}

/// Draws legs from (0, 0) to (1, 0) whose lengths add up to `stretch`.
fn bridge(legs: &mut [Offset], stretch: f64, along: f64, rng: &mut Stream) {
    let mut shares = [0.0; MOST_LEGS];
    let (mut whole, mut astray) = (0.0, Offset::ZERO);
    for (leg, share) in legs.iter_mut().zip(&mut shares) {
        *share = 0.1 + rng.sample::<f64, _>(Exp1);
        *leg = Offset::new(along * normal(rng), normal(rng)) * share.sqrt();
        (whole, astray) = (whole + *share, astray + *leg);
    }
    for (leg, share) in legs.iter_mut().zip(&mut shares) {
        *share /= whole;
        *leg -= astray * *share;
    }
    // The length is convex in the swing, so Newton's method falls onto it from above.
    let mut swing = stretch / legs.iter().map(|leg| leg.im.abs()).sum::<f64>().max(1e-9);
    for _ in 0..12 {
        let (mut length, mut slope) = (0.0, 0.0);
        for (sway, share) in legs.iter().zip(shares) {
            let leg = sway * swing + share;
            let own = leg.norm_sqr().sqrt();
            (length, slope) = (length + own, slope + (leg * sway.conj()).re / own);
        }
        if length - stretch < 1e-4 {
            break;
        }
        swing -= (length - stretch) / slope;
    }
    (legs.iter_mut().zip(shares)).for_each(|(leg, share)| *leg = *leg * swing + share);
}

/// Appends the bins strictly inside the gap.
pub fn fill(gap: &Gap, ranks: Ranks, joiner: &Joiner, rng: &mut Stream, out: &mut Vec<Sample>) {
    let (constants, surface) = (joiner.constants, joiner.surface);
    let (from, to) = (gap.from, gap.to);
    if from.at == to.at {
        return;
    }
    let way = ([from.at, to.at], gap.duration(), gap.detour);
    let shape = Move::new(way, (ranks, joiner.habits), constants, surface, rng);
    let [before, held_up, after] = gap.share_out(shape.duration, joiner, rng);
    let rest = (held_up - (constants.dawdle - 1.0) * shape.duration).max(0.0);
    let (leave, arrive) = (from.time + before, to.time - after);
    out.extend((before > 1e-3).then_some(Sample {
        time: leave,
        ..from
    }));
    // A journey by vehicle begins and ends on foot, and in side streets.
    let slowness = constants.slow_ends * (gap.way.norm() / (gap.way.norm() + ON_FOOT));
    let slow_ends = gap
        .flanks
        .map(|flank| slowness * f64::from(!flank.is_moving()));
    shape.lay(
        [leave, arrive, rest],
        slow_ends,
        constants,
        surface,
        rng,
        out,
    );
    out.extend((after > 1e-3).then_some(Sample { time: arrive, ..to }));
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random::stream;
    use crate::testing::at;

    #[test]
    fn a_middling_move_has_the_usual_detour_and_ends_in_time() {
        let constants = Constants {
            direct_detour: 0.25,
            ..Constants::FITTED
        };
        let (ends, rng) = ([at(0.0, 0.0), at(1500.0, 0.0)], &mut stream(1, &[]));
        let shape = Move::new(
            (ends, USUAL_GAP, 1.0),
            ([0.5; 3], Habits::USUAL),
            &constants,
            Surface::Plane,
            rng,
        );
        let mut bins = Vec::new();
        shape.lay(
            [0.0, 600.0, 0.0],
            [0.0; 2],
            &constants,
            Surface::Plane,
            rng,
            &mut bins,
        );
        assert!(bins.is_sorted_by(|a, b| a.time < b.time) && bins[bins.len() - 1].time < 600.0);
        let corners: Vec<Position> = (ends[..1].iter().copied())
            .chain(bins.iter().map(|bin| bin.at))
            .chain([ends[1]])
            .collect();
        let length: f64 = corners.windows(2).map(|leg| (leg[1] - leg[0]).norm()).sum();
        assert!((length - 1500.0 * (1.0 + 0.25 / 1.02)).abs() < 0.5);
    }
}

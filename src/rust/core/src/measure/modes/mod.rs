//! The travel mode of each flight: walk, cycle or vehicle.
//!
//! The modes along a trip are a Markov chain, and each flight's `evidence` scores them. That is a
//! linear-chain conditional random field, the discriminative form of a hidden Markov model. A flight
//! takes its most probable mode given the whole trip, so a bus in a queue stays a vehicle.

pub mod evidence;
pub mod model;

use crate::constants::modes::{FASTEST_RIDE, FASTEST_WALK};
use crate::constants::scale::NEAR;
use crate::event::{Event, Span, shared_seconds};
use crate::geometry::Surface;
use evidence::{Evidence, evidence};
use model::ModeModel;

/// No stage of a trip in one mode is faster, in metres a second. Nor is a single flight, but for
/// `NEAR` metres of error in position. An imputed flight says too little for the chain to know that.
pub const TOP_SPEEDS: [f64; 3] = [FASTEST_WALK, FASTEST_RIDE, f64::INFINITY];

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Mode {
    Walk,
    Cycle,
    Vehicle,
}

impl Mode {
    /// The mode with the largest value.
    pub fn greatest(values: [f64; 3]) -> Self {
        let larger = |a: Self, b: Self| {
            if values[b as usize] > values[a as usize] {
                b
            } else {
                a
            }
        };
        larger(larger(Self::Walk, Self::Cycle), Self::Vehicle)
    }
}

/// A flight with its mode.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Movement {
    pub span: Span,
    pub metres: f64,
    pub mode: Mode,
}

impl Movement {
    /// Its seconds and metres that lie in `span`.
    pub fn within(&self, span: Span) -> (f64, f64) {
        let (seconds, whole) = (shared_seconds(self.span, span), self.span.duration());
        (
            seconds,
            self.metres * if whole > 0.0 { seconds / whole } else { 1.0 },
        )
    }
}

/// The flights of a completed trace, in order.
pub fn movements(events: &[Event], surface: Surface, observed: Option<&[Span]>) -> Vec<Movement> {
    let flights = evidence(events, surface, observed);
    let chances = probabilities(&flights, &ModeModel::FITTED);
    let mut labelled: Vec<(&Evidence, [f64; 3])> = flights.iter().zip(chances).collect();
    for (flight, chances) in &mut labelled {
        for (chance, top) in chances.iter_mut().zip(TOP_SPEEDS) {
            if flight.metres > NEAR + top * flight.span.duration() {
                *chance = -1.0;
            }
        }
    }
    for mode in [Mode::Walk, Mode::Cycle] {
        let stages = labelled
            .chunk_by_mut(|a, b| !a.0.is_last && Mode::greatest(a.1) == Mode::greatest(b.1));
        for stage in stages.filter(|stage| Mode::greatest(stage[0].1) == mode) {
            let top = TOP_SPEEDS[mode as usize];
            if stage
                .iter()
                .map(|(one, _)| one.metres - top * one.span.duration())
                .sum::<f64>()
                > 0.0
            {
                let fast = stage.iter_mut().filter(|(one, _)| one.speed() > top);
                fast.for_each(|(_, chances)| chances[mode as usize] = -1.0);
            }
        }
    }
    let movement = |(flight, chances): (&Evidence, [f64; 3])| Movement {
        span: flight.span,
        metres: flight.metres,
        mode: Mode::greatest(chances),
    };
    labelled.into_iter().map(movement).collect()
}

/// The probability of each mode for each flight, by the forward-backward algorithm.
pub fn probabilities(flights: &[Evidence], model: &ModeModel) -> Vec<[f64; 3]> {
    let terms: Vec<_> = (flights.iter())
        .map(|flight| (model.odds(flight), model.switches(flight)))
        .collect();
    let mut last = [1.0; 3];
    let forward = terms.iter().map(|(odds, switches)| {
        last = product(step(switches, last), *odds);
        last
    });
    let mut chances: Vec<[f64; 3]> = forward.collect();
    let mut ahead = [1.0; 3];
    for (chances, (odds, switches)) in chances.iter_mut().zip(&terms).rev() {
        *chances = product(*chances, ahead);
        ahead = step(switches, product(*odds, ahead));
    }
    chances
}

/// `switches` is symmetric, so one step serves both directions.
fn step(switches: &[[f64; 3]; 3], from: [f64; 3]) -> [f64; 3] {
    switches.map(|row| row[0] * from[0] + row[1] * from[1] + row[2] * from[2])
}

/// Scaled to sum to one.
fn product(a: [f64; 3], b: [f64; 3]) -> [f64; 3] {
    let values: [f64; 3] = std::array::from_fn(|mode| a[mode] * b[mode]);
    let sum: f64 = values.iter().sum();
    values.map(|value| value / sum)
}

#[cfg(test)]
mod tests {
    use super::Mode::{Cycle, Vehicle, Walk};
    use super::*;
    use crate::testing::{flight, pause};

    /// Each leg is seconds and metres a second.
    fn route(legs: &[(f64, f64)]) -> Vec<Event> {
        let next = |(time, x): &mut (f64, f64), &(seconds, speed): &(f64, f64)| {
            let event = match speed {
                0.0 => pause(*time, *time + seconds, *x),
                _ => flight(*time, *time + seconds, *x, *x + seconds * speed),
            };
            (*time, *x) = (event.end, event.to.0[0]);
            Some(event)
        };
        legs.iter().scan((0.0, 0.0), next).collect()
    }

    fn modes(legs: &[(f64, f64)]) -> Vec<Mode> {
        let found = movements(&route(legs), Surface::Plane, None);
        found.iter().map(|movement| movement.mode).collect()
    }

    #[test]
    fn a_steady_pace_has_its_mode() {
        let paces = [
            (0.4, Walk),
            (1.4, Walk),
            (1.75, Walk),
            (4.0, Cycle),
            (12.0, Vehicle),
            (250.0, Vehicle),
        ];
        for (speed, mode) in paces {
            assert_eq!(modes(&[(120.0, speed); 5]), [mode; 5], "{speed} m/s");
            assert_eq!(modes(&[(86400.0, speed)]), [mode], "a day at {speed} m/s");
        }
    }

    #[test]
    fn a_crawl_in_a_queue_is_no_walk_but_the_same_between_two_stays_is() {
        let (drive, crawl) = ((300.0, 12.0), (60.0, 1.3));
        let between = |halt| modes(&[drive, (halt, 0.0), crawl, (halt, 0.0), drive]);
        assert_eq!(between(30.0), [Vehicle; 3]);
        assert_eq!(between(600.0), [Vehicle, Walk, Vehicle]);
    }

    #[test]
    fn a_slow_walk_with_many_rests_is_a_walk() {
        let legs = [(20.0, 0.4), (40.0, 0.0), (30.0, 0.6), (10.0, 0.35)].repeat(20);
        assert_eq!(modes(&legs), [Walk; 60]);
    }

    #[test]
    fn an_imputed_minute_is_no_walk_if_nobody_walks_so_far() {
        let mode = |speed| movements(&route(&[(60.0, speed)]), Surface::Plane, Some(&[]))[0].mode;
        assert_eq!([mode(1.3), mode(18.0)], [Walk, Vehicle]);
    }

    #[test]
    fn a_trip_can_change_its_mode() {
        let walk = (300.0, 1.3);
        let legs = [walk, (120.0, 0.0), (600.0, 11.0), (20.0, 0.0), walk];
        assert_eq!(modes(&legs), [Walk, Vehicle, Walk]);
    }

    #[test]
    fn the_probabilities_are_those_of_all_sequences_added_up() {
        let legs = [(60.0, 1.5), (20.0, 0.0), (40.0, 3.0), (30.0, 6.0)];
        let flights = evidence(&route(&legs), Surface::Plane, None);
        let (model, mut sums) = (ModeModel::FITTED, [[0.0; 3]; 3]);
        for modes in (0..27).map(|n| [n % 3, n / 3 % 3, n / 9]) {
            let odds = |i: usize| model.odds(&flights[i])[modes[i]];
            let switch = |i: usize| model.switches(&flights[i])[modes[i - 1]][modes[i]];
            let weight = odds(0) * switch(1) * odds(1) * switch(2) * odds(2);
            (0..3).for_each(|i| sums[i][modes[i]] += weight);
        }
        for (found, sums) in probabilities(&flights, &model).iter().zip(sums) {
            let total: f64 = sums.iter().sum();
            assert!((0..3).all(|mode| (found[mode] - sums[mode] / total).abs() < 1e-12));
        }
    }
}

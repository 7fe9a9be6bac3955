//! When in a long gap the person is likely to have travelled.

use crate::clock::{Clock, HOUR};
use crate::event::{Event, Kind};
use crate::random::{Stream, uniform};

/// The weight of an hour in which the person was never seen to move, against the busiest hour.
const QUIET: f64 = 0.03;

pub struct Departures<'a> {
    clock: &'a Clock,
    /// For each hour of the local clock, from `QUIET` to 1.
    weights: [f64; 24],
}

impl<'a> Departures<'a> {
    pub fn new(events: &[Event], clock: &'a Clock) -> Self {
        let mut moving = [0.0; 24];
        for flight in events.iter().filter(|event| event.kind == Kind::Flight) {
            moving[hour(clock, flight.start)] += flight.duration();
        }
        let smooth: [f64; 24] =
            std::array::from_fn(|h| moving[(h + 23) % 24] + 4.0 * moving[h] + moving[(h + 1) % 24]);
        let most = smooth.iter().copied().fold(1.0, f64::max);
        Self {
            clock,
            weights: smooth.map(|time| (time / most).max(QUIET)),
        }
    }

    /// Seconds after `earliest`, up to `span`, in proportion to the person's movement at that hour.
    pub fn draw(&self, earliest: f64, span: f64, rng: &mut Stream) -> f64 {
        loop {
            let delay = span * uniform(rng);
            if uniform(rng) < self.weights[hour(self.clock, earliest + delay)] {
                return delay;
            }
        }
    }
}

fn hour(clock: &Clock, time: f64) -> usize {
    (clock.time_of_day(time) / HOUR) as usize % 24
}

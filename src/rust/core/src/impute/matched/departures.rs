//! When in a long gap the person is likely to have travelled.

use crate::clock::{Clock, HOUR};
use crate::event::{Event, Kind, Span};
use crate::geometry::Surface;
use crate::random::{Stream, uniform};
use crate::travel::plausible_duration;

/// The hours of the local clock in which the population prior has people travel.
pub const WAKING: (f64, f64) = (7.0 * HOUR, 22.0 * HOUR);
/// The weight of any other hour, against one of those; and the least weight of an hour.
const QUIET: f64 = 0.03;
/// The seconds of movement in each waking hour that a person's own are added to.
const USUAL: f64 = 300.0;
/// Metres. A gap whose ends are nearer may hold no movement.
pub const MOVED: f64 = 150.0;

pub struct Departures<'a> {
    clock: &'a Clock,
    /// For each hour of the local clock, from `QUIET` to 1.
    weights: [f64; 24],
}

fn prior_weight(hour: usize) -> f64 {
    match (WAKING.0..WAKING.1).contains(&(hour as f64 * HOUR)) {
        true => 1.0,
        false => QUIET,
    }
}

impl<'a> Departures<'a> {
    pub fn new(events: &[Event], surface: Surface, clock: &'a Clock) -> Self {
        let mut moving: [f64; 24] = std::array::from_fn(|hour| USUAL * prior_weight(hour));
        for event in events.iter().filter(|event| event.duration() <= HOUR) {
            let metres = surface.distance(event.from, event.to);
            moving[hour(clock, event.start + event.duration() / 2.0)] += match event.kind {
                Kind::Gap if metres >= MOVED => event.duration().min(plausible_duration(metres)),
                Kind::Flight => event.duration(),
                _ => 0.0,
            };
        }
        let smooth: [f64; 24] =
            std::array::from_fn(|h| moving[(h + 23) % 24] + 4.0 * moving[h] + moving[(h + 1) % 24]);
        let most = smooth.iter().copied().fold(1.0, f64::max);
        Self {
            clock,
            weights: smooth.map(|time| (time / most).max(QUIET)),
        }
    }

    /// From 0 to 1: how much the person moves at this hour.
    pub fn at(&self, time: f64) -> f64 {
        self.weights[hour(self.clock, time)]
    }

    /// From 0 to 1: the same against their average hour, and 1 in any hour that is busier.
    pub fn against_average(&self, time: f64) -> f64 {
        (24.0 * self.at(time) / self.weights.iter().sum::<f64>()).min(1.0)
    }

    /// From 0 to 1: how likely a journey is at this time. A short one follows the hours at which the
    /// person moves. One of an hour or more, of which they show few, follows the prior.
    pub fn weight(&self, journey: Span) -> f64 {
        let hours = [journey.start, journey.end].map(|time| hour(self.clock, time));
        let own = self.weights[hours[0]].min(self.weights[hours[1]]);
        let long = (journey.duration() / HOUR).min(1.0);
        let general = (prior_weight(hours[0]) * prior_weight(hours[1])).max(QUIET / 3.0);
        own.powf(1.0 - long) * general.powf(long)
    }

    /// Seconds after `earliest`, up to `span`, at which a journey of `duration` seconds begins.
    pub fn draw(&self, earliest: f64, span: f64, duration: f64, rng: &mut Stream) -> f64 {
        // Within a short span the hour hardly changes.
        if span < HOUR / 2.0 {
            return span * uniform(rng);
        }
        loop {
            let delay = span * uniform(rng);
            let start = earliest + delay;
            let end = start + duration;
            if uniform(rng) < self.weight(Span { start, end }) {
                return delay;
            }
        }
    }
}

fn hour(clock: &Clock, time: f64) -> usize {
    (clock.time_of_day(time) / HOUR) as usize % 24
}

//! When in a long gap the person is likely to have travelled.

use crate::clock::{Clock, HOUR};
use crate::constants::imputation::Constants;
use crate::constants::scale::{NEAR, STAY_DURATION};
use crate::event::{Event, Kind, Span};
use crate::random::{Stream, uniform};
use crate::travel::plausible_duration;

pub struct Departures<'a> {
    clock: &'a Clock,
    waking: [f64; 2],
    /// For each hour of the local clock, up to 1: in the population, and for this person.
    prior: [f64; 24],
    weights: [f64; 24],
}

impl<'a> Departures<'a> {
    pub fn new(events: &[Event], clock: &'a Clock, constants: &Constants) -> Self {
        let is_waking =
            |hour: usize| (constants.waking_from..constants.waking_to).contains(&(hour as f64));
        let prior = std::array::from_fn(|hour| {
            if is_waking(hour) {
                1.0
            } else {
                constants.quiet_weight
            }
        });
        let mut moving: [f64; 24] = prior.map(|weight| STAY_DURATION * weight);
        for event in events.iter().filter(|event| event.duration() <= HOUR) {
            let metres = (event.to - event.from).norm();
            moving[hour(clock, event.span().middle())] += match event.kind {
                Kind::Gap if metres >= NEAR => event.duration().min(plausible_duration(metres)),
                Kind::Flight => event.duration(),
                _ => 0.0,
            };
        }
        let smooth: [f64; 24] =
            std::array::from_fn(|h| moving[(h + 23) % 24] + 4.0 * moving[h] + moving[(h + 1) % 24]);
        let most = smooth.iter().copied().fold(1.0, f64::max);
        Self {
            clock,
            waking: [constants.waking_from, constants.waking_to].map(|hour| hour * HOUR),
            prior,
            weights: smooth.map(|time| (time / most).max(constants.quiet_weight)),
        }
    }

    /// From 0 to 1: how much the person moves at this hour.
    pub fn at(&self, time: f64) -> f64 {
        self.weights[hour(self.clock, time)]
    }

    /// The mean of that over the day.
    pub fn mean(&self) -> f64 {
        self.weights.iter().sum::<f64>() / 24.0
    }

    /// The waking hours in a span, over those of one day.
    pub fn waking_days(&self, span: Span) -> f64 {
        let [from, to] = self.waking;
        self.clock.seconds_between(span, from, to) / (to - from)
    }

    /// From 0 to 1: how likely a journey is at this time. A short one follows the hours at which the
    /// person moves. One of an hour or more, of which they show few, follows the prior.
    pub fn weight(&self, start: f64, duration: f64) -> f64 {
        let hours = [start, start + duration].map(|time| hour(self.clock, time));
        let least = |weights: &[f64; 24]| weights[hours[0]].min(weights[hours[1]]);
        let long = (duration / HOUR).min(1.0);
        least(&self.weights).powf(1.0 - long) * least(&self.prior).powf(long)
    }

    /// Seconds after `earliest`, up to `span`, at which a journey of `duration` seconds begins.
    pub fn draw(&self, earliest: f64, span: f64, duration: f64, rng: &mut Stream) -> f64 {
        loop {
            let delay = span * uniform(rng);
            // Within a short span the hour hardly changes.
            if span < HOUR / 2.0 || uniform(rng) < self.weight(earliest + delay, duration) {
                return delay;
            }
        }
    }
}

fn hour(clock: &Clock, time: f64) -> usize {
    (clock.time_of_day(time) / HOUR) as usize % 24
}

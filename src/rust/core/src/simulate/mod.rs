//! An invented person: a town, a diary of outings, the motion along streets, and a receiver.
//!
//! Positions are metres east and north of home until the receiver turns them into degrees. Each day
//! has its own random stream and begins and ends at home, so no day depends on another.

mod diary;
pub mod filter;
mod motion;
mod receiver;
mod town;

use crate::clock::{Clock, DAY};
use crate::control::{Cancelled, Control};
use crate::fixes::Fixes;
use crate::random::{Stream, stream, uniform};
use diary::Person;
use receiver::Receiver;

/// What to simulate.
#[derive(Debug, Clone)]
pub struct Scenario {
    pub seed: u64,
    pub clock: Clock,
    /// Local days since 1 January 1970.
    pub first_day: i64,
    /// One level for each day: 0 stays at home, 1 is usual.
    pub activity: Vec<f64>,
    /// Seconds between fixes; positive.
    pub interval: f64,
    /// Typical standard deviation of the error on each axis, in metres.
    pub noise: f64,
    /// Latitude and longitude, in degrees.
    pub home: [f64; 2],
}

/// The first index of a random stream's path.
enum Purpose {
    Town,
    Route,
    Habits,
    Day,
    Noise,
}

fn stream_for(seed: u64, purpose: Purpose, index: u64) -> Stream {
    // The leading constant keeps these apart from an imputation that is given the same seed.
    stream(seed, &[u64::MAX, purpose as u64, index])
}

fn between(low: f64, high: f64, rng: &mut Stream) -> f64 {
    low + (high - low) * uniform(rng)
}

/// Fixes from the first local midnight to just before the last.
pub fn simulate(scenario: &Scenario, control: &Control) -> Result<Fixes, Cancelled> {
    let person = Person::new(scenario.seed);
    let mut receiver = Receiver::new(scenario);
    let midnight = |day: i64| scenario.clock.first_instant(day as f64 * DAY);
    let start = midnight(scenario.first_day);
    let mut fixes = Fixes::default();
    control.expect(scenario.activity.len());
    for (index, &activity) in scenario.activity.iter().enumerate() {
        let day = scenario.first_day + index as i64;
        let rng = stream_for(scenario.seed, Purpose::Day, index as u64);
        let track = person.live(day, activity, &scenario.clock, rng);
        let end = midnight(day + 1);
        loop {
            let time = start + fixes.len() as f64 * scenario.interval;
            if time >= end {
                break;
            }
            control.check()?;
            receiver.record(time, track.position(time), &mut fixes);
        }
        control.advance(1);
    }
    Ok(fixes)
}

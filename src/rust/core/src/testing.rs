//! Small traces and phones for tests.

use proptest::test_runner::{Config, RngSeed};

use crate::clock::{DAY, HOUR};
use crate::control::Control;
use crate::event::{Event, Sample};
use crate::fixes::Fixes;
use crate::geometry::{Offset, Position, Surface};
use crate::impute::matched::gap::{Flank, Gap};
use crate::random::{normal, stream};
use crate::segment::Trace;
use crate::segment::from_fixes::TraceRules;
use crate::simulate::filter::distance_filter;

pub fn seeded(cases: u32) -> Config {
    Config {
        cases,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Config::default()
    }
}

pub fn at(x: f64, y: f64) -> Position {
    Position::on_plane(x, y)
}

pub fn pause(start: f64, end: f64, x: f64) -> Event {
    Event::pause(start, end, at(x, 0.0))
}

pub fn flight(start: f64, end: f64, from: f64, to: f64) -> Event {
    Event::flight(start, end, at(from, 0.0), at(to, 0.0))
}

pub fn gap(start: f64, end: f64, from: f64, to: f64) -> Event {
    Event::gap(start, end, at(from, 0.0), at(to, 0.0))
}

/// A phone on the sphere, with independent normal errors.
#[derive(Clone, Copy)]
pub struct Phone {
    pub origin: [f64; 2],
    /// Radians by which the path is turned, and the Unix seconds at which it starts.
    pub turn: f64,
    pub start: f64,
    /// Seconds between fixes, and the SD of the errors in metres.
    pub every: f64,
    pub noise: f64,
    pub seed: u64,
}

impl Default for Phone {
    fn default() -> Self {
        Self {
            origin: [40.0, 10.0],
            turn: 0.0,
            start: 0.0,
            every: 30.0,
            noise: 2.0,
            seed: 1,
        }
    }
}

impl Phone {
    pub fn record(&self, days: f64, path: impl Fn(f64) -> Offset) -> Fixes {
        let frame = Surface::Sphere.frame(Position::from_degrees(self.origin[0], self.origin[1]));
        let (mut fixes, rng) = (Fixes::default(), &mut stream(self.seed, &[]));
        for index in 0..(days * DAY / self.every).round() as u32 {
            let time = f64::from(index) * self.every;
            let seen = path(time) + Offset::new(normal(rng), normal(rng)) * self.noise;
            let (latitude, longitude) = frame.position(seen * Offset::cis(self.turn)).degrees();
            fixes.push(self.start + time, latitude, longitude, 8.0);
        }
        fixes
    }
}

/// To work 5,800 m east from 08:00 to 08:20, and home from 17:00 to 17:20.
pub fn commute(time: f64) -> Offset {
    let done = |hour: f64| ((time % DAY - hour * HOUR) / 1200.0).clamp(0.0, 1.0);
    Offset::new(5800.0 * (done(8.0) - done(17.0)), 0.0)
}

pub fn filtered(fixes: &Fixes, metres: f64, wait: f64) -> Fixes {
    let sample = |at: usize| Sample {
        time: fixes.time[at],
        at: fixes.position(at),
    };
    let kept = distance_filter(&Vec::from_iter((0..fixes.len()).map(sample)), metres, wait);
    fixes.select(&Vec::from_iter((0..fixes.len()).filter(|&at| kept[at])))
}

pub fn trace_of(fixes: &Fixes) -> Trace {
    Trace::from_fixes(fixes, &TraceRules::default(), &Control::default()).unwrap()
}

/// A gap of so many metres east and seconds from the origin, with the person at rest at both ends.
pub fn gap_of(metres: f64, seconds: f64) -> Gap {
    let flank = Flank {
        heading: None,
        still_for: 0.0,
        moving: 0.0,
    };
    Gap {
        from: Sample {
            time: 0.0,
            at: at(0.0, 0.0),
        },
        to: Sample {
            time: seconds,
            at: at(metres, 0.0),
        },
        way: Offset::new(metres, 0.0),
        flanks: [flank; 2],
        straightness: 0.0,
        steps: 2,
        spare: 0.0,
    }
}

//! Small traces on the plane for tests.

use proptest::test_runner::{Config, RngSeed};

use crate::event::Event;
use crate::geometry::Position;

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

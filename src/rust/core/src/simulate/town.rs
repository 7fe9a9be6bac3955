//! Streets: a grid of uneven blocks, bent into curves and turned, with home at the origin.

use std::f64::consts::TAU;

use super::{Purpose, between, stream_for};
use crate::random::{Stream, stream, uniform};

/// Mean distance between parallel streets, in metres.
const BLOCK: f64 = 110.0;
/// Straight pieces that stand for one block's length of street.
const PIECES: usize = 8;

/// A crossing, counted in streets from home.
pub type Crossing = [i32; 2];
pub const HOME: Crossing = [0, 0];

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Feature {
    Street,
    Lights,
    Corner,
}

/// A point of a route, in metres east and north of home.
#[derive(Debug, Clone, Copy)]
pub struct Waypoint {
    pub position: [f64; 2],
    pub feature: Feature,
}

/// A sideways swing of the streets, in metres and radians.
struct RoadBend {
    height: f64,
    length: f64,
    phase: f64,
}

impl RoadBend {
    fn new(rng: &mut Stream) -> Self {
        let length = between(1_500.0, 3_000.0, rng);
        Self {
            height: length * between(0.06, 0.12, rng),
            length,
            phase: between(0.0, TAU, rng),
        }
    }

    /// The flat half of the wave leaves straights between the curves.
    fn shift(&self, along: f64) -> f64 {
        let wave = |at: f64| (TAU * at / self.length + self.phase).sin().max(0.0).powi(2);
        self.height * (wave(along) - wave(0.0))
    }
}

pub struct Town {
    seed: u64,
    bends: [RoadBend; 2],
    turn: f64,
}

impl Town {
    pub fn new(seed: u64) -> Self {
        let mut rng = stream_for(seed, Purpose::Town, 0);
        Self {
            seed,
            bends: [RoadBend::new(&mut rng), RoadBend::new(&mut rng)],
            turn: between(0.0, TAU, &mut rng),
        }
    }

    /// A number from 0 to 1 that belongs to a street or a crossing for good.
    fn quirk(&self, first: i32, second: i32) -> f64 {
        uniform(&mut stream(self.seed, &[0, first as u64, second as u64, 0]))
    }

    fn on_grid(&self, crossing: Crossing) -> [f64; 2] {
        [0, 1].map(|axis| {
            let nudge = |street| 0.5 * self.quirk(i32::MAX - axis as i32, street);
            BLOCK * (f64::from(crossing[axis]) + nudge(crossing[axis]) - nudge(0))
        })
    }

    fn on_ground(&self, [across, along]: [f64; 2]) -> [f64; 2] {
        let x = across + self.bends[0].shift(along);
        let y = along + self.bends[1].shift(across);
        let (sin, cos) = self.turn.sin_cos();
        [x * cos - y * sin, x * sin + y * cos]
    }

    /// The way between two crossings: always the same, in either direction.
    pub fn route(&self, from: Crossing, to: Crossing) -> Vec<Waypoint> {
        if from > to {
            let mut route = self.route(to, from);
            route.reverse();
            return route;
        }
        let key = (self.quirk(from[0], from[1]) + self.quirk(to[0], to[1])).to_bits();
        let mut rng = stream_for(self.seed, Purpose::Route, key);
        let mut route = vec![Waypoint {
            position: self.on_ground(self.on_grid(from)),
            feature: Feature::Corner,
        }];
        let (mut here, mut axis) = (from, usize::from(uniform(&mut rng) < 0.5));
        let longest = 3.0 + 0.4 * f64::from(blocks_between(from, to));
        while here != to {
            let left = to[axis] - here[axis];
            let blocks = if here[1 - axis] == to[1 - axis] {
                left.abs()
            } else {
                left.abs().min(between(2.0, longest, &mut rng) as i32)
            };
            for block in 1..=blocks {
                let mut next = here;
                next[axis] += left.signum();
                self.add_block(here, next, block == blocks, &mut route);
                here = next;
            }
            axis = 1 - axis;
        }
        route
    }

    fn add_block(&self, from: Crossing, to: Crossing, turns: bool, route: &mut Vec<Waypoint>) {
        let (start, end) = (self.on_grid(from), self.on_grid(to));
        route.extend((1..=PIECES).map(|piece| {
            let feature = match piece {
                PIECES if turns => Feature::Corner,
                PIECES if self.quirk(to[0], to[1]) < 0.15 => Feature::Lights,
                _ => Feature::Street,
            };
            let position = self.on_ground(blend(start, end, piece as f64 / PIECES as f64));
            Waypoint { position, feature }
        }));
    }
}

/// The point a `share` of the way from `start` to `end`.
pub fn blend(start: [f64; 2], end: [f64; 2], share: f64) -> [f64; 2] {
    [0, 1].map(|axis| start[axis] * (1.0 - share) + end[axis] * share)
}

pub fn blocks_between(from: Crossing, to: Crossing) -> i32 {
    (from[0] - to[0]).abs() + (from[1] - to[1]).abs()
}

/// A crossing between `nearest` and `farthest` metres from `centre`.
pub fn somewhere(centre: Crossing, nearest: f64, farthest: f64, rng: &mut Stream) -> Crossing {
    let blocks = between(nearest, farthest, rng) / BLOCK;
    let (sin, cos) = between(0.0, TAU, rng).sin_cos();
    [
        centre[0] + (blocks * cos).round() as i32,
        centre[1] + (blocks * sin).round() as i32,
    ]
}

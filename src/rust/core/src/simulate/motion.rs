//! Walking and driving along routes.

use super::between;
use super::town::{Feature, Waypoint, blend};
use crate::random::{Stream, normal, uniform};

/// How someone moves. Speeds are in metres a second.
#[derive(Debug, Clone, Copy)]
pub struct Gait {
    cruise: f64,
    corner: f64,
    /// Metres a second squared, also for braking.
    acceleration: f64,
    /// Standard deviation of the logarithm of the speed.
    unevenness: f64,
}

impl Gait {
    pub fn walking(cruise: f64) -> Self {
        Self {
            cruise,
            corner: cruise,
            acceleration: 1.0,
            unevenness: 0.1,
        }
    }

    pub fn driving(cruise: f64) -> Self {
        Self {
            cruise,
            corner: 4.0,
            acceleration: 1.3,
            unevenness: 0.2,
        }
    }
}

/// The true path: straight and steady between knots, and still before the first and after the last.
#[derive(Debug, Clone)]
pub struct Itinerary {
    knots: Vec<(f64, [f64; 2])>,
}

impl Itinerary {
    pub fn at_home(time: f64) -> Self {
        Self {
            knots: vec![(time, [0.0, 0.0])],
        }
    }

    fn last(&self) -> (f64, [f64; 2]) {
        self.knots[self.knots.len() - 1]
    }

    /// Unix seconds.
    pub fn end(&self) -> f64 {
        self.last().0
    }

    pub fn stay(&mut self, seconds: f64) {
        let (time, position) = self.last();
        self.knots.push((time + seconds.max(0.0), position));
    }

    pub fn append(&mut self, later: Self) {
        self.knots.extend(later.knots);
    }

    pub fn position(&self, time: f64) -> [f64; 2] {
        let next = self.knots.partition_point(|knot| knot.0 <= time);
        let (before, from) = self.knots[next.saturating_sub(1)];
        match self.knots.get(next) {
            Some(&(after, to)) if next > 0 && to != from => {
                blend(from, to, (time - before) / (after - before))
            }
            _ => from,
        }
    }

    /// Follows a route that begins where the track ends.
    pub fn travel(&mut self, route: &[Waypoint], gait: Gait, rng: &mut Stream) {
        let lengths: Vec<f64> = route
            .windows(2)
            .map(|pair| {
                let (from, to) = (pair[0].position, pair[1].position);
                (to[0] - from[0]).hypot(to[1] - from[1])
            })
            .collect();
        let speeds = speeds(route, &lengths, gait, rng);
        for (piece, length) in lengths.iter().enumerate() {
            let time = self.end() + 2.0 * length / (speeds[piece] + speeds[piece + 1]);
            self.knots.push((time, route[piece + 1].position));
            if speeds[piece + 1] == 0.0 {
                self.stay(between(8.0, 60.0, rng));
            }
        }
    }
}

/// The speed at each waypoint; zero at both ends and where the person has to wait.
fn speeds(route: &[Waypoint], lengths: &[f64], gait: Gait, rng: &mut Stream) -> Vec<f64> {
    const MEMORY: f64 = 0.97;
    let mut pace = normal(rng);
    let mut speeds: Vec<f64> = route
        .iter()
        .map(|waypoint| {
            pace = MEMORY * pace + (1.0 - MEMORY * MEMORY).sqrt() * normal(rng);
            let free = gait.cruise * (gait.unevenness * pace.clamp(-2.0, 2.0)).exp();
            match waypoint.feature {
                Feature::Lights if uniform(rng) < 0.45 => 0.0,
                Feature::Corner if uniform(rng) < 0.2 => 0.0,
                Feature::Corner => free.min(gait.corner),
                _ => free,
            }
        })
        .collect();
    speeds[0] = 0.0;
    speeds[lengths.len()] = 0.0;
    let reach = |speed: f64, length: f64| (speed * speed + 2.0 * gait.acceleration * length).sqrt();
    for (piece, &length) in lengths.iter().enumerate() {
        speeds[piece + 1] = speeds[piece + 1].min(reach(speeds[piece], length));
    }
    for (piece, &length) in lengths.iter().enumerate().rev() {
        speeds[piece] = speeds[piece].min(reach(speeds[piece + 1], length));
    }
    speeds
}

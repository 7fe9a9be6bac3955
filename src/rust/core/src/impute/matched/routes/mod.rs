//! Own routes: a gap follows the roads that the person's other passes saw.
//!
//! `roads` holds the observed pieces, `search` joins those on the way into a route, and `follow`
//! replays it with the speeds and stops seen there. A route is taken as often as its evidence
//! warrants: the share of it that was seen, and how well its time fits the gap.

pub mod follow;
pub mod roads;
mod search;

use super::constants::{Constants, chance};
use super::gap::Gap;
use super::steps::donors::{Vector, vector};
use crate::geometry::Surface;
use crate::random::Stream;
use roads::{Line, Roads};
use search::{Leg, RouteSearch};

const ROUTES: usize = 8;
/// The metres between the ends of a gap that may follow a route.
const LENGTHS: std::ops::Range<f64> = 200.0..200_000.0;
/// Those at which `route_odds` hold as they stand.
const USUAL_LENGTH: f64 = 3000.0;
/// With less of the way in seen pieces, no route is worth looking for.
const LEAST_SHARE: f32 = 0.04;

pub struct Route {
    /// Each leg's piece, and the places at which it is entered and left, in steps from its start.
    legs: Vec<(u32, [f32; 2])>,
    metres: f32,
    /// The chance that a draw takes it.
    pub trust: f64,
}

/// In order of length; empty if too little road is known there.
#[derive(Default)]
pub struct Routes(Vec<Route>);

impl Routes {
    pub fn new(
        gap: &Gap,
        roads: &Roads,
        constants: &Constants,
        surface: Surface,
        rng: &mut Stream,
    ) -> Self {
        let direct = gap.way.norm_sqr().sqrt();
        if !LENGTHS.contains(&direct) {
            return Self::default();
        }
        let lines = roads.on_the_way(gap, &surface.frame(gap.from.at), constants, rng);
        if lines
            .iter()
            .map(|line| line.metres[line.steps])
            .sum::<f32>()
            < LEAST_SHARE * direct as f32
        {
            return Self::default();
        }
        let mut search = RouteSearch::new(
            &lines,
            gap.flanks.map(|flank| flank.heading),
            vector(gap.way),
            constants,
        );
        let route = |_| Route::new(&search.route(rng), &lines, gap, constants);
        let mut routes: Vec<Route> = (0..ROUTES).map(route).collect();
        routes.sort_by(|a, b| a.metres.total_cmp(&b.metres));
        Self(routes)
    }

    /// The route at a rank in length, from 0 to 1.
    pub fn route(&self, rank: f64) -> Option<&Route> {
        self.0.get((rank * self.0.len() as f64) as usize)
    }
}

impl Route {
    fn new(legs: &[Leg], lines: &[Line], gap: &Gap, constants: &Constants) -> Self {
        let (mut at, mut seen, mut leapt, mut seconds) = (Vector::ZERO, 0.0, 0.0, 0.0);
        for leg in legs {
            let line = &lines[leg.line as usize];
            let [entry, exit] = leg.places.map(|place| line.at(place));
            leapt += (entry.0 - at).norm_sqr().sqrt();
            seen += (exit.1 - entry.1).abs();
            seconds += line.seconds * (leg.places[1] - leg.places[0]).abs() / line.steps as f32;
            at = exit.0;
        }
        let metres = seen + leapt + (vector(gap.way) - at).norm_sqr().sqrt();
        let share = f64::from(seen / metres);
        let mut lateness = (f64::from(seconds) / share / gap.duration()).ln();
        // Time that is left over is no fault where the person may have stayed.
        if lateness < 0.0 && !gap.flanks.iter().all(|flank| flank.is_moving()) {
            lateness *= constants.early_factor;
        }
        let odds = constants.route_odds
            * (share / (1.05 - share)).powf(constants.route_power)
            * (gap.way.norm() / USUAL_LENGTH).powf(constants.route_distance_power)
            / (1.0 + (lateness / constants.route_time_width).powi(2)).powi(2);
        Self {
            legs: legs
                .iter()
                .map(|leg| (lines[leg.line as usize].piece, leg.places))
                .collect(),
            metres,
            trust: if seconds > 0.0 && seen > 0.0 {
                chance(odds)
            } else {
                0.0
            },
        }
    }
}

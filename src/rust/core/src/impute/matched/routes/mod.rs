//! Own routes: a gap follows the roads that the person's other passes saw.
//!
//! `roads` holds the observed pieces, `search` joins those on the way into a route, and `follow`
//! replays it with the speeds and stops seen there. A route is taken as often as its evidence
//! warrants: the share of it that was seen, and how well its time fits the gap.

pub mod follow;
pub mod roads;
mod search;

use super::gap::Gap;
use super::steps::donors::{Vector, vector};
use crate::constants::imputation::Constants;
use crate::constants::scale::PLACE_RADIUS;
use crate::constants::sizes::ROUTES;
use crate::geometry::Surface;
use crate::random::{Stream, cauchy, chance};
use roads::{Line, Roads};
use search::{Leg, RouteSearch};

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
        // No flat map holds a long haul.
        if !(PLACE_RADIUS..3.0 * constants.long_haul).contains(&gap.way.norm()) {
            return Self::default();
        }
        let lines = roads.on_the_way(gap, &surface.frame(gap.from.at), constants, rng);
        if lines.is_empty() {
            return Self::default();
        }
        let mut search = RouteSearch::new(&lines, vector(gap.way));
        let route = |_| Route::new(&search.route(constants, rng), &lines, gap, constants);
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
            let line = &lines[leg.line];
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
            lateness = 0.0;
        }
        let odds = share / (1.0 - share).max(1e-3)
            * (gap.way.norm() / constants.route_distance).powi(2)
            * cauchy(lateness / constants.route_time_width).powi(2);
        Self {
            legs: legs
                .iter()
                .map(|leg| (lines[leg.line].piece, leg.places))
                .collect(),
            metres,
            trust: if odds > 0.0 { chance(odds) } else { 0.0 },
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::event::Sample;
    use crate::random::stream;
    use crate::testing::{at, gap_of};

    const CONSTANTS: Constants = Constants {
        route_distance: 1000.0,
        ..Constants::USUAL
    };

    /// The routes across 2 km in 400 s, with a pass at that speed along half of it, `north` metres off.
    fn routes(north: f64) -> Routes {
        let sample = |i: i32| Sample {
            time: 9000.0 + 20.0 * f64::from(i),
            at: at(500.0 + 100.0 * f64::from(i), north),
        };
        let roads = Roads::new(&[&Vec::from_iter((0..=10).map(sample))]);
        Routes::new(
            &gap_of(2000.0, 400.0),
            &roads,
            &CONSTANTS,
            Surface::Plane,
            &mut stream(1, &[]),
        )
    }

    #[test]
    fn a_route_that_is_half_seen_has_the_odds_of_its_distance() {
        let routes = routes(0.0);
        let route = routes.route(0.5).unwrap();
        assert_eq!(
            (&route.legs[..], route.metres),
            (&[(0, [0.0, 10.0])][..], 2000.0)
        );
        assert!((route.trust - 0.8).abs() < 1e-6);
    }

    #[test]
    fn a_road_far_off_the_way_makes_no_route() {
        assert!(routes(5000.0).route(0.5).is_none());
    }
}

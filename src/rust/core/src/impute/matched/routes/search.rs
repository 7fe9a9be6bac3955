//! The cheapest way across a gap, where a metre of known road costs less than a metre off it.
//!
//! This is the A* algorithm. Its nodes are the places at which a piece may be left, and an edge is a
//! leap to the nearest point of a piece and then a stretch along it.

use super::roads::Line;
use crate::impute::matched::constants::Constants;
use crate::impute::matched::steps::donors::{Vector, unit};
use crate::random::{Stream, uniform};

/// A piece may be left at either end, or where it comes nearest to the goal.
const EXITS: usize = 3;

/// A stretch of one line, between two places on it.
#[derive(Debug, Clone, Copy)]
pub struct Leg {
    pub line: u32,
    pub places: [f32; 2],
}

#[derive(Clone, Copy)]
struct Node {
    at: Vector,
    place: f32,
    /// The metres along its line, and straight to the goal.
    metres: f32,
    rest: f32,
    /// The direction in which it is left; zero if that is not known.
    heading: Vector,
    /// The cost of leaping to the goal.
    last_leap: f32,
}

#[derive(Clone, Copy, Default)]
struct Transition {
    entry: f32,
    /// The cost of the leap and the turn, and the metres of road.
    fixed: f32,
    road: f32,
}

pub struct RouteSearch<'a> {
    lines: &'a [Line],
    constants: &'a Constants,
    /// The lines' exits, and last the start.
    nodes: Vec<Node>,
    /// The edges from each node, once it has been reached.
    edges: Vec<Vec<Transition>>,
}

/// A leap costs least where it continues the `headings` at both its ends, as a road would.
fn leap_cost(way: Vector, headings: [Vector; 2], constants: &Constants) -> f32 {
    let metres = way.norm_sqr().sqrt();
    let astray = |heading: Vector| metres * heading.norm_sqr() - (way * heading.conj()).re;
    (1.0 + constants.leap_cost as f32) * metres
        + constants.astray_cost as f32 * (astray(headings[0]) + astray(headings[1]))
}

impl<'a> RouteSearch<'a> {
    /// From the origin to `goal`. `headings` point from each of them into the gap.
    pub fn new(
        lines: &'a [Line],
        headings: [Option<Vector>; 2],
        goal: Vector,
        constants: &'a Constants,
    ) -> Self {
        let [leaving, arriving] = headings.map(Option::unwrap_or_default);
        let node = |at: Vector, place: f32, metres: f32, heading: Vector| Node {
            at,
            place,
            metres,
            rest: (goal - at).norm_sqr().sqrt(),
            heading,
            last_leap: leap_cost(goal - at, [heading, -arriving], constants),
        };
        let exits = lines.iter().flat_map(|line| {
            let along = unit(line.points[line.steps] - line.points[0]);
            let exits = [
                (0.0, -along),
                (line.steps as f32, along),
                (line.nearest(goal), Vector::ZERO),
            ];
            exits.map(|(place, heading)| node(line.at(place).0, place, line.at(place).1, heading))
        });
        let start = node(Vector::ZERO, 0.0, 0.0, leaving);
        let nodes: Vec<Node> = exits.chain([start]).collect();
        Self {
            lines,
            constants,
            edges: vec![Vec::new(); nodes.len()],
            nodes,
        }
    }

    fn edges_from(&self, from: Node) -> Vec<Transition> {
        let backward = self.constants.backward_cost as f32;
        let turn_cost = self.constants.turn_cost as f32 * self.nodes[self.nodes.len() - 1].rest;
        let mut edges = Vec::with_capacity(EXITS * self.lines.len());
        for (line, exits) in self.lines.iter().zip(self.nodes.chunks(EXITS)) {
            let entry = line.nearest(from.at);
            let (at, metres) = line.at(entry);
            let leap = |sign: f32| {
                leap_cost(
                    at - from.at,
                    [from.heading, exits[1].heading * sign],
                    self.constants,
                )
            };
            let leaps = [leap(1.0), leap(-1.0)];
            let alignment = (exits[1].heading * from.heading.conj()).re;
            edges.extend(exits.iter().map(|exit| {
                let (sign, factor) = if exit.place >= entry {
                    (1.0, 1.0)
                } else {
                    (-1.0, 1.0 + backward)
                };
                Transition {
                    entry,
                    fixed: leaps[usize::from(sign < 0.0)] + turn_cost * (1.1 - sign * alignment),
                    road: (exit.metres - metres).abs() * factor,
                }
            }));
        }
        edges
    }

    /// The legs of the cheapest way, with each piece made dearer at random, so that routes differ as
    /// far as the passes do.
    pub fn route(&mut self, rng: &mut Stream) -> Vec<Leg> {
        let (start, unlike) = (self.nodes.len() - 1, self.constants.leap_cost as f32);
        let spread = self.constants.road_cost_spread as f32;
        let rate = |line: &Line| {
            [1.0 + unlike * (1.0 - line.likeness + spread * uniform(rng) as f32); EXITS]
        };
        let rates: Vec<f32> = self.lines.iter().flat_map(rate).collect();
        let mut costs = vec![f32::INFINITY; start];
        // Each open node's cost plus the least that can remain; infinite once it is closed.
        let (mut bounds, mut before) = (costs.clone(), vec![start; start]);
        let (mut here, mut cost, mut best) = (start, 0.0, (f32::INFINITY, start));
        loop {
            let whole = cost + self.nodes[here].last_leap;
            best = if whole < best.0 { (whole, here) } else { best };
            if self.edges[here].is_empty() {
                self.edges[here] = self.edges_from(self.nodes[here]);
            }
            let mut next = (best.0, start);
            for (node, edge) in self.edges[here].iter().enumerate() {
                let through = cost + edge.fixed + rates[node] * edge.road;
                if through < costs[node] {
                    (costs[node], before[node]) = (through, here);
                    bounds[node] = through + self.nodes[node].rest;
                }
                next = if bounds[node] < next.0 {
                    (bounds[node], node)
                } else {
                    next
                };
            }
            if next.1 == start {
                break;
            }
            (here, cost) = (next.1, costs[next.1]);
            (costs[here], bounds[here]) = (f32::NEG_INFINITY, f32::INFINITY);
        }
        let (mut legs, mut node) = (Vec::new(), best.1);
        while node != start {
            legs.push(Leg {
                line: (node / EXITS) as u32,
                places: [self.edges[before[node]][node].entry, self.nodes[node].place],
            });
            node = before[node];
        }
        legs.reverse();
        legs
    }
}

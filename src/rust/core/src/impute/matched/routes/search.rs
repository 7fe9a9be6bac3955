//! The cheapest way across a gap, where a metre of known road costs less than a metre off it.
//!
//! This is the A* algorithm. Its nodes are the places at which a piece may be left, and an edge is a
//! leap to the nearest point of a piece and then a stretch along it.

use super::roads::Line;
use crate::constants::imputation::Constants;
use crate::impute::matched::steps::donors::Vector;
use crate::random::{Stream, uniform};

/// A stretch of one line, between two places on it.
#[derive(Debug, Clone, Copy)]
pub struct Leg {
    pub line: usize,
    pub places: [f32; 2],
}

/// A piece may be left at either end, or where it comes nearest to the goal.
struct Node {
    line: usize,
    at: Vector,
    place: f32,
    /// The metres along its line, and straight to the goal.
    metres: f32,
    rest: f32,
}

pub struct RouteSearch<'a> {
    lines: &'a [Line],
    /// The lines' exits, and last the start.
    nodes: Vec<Node>,
    /// From each node that has been reached, to each line: the place of entry, the metres along the
    /// line to it, and those of the leap.
    entries: Vec<Vec<[f32; 3]>>,
}

impl<'a> RouteSearch<'a> {
    /// From the origin to `goal`.
    pub fn new(lines: &'a [Line], goal: Vector) -> Self {
        let node = |line: usize, place: f32, (at, metres): (Vector, f32)| {
            let rest = (goal - at).norm_sqr().sqrt();
            Node {
                line,
                at,
                place,
                metres,
                rest,
            }
        };
        let exits = lines.iter().enumerate().flat_map(|(index, line)| {
            [0.0, line.steps as f32, line.nearest(goal)]
                .map(|place| node(index, place, line.at(place)))
        });
        let nodes = Vec::from_iter(exits.chain([node(0, 0.0, (Vector::ZERO, 0.0))]));
        Self {
            lines,
            entries: vec![Vec::new(); nodes.len()],
            nodes,
        }
    }

    /// The legs of the cheapest way, with each piece made dearer at random, so that routes differ as
    /// far as the passes do.
    pub fn route(&mut self, constants: &Constants, rng: &mut Stream) -> Vec<Leg> {
        let (start, off_road) = (self.nodes.len() - 1, constants.leap_cost as f32);
        let rate = |line: &Line| {
            1.0 + off_road * (1.0 - line.likeness + (constants.road_spread * uniform(rng)) as f32)
        };
        let rates: Vec<f32> = self.lines.iter().map(rate).collect();
        // Each open node's cost; minus infinity once it is closed.
        let (mut costs, mut before) = (vec![f32::INFINITY; start], vec![start; start]);
        let (mut here, mut cost, mut best) = (start, 0.0, (f32::INFINITY, start));
        loop {
            let from = &self.nodes[here];
            let whole = cost + (1.0 + off_road) * from.rest;
            best = if whole < best.0 { (whole, here) } else { best };
            if self.entries[here].is_empty() {
                self.entries[here].extend(self.lines.iter().map(|line| {
                    let place = line.nearest(from.at);
                    [
                        place,
                        line.at(place).1,
                        (line.at(place).0 - from.at).norm_sqr().sqrt(),
                    ]
                }));
            }
            let mut next = (best.0, start);
            for (index, node) in self.nodes[..start].iter().enumerate() {
                let [_, along, leap] = self.entries[here][node.line];
                let through =
                    cost + (1.0 + off_road) * leap + rates[node.line] * (node.metres - along).abs();
                if through < costs[index] {
                    (costs[index], before[index]) = (through, here);
                }
                if (0.0..next.0).contains(&(costs[index] + node.rest)) {
                    next = (costs[index] + node.rest, index);
                }
            }
            if next.1 == start {
                break;
            }
            (here, cost) = (
                next.1,
                std::mem::replace(&mut costs[next.1], f32::NEG_INFINITY),
            );
        }
        let (mut legs, mut index) = (Vec::new(), best.1);
        while index != start {
            let Node { line, place, .. } = self.nodes[index];
            index = before[index];
            legs.push(Leg {
                line,
                places: [self.entries[index][line][0], place],
            });
        }
        legs.reverse();
        legs
    }
}

//! A tree of boxes around donors, with a bound on the weight in each box.
//!
//! A node holds its boxes column-wise in single precision, relative to its own origin, so that all
//! its bounds come from a few vector instructions. Boxes are padded to cover the rounding.

use std::ops::Range;

use super::kernel::{Kernel, Key};

pub const WIDTH: usize = 16;
pub type Lanes = [f32; WIDTH];

/// The seconds that are as near as a metre, for a usual gap. It only guides the splits.
const SECONDS_PER_METRE: f64 = 12.0;
/// The relative rounding error of single precision, with room to spare.
const PADDING: f64 = 1e-6;

#[derive(Debug, Clone)]
#[repr(C, align(64))]
pub struct Node {
    centre: [Lanes; 4],
    half: [Lanes; 4],
    /// The donors in each box; zero for an unused lane.
    count: Lanes,
    /// For each box, its node, or its donor if it holds only one.
    child: [u32; WIDTH],
    origin: [f64; 4],
}

pub enum Child {
    Node(usize),
    Donor(usize),
}

#[inline]
fn coordinates(key: Key) -> [f64; 4] {
    let [x, y, z] = key.at.0;
    [x, y, z, key.time]
}

/// Builds the tree, whose root comes first, and puts the donors in its order.
pub fn build<T>(donors: &mut [(Key, T)]) -> Vec<Node> {
    let mut nodes = Vec::new();
    if !donors.is_empty() {
        grow(donors, 0..donors.len(), &mut nodes);
    }
    nodes
}

fn extent<T>(donors: &[(Key, T)]) -> ([f64; 4], [f64; 4]) {
    let empty = ([f64::INFINITY; 4], [f64::NEG_INFINITY; 4]);
    donors
        .iter()
        .map(|donor| coordinates(donor.0))
        .fold(empty, |(low, high), at| {
            (
                std::array::from_fn(|i| low[i].min(at[i])),
                std::array::from_fn(|i| high[i].max(at[i])),
            )
        })
}

fn grow<T>(donors: &mut [(Key, T)], all: Range<usize>, nodes: &mut Vec<Node>) -> usize {
    let (low, high) = extent(&donors[all.clone()]);
    let origin: [f64; 4] = std::array::from_fn(|i| (low[i] + high[i]) / 2.0);
    let zero = [0.0; WIDTH];
    let index = nodes.len();
    nodes.push(Node {
        centre: [zero; 4],
        half: [zero; 4],
        count: zero,
        child: [0; WIDTH],
        origin,
    });
    for (lane, group) in divide(donors, all).into_iter().enumerate() {
        let (from, to) = extent(&donors[group.clone()]);
        let child = if group.len() == 1 {
            group.start
        } else {
            grow(donors, group.clone(), nodes)
        };
        let node = &mut nodes[index];
        for i in 0..4 {
            // A query across midnight is compared by way of the period, which rounds too.
            let size = (high[i] - low[i]) + if i == 3 && high[i] > 0.0 { 1e5 } else { 0.0 };
            node.centre[i][lane] = ((from[i] + to[i]) / 2.0 - origin[i]) as f32;
            node.half[i][lane] = ((to[i] - from[i]) / 2.0 + PADDING * size) as f32;
        }
        (node.count[lane], node.child[lane]) = (group.len() as f32, child as u32);
    }
    index
}

/// Divides donors into at most `WIDTH` compact groups.
fn divide<T>(donors: &mut [(Key, T)], all: Range<usize>) -> Vec<Range<usize>> {
    if all.len() <= WIDTH {
        return all.map(|donor| donor..donor + 1).collect();
    }
    let mut groups = vec![all];
    while groups.len() < WIDTH {
        groups.sort_by_key(Range::len);
        if groups[groups.len() - 1].len() <= WIDTH {
            break;
        }
        let group = groups.remove(groups.len() - 1);
        let members = &mut donors[group.clone()];
        let (low, high) = extent(members);
        let side = |i: usize| (high[i] - low[i]) / if i == 3 { SECONDS_PER_METRE } else { 1.0 };
        let axis = (0..4)
            .max_by(|&a, &b| side(a).total_cmp(&side(b)))
            .unwrap_or(0);
        let middle = members.len().div_ceil(2 * WIDTH) * WIDTH;
        members.select_nth_unstable_by(middle, |a, b| {
            coordinates(a.0)[axis].total_cmp(&coordinates(b.0)[axis])
        });
        groups.extend([
            group.start..group.start + middle,
            group.start + middle..group.end,
        ]);
    }
    groups
}

impl Node {
    #[inline(always)]
    pub fn child(&self, lane: usize) -> Child {
        let index = self.child[lane] as usize;
        if self.count[lane] == 1.0 {
            Child::Donor(index)
        } else {
            Child::Node(index)
        }
    }

    /// For each box, no less than the summed weight of its donors.
    #[inline(always)]
    pub fn bounds(&self, key: Key, kernel: &Kernel) -> Lanes {
        let larger = |a: f32, b: f32| if a > b { a } else { b };
        let smaller = |a: f32, b: f32| if a < b { a } else { b };
        let at = coordinates(key);
        let at: [f32; 4] = std::array::from_fn(|i| (at[i] - self.origin[i]) as f32);
        let (space, time, period) = (
            kernel.space as f32,
            kernel.time as f32,
            kernel.period as f32,
        );
        let mut bounds = [0.0; WIDTH];
        for (lane, bound) in bounds.iter_mut().enumerate() {
            let apart = |i: usize| (at[i] - self.centre[i][lane]).abs();
            let beyond = |i: usize, apart: f32| larger(apart - self.half[i][lane], 0.0).powi(2);
            let metres = beyond(0, apart(0)) + beyond(1, apart(1)) + beyond(2, apart(2));
            let seconds = beyond(3, smaller(apart(3), period - apart(3)));
            *bound =
                (1.0 + 4.0 * PADDING as f32) / ((1.0 + space * metres) * (1.0 + time * seconds));
        }
        if kernel.power != 1.0 {
            bounds = bounds.map(|bound| bound.powf(kernel.power as f32));
        }
        std::array::from_fn(|lane| bounds[lane] * self.count[lane])
    }
}

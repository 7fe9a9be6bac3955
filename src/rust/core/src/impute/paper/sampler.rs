//! Draws a donor in proportion to its weight without weighing every donor.
//!
//! This is adaptive rejection sampling on the tree of `cells`. A dart falls on the boxes in
//! proportion to their bounds. Opening a box replaces its bound by the smaller sum of its parts'
//! bounds; a dart that falls in the difference is thrown again, on the tighter bounds.

use super::cells::{self, Child, Lanes, Node, WIDTH};
use super::kernel::{Kernel, Key};
use crate::random::{Stream, accumulate, pick, uniform};

/// Darts thrown before every donor is weighed instead.
const DARTS: usize = 400;
/// Below this total, bounds may have underflowed.
const TINY: f32 = 1e-25;

pub struct Sampler<T> {
    donors: Vec<(Key, T)>,
    nodes: Vec<Node>,
    #[cfg_attr(not(target_arch = "x86_64"), allow(dead_code))]
    use_avx2: bool,
}

/// The boxes opened so far for one key and kernel.
#[derive(Default)]
pub struct Search {
    opened: Vec<Opened>,
}

impl Search {
    /// Must be called before use with another sampler, key or kernel.
    #[inline]
    pub fn reset(&mut self) -> &mut Self {
        self.opened.clear();
        self
    }
}

struct Opened {
    mass: Lanes,
    /// For each box, its place in the search; zero until it is opened.
    below: [u32; WIDTH],
    node: u32,
    parent: u32,
    lane: u32,
}

impl Opened {
    /// The masses summed down four columns.
    #[inline(always)]
    fn columns(&self) -> [f32; 4] {
        let mass = &self.mass;
        std::array::from_fn(|i| (mass[i] + mass[i + 8]) + (mass[i + 4] + mass[i + 12]))
    }

    #[inline(always)]
    fn total(&self) -> f32 {
        let [a, b, c, d] = self.columns();
        (a + b) + (c + d)
    }

    /// The box that a dart falls in, and how far into it.
    #[inline(always)]
    fn locate(&self, dart: f32) -> (usize, f32) {
        let among = |[a, b, c, _]: [f32; 4], dart: f32| {
            let edges = [0.0, a, a + b, a + b + c];
            let index = edges[1..]
                .iter()
                .map(|&edge| usize::from(edge <= dart))
                .sum::<usize>();
            (index, dart - edges[index & 3])
        };
        let (column, dart) = among(self.columns(), dart);
        let (row, dart) = among(
            std::array::from_fn(|row| self.mass[(4 * row + column) % WIDTH]),
            dart,
        );
        ((4 * row + column) % WIDTH, dart)
    }
}

impl<T: Copy> Sampler<T> {
    pub fn new(mut donors: Vec<(Key, T)>) -> Self {
        #[cfg(target_arch = "x86_64")]
        let use_avx2 = is_x86_feature_detected!("avx2");
        // NEON is always there on 64-bit ARM, so the portable code uses it.
        #[cfg(not(target_arch = "x86_64"))]
        let use_avx2 = false;
        let nodes = cells::build(&mut donors);
        Self {
            donors,
            nodes,
            use_avx2,
        }
    }

    #[cfg(test)]
    pub fn portable(self) -> Self {
        Self {
            use_avx2: false,
            ..self
        }
    }

    pub fn is_empty(&self) -> bool {
        self.donors.is_empty()
    }

    /// There must be a donor.
    #[inline]
    pub fn draw(&self, key: Key, kernel: &Kernel, search: &mut Search, rng: &mut Stream) -> T {
        #[cfg(target_arch = "x86_64")]
        if self.use_avx2 {
            // SAFETY: the processor was found to have AVX2.
            return unsafe { self.draw_avx2(key, kernel, search, rng) };
        }
        self.throw_darts(key, kernel, search, rng)
    }

    /// The same arithmetic lane by lane, so the same results.
    #[cfg(target_arch = "x86_64")]
    #[target_feature(enable = "avx2")]
    unsafe fn draw_avx2(
        &self,
        key: Key,
        kernel: &Kernel,
        search: &mut Search,
        rng: &mut Stream,
    ) -> T {
        self.throw_darts(key, kernel, search, rng)
    }

    #[inline(always)]
    fn throw_darts(&self, key: Key, kernel: &Kernel, search: &mut Search, rng: &mut Stream) -> T {
        let opened = &mut search.opened;
        if opened.is_empty() {
            let mass = self.nodes[0].bounds(key, kernel);
            opened.push(Opened {
                mass,
                below: [0; WIDTH],
                node: 0,
                parent: 0,
                lane: 0,
            });
        }
        for _ in 0..DARTS {
            let total = opened[0].total();
            if !(TINY..f32::INFINITY).contains(&total) {
                break;
            }
            let (mut here, mut dart) = (0, (uniform(rng) * f64::from(total)) as f32);
            loop {
                let lane;
                (lane, dart) = opened[here].locate(dart);
                if dart >= opened[here].mass[lane] {
                    break;
                }
                match self.nodes[opened[here].node as usize].child(lane) {
                    Child::Donor(donor) => {
                        let (donor_key, lends) = self.donors[donor];
                        let weight = kernel.weight(key, donor_key) as f32;
                        if dart < weight {
                            return lends;
                        }
                        opened[here].mass[lane] = weight;
                        break;
                    }
                    Child::Node(_) if opened[here].below[lane] > 0 => {
                        here = opened[here].below[lane] as usize
                    }
                    Child::Node(node) => {
                        let mass = self.nodes[node].bounds(key, kernel);
                        let (node, parent) = (node as u32, here as u32);
                        here = opened.len();
                        opened[parent as usize].below[lane] = here as u32;
                        opened.push(Opened {
                            mass,
                            below: [0; WIDTH],
                            node,
                            parent,
                            lane: lane as u32,
                        });
                    }
                }
            }
            while here > 0 {
                let (total, lane) = (opened[here].total(), opened[here].lane as usize);
                here = opened[here].parent as usize;
                opened[here].mass[lane % WIDTH] = total;
            }
        }
        self.draw_plainly(key, kernel, rng)
    }

    /// Weighs every donor, relative to the heaviest so that nothing underflows. It is the reference
    /// for `draw`, and its way out for extreme kernels.
    #[inline(never)]
    pub fn draw_plainly(&self, key: Key, kernel: &Kernel, rng: &mut Stream) -> T {
        let logs: Vec<f64> = self
            .donors
            .iter()
            .map(|donor| kernel.log_weight(key, donor.0))
            .collect();
        let most = logs.iter().copied().fold(f64::NEG_INFINITY, f64::max);
        self.donors[pick(&accumulate(logs.iter().map(|log| (log - most).exp())), rng)].1
    }
}

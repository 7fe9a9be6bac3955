//! Draws a donor in proportion to its weight without weighing every donor.
//!
//! This is adaptive rejection sampling on `cells`. A dart falls on the cells in proportion to their
//! bounds, and then on the donors of one cell. If it misses them all, their summed weight replaces
//! the cell's bound, and the dart is thrown again.

use super::cells::Cells;
use super::kernel::{Kernel, Key, Locality};
use super::lanes::{Lanes, Sums, WIDTH};
use crate::geometry::Surface;
use crate::random::{Stream, accumulate, pick, uniform};

/// Darts thrown before every donor is weighed instead.
const DARTS: usize = 400;
/// Below this total, bounds may have underflowed.
const TINY: f32 = 1e-25;

pub struct Sampler<T> {
    donors: Vec<(Key, T)>,
    cells: Cells,
    #[cfg_attr(not(target_arch = "x86_64"), allow(dead_code))]
    use_avx2: bool,
}

/// The bounds so far for one key and kernel.
#[derive(Default)]
pub struct Search {
    begun: bool,
    cells: Vec<Lanes>,
    members: Vec<Lanes>,
}

impl Search {
    /// Must be called before use with another sampler, key or kernel.
    #[inline]
    pub fn reset(&mut self) -> &mut Self {
        self.begun = false;
        self
    }
}

impl<T: Copy> Sampler<T> {
    /// It serves kernels of one locality, surface and power.
    pub fn new(mut donors: Vec<(Key, T)>, locality: Locality, surface: Surface) -> Self {
        #[cfg(target_arch = "x86_64")]
        let use_avx2 = is_x86_feature_detected!("avx2");
        // NEON is always there on 64-bit ARM, so the portable code uses it.
        #[cfg(not(target_arch = "x86_64"))]
        let use_avx2 = false;
        let cells = Cells::new(&mut donors, locality, surface);
        Self {
            donors,
            cells,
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
        let (
            query,
            Search {
                begun,
                cells,
                members,
            },
        ) = (self.cells.query(key, kernel), search);
        if !std::mem::replace(begun, true) {
            self.cells.bound_cells(&query, cells);
        }
        for _ in 0..DARTS {
            let sums = Sums::of(cells);
            if !(TINY..f32::INFINITY).contains(&sums.total) {
                break;
            }
            let (cell, dart) = sums.locate(cells, uniform(rng) as f32 * sums.total);
            self.cells.bound_members(cell, &query, members);
            let sums = Sums::of(members);
            if dart >= sums.total {
                cells.as_flattened_mut()[cell] = sums.total;
                continue;
            }
            let (member, dart) = sums.locate(members, dart);
            if let Some(&(donor, lends)) = self.donors.get(cell * self.cells.depth * WIDTH + member)
            {
                if f64::from(dart) * query.slack < kernel.weight(key, donor) {
                    return lends;
                }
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

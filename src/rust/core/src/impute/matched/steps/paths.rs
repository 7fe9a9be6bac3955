//! The likely paths across one gap. They are made once and serve every draw.
//!
//! Halves grow from both ends of the gap, and every pair from one resample is weighed by how well the
//! two meet. So a few hundred halves give tens of thousands of paths, each of which leaves and
//! arrives as the person was seen to.

use super::donors::{StepDonors, Vector};
use super::half_paths::{Half, Link, Maker, Recipe};
use super::resample::{resample, shortlist};
use crate::constants::imputation::Constants;
use crate::constants::sampling::SHORTEST_OUTAGE;
use crate::constants::scale::STAY_RADIUS;
use crate::constants::sizes::{HALVES, RANKS, RESAMPLES};
use crate::impute::matched::gap::Gap;
use crate::random::{Stream, chance, deviate, uniform};

/// Paths are ranked by their breaks, then their time standing still, then their length.
const GRID: [usize; 3] = [RANKS, RANKS, RESAMPLES / RANKS];
const PATHS: usize = RANKS * RESAMPLES;

/// Its two halves.
pub type Path = [Recipe; 2];

/// Equally likely paths. It is empty if no pair of halves moves.
#[derive(Debug, Default)]
pub struct Paths {
    paths: Vec<Path>,
    pub links: Vec<Link>,
    /// The chance that a draw takes one of them. It grows with the number of donors that suit the
    /// gap, and falls if their paths cannot be made to meet.
    pub trust: f64,
}

/// The weight of a pair of halves that have so many metres in all, and miss each other by `miss`.
#[inline]
fn weigher(gap: &Gap, constants: &Constants) -> impl Fn(Vector, f32) -> f32 + use<> {
    let (direct, slack) = (gap.way.norm() as f32, STAY_RADIUS as f32);
    // A longer gap has more room for detours.
    let room = (gap.duration().min(SHORTEST_OUTAGE) / constants.usual_gap).max(1.0);
    let detour_scale = 1.0 / ((constants.detour_width * room) as f32 * (direct + 2.0 * slack));
    let miss_scale = constants.miss_width.powi(-2) as f32;
    move |miss, length| {
        let size = (length + slack).powi(2);
        let meets = size / (size + miss_scale * miss.norm_sqr());
        let excess = if length > direct {
            (length - direct) * detour_scale
        } else {
            0.0
        };
        f32::from(length > 0.0) * meets * meets * meets / (1.0 + excess * excess)
    }
}

/// `RANKS` pairs of the halves from the two ends, in proportion to their weights, and the sum of all
/// weights. Evenly spaced picks lose fewer distinct paths than independent ones.
fn choose(
    [firsts, seconds]: &[[Half; HALVES]; 2],
    gap: &Gap,
    constants: &Constants,
    rng: &mut Stream,
    out: &mut Vec<[Half; 2]>,
) -> f32 {
    let (weigh, reaches, lengths) = (
        weigher(gap, constants),
        seconds.map(|half| half.reach),
        seconds.map(|half| half.length),
    );
    let weights = firsts.map(|first| -> [f32; HALVES] {
        let rest = gap.way_from(0) - first.reach;
        std::array::from_fn(|i| weigh(rest + reaches[i], first.length + lengths[i]))
    });
    let sums = weights.map(|row| row.iter().sum::<f32>());
    let total: f32 = sums.iter().sum();
    let mut ahead = total / RANKS as f32 * uniform(rng) as f32;
    for ((first, row), sum) in firsts
        .iter()
        .zip(&weights)
        .zip(sums)
        .filter(|_| total > 1e-30)
    {
        if ahead >= sum {
            ahead -= sum;
            continue;
        }
        for (second, weight) in seconds.iter().zip(row) {
            ahead -= weight;
            while ahead < 0.0 {
                out.push([*first, *second]);
                ahead += total / RANKS as f32;
            }
        }
    }
    total
}

impl Paths {
    pub fn new(gap: &Gap, donors: &StepDonors, constants: &Constants, rng: &mut Stream) -> Self {
        if donors.all.is_empty() {
            return Self::default();
        }
        let (shortlist, evidence) = shortlist(gap, donors, constants, rng);
        let odds = (evidence / constants.enough_donors).powi(2);
        if odds * (PATHS as f64) < 1.0 {
            return Self::default();
        }
        let (mut links, mut chosen, mut fit) = (Vec::new(), Vec::new(), 0.0);
        // Tilts that are spread evenly, each apart from the other, make 20 worth many more.
        let turn = (uniform(rng) * RESAMPLES as f64) as usize;
        for index in 0..RESAMPLES {
            let strata = [index, (7 * index + turn) % RESAMPLES];
            let tilts = strata.map(|stratum| deviate((stratum as f64 + 0.5) / RESAMPLES as f64));
            let resample = &resample(&shortlist, tilts, constants, rng);
            let meeting =
                (f64::from(gap.steps) * (uniform(rng) + uniform(rng)) / 2.0).round() as u32;
            let halves = [(0, meeting), (1, gap.steps - meeting)].map(|(side, steps)| {
                let maker = Maker {
                    gap,
                    side,
                    steps,
                    resample,
                    donors,
                    constants,
                };
                std::array::from_fn(|_| maker.make(&mut links, rng))
            });
            fit += f64::from(choose(&halves, gap, constants, rng, &mut chosen))
                / (RESAMPLES * HALVES * HALVES) as f64;
        }
        // A resample whose halves do not move gives no path, and others stand in.
        let mut chosen = Vec::from_iter(chosen.into_iter().cycle().take(PATHS));
        rank(&mut chosen);
        let mut kept = Vec::new();
        let mut keep = |half: Half| {
            kept.extend_from_slice(half.recipe.links(&links));
            Recipe {
                first: kept.len() as u32 - half.recipe.links,
                ..half.recipe
            }
        };
        let paths = chosen
            .into_iter()
            .map(|halves| halves.map(&mut keep))
            .collect();
        kept.shrink_to_fit();
        Self {
            paths,
            links: kept,
            trust: chance(odds * chance((fit / constants.enough_fit).powi(2))),
        }
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.paths[..]) + size_of_val(&self.links[..])
    }

    /// The path at three ranks from 0 to 1. Uniform ranks give each path the same chance.
    pub fn path(&self, ranks: [f64; 3]) -> Option<Path> {
        let cell =
            |index: usize, (size, rank): (usize, f64)| index * size + (rank * size as f64) as usize;
        self.paths
            .get(GRID.into_iter().zip(ranks).fold(0, cell))
            .copied()
    }
}

fn rank(paths: &mut [[Half; 2]]) {
    paths.sort_by_key(|[a, b]| a.breaks + b.breaks);
    for paths in paths.chunks_mut(GRID[1] * GRID[2]) {
        paths.sort_by_key(|[a, b]| a.still + b.still);
        for paths in paths.chunks_mut(GRID[2]) {
            paths.sort_by_key(|[a, b]| (a.length + b.length).to_bits());
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::gap_of;

    #[test]
    fn a_pair_of_halves_weighs_less_for_its_miss_and_its_detour() {
        let constants = Constants {
            miss_width: 0.1,
            detour_width: 0.2,
            usual_gap: 720.0,
            ..Constants::USUAL
        };
        let weigh = weigher(&gap_of(880.0, 600.0), &constants);
        assert_eq!(weigh(Vector::ZERO, 880.0), 1.0);
        // A miss of a tenth of 880 + 60 m, and a detour of a fifth of 880 + 120 m.
        assert!((weigh(Vector::new(0.0, 94.0), 880.0) - 0.125).abs() < 1e-6);
        assert!((weigh(Vector::ZERO, 1080.0) - 0.5).abs() < 1e-6);
    }
}

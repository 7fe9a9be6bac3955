//! The likely paths across one gap. They are made once and serve every draw.
//!
//! Halves grow from both ends of the gap, and every pair from one resample is weighed by how well the
//! two meet. So a few hundred halves give tens of thousands of paths, each of which leaves and
//! arrives as the person was seen to.

use super::donors::StepDonors;
use super::half_paths::{Half, Link, Maker, Recipe};
use super::resample::{Resample, shortlist};
use crate::constants::imputation::Constants;
use crate::constants::sampling::SHORTEST_OUTAGE;
use crate::constants::scale::STAY_RADIUS;
use crate::constants::sizes::{HALVES, RANKS, RESAMPLES};
use crate::impute::matched::gap::Gap;
use crate::random::{Stream, accumulate, chance, deviate, pick, uniform};

/// Paths are ranked by their breaks, then their time standing still, then their length.
const GRID: [usize; 3] = [RANKS, RANKS, RESAMPLES / RANKS];
const PATHS: usize = RANKS * RESAMPLES;

/// Its two halves.
pub type Path = [Recipe; 2];

/// Equally likely paths. It is empty if no pair of halves moves.
#[derive(Debug, Default)]
pub struct Paths {
    /// Each is two indices of `halves`, which many share.
    paths: Vec<[u8; 2]>,
    halves: Vec<Recipe>,
    pub links: Vec<Link>,
    /// The chance that a draw takes one of them. It grows with the number of donors that suit the
    /// gap, and falls if their paths cannot be made to meet.
    pub trust: f64,
}

struct Batch {
    halves: [[Half; HALVES]; 2],
    /// The second halves column-wise: reach and length.
    columns: [[f32; HALVES]; 3],
}

impl Batch {
    /// The weight of one first half with each second half.
    #[inline]
    fn weights(&self, first: &Half, gap: &Gap, constants: &Constants) -> [f32; HALVES] {
        let (rest, direct) = (
            gap.way_from(0) - first.reach,
            gap.way_from(0).norm_sqr().sqrt(),
        );
        let (miss_scale, slack) = (constants.miss_width.powi(-2) as f32, STAY_RADIUS as f32);
        // A longer gap has more room for detours.
        let room = (gap.duration().min(SHORTEST_OUTAGE) / constants.usual_gap).max(1.0);
        let detour_scale = 1.0 / ((constants.detour_width * room) as f32 * (direct + 2.0 * slack));
        let [x, y, lengths] = &self.columns;
        std::array::from_fn(|i| {
            let length = first.length + lengths[i];
            let miss = 1.0
                + miss_scale * ((rest.re + x[i]).powi(2) + (rest.im + y[i]).powi(2))
                    / (length + slack).powi(2);
            let detour = 1.0 + ((length - direct).max(0.0) * detour_scale).powi(2);
            f32::from(length > 0.0) / (miss * miss * miss * detour)
        })
    }
}

/// Sums in a fixed order that vector instructions can keep.
fn total(weights: [f32; HALVES]) -> f64 {
    let lanes: [f32; 4] =
        std::array::from_fn(|lane| (0..HALVES / 4).map(|row| weights[4 * row + lane]).sum());
    f64::from((lanes[0] + lanes[1]) + (lanes[2] + lanes[3]))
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
        let mut links = Vec::new();
        // Tilts that are spread evenly, each apart from the other, make 20 worth many more.
        let turn = (uniform(rng) * RESAMPLES as f64) as usize;
        let batch = |index: usize| {
            let strata = [index, (7 * index + turn) % RESAMPLES];
            let tilts = strata.map(|stratum| deviate((stratum as f64 + 0.5) / RESAMPLES as f64));
            let resample = &Resample::new(&shortlist, tilts, donors, constants, rng);
            let meeting =
                (f64::from(gap.steps) * (uniform(rng) + uniform(rng)) / 2.0).round() as u32;
            let mut halves = [[Half::default(); HALVES]; 2];
            for (side, steps) in [meeting, gap.steps - meeting].into_iter().enumerate() {
                Maker {
                    gap,
                    side,
                    steps,
                    resample,
                    donors,
                    constants,
                }
                .make(&mut halves[side], &mut links, rng);
            }
            let values = halves[1].map(|half| [half.reach.re, half.reach.im, half.length]);
            Batch {
                halves,
                columns: std::array::from_fn(|column| values.map(|row| row[column])),
            }
        };
        let batches: Vec<Batch> = (0..RESAMPLES).map(batch).collect();
        let (mut chosen, fit) = choose(&batches, gap, constants, rng);
        rank(&mut chosen);
        let mut kept = Self {
            trust: chance(odds * chance((fit / constants.enough_fit).powi(2))),
            ..Self::default()
        };
        let mut known: Vec<u32> = Vec::new();
        let mut index = |half: &Half| {
            let found = known.iter().position(|&first| first == half.recipe.first);
            found.unwrap_or_else(|| {
                known.push(half.recipe.first);
                kept.halves
                    .push(half.recipe.moved_to(kept.links.len() as u32));
                kept.links.extend_from_slice(half.recipe.links(&links));
                known.len() - 1
            }) as u8
        };
        kept.paths = chosen
            .into_iter()
            .map(|halves| halves.map(&mut index))
            .collect();
        kept.halves.shrink_to_fit();
        kept.links.shrink_to_fit();
        kept
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.halves[..]) + size_of_val(&self.links[..])
    }

    /// The path at three ranks from 0 to 1. Uniform ranks give each path the same chance.
    pub fn path(&self, ranks: [f64; 3]) -> Option<Path> {
        let cell =
            |index: usize, (size, rank): (usize, f64)| index * size + (rank * size as f64) as usize;
        let pair = self.paths.get(GRID.into_iter().zip(ranks).fold(0, cell))?;
        Some(pair.map(|index| self.halves[usize::from(index)]))
    }
}

/// `PATHS` pairs of halves, in proportion to their weights, with each resample's total tempered, and the mean
/// weight of all pairs.
fn choose<'a>(
    batches: &'a [Batch],
    gap: &Gap,
    constants: &Constants,
    rng: &mut Stream,
) -> (Vec<[&'a Half; 2]>, f64) {
    let mut fit = 0.0;
    let tempered = |batch: &Batch| {
        let rows = batch.halves[0]
            .each_ref()
            .map(|first| total(batch.weights(first, gap, constants)));
        let sum: f64 = rows.iter().sum();
        fit += sum / (RESAMPLES * HALVES * HALVES) as f64;
        let factor = if sum > 0.0 {
            sum.powf(constants.tempering - 1.0)
        } else {
            0.0
        };
        rows.map(|row| row * factor)
    };
    let cumulative = accumulate(batches.iter().flat_map(tempered));
    let (sum, start) = (cumulative[cumulative.len() - 1], uniform(rng));
    // Evenly spaced picks lose fewer distinct paths than independent ones.
    let pair = |index: usize| {
        let target = sum * (index as f64 + start) / PATHS as f64;
        let row = cumulative
            .partition_point(|&sum| sum <= target)
            .min(cumulative.len() - 1);
        let batch = &batches[row / HALVES];
        let first = &batch.halves[0][row % HALVES];
        let mut sum = 0.0;
        let running = batch.weights(first, gap, constants).map(|weight| {
            sum += f64::from(weight);
            sum
        });
        [first, &batch.halves[1][pick(&running, rng)]]
    };
    match sum > 0.0 && sum.is_finite() {
        true => ((0..PATHS).map(pair).collect(), fit),
        false => (Vec::new(), 0.0),
    }
}

fn rank(paths: &mut [[&Half; 2]]) {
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
    use crate::impute::matched::steps::donors::Vector;
    use crate::testing::gap_of;

    #[test]
    fn a_pair_of_halves_weighs_less_for_its_miss_and_its_detour() {
        let constants = Constants {
            miss_width: 0.1,
            detour_width: 0.2,
            usual_gap: 720.0,
            ..Constants::USUAL
        };
        let first = Half {
            reach: Vector::new(440.0, 0.0),
            length: 440.0,
            ..Half::default()
        };
        let weight = |[x, y, length]: [f32; 3]| {
            let batch = Batch {
                halves: [[first; HALVES]; 2],
                columns: [x, y, length].map(|value| [value; HALVES]),
            };
            batch.weights(&first, &gap_of(880.0, 600.0), &constants)[0]
        };
        assert_eq!(weight([-440.0, 0.0, 440.0]), 1.0);
        // A miss of a tenth of 880 + 60 m, and a detour of a fifth of 880 + 120 m.
        assert!((weight([-440.0, 94.0, 440.0]) - 0.125).abs() < 1e-6);
        assert!((weight([-440.0, 0.0, 640.0]) - 0.5).abs() < 1e-6);
    }
}

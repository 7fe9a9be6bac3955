//! The likely paths across one gap. They are made once and serve every draw.
//!
//! Halves grow from both ends of the gap, and every pair from one resample is weighed by how well the
//! two meet. So a few hundred halves give tens of thousands of paths, each of which leaves and
//! arrives as the person was seen to.

use super::donors::StepDonors;
use super::half_paths::{Half, Link, Maker, Recipe};
use super::resample::{Resample, shortlist};
use crate::impute::matched::constants::{Constants, chance};
use crate::impute::matched::gap::Gap;
use crate::random::{Stream, accumulate, deviate, pick, uniform};

const RESAMPLES: usize = 20;
/// Halves from each end, for each resample.
const HALVES: usize = 32;
/// Paths are ranked by their breaks, then their time standing still, then their length.
const GRID: [usize; 3] = [5, 5, 4];
const PATHS: usize = GRID[0] * GRID[1] * GRID[2];
/// With lower odds than these, paths are not worth making.
const LEAST_ODDS: f64 = 0.02;
/// Metres, and metres a step, below which differences do not count.
const NOISE: (f32, f32) = (50.0, 5.0);

#[derive(Debug, Clone, Copy)]
pub struct Path {
    pub halves: [Recipe; 2],
}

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
    /// The second halves column-wise: reach, velocity and length.
    columns: [[f32; HALVES]; 5],
}

impl Batch {
    /// The weight of one first half with each second half.
    #[inline]
    fn weights(&self, first: &Half, gap: &Gap, constants: &Constants) -> [f32; HALVES] {
        let (rest, direct) = (
            gap.way_from(0) - first.reach,
            gap.way_from(0).norm_sqr().sqrt(),
        );
        let miss_scale = constants.miss_width.powi(-2) as f32;
        let meeting_scale = constants.meeting_width.powi(-2) as f32;
        let detour_scale =
            1.0 / (constants.detour_width as f32 * (direct + constants.detour_slack as f32));
        let [x, y, u, v, lengths] = &self.columns;
        let mut weights = [0.0; HALVES];
        for (i, weight) in weights.iter_mut().enumerate() {
            let length = first.length + lengths[i];
            let size = (length + NOISE.0).powi(2);
            let miss =
                1.0 + miss_scale * ((rest.re + x[i]).powi(2) + (rest.im + y[i]).powi(2)) / size;
            let speeds = first.velocity.norm_sqr() + u[i] * u[i] + v[i] * v[i] + NOISE.1 * NOISE.1;
            let clash = (first.velocity.re + u[i]).powi(2) + (first.velocity.im + v[i]).powi(2);
            let meeting = 1.0 + meeting_scale * clash / speeds;
            let excess = if length > direct {
                length - direct
            } else {
                0.0
            };
            let detour = 1.0 + (excess * detour_scale).powi(2);
            let moves = if length > 0.0 { 1.0 } else { 0.0 };
            *weight = moves / (miss * miss * miss * meeting * meeting * detour);
        }
        weights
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
        if odds < LEAST_ODDS {
            return Self::default();
        }
        let mut links = Vec::new();
        // Tilts that are spread evenly, each apart from the other, make 20 worth many more.
        let turn = (uniform(rng) * RESAMPLES as f64) as usize;
        let batch = |index: usize| {
            let strata = [index, (7 * index + turn) % RESAMPLES];
            let tilts = strata.map(|stratum| deviate((stratum as f64 + 0.5) / RESAMPLES as f64));
            let resample = &Resample::new(&shortlist, tilts, donors, constants, rng);
            let meeting = (f64::from(gap.steps) * (0.15 + 0.7 * uniform(rng))).round() as u32;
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
            let values = halves[1].map(|h| {
                [
                    h.reach.re,
                    h.reach.im,
                    h.velocity.re,
                    h.velocity.im,
                    h.length,
                ]
            });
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
        Some(Path {
            halves: pair.map(|index| self.halves[usize::from(index)]),
        })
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
    paths.sort_by(|[a, b], [c, d]| (a.breaks + b.breaks).total_cmp(&(c.breaks + d.breaks)));
    for paths in paths.chunks_mut(GRID[1] * GRID[2]) {
        paths.sort_by_key(|[a, b]| a.still + b.still);
        for paths in paths.chunks_mut(GRID[2]) {
            paths.sort_by_key(|[a, b]| (a.length + b.length).to_bits());
        }
    }
}

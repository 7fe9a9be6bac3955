//! Weighs the donors for a gap, and resamples the blocks that one batch of paths is made from.

use rand::RngExt;
use rand_distr::Exp1;

use super::donors::{Block, StepDonor, StepDonors};
use crate::impute::matched::constants::Constants;
use crate::impute::matched::gap::Gap;
use crate::random::{Stream, accumulate, pick, uniform};

/// The donors on each side of a gap, in time, that are weighed. It keeps the cost linear.
const REACH: usize = 300;
/// Metres from an end of the gap at which a donor's weight for place halves.
const PLACE_SCALE: f64 = 500.0;
const SHORTLIST: usize = 32;
const BLOCKS: usize = 48;

/// Donors drawn by nearness in time and place, and by likeness of speed, and how many whole donors
/// of just the right speed all those weighed are worth.
pub fn shortlist<'a>(
    gap: &Gap,
    donors: &'a StepDonors,
    constants: &Constants,
    rng: &mut Stream,
) -> (Vec<&'a StepDonor>, f64) {
    let next = (donors.all).partition_point(|donor| donor.time < gap.from.time);
    let donors = &donors.all[next.saturating_sub(REACH)..donors.all.len().min(next + REACH)];
    let [needed, seen] = gap.log_speeds();
    let cauchy = |z_squared: f64| 1.0 / (1.0 + z_squared);
    let mut evidence = 0.0;
    let weight = |donor: &StepDonor| {
        let apart = (gap.from.time - donor.time).max(donor.time - gap.to.time);
        let away = donor
            .at
            .chord_squared(gap.from.at)
            .min(donor.at.chord_squared(gap.to.at));
        let nearness = cauchy((apart / constants.time_scale).powi(2))
            + constants.place_weight * cauchy(away / PLACE_SCALE.powi(2))
            + constants.far_weight;
        let like = |apart: f64, width: f64| cauchy((apart / width).powi(2)).powi(2);
        let apart = [needed, seen].map(|speed| (donor.log_speed - speed).abs());
        evidence += donor.worth * like(apart[0].min(apart[1]), constants.enough_speed_width);
        let [crossing, beside] = apart.map(|apart| like(apart, constants.speed_width));
        nearness * (crossing + constants.flank_speed_weight * beside)
    };
    let cumulative = accumulate(donors.iter().map(weight));
    let drawn = (0..SHORTLIST).map(|_| &donors[pick(&cumulative, rng)]);
    (drawn.collect(), evidence)
}

#[derive(Debug, Clone, Copy)]
pub struct Drawn {
    pub index: u32,
    pub block: Block,
    /// The place in the resample of the stride with which the block ends.
    pub exit_rank: f32,
}

/// Blocks in order of the stride with which they are entered.
pub struct Resample {
    blocks: [Drawn; BLOCKS],
    neighbourhood: f32,
}

impl Resample {
    /// Reweighs the shortlist at random, as in a Bayesian bootstrap, and tilts it toward or away
    /// from breaks and standing still, so that paths vary as much as our knowledge of the donors.
    /// `tilts` are standard normal.
    pub fn new(
        shortlist: &[&StepDonor],
        tilts: [f64; 2],
        donors: &StepDonors,
        constants: &Constants,
        rng: &mut Stream,
    ) -> Self {
        let breaks = constants.break_factor.ln() + constants.break_spread * tilts[0];
        let still = constants.still_factor.ln() + constants.still_spread * tilts[1];
        let weight = |donor: &&StepDonor| {
            rng.sample::<f64, _>(Exp1) * (breaks * donor.breaks + still * donor.still_share).exp()
        };
        let cumulative = accumulate(shortlist.iter().map(weight));
        let mut blocks: [Drawn; BLOCKS] = std::array::from_fn(|_| {
            let own = &shortlist[pick(&cumulative, rng)].blocks;
            let index = own.start + (uniform(rng) * own.len() as f64) as usize;
            Drawn {
                index: index as u32,
                block: donors.blocks[index],
                exit_rank: 0.0,
            }
        });
        // Strides are not negative, so their bits sort as they do.
        blocks.sort_unstable_by_key(|drawn| (drawn.block.entry_stride.to_bits(), drawn.index));
        let mut resample = Self {
            blocks,
            neighbourhood: constants.neighbourhood.min(1.0) as f32 * BLOCKS as f32,
        };
        for index in 0..BLOCKS {
            let progress = donors.progress(resample.blocks[index].block, u32::MAX);
            resample.blocks[index].exit_rank = resample.rank(progress[progress.len() - 1].stride);
        }
        resample
    }

    /// Ties, as among pauses, take their middle rank.
    pub fn rank(&self, stride: f32) -> f32 {
        let below = self
            .blocks
            .partition_point(|drawn| drawn.block.entry_stride < stride);
        let equal = self.blocks[below..]
            .iter()
            .take_while(|drawn| drawn.block.entry_stride == stride)
            .count();
        below as f32 + equal as f32 / 2.0
    }

    /// A block near `rank`, for `random` from 0 to 1. Ranks are reflected at the ends of the resample.
    #[inline]
    pub fn near(&self, rank: f32, random: f32) -> Drawn {
        let rank = (rank + (2.0 * random - 1.0) * self.neighbourhood).abs();
        let reflected = BLOCKS as f32 - (BLOCKS as f32 - rank).abs();
        self.blocks[(reflected as usize).min(BLOCKS - 1)]
    }
}

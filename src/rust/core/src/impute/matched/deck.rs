//! The blocks that one batch of paths is made from.

use rand::RngExt;
use rand_distr::Exp1;

use super::constants::Constants;
use super::library::{Block, Donor, Library, log_speed};
use super::site::Site;
use crate::impute::stay_and_move::plausible_duration;
use crate::random::{Stream, accumulate, normal, pick, uniform};

/// The donors on each side of a gap, in time, that are weighed. It keeps the cost linear.
const REACH: usize = 300;
/// Metres from an end of the gap at which a donor's weight for place halves.
const PLACE_SCALE: f64 = 500.0;
const SHORTLIST: usize = 32;
const CARDS: usize = 48;

/// Donors drawn by nearness in time and place, and by likeness of speed.
pub fn shortlist<'a>(
    site: &Site,
    library: &'a Library,
    constants: &Constants,
    rng: &mut Stream,
) -> Vec<&'a Donor> {
    let next = library
        .donors
        .partition_point(|donor| donor.time < site.from.time);
    let donors =
        &library.donors[next.saturating_sub(REACH)..library.donors.len().min(next + REACH)];
    let distance = site.way.norm();
    let needed = log_speed(distance / site.travel());
    let seen = site.flanks[0].speed.max(site.flanks[1].speed);
    let seen = log_speed(seen.max(distance / plausible_duration(distance).max(1.0)));
    let cauchy = |z_squared: f64| 1.0 / (1.0 + z_squared);
    let weight = |donor: &Donor| {
        let apart = (site.from.time - donor.time).max(donor.time - site.to.time);
        let away = donor
            .at
            .chord_squared(site.from.at)
            .min(donor.at.chord_squared(site.to.at));
        let nearness = cauchy((apart / constants.time_scale).powi(2))
            + constants.place_weight * cauchy(away / PLACE_SCALE.powi(2))
            + constants.far_weight;
        let like = |speed: f64| {
            cauchy(((donor.log_speed - speed) / constants.speed_width).powi(2)).powi(2)
        };
        nearness * (like(needed) + constants.flank_speed_weight * like(seen.max(needed)))
    };
    let cumulative = accumulate(donors.iter().map(weight));
    (0..SHORTLIST)
        .map(|_| &donors[pick(&cumulative, rng)])
        .collect()
}

#[derive(Debug, Clone, Copy)]
pub struct Card {
    pub index: u32,
    pub block: Block,
    /// The place in the deck of the stride with which the block ends.
    pub exit_rank: f32,
}

/// Cards in order of the stride with which their blocks are entered.
pub struct Deck {
    cards: [Card; CARDS],
    neighbourhood: f32,
}

impl Deck {
    /// Reweighs the shortlist at random, as in a Bayesian bootstrap, and with a random taste for
    /// breaks and for standing still, so that paths vary as much as our knowledge of the donors.
    pub fn new(
        shortlist: &[&Donor],
        library: &Library,
        constants: &Constants,
        rng: &mut Stream,
    ) -> Self {
        let breaks = constants.break_factor.ln() + constants.break_spread * normal(rng);
        let still = constants.still_factor.ln() + constants.still_spread * normal(rng);
        let taste = |donor: &&Donor| {
            rng.sample::<f64, _>(Exp1) * (breaks * donor.breaks + still * donor.still_share).exp()
        };
        let cumulative = accumulate(shortlist.iter().map(taste));
        let mut cards: [Card; CARDS] = std::array::from_fn(|_| {
            let blocks = &shortlist[pick(&cumulative, rng)].blocks;
            let index = blocks.start + (uniform(rng) * blocks.len() as f64) as usize;
            Card {
                index: index as u32,
                block: library.blocks[index],
                exit_rank: 0.0,
            }
        });
        // Strides are not negative, so their bits sort as they do.
        cards.sort_unstable_by_key(|card| (card.block.entry_stride.to_bits(), card.index));
        let mut deck = Self {
            cards,
            neighbourhood: constants.neighbourhood.min(1.0) as f32 * CARDS as f32,
        };
        for index in 0..CARDS {
            let progress = library.progress(deck.cards[index].block, u32::MAX);
            deck.cards[index].exit_rank = deck.rank(progress[progress.len() - 1].stride);
        }
        deck
    }

    /// Ties, as among pauses, take their middle rank.
    pub fn rank(&self, stride: f32) -> f32 {
        let below = self
            .cards
            .partition_point(|card| card.block.entry_stride < stride);
        let equal = self.cards[below..]
            .iter()
            .take_while(|card| card.block.entry_stride == stride)
            .count();
        below as f32 + equal as f32 / 2.0
    }

    /// A card near `rank`, for `random` from 0 to 1. Ranks are reflected at the ends of the deck.
    #[inline]
    pub fn near(&self, rank: f32, random: f32) -> Card {
        let rank = (rank + (2.0 * random - 1.0) * self.neighbourhood).abs();
        let reflected = CARDS as f32 - (CARDS as f32 - rank).abs();
        self.cards[(reflected as usize).min(CARDS - 1)]
    }
}

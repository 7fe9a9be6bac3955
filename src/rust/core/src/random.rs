//! Independent random streams, so that results do not depend on the order of the work.

use rand::{Rng, RngExt};
use rand_distr::StandardNormal;

pub type Stream = rand_pcg::Pcg64Mcg;

/// The stream named by a seed and a path of indices, such as `[draw, gap]`.
pub fn stream(seed: u64, path: &[u64]) -> Stream {
    let key = path.iter().fold(mix(seed), |key, &index| {
        mix(key ^ mix(index)).rotate_left(1)
    });
    Stream::new(u128::from(key) << 64 | u128::from(mix(key)))
}

/// The SplitMix64 finaliser: neighbouring inputs give unrelated outputs.
fn mix(value: u64) -> u64 {
    let value = value.wrapping_add(0x9e37_79b9_7f4a_7c15);
    let value = (value ^ (value >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let value = (value ^ (value >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    value ^ (value >> 31)
}

/// Uniform on [0, 1).
#[inline]
pub fn uniform(rng: &mut impl Rng) -> f64 {
    rng.random()
}

#[inline]
pub fn normal(rng: &mut impl Rng) -> f64 {
    rng.sample(StandardNormal)
}

/// Near the normal deviate that has this rank, from 0 to 1, and never beyond 3.2.
pub fn deviate(rank: f64) -> f64 {
    ((rank + 0.005) / (1.005 - rank)).ln() / 1.7
}

/// The inverse of `deviate`, but for its bounds.
pub fn rank_of(deviate: f64) -> f64 {
    1.0 / (1.0 + (-1.7 * deviate).exp())
}

pub fn chance(odds: f64) -> f64 {
    odds / (1.0 + odds)
}

/// The Cauchy kernel: 1 at 0, and a half at 1.
#[inline]
pub fn cauchy(z: f64) -> f64 {
    1.0 / (1.0 + z * z)
}

/// An index drawn in proportion to the weights whose running sums are `cumulative`.
pub fn pick(cumulative: &[f64], rng: &mut impl Rng) -> usize {
    let last = cumulative.len() - 1;
    let target = uniform(rng) * cumulative[last];
    cumulative.partition_point(|&sum| sum <= target).min(last)
}

/// Turns weights into their running sums.
pub fn accumulate(weights: impl IntoIterator<Item = f64>) -> Vec<f64> {
    let running = |sum: &mut f64, weight: f64| {
        *sum += weight;
        Some(*sum)
    };
    weights.into_iter().scan(0.0, running).collect()
}

/// Uniform ranks for one draw that cover the unit cube evenly over the draws: a Kronecker sequence
/// with a random `shift`. A mean over draws then has less Monte Carlo error.
pub fn even_ranks(draw: u64, shift: &mut Stream) -> [f64; 7] {
    [2.0, 3.0, 5.0, 7.0, 11.0, 13.0, 19.0]
        .map(|prime: f64| (uniform(shift) + draw as f64 * prime.sqrt()).fract())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn forty_even_ranks_have_a_steadier_mean_than_independent_ones() {
        // The mean of 40 independent ranks has an SD of 0.046.
        for (seed, axis) in (0..20).flat_map(|seed| (0..7).map(move |axis| (seed, axis))) {
            let ranks = (0..40).map(|draw| even_ranks(draw, &mut stream(seed, &[]))[axis]);
            assert!((ranks.sum::<f64>() / 40.0 - 0.5).abs() < 0.046);
        }
    }
}

//! The shape of a direct move: a Brownian bridge, swung just so far that it has a given length.

use rand::RngExt;
use rand_distr::Exp1;

use crate::constants::sizes::MOST_LEGS;
use crate::geometry::Offset;
use crate::random::{Stream, normal};

/// Draws legs from (0, 0) to (1, 0) whose lengths add up to `stretch`.
pub fn bridge(legs: &mut [Offset], stretch: f64, rng: &mut Stream) {
    let mut shares = [0.0f64; MOST_LEGS];
    let (mut whole, mut astray) = (0.0, Offset::ZERO);
    for (leg, share) in legs.iter_mut().zip(&mut shares) {
        *share = rng.sample::<f64, _>(Exp1);
        *leg = Offset::new(normal(rng), normal(rng)) * share.sqrt();
        (whole, astray) = (whole + *share, astray + *leg);
    }
    for (leg, share) in legs.iter_mut().zip(&mut shares) {
        *share /= whole;
        *leg -= astray * *share;
    }
    // The length is convex in the swing, so Newton's method falls onto it from above.
    let mut swing = stretch / legs.iter().map(|leg| leg.im.abs()).sum::<f64>().max(1e-9);
    for _ in 0..12 {
        let (mut length, mut slope) = (0.0, 0.0);
        for (sway, share) in legs.iter().zip(shares) {
            let leg = sway * swing + share;
            let own = leg.norm_sqr().sqrt();
            (length, slope) = (length + own, slope + (leg * sway.conj()).re / own);
        }
        if length - stretch < 1e-4 {
            break;
        }
        swing -= (length - stretch) / slope;
    }
    (legs.iter_mut().zip(shares)).for_each(|(leg, share)| *leg = *leg * swing + share);
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_legs_reach_the_far_end_and_have_the_length_asked_for() {
        let mut legs = [Offset::ZERO; 7];
        bridge(&mut legs, 1.25, &mut crate::random::stream(1, &[]));
        assert!((legs.iter().sum::<Offset>() - 1.0).norm() < 1e-9);
        assert!((legs.iter().map(|leg| leg.norm()).sum::<f64>() - 1.25).abs() < 1e-3);
    }
}

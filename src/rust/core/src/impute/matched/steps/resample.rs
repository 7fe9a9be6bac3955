//! Weighs the donors for a gap, and resamples the blocks that one batch of paths is made from.

use rand::RngExt;
use rand_distr::Exp1;

use super::donors::{StepDonor, StepDonors};
use crate::constants::imputation::Constants;
use crate::constants::sizes::{BLOCKS, SHORTLIST, STEP_DONORS};
use crate::impute::matched::gap::Gap;
use crate::random::{Stream, accumulate, cauchy, pick};

/// The weight of a donor, and what it is worth as evidence. `speeds` are the gap's `log_speeds`.
fn weigh(donor: &StepDonor, gap: &Gap, speeds: [f64; 2], constants: &Constants) -> [f64; 2] {
    let apart = (gap.from.time - donor.time).max(donor.time - gap.to.time);
    let away = (donor.at.chord_squared(gap.from.at)).min(donor.at.chord_squared(gap.to.at));
    let nearness = cauchy(apart / constants.time_scale)
        + 1.0 / (1.0 + away / constants.place_scale.powi(2))
        + constants.far_weight;
    let unlike = donor.log_speed - donor.log_speed.clamp(speeds[0], speeds[1]);
    [
        nearness * cauchy((donor.log_speed - speeds[0]) / constants.speed_width).powi(2),
        donor.worth * cauchy(unlike / constants.like_speed).powi(2),
    ]
}

/// Donors drawn by nearness in time and place, and by likeness of speed, and how many whole donors
/// of just the right speed all those weighed are worth.
pub fn shortlist<'a>(
    gap: &Gap,
    donors: &'a StepDonors,
    constants: &Constants,
    rng: &mut Stream,
) -> (Vec<&'a StepDonor>, f64) {
    let next = (donors.all).partition_point(|donor| donor.time < gap.from.time);
    let donors =
        &donors.all[next.saturating_sub(STEP_DONORS)..donors.all.len().min(next + STEP_DONORS)];
    let (speeds, mut evidence) = (gap.log_speeds(), 0.0);
    let weight = |donor: &StepDonor| {
        let [weight, worth] = weigh(donor, gap, speeds, constants);
        evidence += worth;
        weight
    };
    let cumulative = accumulate(donors.iter().map(weight));
    let drawn = (0..SHORTLIST).map(|_| &donors[pick(&cumulative, rng)]);
    (drawn.collect(), evidence)
}

/// The indices of some blocks.
pub type Resample = [u32; BLOCKS];

/// Reweighs the shortlist at random, as in a Bayesian bootstrap, and tilts it toward or away from
/// breaks and standing still, so that paths vary as much as our doubt about the road. `tilts` are
/// standard normal.
pub fn resample(
    shortlist: &[&StepDonor],
    tilts: [f64; 2],
    constants: &Constants,
    rng: &mut Stream,
) -> Resample {
    let breaks = constants.break_factor.ln() + constants.tilt_spread * tilts[0];
    let still = constants.still_factor.ln() + constants.tilt_spread * tilts[1];
    let weight = |donor: &&StepDonor| {
        rng.sample::<f64, _>(Exp1) * (breaks * donor.breaks + still * donor.still_share).exp()
    };
    let cumulative = accumulate(shortlist.iter().map(weight));
    std::array::from_fn(|_| {
        let own = shortlist[pick(&cumulative, rng)].blocks.clone();
        rng.random_range(own) as u32
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{at, gap_of};

    #[test]
    fn a_donor_weighs_by_time_place_and_speed() {
        let constants = Constants {
            time_scale: 1000.0,
            place_scale: 500.0,
            far_weight: 0.01,
            speed_width: 2.0,
            like_speed: 1.0,
            ..Constants::USUAL
        };
        let donor = StepDonor {
            time: -1000.0,
            at: at(0.0, 1000.0),
            log_speed: 3.0,
            breaks: 0.0,
            still_share: 0.0,
            worth: 0.5,
            blocks: 0..0,
        };
        let [weight, worth] = weigh(&donor, &gap_of(880.0, 600.0), [1.0, 2.0], &constants);
        assert!((weight - (0.5 + 0.2 + 0.01) / 4.0).abs() < 1e-12);
        assert_eq!(worth, 0.125);
    }
}

//! What all the gaps of one draw share.
//!
//! A person differs from the population prior in the same way every day,
//! so that error does not average out. Proper multiple imputation draws it once a draw.

use crate::constants::imputation::Constants;
use crate::random::deviate;

/// How a path ranks among those of its gap, from 0 to 1: in turns, in stops and in length.
pub type Ranks = [f64; 3];

#[derive(Debug, Clone, Copy)]
pub struct Habits {
    /// Factors on the usual detour, the usual duration of a move and the rate of errands.
    pub detour: f64,
    pub duration: f64,
    pub errands: f64,
    /// The factor on the odds of spending a gap's spare time at the longer of the stays beside it.
    pub lingering: f64,
}

impl Habits {
    pub const USUAL: Self = Self {
        detour: 1.0,
        duration: 1.0,
        errands: 1.0,
        lingering: 1.0,
    };

    /// At four uniform ranks. The first three are log-normal, with a mean of one.
    pub fn at([detour, duration, errands, timing]: [f64; 4], constants: &Constants) -> Self {
        let factor = |rank: f64, spread: f64| (spread * (deviate(rank) - spread / 2.0)).exp();
        Self {
            detour: factor(detour, constants.travel_spread),
            duration: factor(duration, constants.travel_spread),
            errands: factor(errands, constants.habit_spread),
            lingering: (constants.habit_spread * deviate(timing)).exp(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_median_habit_is_a_little_under_the_mean_of_one() {
        let constants = Constants {
            travel_spread: 0.4,
            habit_spread: 1.0,
            ..Constants::USUAL
        };
        let habits = Habits::at([0.5; 4], &constants);
        // exp(-0.08) and exp(-0.5).
        assert!(
            (habits.detour - 0.923116).abs() < 1e-6 && (habits.errands - 0.606531).abs() < 1e-6
        );
        assert!((habits.lingering - 1.0).abs() < 1e-12);
    }
}

//! What all the gaps of one draw share.
//!
//! A person differs from the population prior in the same way every day,
//! so that error does not average out. Proper multiple imputation draws it once a draw.

use super::constants::Constants;
use super::trip::Trip;
use crate::event::Span;
use crate::random::{accumulate, deviate};
use crate::travel::plausible_duration;

#[derive(Debug, Clone, Copy)]
pub struct Habits {
    /// Factors on the usual detour, the usual duration of a move and the rate of errands.
    pub detour: f64,
    pub duration: f64,
    pub errands: f64,
    /// The log odds of spending a gap's spare time at the longer of the stays beside it.
    pub lingering: f64,
}

impl Habits {
    pub const USUAL: Self = Self {
        detour: 1.0,
        duration: 1.0,
        errands: 1.0,
        lingering: 0.0,
    };
}

/// The log factors on the duration that are tried: so many steps of this size on either side of 0.
const GRID: (i32, f64) = (12, 0.08);
/// The chance that a fix on the way is at a stop, and then that the next one is too.
const STOPPED: f64 = 0.3;

/// What is known of a person's habits: the population prior, and for durations their own trips.
pub struct HabitModel {
    /// Running sums of the posterior of the log factor on the duration, over `GRID`.
    durations: Vec<f64>,
}

fn grid() -> impl Iterator<Item = f64> {
    (-GRID.0..=GRID.0).map(|step| f64::from(step) * GRID.1)
}

impl HabitModel {
    /// Sparse fixes show no speed, but the quicker someone is, the fewer fall on the way.
    pub fn new(trips: &[Trip], constants: &Constants) -> Self {
        let prior = |log: f64| -0.5 * (log / constants.person_duration_spread).powi(2);
        let mut logs: Vec<f64> = grid().map(prior).collect();
        let is_sparse = |trip: &&Trip| {
            trip.stays.iter().all(Option::is_some) && trip.runs.iter().all(|run| run.len() == 1)
        };
        for trip in trips
            .iter()
            .filter(is_sparse)
            .filter(|trip| trip.runs.len() > 1)
        {
            let (fixes, gaps) = (trip.runs.concat(), trip.runs.len() - 1);
            let metres: f64 = fixes
                .windows(2)
                .map(|pair| (pair[1].at - pair[0].at).norm())
                .sum();
            let usual = constants.direct_duration
                * plausible_duration(metres * (1.0 + constants.direct_detour));
            let steps = usual * gaps as f64 / Span::of_run(&fixes).duration();
            for (sum, log) in logs.iter_mut().zip(grid()) {
                *sum += chance_of_fixes(gaps - 1, steps * log.exp(), constants.direct_spread).ln();
            }
        }
        let most = logs.iter().copied().fold(f64::MIN, f64::max);
        let durations = accumulate(logs.iter().map(|log| (log - most).exp()));
        Self { durations }
    }

    /// The habits at five uniform ranks.
    pub fn at(
        &self,
        [detour, own, duration, errands, timing]: [f64; 5],
        constants: &Constants,
    ) -> Habits {
        let target = own * self.durations[self.durations.len() - 1];
        let step = self.durations.partition_point(|&sum| sum <= target);
        let own = (step as f64 - f64::from(GRID.0)) * GRID.1;
        // Log-normal, with a mean of one.
        let factor = |rank: f64, spread: f64| (spread * (deviate(rank) - spread / 2.0)).exp();
        Habits {
            detour: factor(detour, constants.person_detour_spread),
            duration: own.exp() * factor(duration, constants.unknown_duration_spread),
            errands: factor(errands, constants.person_errand_spread),
            lingering: constants.person_timing_spread * deviate(timing),
        }
    }
}

/// The chance of so many fixes on a trip whose log-normal duration has a median of `steps` between
/// fixes, and which may have stops too.
fn chance_of_fixes(fixes: usize, steps: f64, spread: f64) -> f64 {
    const RANKS: [f64; 5] = [0.1, 0.3, 0.5, 0.7, 0.9];
    let given = |rank: f64| {
        let steps = steps * (spread * deviate(rank)).exp();
        let with_stops = |moving: f64| match fixes as f64 - moving {
            stops if stops >= 0.0 => (1.0 - STOPPED) * STOPPED.powf(stops),
            _ => 0.0,
        };
        (1.0 - steps.fract()) * with_stops(steps.floor()) + steps.fract() * with_stops(steps.ceil())
    };
    // No one trip, as by plane or with a long wait, may decide.
    0.02 + RANKS.map(given).iter().sum::<f64>() / RANKS.len() as f64
}

//! The scores of the modes. `tools/fit-modes.R` writes the numbers of `FITTED`.
//!
//! They were fitted to the modes that travellers noted in Geolife (Zheng and others, Microsoft
//! Research), in the PALMS validation study (UC San Diego) and in MobilityNet (UC Berkeley).

use super::evidence::Evidence;
use crate::clock::HOUR;
use crate::constants::modes::WALKING_PACE;

/// Metres a second. A score is linear in the log of speed between these, and level beyond them.
/// So a slower pace speaks for walking as a brisk one does: the travellers were fit, and their
/// slowest flights were in queues, but a patient's are not.
const KNOTS: [f64; 6] = [WALKING_PACE, 2.5, 4.0, 6.0, 10.0, 20.0];

/// The log odds of a mode against a vehicle are the sum of these terms.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct LogOdds {
    /// For one observed minute at the speed of each knot.
    pub speed: [f64; KNOTS.len()],
    /// For each unit of a junction's `kinematics`.
    pub kinematics: [f64; 3],
    /// For the first flight of a trip, and for the last.
    pub ends: [f64; 2],
    /// For each imputed minute.
    pub imputed: f64,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct ModeModel {
    pub walk: LogOdds,
    pub cycle: LogOdds,
    /// A flight's speed counts by this power of its minutes: they are not independent.
    pub duration_power: f64,
    /// The log of what an imputed speed counts for, beside an observed one.
    pub imputed_weight: f64,
    /// The logs of the switches an hour: walk and cycle, walk and vehicle, cycle and vehicle.
    pub switch_rates: [f64; 3],
    /// The log of how much more readily people switch during a halt.
    pub halt_factor: f64,
}

impl ModeModel {
    pub const FITTED: Self = Self {
        walk: LogOdds {
            speed: [0.27, -1.37, -1.48, -2.02, -1.65, -2.47],
            kinematics: [0.01, 0.63, -0.48],
            ends: [0.82, 1.40],
            imputed: 0.22,
        },
        cycle: LogOdds {
            speed: [-0.35, 0.56, 0.40, -0.32, -2.39, -1.17],
            kinematics: [0.05, 0.14, -0.28],
            ends: [-0.30, 0.31],
            imputed: -0.05,
        },
        duration_power: 0.83,
        imputed_weight: -1.09,
        switch_rates: [0.32, 0.47, -1.74],
        halt_factor: 2.07,
    };

    /// Every number, in the order in which `FITTED` has them.
    pub fn values_mut(&mut self) -> Vec<&mut f64> {
        let mut values = Vec::new();
        for odds in [&mut self.walk, &mut self.cycle] {
            values.extend(odds.speed.iter_mut().chain(&mut odds.kinematics));
            values.extend(odds.ends.iter_mut().chain([&mut odds.imputed]));
        }
        values.extend([&mut self.duration_power, &mut self.imputed_weight]);
        values.extend(self.switch_rates.iter_mut().chain([&mut self.halt_factor]));
        values
    }

    /// The odds of the modes from one flight alone, the largest being 1.
    pub fn odds(&self, flight: &Evidence) -> [f64; 3] {
        let speed = flight.speed().clamp(KNOTS[0], KNOTS[KNOTS.len() - 1]);
        let above = KNOTS.partition_point(|&knot| knot < speed).max(1);
        let along = (speed / KNOTS[above - 1]).ln() / (KNOTS[above] / KNOTS[above - 1]).ln();
        let length = (flight.span.duration().max(0.0) / 60.0).powf(self.duration_power);
        let imputed = length * (1.0 - flight.observed);
        let weight = length * flight.observed + imputed * self.imputed_weight.exp();
        let score = |odds: &LogOdds| {
            let pace = odds.speed[above - 1] * (1.0 - along) + odds.speed[above] * along;
            let entry = flight.junction.map_or(odds.ends[0], |junction| {
                (0..3)
                    .map(|i| odds.kinematics[i] * junction.kinematics[i])
                    .sum()
            });
            let exit = if flight.is_last { odds.ends[1] } else { 0.0 };
            weight * pace + imputed * odds.imputed + entry + exit
        };
        let scores = [score(&self.walk), score(&self.cycle), 0.0];
        let best = scores.into_iter().fold(0.0, f64::max);
        scores.map(|score| (score - best).exp())
    }

    /// The odds of each pair of modes, for this flight and the one before, against keeping a mode.
    pub fn switches(&self, flight: &Evidence) -> [[f64; 3]; 3] {
        let Some(junction) = flight.junction else {
            return [[1.0; 3]; 3];
        };
        let hours = (junction.seconds + junction.halt * self.halt_factor.exp()).max(1.0) / HOUR;
        let [a, b, c] = self
            .switch_rates
            .map(|rate| -(-rate.exp() * hours).exp_m1());
        [[1.0, a, b], [a, 1.0, c], [b, c, 1.0]]
    }
}

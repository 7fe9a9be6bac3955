//! How often a path should turn and stop in one gap, from what was seen beside it.

use crate::impute::matched::constants::Constants;
use crate::impute::matched::direct::LONGEST_GAP;
use crate::impute::matched::gap::Gap;

/// The values of the signs below at which the constants hold as they stand.
const USUAL_WINDING: f64 = 0.1;
const USUAL_SPEED: f64 = 5.0;
const USUAL_STAY_RATE: f64 = 0.25;
/// The seconds of the gaps to which the constants were fitted. A longer one has more room for detours.
const FITTED_GAP: f64 = 720.0;
/// Added to the winding, since no road is straight for certain.
const LEAST_WINDING: f64 = 0.02;

impl Constants {
    /// `stay_rate` is the person's number of long pauses for each gap of a trip.
    ///
    /// A road winds if the person left or arrived at an angle to the gap, and slow travel turns more
    /// often than fast. Someone stops if they often do, or were seen going faster than the gap needs.
    pub fn suited_to(mut self, gap: &Gap, stay_rate: f64) -> Self {
        let off_course = |side: usize| {
            let way = gap.way_from(side);
            let heading = gap.flanks[side].heading;
            heading.map_or(USUAL_WINDING, |heading| {
                1.0 - f64::from((heading * way.conj()).re / way.norm_sqr().sqrt().max(1.0))
            })
        };
        let winding = ((off_course(0) + off_course(1)) / 2.0 + LEAST_WINDING) / USUAL_WINDING;
        let [needed, seen] = gap.log_speeds();
        self.turn_rate *=
            winding.powf(self.winding_turns) * (USUAL_SPEED / needed.exp()).powf(self.slow_turns);
        self.break_factor *= winding.powf(self.winding_breaks);
        self.detour_width *= winding.powf(self.winding_detour)
            * (gap.duration().clamp(FITTED_GAP, LONGEST_GAP) / FITTED_GAP);
        self.stop_odds *= (stay_rate / USUAL_STAY_RATE).powf(self.habit_stops)
            * (self.slack_stops * (seen - needed)).exp();
        self
    }
}

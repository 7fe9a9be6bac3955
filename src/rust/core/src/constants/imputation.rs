//! The constants of the default imputation. They are values and no `const`s, so that
//! `tools/fit-matched.R` can fit them, and `bench/ablation.R` can switch each mechanism off.

use super::{Origin, Row};

macro_rules! constants {
    ($($(#[doc = $doc:literal])+ $name:ident = $value:literal, $unit:literal, $origin:ident;)+) => {
        #[derive(Debug, Clone, Copy, PartialEq)]
        pub struct Constants {
            $($(#[doc = $doc])+ pub $name: f64,)+
        }

        impl Constants {
            pub const USUAL: Self = Self { $($name: $value,)+ };

            pub fn named(&mut self) -> Vec<(&'static str, &mut f64)> {
                vec![$((stringify!($name), &mut self.$name),)+]
            }
        }

        pub const ROWS: &[Row] = &[$(row!("Imputation", $name, $value, $unit, $origin, $($doc)+),)+];
    };
}

constants! {
    /// The time from the gap at which a step donor's weight for time halves.
    time_scale = 1200.0, "s", Fitted;
    /// The distance from an end of the gap at which its weight for place halves.
    place_scale = 540.0, "m", Fitted;
    /// The weight of a donor that is near in neither.
    far_weight = 0.0086, "", Fitted;
    /// The difference in log speed at which a donor's weight falls to a quarter.
    speed_width = 1.5, "", Fitted;
    /// The factor on a donor's weight for each break between its flights.
    break_factor = 0.76, "", Chosen;
    /// The factor on the weight of a donor that stands still throughout.
    still_factor = 0.34, "", Fitted;
    /// The SD, between resamples, of the logs of those two factors.
    tilt_spread = 1.6, "", Fitted;
    /// The chance that a block is mirrored so as to turn toward the far end.
    steering_chance = 0.66, "", Fitted;
    /// The mean time between fresh headings toward the far end.
    turn_time = 550.0, "s", Fitted;
    /// The SD of a fresh heading.
    turn_spread = 0.72, "rad", Fitted;
    /// The time spent still beside a gap at which the odds of staying on into it are even.
    waiting_time = 600.0, "s", Chosen;
    /// The chance that a half path ends in a stop.
    stop_chance = 0.06, "", Fitted;
    /// The distance by which two halves may miss each other, as a share of their length.
    miss_width = 0.19, "", Fitted;
    /// The detour, as a share of the direct distance, at which a path's weight halves.
    detour_width = 0.26, "", Chosen;
    /// The chance that a gap takes its draw's rank among its paths.
    shared_chance = 0.6, "", Chosen;
    /// The difference in log speed at which a donor or a road half suits a gap.
    like_speed = 0.7, "", Chosen;
    /// The number of suitable donors at which the odds of borrowing steps are even.
    enough_donors = 3.5, "", Chosen;
    /// The mean weight of a pair of half paths at which those odds halve.
    enough_fit = 0.0002, "", Chosen;
    /// A piece of road is on the way if going by it is at most so many times as far.
    on_the_way = 1.6, "", Chosen;
    /// What a metre off the known roads costs in a route, beyond the metre itself.
    leap_cost = 4.0, "", Chosen;
    /// The most by which a piece is made dearer at random, as a share of that.
    road_spread = 0.1, "", Chosen;
    /// The distance at which the odds of following a half-seen route are even.
    route_distance = 2100.0, "m", Chosen;
    /// The difference in log time at which those odds fall to a quarter.
    route_time_width = 1.5, "", Chosen;
    /// The gap for which detours are stated. A path may always take this long.
    usual_gap = 720.0, "s", Chosen;
    /// A direct move's median detour in that gap, as a share of the distance.
    direct_detour = 0.2, "", Chosen;
    /// The SD of its log.
    detour_spread = 0.85, "", Chosen;
    /// The power of the gap's length with which it grows.
    detour_growth = 0.3, "", Chosen;
    /// The fall in its log if the person comes straight on, and goes straight on.
    straight_gain = 0.82, "", Chosen;
    /// The distance at which it halves: highways and planes keep their course.
    long_haul = 75000.0, "m", Chosen;
    /// The power of the distance with which corners grow in number.
    corner_growth = 0.6, "", Chosen;
    /// The chance of a halt at a corner.
    halt_chance = 0.23, "", Chosen;
    /// The SD of the logs of a direct move's number of corners and of its duration.
    direct_spread = 0.45, "", Chosen;
    /// The distance that is as often walked as not.
    on_foot = 400.0, "m", Chosen;
    /// Someone on the way takes up to this many times the usual time, and then stops.
    dawdle = 3.0, "", Chosen;
    /// The odds of having been on the move at a lone fix, if the usual pace fills the gaps beside
    /// it.
    passing_odds = 4.0, "", Chosen;
    /// The SD between people of the logs of their detours and durations.
    travel_spread = 0.45, "", Chosen;
    /// The same of their rate of errands, and of their odds of lingering at the longer stay.
    habit_spread = 1.0, "", Chosen;
    /// The errands that a person makes, for each trip that was seen.
    errand_share = 0.22, "", Chosen;
    /// The power of a stay's length with which errands from it grow rarer.
    errand_stay_power = 0.3, "", Chosen;
    /// The median distance to an errand's goal.
    errand_distance = 200.0, "m", Chosen;
    /// The hour from which people travel, in the prior.
    waking_from = 7.0, "h", Chosen;
    /// The hour until which they do.
    waking_to = 22.0, "h", Chosen;
    /// The weight of any other hour, and the least weight of an hour.
    quiet_weight = 0.03, "", Chosen;
    /// The distance between an outage's end and a donor day's at which that day's weight falls.
    end_scale = 130.0, "m", Chosen;
    /// The SD of a donor day's shift in clock time.
    shift_scale = 3400.0, "s", Chosen;
    /// The days apart at which a donor day's weight halves.
    date_scale = 21.0, "days", Chosen;
    /// The factor on a weekday's weight for a weekend, and the other way round.
    other_kind_factor = 0.35, "", Chosen;
    /// The factor on the weight of the same day of the week.
    same_weekday_factor = 2.0, "", Chosen;
    /// Added to a day's distance before its log is taken.
    little_activity = 500.0, "m", Chosen;
    /// The days apart at which a day counts half in the level of activity around another.
    activity_days = 1.5, "days", Chosen;
    /// The difference in that level at which a donor day's weight falls to a quarter.
    activity_width = 1.2, "", Chosen;
    /// The factor for each coarse fix in the outage that a choice disagrees with.
    disagreement = 0.15, "", Chosen;
    /// The weight of a day spent elsewhere and moved here.
    moved_weight = 0.002, "", Chosen;
    /// The weight of going straight from one end to the other.
    straight_weight = 0.05, "", Chosen;
    /// The weight of an outing from the population prior, in a whole day of outage.
    outing_weight = 0.025, "", Chosen;
    /// The median distance to its goal.
    outing_distance = 1500.0, "m", Chosen;
    /// How long a stay that no donor day explains runs on into an outage, against its length so
    /// far.
    linger_factor = 0.4, "", Chosen;
}

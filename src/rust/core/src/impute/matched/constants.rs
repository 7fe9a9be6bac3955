//! The constants of the matched method. `tools/fit-matched.R` fits those of steps and of the search
//! for routes to dense outings. Outings say little of the rest, which were chosen by the scores of
//! `bench/sparse.R` and `bench/outages.R`, and by how near routes pass to hidden on-periods.

macro_rules! constants {
    ($($(#[doc = $doc:literal])+ $name:ident = $value:literal;)+) => {
        /// All are positive.
        #[derive(Debug, Clone, Copy, PartialEq)]
        pub struct Constants {
            $($(#[doc = $doc])+ pub $name: f64,)+
        }

        impl Constants {
            pub const FITTED: Self = Self { $($name: $value,)+ };

            /// Each constant by name, for the fitting script.
            pub fn named(&mut self) -> Vec<(&'static str, &mut f64)> {
                vec![$((stringify!($name), &mut self.$name),)+]
            }
        }
    };
}

constants! {
    /// Seconds from the gap at which a donor's weight for time halves.
    time_scale = 1400.0;
    /// The weight of a donor at an end of the gap, against one at its time.
    place_weight = 1.6;
    /// The weight of a donor that is near in neither.
    far_weight = 0.012;
    /// The difference in log speed at which a donor's weight falls to a quarter.
    speed_width = 1.8;
    /// The weight of the speed seen beside the gap, against the speed that crossing it takes.
    flank_speed_weight = 0.11;
    /// The factor on a donor's weight for each break between its flights.
    break_factor = 0.68;
    /// The SD, between resamples, of the log of `break_factor`.
    break_spread = 1.7;
    /// The factor on the weight of a donor that stands still throughout.
    still_factor = 0.31;
    /// The SD, between resamples, of the log of `still_factor`.
    still_spread = 1.8;
    /// The share of a resample, by rank of speed, from which the next block comes.
    neighbourhood = 0.15;
    /// The SD of a half path's log pace.
    pace_spread = 0.18;
    /// The odds that a block is mirrored so as to turn toward the far end, rather than at random.
    steering_odds = 1.8;
    /// The chance, each 10 s, of a fresh heading toward the far end.
    turn_rate = 0.014;
    /// The SD of a fresh heading, in radians.
    turn_spread = 0.49;
    /// The same for someone who sets out from rest, and may have to leave by the far gate.
    setting_out_spread = 1.3;
    /// The odds that a fresh heading on the way has that SD too.
    wide_turn_odds = 0.08;
    /// The seconds spent still beside a gap at which the odds of staying on into it are even.
    waiting_time = 1000.0;
    /// The odds that a half path ends in a stop.
    stop_odds = 0.054;
    /// The distance by which two halves may miss each other, as a share of their length.
    miss_width = 0.14;
    /// The relative difference in velocity with which two halves may meet.
    meeting_width = 1.8;
    /// The detour, as a share of the direct distance, at which a path's weight halves.
    detour_width = 0.21;
    /// Metres added to the direct distance in that share.
    detour_slack = 97.0;
    /// The power to which a resample's fit is raised: below one, it keeps more resamples in play.
    tempering = 0.077;
    /// The odds that a gap takes its trip's rank among its paths.
    trip_odds = 1.0;
    /// The odds that a trip takes its draw's rank.
    person_odds = 0.58;
    /// The flight widths at which a flight's heading is trusted as much as the course around it.
    heading_noise = 4.0;
    /// The odds of a step's own direction in its heading, against its flight's.
    bend_odds = 0.23;
    /// The flight widths over which that direction is taken.
    bend_span = 4.1;
    /// The breaks between flights that a bend of one radian counts as.
    bend_breaks = 0.8;
    /// The powers of a gap's winding in `turn_rate`, `break_factor` and `detour_width`.
    winding_turns = 0.24;
    /// See `winding_turns`.
    winding_breaks = 0.073;
    /// See `winding_turns`.
    winding_detour = 0.31;
    /// The power of slowness in `turn_rate`.
    slow_turns = 0.32;
    /// The power of the person's rate of stays in `stop_odds`.
    habit_stops = 0.28;
    /// The power in `stop_odds` of the speed seen over the speed needed.
    slack_stops = 0.26;
    /// The number of similar donors at which a gap is as likely to borrow steps as to go direct.
    enough_donors = 1.5;
    /// The difference in log speed at which a donor counts for a quarter in that number.
    enough_speed_width = 0.68;
    /// The mean weight of a pair of half paths at which the odds of borrowing steps halve.
    enough_fit = 0.0002;
    /// The factor on the chance of borrowing steps for a short way beside a long stay.
    doorstep_trust = 0.5;

    /// A direct move's median detour in a gap of 12 minutes, as a share of the distance.
    direct_detour = 0.18;
    /// The SD of its log.
    direct_detour_spread = 0.9;
    /// The power of the gap's length with which it grows.
    direct_detour_growth = 0.3;
    /// The power of the gap's winding in it.
    direct_winding = 0.3;
    /// The metres at which it halves: highways and planes keep their course.
    long_haul = 75000.0;
    /// The SD of its sway along the way, against that across it.
    overshoot = 1.0;
    /// Someone moving at both ends takes up to this many times the usual time, and then stops.
    dawdle = 3.5;
    /// The odds of having been on the move at a lone fix, if the usual pace would fill the gaps on
    /// both sides and they meet at a right angle.
    passing_odds = 4.0;
    /// The power in them of the share of those gaps that it would fill.
    passing_power = 1.0;
    /// The log of the factor on them if the way goes straight on.
    passing_straightness = 1.0;
    /// The metres at which a direct move has one corner.
    corner_distance = 60.0;
    /// The power of the distance with which corners grow in number.
    corner_growth = 0.6;
    /// The odds of a stop at a corner.
    corner_stop_odds = 0.3;
    /// A direct move's median time on the move, over that of the whole journey's prior.
    direct_duration = 0.95;
    /// How many times longer a metre takes at the door than in the middle of a long move.
    slow_ends = 3.0;
    /// The SD of the logs of a direct move's number of corners and of its duration.
    direct_spread = 0.45;

    /// The SDs between people of the logs of their detours, durations and rates of errands.
    person_detour_spread = 0.45;
    /// See `person_detour_spread`.
    person_duration_spread = 0.35;
    /// See `person_detour_spread`.
    person_errand_spread = 1.0;
    /// The part of the SD for durations that a person's own trips cannot narrow.
    unknown_duration_spread = 0.35;
    /// The SD between people of the log odds of spending spare time at the longer stay.
    person_timing_spread = 1.0;

    /// The errands that a person makes, for each trip that was seen.
    errand_share = 0.25;
    /// The same from silent stays, where they may take longer unseen.
    silent_errand_share = 0.4;
    /// The time from a fix to an unseen door, over that of a straight line at the speed seen.
    door_duration = 1.3;
    /// The median metres to an errand's goal.
    errand_distance = 200.0;
    /// The power of a stay's length with which errands from it grow rarer.
    errand_stay_power = 0.3;

    /// What a metre off the known roads costs in a route, beyond the metre itself.
    leap_cost = 4.0;
    /// What it costs for each end at which it leaves the heading by a right angle.
    astray_cost = 0.58;
    /// The same for a metre of road that was seen only the other way.
    backward_cost = 0.044;
    /// The most by which a piece is made dearer at random, as a share of `leap_cost`.
    road_cost_spread = 0.1;
    /// The cost of a right angle from one piece to the next, as a share of the direct distance.
    turn_cost = 0.039;
    /// The difference in log speed at which a piece half suits a gap.
    road_speed_width = 0.73;
    /// The odds of following a route of which half was seen, and whose time fits.
    route_odds = 2.0;
    /// The power to which the odds of its seen share are raised in them.
    route_power = 1.0;
    /// The power of the gap's distance in them: a long way has few roads to choose from.
    route_distance_power = 2.0;
    /// The difference in log time at which those odds fall to a quarter.
    route_time_width = 1.5;
    /// The factor on that difference if the route is too quick, but the person may have stayed.
    early_factor = 0.15;
    /// The odds that time lost on a route was spent in a stop, and not in going slower.
    hold_up_odds = 1.0;

    /// Metres between an outage's end and a donor day's at which that day's weight falls.
    end_scale = 150.0;
    /// The power of that distance with which it then falls.
    end_power = 1.1;
    /// Seconds of shift in clock time at which a donor day's weight falls by one SD.
    shift_scale = 3200.0;
    /// Days apart at which a donor day's weight halves.
    date_scale = 21.0;
    /// The factor on a weekday's weight for a weekend, and the other way round.
    other_kind_factor = 0.35;
    /// The factor on the weight of the same day of the week.
    same_weekday_factor = 2.0;
    /// Days apart at which a day counts half in the level of activity around another.
    activity_days = 1.5;
    /// The difference in log activity at which a donor day's weight falls to a quarter.
    activity_width = 1.2;
    /// The weight of a day spent elsewhere and moved here, against one that matches in all.
    moved_weight = 0.002;
    /// The weight of going straight from one end to the other.
    straight_weight = 0.05;
    /// The weight of an outing from the population prior, in a whole day of outage.
    outing_weight = 0.025;
    /// How long a stay that no donor day explains runs on into an outage, against its length so far.
    linger_factor = 0.4;
}

pub fn chance(odds: f64) -> f64 {
    odds / (1.0 + odds)
}

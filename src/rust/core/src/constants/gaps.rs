//! The constants of the stages from the path on, but for those of the `imputation`.

stage! { sampling, "Sampling and silences";
    /// A silence of up to so many usual spacings is no gap, and of so many off-periods no outage.
    MISSED_TURNS: f64 = 2.5, "", Chosen;
    /// A silence this short is never a gap, and a step this short is taken as it stands.
    LEAST_GAP: f64 = 30.0, "s", Chosen;
    /// Fixes that are farther apart than about this are sparse.
    SPARSE: f64 = 300.0, "s", Chosen;
    /// Fixes that are closer in time say nothing of the schedule.
    ECHO: f64 = 0.5, "s", Chosen;
    /// A shorter silence is never an outage.
    SHORTEST_OUTAGE: f64 = 1800.0, "s", Chosen;
    /// No schedule sleeps for longer.
    LONGEST_OFF: f64 = 2.2 * HOUR, "s", Chosen;
    /// A shorter burst is one reading.
    SHORTEST_ON: f64 = 8.0, "s", Chosen;
    /// Two lengths are alike if they differ by up to this share.
    ALIKE: f64 = 0.1, "", Chosen;
    /// The most schedules that one trace can have.
    MOST_SCHEDULES: usize = 6, "", Chosen;
    /// The idle silences on either side in which a distance filter is looked for.
    AROUND: usize = 10, "", Chosen;
    /// Under a filter, the 5th percentile of their steps is at least this share of the median.
    SHARP_FILTER: f64 = 0.7, "", Chosen;
    /// The cost of a change of sampling, where a silence that ends where it began costs 1.
    CHANGE: f64 = 5.0, "", Chosen;
    /// The cost of each hour of such a silence.
    SILENT_HOUR: f64 = 0.125, "", Chosen;
    /// The cost of an hour recorded at rest, to a phone that logs on movement.
    RESTING_HOUR: f64 = 1.0, "", Chosen;
    /// The same of an hour on a schedule.
    SCHEDULED_HOUR: f64 = 3.0, "", Chosen;
    /// The cost to the other kinds of an hour recorded in another manner.
    UNLIKE_HOUR: f64 = 0.25, "", Chosen;
    /// A sleeping phone wakes after this distance and the travel of one halt's time.
    WAKING_DISTANCE: f64 = 300.0, "m", Chosen;
    /// The least time over which the velocity beside a silence is taken.
    SHORTEST_BASELINE: f64 = 45.0, "s", Chosen;
    /// The most.
    LONGEST_BASELINE: f64 = 900.0, "s", Chosen;
    /// A silence is compared with the same hours of so many days on either side.
    COMPARED_DAYS: i32 = 14, "days", Chosen;
    /// The gain in log likelihood without which all long silences are outages.
    STAY_EVIDENCE: f64 = 4.0, "", Chosen;
    /// The chance of a stay from which a silence counts as one.
    SURE: f64 = 0.9, "", Chosen;
    /// A stay that a distance filter ends may last this many times `max_gap`.
    WATCHED: f64 = 3.0, "", Chosen;
}

stage! { silent_stays, "The places of silent stays";
    /// The mean cosine between the last heading and the way to the place.
    STRAIGHTNESS: f64 = 0.65, "", Chosen;
    /// The speed at which that is halved.
    DRIFTING: f64 = 0.2, "m/s", Chosen;
    /// The share of an edge's lag within which no distance is likelier than another.
    BLUR_SHARE: f64 = 0.2, "", Chosen;
    /// The chance of having got into a vehicle after the last fix.
    DRIVES: f64 = 0.3, "", Fitted;
    /// The weight of a new place.
    NEW_PLACE: f64 = 1e-6, "per square m", Chosen;
    /// The share of the stays with which a home begins.
    HOME_SHARE: f64 = 0.1, "", Fitted;
    /// The length of a stay that doubles the odds of its being at home.
    NIGHT_LENGTH: f64 = 11.0 * HOUR, "s", Fitted;
    /// The power with which those odds then grow.
    NIGHT_POWER: f64 = 8.0, "", Fitted;
    /// Stays are short up to this length.
    SHORT_STAY: f64 = 1.5 * HOUR, "s", Chosen;
    /// And long from this length.
    LONG_STAY: f64 = 7.0 * HOUR, "s", Chosen;
    /// The stays of no particular kind with which each place begins.
    PRIOR_STAYS: f64 = 4.0, "", Chosen;
    /// The new places that are offered to each stay in a sweep.
    OFFERED: usize = 4, "", Chosen;
    /// The sweeps before the first sample.
    BURN_IN: usize = 30, "", Chosen;
    /// The samples for each version of the track, two sweeps apart.
    SAMPLES: usize = 12, "", Chosen;
    /// The most stays that are clustered together.
    MOST_STAYS: usize = 400, "", Chosen;
}

stage! { sizes, "Sizes of the imputation's samples and searches";
    /// The length of a step donor, and of a piece of road.
    DONOR_STEPS: usize = 12, "steps", Chosen;
    /// The donors on each side of a gap, in time, that are weighed.
    STEP_DONORS: usize = 300, "", Chosen;
    /// The donors that are drawn for one gap.
    SHORTLIST: usize = 32, "", Chosen;
    /// The times that they are reweighted.
    RESAMPLES: usize = 20, "", Chosen;
    /// The blocks of steps in each resample.
    BLOCKS: usize = 48, "", Chosen;
    /// The half paths from each end, for each resample.
    HALVES: usize = 32, "", Chosen;
    /// The paths that are kept for each resample, and the ranks that they have in turns and in
    /// stops.
    RANKS: usize = 5, "", Chosen;
    /// The most steps in a path.
    MOST_STEPS: u32 = 20_000, "", Chosen;
    /// The most legs in a direct move.
    MOST_LEGS: usize = 48, "", Chosen;
    /// The pieces of road on each side of a gap, in time, that are looked at.
    ROAD_PIECES: usize = 1500, "", Chosen;
    /// Those of them from which its routes are made.
    MOST_PIECES: usize = 28, "", Chosen;
    /// The routes for one gap.
    ROUTES: usize = 8, "", Chosen;
    /// The days on either side of an outage that are weighed.
    DONOR_DAYS: i32 = 42, "days", Chosen;
    /// The shifts in clock time at which each is tried.
    SHIFTS: usize = 13, "", Chosen;
    /// The most coarse fixes of an outage that are checked.
    SIGHTINGS: usize = 4, "", Chosen;
}

stage! { places, "Places and homes";
    /// The size of a spot, such as one building, as a share of a place's radius.
    SPOT: f64 = 0.25, "", Chosen;
    /// The time of day from which time at a place speaks for its being home, as in the paper.
    NIGHT_FROM: f64 = 21.0 * HOUR, "s", Source;
    /// The time until which it does.
    NIGHT_TO: f64 = 6.0 * HOUR, "s", Source;
    /// The time from which the night counts `SLEEP_WEIGHT` times.
    SMALL_HOURS: f64 = 3.0 * HOUR, "s", Chosen;
    /// The weight of the small hours.
    SLEEP_WEIGHT: f64 = 4.0, "", Chosen;
    /// The start of the daytime, and of the morning in which night workers are at home.
    DAY_FROM: f64 = 8.0 * HOUR, "s", Chosen;
    /// The end of the daytime.
    DAY_TO: f64 = 20.0 * HOUR, "s", Chosen;
    /// The weighted time at one place that it takes to say where a night was spent.
    LEAST_SLEEP: f64 = 0.5 * HOUR, "s", Chosen;
    /// A place beats that of the nights if it has so many hours a day.
    DAY_HOME_HOURS: f64 = 12.0, "h", Chosen;
    /// And this many times as much.
    DAY_HOME_FACTOR: f64 = 1.5, "", Chosen;
    /// The nights that it takes to speak of a habit.
    HABIT: usize = 3, "nights", Chosen;
    /// The fewest that must be seen at a new home.
    LEAST_NIGHTS: usize = 7, "nights", Chosen;
    /// The least time from the first stay at a new home to the last.
    LASTING_HOME: f64 = 13.5 * DAY, "s", Chosen;
    /// Someone still lives at a place where they spend so many hours a day.
    STILL_THERE_HOURS: f64 = 8.0, "h", Chosen;
    /// Or this share of the nights.
    STILL_THERE_NIGHTS: f64 = 1.0 / 3.0, "", Chosen;
    /// From the past alone, the one home stays for good once it has so many nights.
    SETTLING_NIGHTS: usize = 14, "nights", Chosen;
}

stage! { modes, "Modes";
    /// A brisk walk. No imputed walk is faster, and a slower flight speaks no less for walking.
    WALKING_PACE: f64 = 1.7, "m/s", Chosen;
    /// No stage on foot is faster.
    FASTEST_WALK: f64 = 2.5, "m/s", Chosen;
    /// No stage by bicycle is faster.
    FASTEST_RIDE: f64 = 15.0, "m/s", Chosen;
    /// A flight with less of its time observed says nothing of turning or speeding up.
    SEEN: f64 = 0.9, "", Chosen;
}

stage! { past, "Measuring from the past alone";
    /// The time before a window's start from which fixes are used.
    LOOK_BACK: f64 = 28.0 * DAY, "s", Chosen;
    /// The longest time after its end in which a fix may close its last gap.
    LOOK_AHEAD: f64 = 18.0 * HOUR, "s", Chosen;
    /// The time after that fix which shows whether it is true, and where the person was going.
    CLOSING: f64 = 120.0, "s", Chosen;
}

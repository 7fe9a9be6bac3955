//! The constants of the stages from fixes to the path.

stage! { scale, "The scale of a stay";
    /// Moving about within this radius is staying. It is the paper's, and the default
    /// `pause_radius`.
    STAY_RADIUS: f64 = 60.0, "m", Source;
    /// Two positions this near are one.
    STILL: f64 = STAY_RADIUS / 2.0, "m", Chosen;
    /// Two positions this near may belong to one stay, and need no journey between them.
    NEAR: f64 = 2.0 * STAY_RADIUS, "m", Chosen;
    /// The size of a place. It is the paper's, and the default `place_radius`.
    PLACE_RADIUS: f64 = 200.0, "m", Source;
    /// The shortest stay. It is the paper's, and the default `pause_duration`.
    STAY_DURATION: f64 = 300.0, "s", Source;
    /// A stop this short, as at a traffic light, is part of a trip.
    HALT: f64 = 120.0, "s", Chosen;
}

stage! { travel, "The prior on travel";
    /// The usual speed on foot.
    WALKING: f64 = 1.3, "m/s", Chosen;
    /// The distance up to which the usual speed is that on foot.
    WALKED: f64 = 500.0, "m", Chosen;
    /// The power of the distance with which the usual speed then grows.
    SPEED_GROWTH: f64 = 0.55, "", Chosen;
    /// The greatest usual speed.
    CRUISING: f64 = 250.0, "m/s", Chosen;
    /// The speed that no one exceeds.
    AIRLINER: f64 = 300.0, "m/s", Chosen;
    /// The speed that a car reaches, and turns corners at, within a block.
    IN_TOWN: f64 = 13.0, "m/s", Chosen;
    /// The greatest mean speed over one kilometre, from rest to rest.
    QUICKEST_KM: f64 = 14.3, "m/s", Chosen;
    /// The least time that a flight takes beyond flying.
    BOARDING: f64 = 1800.0, "s", Chosen;
    /// The speed, as the crow flies, of someone who drives while the phone sleeps.
    DRIVING: f64 = 7.0, "m/s", Fitted;
    /// Added to a speed before its log is taken, and the pace of a slow walk.
    SLOWEST: f64 = 0.5, "m/s", Chosen;
}

stage! { cleaning, "Cleaning";
    /// Two fixes this close in time may be one.
    SAME_TIME: f64 = 0.0095, "s", Chosen;
    /// They are one if they are also this near.
    SAME_PLACE: f64 = 100.0, "m", Chosen;
    /// The silence after which a device is out of use.
    OUT_OF_USE: f64 = 2.0 * DAY, "s", Chosen;
    /// Two devices that part for less, with one jump out and back, have not been swapped.
    PARTING: f64 = HOUR, "s", Chosen;
    /// While they are parted, the other device is the person's if it moves over so many times as often.
    DEVICE_LEAD: usize = 2, "", Chosen;
    /// The time around an overlap of two devices that is compared too.
    OVERLAP_MARGIN: f64 = DAY / 2.0, "s", Chosen;
    /// Fewer switches between distant places than this can be one phone's own.
    MANY_SWITCHES: usize = 20, "", Chosen;
    /// The time in which both of two phones would have recorded again.
    BOTH_RECORD: f64 = 2700.0, "s", Chosen;
    /// The distance by which a spike must exceed the speed limit.
    SPIKE: f64 = 1000.0, "m", Chosen;
    /// The same where nothing returns: at an end of the trace, or for a lasting jump.
    LEAP: f64 = 100_000.0, "m", Chosen;
    /// Two fixes this far apart, beyond their accuracies, are at different places.
    ELSEWHERE: f64 = 500.0, "m", Chosen;
    /// The time for which a phone may not know the date.
    UNSET_CLOCK: f64 = 900.0, "s", Chosen;
    /// By so much a stretch whose weeks rolled over may miss the rest.
    ROLLOVER_MISS: f64 = 30.0 * DAY, "s", Chosen;
    /// The most by which two of Beiwe's fuzzing offsets differ in latitude.
    OFFSET_LATITUDES: f64 = 2.1, "degrees", Source;
    /// The time on either side of a jump in which places are compared.
    OFFSET_WINDOW: f64 = 14.0 * DAY, "s", Chosen;
    /// The places that are compared on either side.
    OFFSET_PLACES: usize = 3, "", Chosen;
    /// The time that each of them must have.
    OFFSET_STAY: f64 = 2.0 * HOUR, "s", Chosen;
    /// The distance within which a place recurs after the jump.
    OFFSET_MISS: f64 = 100.0, "m", Chosen;
}

stage! { false_positions, "False positions";
    /// A step this much longer than the stated accuracies allow begins a new piece.
    LONG_STEP: f64 = 100.0, "m", Chosen;
    /// The stated accuracy at which a fix is half as good evidence.
    HALF_WEIGHT: f64 = 500.0, "m", Chosen;
    /// The evidence for a piece that lasts no time.
    LEAST_EVIDENCE: f64 = 0.7, "", Chosen;
    /// The factor on a piece's duration, over `max_bounce`, in its evidence.
    EVIDENCE_RATE: f64 = 5.0, "", Chosen;
    /// One fix stands for at most this many times `max_bounce`.
    LONGEST_CREDIT: f64 = 4.0, "", Chosen;
    /// The duration at which a piece takes on half the doubt about its position.
    LASTING: f64 = 4.0 * HOUR, "s", Chosen;
    /// The evidence for a position that has never been seen.
    BENEFIT_OF_DOUBT: f64 = 6.0, "", Chosen;
    /// A fix repeats another within this share of its accuracy.
    REPEAT_SHARE: f64 = 0.02, "", Chosen;
    /// Or within this distance.
    REPEAT_DISTANCE: f64 = 0.1, "m", Chosen;
    /// The time over which the velocity beside a step is taken.
    BASELINE: f64 = 10.0, "s", Chosen;
    /// The factor by which someone may speed up during a step.
    CARRY: f64 = 1.5, "", Chosen;
    /// A step is unwitnessed if the movement beside it explains less than this share.
    UNWITNESSED: f64 = 0.1, "", Chosen;
    /// The cost of a step that takes the quickest journey's time.
    HASTE_COST: f64 = 2.0, "", Chosen;
    /// The most that the shortest long step can cost.
    STEP_BOUND: f64 = 3.0, "", Chosen;
    /// The SD of the log of a journey's duration, beside a frozen position.
    JOURNEY_SPREAD: f64 = 0.8, "", Chosen;
    /// A phone that is silent for longer may miss a whole journey.
    WATCHFUL: f64 = 240.0, "s", Chosen;
    /// The most pieces in a row that are dropped.
    MOST_DROPPED: usize = 48, "", Chosen;
}

stage! { noise, "Noise and stays";
    /// The accuracy of a fix that states none.
    UNKNOWN_ACCURACY: f64 = 10.0, "m", Chosen;
    /// The accuracy that rounding adds, as a share of its grid.
    ROUNDING_ERROR: f64 = 0.7, "", Chosen;
    /// The share of errors at rest that lie beyond the noise radius.
    BEYOND: f64 = 0.1, "", Chosen;
    /// The least noise radius over the stated accuracy: the 90th over the 68th percentile of a
    /// normal error.
    LEAST_RADIUS: f64 = 1.42, "", Source;
    /// No noise radius is greater than this and `ACCURACIES` stated accuracies.
    WIDEST: f64 = 300.0, "m", Chosen;
    /// The stated accuracies that an error may reach.
    ACCURACIES: f64 = 3.0, "", Chosen;
    /// The time after which the noise is estimated anew.
    EPOCH: f64 = 21.0 * DAY, "s", Chosen;
    /// The length of the blocks in which the phone is at rest or not.
    BLOCK: f64 = 3.0 * HOUR, "s", Chosen;
    /// The most readings that are taken from a block.
    BLOCK_READINGS: usize = 36, "", Chosen;
    /// The fewest errors from which a radius is estimated.
    ENOUGH: usize = 30, "", Chosen;
    /// The least index of the Pareto tail of the errors.
    HEAVIEST_TAIL: f64 = 2.5, "", Chosen;
    /// The greatest.
    LIGHTEST_TAIL: f64 = 6.0, "", Chosen;
    /// The scale on which that tail is tempered.
    TEMPERED_TAIL: f64 = 10.0, "radii", Chosen;
    /// The least time in which an error at rest is forgotten.
    LEAST_DRIFT: f64 = 5.0, "s", Chosen;
    /// The greatest.
    MOST_DRIFT: f64 = 120.0, "s", Chosen;
    /// The excursions that noise may pass off as real.
    FALSE_ALARMS: f64 = 0.05, "a day", Chosen;
    /// No reading speaks more for a stay than one this far from its centre.
    CENTRAL: f64 = 0.3, "radii", Chosen;
    /// A fix of a worse stated accuracy cannot confirm a stay that better fixes found.
    VAGUE: f64 = 250.0, "m", Chosen;
    /// A stay must last longer than crossing its noise at this speed would.
    STROLL: f64 = 1.0, "m/s", Chosen;
    /// A reading lies off a stay if it is this far from it, beyond those accuracies.
    OFF_STAY: f64 = 100.0, "m", Chosen;
    /// Readings that lie off a stay for this long end it.
    LONGEST_ERROR: f64 = 3000.0, "s", Chosen;
    /// A reading at the edge of a stay that has gone this far is on the way.
    SETTING_OUT: f64 = 0.1, "radii", Chosen;
}

stage! { smoother, "The path between stays";
    /// The stated accuracy over the SD of a normal error: phones state its 68th percentile.
    STATED: f64 = 1.51, "", Source;
    /// The stated accuracy at which half of an error changes from fix to fix.
    HALF_PASSING: f64 = 170.0, "m", Fitted;
    /// The stated accuracy over the time for which fixes repeat one error.
    RENEWAL: f64 = 6.0, "m/s", Fitted;
    /// The time in which a velocity is forgotten, beyond that of the step itself.
    MEMORY: f64 = 20.0, "s", Fitted;
    /// The SD of the velocity of someone who seems to be still.
    LEAST_SPEED: f64 = 0.4, "m/s", Chosen;
    /// The variance of the velocity over the square of the speed around it.
    SPEED_FACTOR: f64 = 2.0, "", Fitted;
    /// The degrees of freedom of an error.
    FREEDOM: f64 = 4.0, "", Chosen;
    /// The rounds of reweighting.
    ROUNDS: usize = 6, "", Chosen;
    /// The smoother's degrees of freedom for each point of the path.
    LEAST_INFORMATION: f64 = 0.7, "", Fitted;
}

stage! { versions, "Versions of the track";
    /// The SD between versions of the log of the cost of a step.
    DOUBT_SPREAD: f64 = 0.4, "", Chosen;
    /// The same of the noise radius, which is never made smaller.
    NOISE_SPREAD: f64 = 0.1, "", Chosen;
    /// The same of the errors on the move.
    ERROR_SPREAD: f64 = 0.7, "", Fitted;
    /// The SD of the shift of a hairpin, over that of the error of its position.
    CORNER_ERROR: f64 = 1.5, "", Fitted;
    /// The SD between versions of the log of `NIGHT_LENGTH`.
    NIGHT_SPREAD: f64 = 0.25, "", Chosen;
    /// The greatest SD of a place's edge, as a share of its radius.
    EDGE_SHARE: f64 = 0.1, "", Chosen;
}

//! How far, how long and how fast the person moves.

use super::window::Slice;
use super::{Compute, Context, Family, mean_and_sd};
use crate::event::{Event, Kind};

pub const STANDARD: Family = Family {
    names: &[
        "DistTravelled",
        "AvgFlightLen",
        "StdFlightLen",
        "AvgFlightDur",
        "StdFlightDur",
        "ProbPause",
    ],
    compute: Compute::Window(standard),
};

pub const EXTRA: Family = Family {
    names: &["FlightTime", "PauseTime", "AvgSpeed"],
    compute: Compute::Window(extra),
};

fn standard(slice: &Slice, _: &Context, out: &mut [f64]) {
    if slice.events.is_empty() {
        return;
    }
    let (flying, pausing) = (slice.time_in(Kind::Flight), slice.time_in(Kind::Pause));
    out[0] = slice.distance();
    out[1..3].copy_from_slice(&mean_and_sd(slice.lengths.iter().copied()));
    out[3..5].copy_from_slice(&mean_and_sd(
        slice.of_kind(Kind::Flight).map(Event::duration),
    ));
    out[5] = pausing / (pausing + flying);
}

fn extra(slice: &Slice, _: &Context, out: &mut [f64]) {
    if !slice.events.is_empty() {
        let (flying, pausing) = (slice.time_in(Kind::Flight), slice.time_in(Kind::Pause));
        out.copy_from_slice(&[flying / 60.0, pausing / 60.0, slice.distance() / flying]);
    }
}

//! Time in concentric rings round the home of that time.

use super::area::{Area, Way};
use crate::event::{Event, Kind};
use crate::measure::Context;
use crate::measure::life_space::minutes_out_of_home;
use crate::measure::window::Slice;

/// Divides the time out of home among the rings with these ascending outer `radii`, in metres, and
/// what lies beyond the last. `out` stays NaN without events or a home.
pub fn minutes_in_rings(radii: &[f64], slice: &Slice, context: &Context, out: &mut [f64]) {
    let mut rest = minutes_out_of_home(slice, context);
    if rest.is_nan() {
        return;
    }
    for (minutes, &radius) in out.iter_mut().zip(radii) {
        let beyond = minutes_beyond(radius, slice, context).min(rest);
        (*minutes, rest) = (rest - beyond, beyond);
    }
    out[radii.len()] = rest;
}

/// A pause at home is in no ring, even if the ring is smaller than the place.
fn minutes_beyond(radius: f64, slice: &Slice, context: &Context) -> f64 {
    let (places, mut seconds, mut cuts) = (context.places, 0.0, Vec::new());
    slice.by_home(context, |home, part| {
        let circle = Area::circle(places.places[home.place].centre, radius, context.surface);
        let is_away =
            |event: &&Event| event.kind != Kind::Pause || places.at(event.from) != Some(home.place);
        for event in part.events.iter().filter(is_away) {
            let (way, mut share) = (Way::new(event.from, event.to), 1.0);
            circle.inside(&way, &mut cuts, |from, to| share -= to - from);
            seconds += share * event.duration();
        }
    });
    seconds / 60.0
}

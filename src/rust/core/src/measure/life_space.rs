//! Time and destinations away from home.

use super::stays::minutes_by_home;
use super::window::Slice;
use super::{Compute, Context, Group, Measure};
use crate::event::Event;

pub const EXTRA: Group = Group {
    measures: &[
        Measure {
            name: "TimeOutOfHome",
            unit: "min",
            definition: "Time that is observed or imputed, less Hometime.",
        },
        Measure {
            name: "Destinations",
            unit: "count",
            definition: "The places of SigLocsVisited other than the home of that time.",
        },
    ],
    compute: Compute::Window(extra),
};

fn extra(slice: &Slice, context: &Context, out: &mut [f64]) {
    out[0] = minutes_out_of_home(slice, context);
    let mut destinations: Option<Vec<usize>> = None;
    let mut homes = Vec::new();
    slice.by_home(context, |home, part| {
        homes.push(home.place);
        let away = part.visited.iter().filter(|&&place| place != home.place);
        destinations.get_or_insert_default().extend(away);
    });
    if let Some(destinations) = destinations {
        // In a window with a move, a home is a destination if it was visited while it was not home.
        let counts = |place: &&usize| !homes.contains(place) || destinations.contains(place);
        out[1] = slice.visited.iter().filter(counts).count() as f64;
    }
}

/// NaN without events or a home.
pub fn minutes_out_of_home(slice: &Slice, context: &Context) -> f64 {
    let known: f64 = slice.events.iter().map(Event::duration).sum();
    let away = known / 60.0 - minutes_by_home(slice, context, |home| Some(home.place));
    // Rounding must leave a day at home at exactly zero.
    if away < 1e-6 { 0.0 } else { away }
}

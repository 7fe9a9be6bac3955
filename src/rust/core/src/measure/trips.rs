//! Leaving home, coming back, and going from place to place.

use ndarray::ArrayViewMut2;

use super::window::{Window, each_known};
use super::{Compute, Context, Draw, Group, Measure};
use crate::clock::{DAY, HOUR};
use crate::control::Cancelled;
use crate::event::within;
use crate::places::Places;
use crate::places::episodes::{Activity, Episode};

pub const EXTRA: Group = Group {
    measures: &[
        Measure {
            name: "TripsFromHome",
            unit: "count",
            definition: "Times that the person leaves home after a stay there.",
        },
        Measure {
            name: "FirstLeaveHome",
            unit: "h",
            definition: "When the first trip from home begins, in hours since local midnight.",
        },
        Measure {
            name: "LastReturnHome",
            unit: "h",
            definition: "When the last stay at home after being away begins, in hours since \
                local midnight.",
        },
        Measure {
            name: "PlaceTransitions",
            unit: "count",
            definition: "Stays at another significant place than the one before.",
        },
    ],
    compute: Compute::Trace(extra),
};

fn extra(
    (events, episodes): Draw,
    windows: &[Window],
    context: &Context,
    out: ArrayViewMut2<f64>,
) -> Result<(), Cancelled> {
    let arrivals = arrivals(episodes);
    let trips = leaves_and_returns(episodes, context.places);
    each_known(events, windows, context.control, out, |window, mut row| {
        row[3] = within(&arrivals, window.span).len() as f64;
        let Some((leaves, returns)) = &trips else {
            return;
        };
        let begins = window
            .day
            .unwrap_or_else(|| context.clock.local(window.span.start));
        let hour = |&time: &f64| (context.clock.local(time) - begins.div_euclid(DAY) * DAY) / HOUR;
        row[0] = within(leaves, window.span).len() as f64;
        row[1] = within(leaves, window.span).first().map_or(f64::NAN, hour);
        row[2] = within(returns, window.span).last().map_or(f64::NAN, hour);
    })
}

/// When the person sets off from home, and when they are back. `None` without a home.
fn leaves_and_returns(episodes: &[Episode], places: &Places) -> Option<(Vec<f64>, Vec<f64>)> {
    places.homes.first()?;
    let (mut leaves, mut returns) = (Vec::new(), Vec::new());
    let at_home = |episode: &Episode| {
        (episode.activity != Activity::Unknown).then(|| episode.is_at_home(places))
    };
    for pair in episodes.windows(2) {
        match (at_home(&pair[0]), at_home(&pair[1])) {
            (Some(true), Some(false)) => leaves.push(pair[1].span.start),
            (Some(false), Some(true)) => returns.push(pair[1].span.start),
            _ => {}
        }
    }
    Some((leaves, returns))
}

/// When a stay begins at another significant place than the one before.
fn arrivals(episodes: &[Episode]) -> Vec<f64> {
    let (mut times, mut last) = (Vec::new(), None);
    for episode in episodes {
        if episode.activity == Activity::Unknown {
            last = None;
        } else if let Some(place) = episode.place() {
            let moved = last.replace(place).is_some_and(|last| last != place);
            times.extend(moved.then_some(episode.span.start));
        }
    }
    times
}

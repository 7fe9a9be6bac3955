//! Significant places.

use extendr_api::prelude::*;
use mobimpute_core::places::{Place, PlaceRule, Places};
use mobimpute_core::segment::Trace;

use crate::clock::to_clock;
use crate::convert::{Outcome, doubles, from_handle, number, respond};
use crate::events::to_positions;

/// From the list that R's `place_rule()` makes.
pub fn to_place_rule(rule: &List) -> Outcome<PlaceRule> {
    Ok(PlaceRule {
        radius: number(rule, "place_radius")?,
        min_pause: number(rule, "min_pause")?,
        known_home: to_positions(rule)?.first().copied(),
    })
}

#[extendr]
fn rs_places(trace: Robj, clock: List, rule: List) -> Robj {
    respond(|| {
        let trace = from_handle::<Trace>(&trace)?;
        let found = Places::find(
            &trace.events,
            trace.surface,
            &to_clock(&clock)?,
            to_place_rule(&rule)?,
        );
        let column = |value: fn(&Place) -> f64| doubles(found.places.iter().map(value));
        Ok(list!(
            latitude = column(|place| place.centre.degrees().0),
            longitude = column(|place| place.centre.degrees().1),
            minutes = column(|place| place.time / 60.0),
            night_minutes = column(|place| place.night_time / 60.0),
            home = Logicals::from_values(
                (0..found.places.len()).map(|index| found.home == Some(index))
            )
        ))
    })
}

extendr_module! {
    mod places;
    fn rs_places;
}

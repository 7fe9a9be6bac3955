//! Significant places.

use extendr_api::prelude::*;
use mobimpute_core::places::home::Home;
use mobimpute_core::places::{HomeRule, Place, PlaceRule, Places};
use mobimpute_core::segment::Trace;

use crate::clock::to_clock;
use crate::convert::{Outcome, doubles, field, from_handle, number, numbers, respond};
use crate::events::to_positions;

/// From the list that R's `place_rule()` makes.
pub fn to_place_rule(rule: &List) -> Outcome<PlaceRule> {
    Ok(PlaceRule {
        radius: number(rule, "place_radius")?,
        min_pause: number(rule, "min_pause")?,
        passing: field(rule, "passing").is_ok_and(|flag| flag.as_bool() == Some(true)),
    })
}

/// From the same list: the given homes with the times `from` which they hold, and `moving`.
pub fn to_home_rule(rule: &List) -> Outcome<HomeRule> {
    let (given, from) = (to_positions(rule)?, numbers(rule, "from")?);
    if from.len() != given.len() || !from.is_sorted() {
        return Err("each home must have its time, in order".into());
    }
    Ok(if !given.is_empty() {
        HomeRule::Given(from.into_iter().zip(given).collect())
    } else if field(rule, "moving")?.as_bool() == Some(true) {
        HomeRule::Moving
    } else {
        HomeRule::Single
    })
}

/// The columns of the `places` and of the `homes`.
pub fn from_places(found: &Places) -> List {
    let place = |value: fn(&Place) -> f64| doubles(found.places.iter().map(value));
    let time = |value: fn(&Home) -> f64| doubles(found.homes.iter().map(value));
    let count = |value: fn(&Home) -> usize| {
        Integers::from_values(found.homes.iter().map(|home| value(home) as i32))
    };
    let doubt = |home: &Home| home.doubt.map_or(String::new(), |why| format!("{why:?}"));
    list!(
        places = list!(
            latitude = place(|place| place.centre.degrees().0),
            longitude = place(|place| place.centre.degrees().1),
            minutes = place(|place| place.time / 60.0),
            night_minutes = place(|place| place.night_time / 60.0),
            home = Logicals::from_values((0..found.places.len()).map(|i| found.is_home(i))),
            nights = Integers::from_values(found.places.iter().map(|place| place.nights as i32))
        ),
        homes = list!(
            place = count(|home| home.place + 1),
            start = time(|home| home.span.start),
            end = time(|home| home.span.end),
            nights = count(|home| home.nights),
            nights_seen = count(|home| home.nights_seen),
            rival_nights = count(|home| home.rival_nights),
            doubt = found.homes.iter().map(doubt).collect::<Vec<_>>()
        )
    )
}

#[extendr]
fn rs_places(trace: Robj, clock: List, rule: List) -> Robj {
    respond(|| {
        let trace = from_handle::<Trace>(&trace)?;
        Ok(from_places(&Places::find(
            &trace.events,
            trace.surface,
            &to_clock(&clock)?,
            to_place_rule(&rule)?,
            &to_home_rule(&rule)?,
        )))
    })
}

extendr_module! {
    mod places;
    fn rs_places;
}

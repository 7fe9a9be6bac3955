//! The data of a rolling-origin analysis.

use std::sync::Arc;

use extendr_api::prelude::*;
use mobimpute_core::clean::CleaningRules;
use mobimpute_core::event::Span;
use mobimpute_core::fixes::Fixes;
use mobimpute_core::past::{Basis, Past};

use crate::convert::{Outcome, doubles, field, number, part, take_handle};
use crate::trace::to_trace_rules;

/// From the request's `past`, which R's `past_request()` makes. It uses up the fixes' handle.
pub fn to_past(request: &List) -> Outcome<Option<Past>> {
    let Some(past) = part(request, "past").ok().filter(|past| !past.is_empty()) else {
        return Ok(None);
    };
    let cleaning = part(&past, "cleaning")?;
    let flag = |name| Outcome::Ok(field(&cleaning, name)?.as_bool() == Some(true));
    Ok(Some(Past {
        fixes: Arc::unwrap_or_clone(take_handle::<Fixes>(field(&past, "fixes")?)?),
        cleaning: CleaningRules {
            repeats: flag("repeats")?,
            devices: flag("devices")?,
            max_speed: number(&cleaning, "max_speed")?,
            max_spike: number(&cleaning, "max_spike")?,
            ..CleaningRules::NONE
        },
        period: Span {
            start: number(&past, "start")?,
            end: number(&past, "end")?,
        },
        rules: to_trace_rules(&part(&past, "rules")?)?,
    }))
}

/// The `latitude` and `longitude` of each window's home, and the `start` and `end` of its trace.
pub fn from_bases(bases: &[Basis]) -> List {
    let column = |value: fn(&Basis) -> Option<f64>| {
        doubles(bases.iter().map(|basis| value(basis).unwrap_or(f64::NAN)))
    };
    list!(
        latitude = column(|basis| Some(basis.home?.degrees().0)),
        longitude = column(|basis| Some(basis.home?.degrees().1)),
        start = column(|basis| Some(basis.known?.start)),
        end = column(|basis| Some(basis.known?.end))
    )
}

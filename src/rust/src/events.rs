//! Events to and from the columns of a trace's data frame.

use extendr_api::prelude::*;
use mobimpute_core::event::{Event, Kind, Span};
use mobimpute_core::geometry::{Position, Surface};

use crate::convert::{Outcome, doubles, numbers};

/// Double columns of a list, which must be equally long and finite.
pub fn finite_columns<const N: usize>(list: &List, names: [&str; N]) -> Outcome<Vec<[f64; N]>> {
    let columns = names
        .iter()
        .map(|name| numbers(list, name))
        .collect::<Outcome<Vec<_>>>()?;
    for (column, name) in columns.iter().zip(names) {
        if column.len() != columns[0].len() || column.iter().any(|value| !value.is_finite()) {
            return Err(format!("`{name}` must have a finite value in every row"));
        }
    }
    Ok((0..columns[0].len())
        .map(|row| std::array::from_fn(|i| columns[i][row]))
        .collect())
}

pub fn to_positions(list: &List) -> Outcome<Vec<Position>> {
    let rows = finite_columns(list, ["latitude", "longitude"])?;
    Ok(rows
        .iter()
        .map(|&[latitude, longitude]| Position::from_degrees(latitude, longitude))
        .collect())
}

pub fn to_spans(list: &List) -> Outcome<Vec<Span>> {
    Ok(finite_columns(list, ["start", "end"])?
        .iter()
        .map(|&[start, end]| Span { start, end })
        .collect())
}

pub fn to_kind(code: f64) -> Outcome<Kind> {
    let kinds = [Kind::Flight, Kind::Pause, Kind::Point, Kind::Gap];
    kinds
        .into_iter()
        .find(|&kind| f64::from(kind as u8) == code)
        .ok_or_else(|| format!("{code} is no event's code"))
}

/// Rows in order of time. Time that no row covers becomes a gap.
pub fn to_events(list: &List) -> Outcome<Vec<Event>> {
    let names = [
        "code",
        "start",
        "end",
        "latitude",
        "longitude",
        "end_latitude",
        "end_longitude",
    ];
    let mut events: Vec<Event> = Vec::new();
    for [
        code,
        start,
        end,
        latitude,
        longitude,
        end_latitude,
        end_longitude,
    ] in finite_columns(list, names)?
    {
        let from = Position::from_degrees(latitude, longitude);
        let event = Event::new(
            to_kind(code)?,
            start,
            end,
            from,
            Position::from_degrees(end_latitude, end_longitude),
        );
        if event.kind == Kind::Gap {
            continue;
        }
        if let Some(&last) = events.last().filter(|last| start - last.end > 1e-3) {
            events.push(Event::gap(last.end, start, last.to, from));
        }
        events.push(event);
    }
    Ok(events)
}

pub fn from_events(events: &[Event]) -> List {
    let column = |value: &dyn Fn(&Event) -> f64| doubles(events.iter().map(value));
    let length = |event: &Event| {
        if event.lasts() {
            Surface::Sphere.distance(event.from, event.to)
        } else {
            f64::NAN
        }
    };
    list!(
        code = Integers::from_values(events.iter().map(|event| event.kind as i32)),
        start = column(&|event| event.start),
        end = column(&|event| event.end),
        latitude = column(&|event| event.from.degrees().0),
        longitude = column(&|event| event.from.degrees().1),
        end_latitude = column(&|event| event.to.degrees().0),
        end_longitude = column(&|event| event.to.degrees().1),
        distance = column(&length),
        imputed = Logicals::from_values(events.iter().map(|event| event.imputed))
    )
}

pub fn from_spans(spans: &[Span]) -> List {
    list!(
        start = doubles(spans.iter().map(|span| span.start)),
        end = doubles(spans.iter().map(|span| span.end))
    )
}

//! Events to and from a mobility matrix: `Code, x0, y0, t0, x1, y1, t1`, column after column.

use extendr_api::prelude::*;
use mobimpute_core::event::{Event, Kind};
use mobimpute_core::geometry::Position;
use mobimpute_core::segment::span_gaps;

use super::plane::Chart;
use crate::convert::{Outcome, doubles};
use crate::events::to_kind;

const COLUMNS: usize = 7;

/// An event for each row. A gap runs between the known positions on its two sides.
pub fn to_events(matrix: &[f64], chart: Chart) -> Outcome<Vec<Event>> {
    let rows = matrix.len() / COLUMNS;
    let event = |row: usize| {
        let [code, x0, y0, t0, x1, y1, t1] = std::array::from_fn(|i| matrix[i * rows + row]);
        let (from, nowhere) = (chart.position(x0, y0), Position::default());
        let event = match to_kind(code)? {
            Kind::Flight => Event::flight(t0, t1, from, chart.position(x1, y1)),
            Kind::Pause => Event::pause(t0, t1, from),
            Kind::Point => Event::point(t0, from),
            Kind::Gap => Event::gap(t0, t1, nowhere, nowhere),
        };
        if (event.duration() + event.from.norm() + event.to.norm()).is_finite() {
            Ok(event)
        } else {
            Err(format!("row {} of the matrix lacks a value", row + 1))
        }
    };
    let mut events = (0..rows).map(event).collect::<Outcome<Vec<_>>>()?;
    span_gaps(&mut events);
    Ok(events)
}

/// The values of the matrix; R gives them their shape.
pub fn from_events(events: &[Event], chart: Chart) -> Doubles {
    const NA: f64 = f64::NAN;
    let row = |event: &Event| {
        let ((x0, y0), (x1, y1)) = (chart.coordinates(event.from), chart.coordinates(event.to));
        let (code, t0, t1) = (f64::from(event.kind as u8), event.start, event.end);
        match event.kind {
            Kind::Flight => [code, x0, y0, t0, x1, y1, t1],
            Kind::Pause => [code, x0, y0, t0, NA, NA, t1],
            Kind::Point => [code, x0, y0, t0, NA, NA, NA],
            Kind::Gap => [code, NA, NA, t0, NA, NA, t1],
        }
    };
    let rows: Vec<[f64; COLUMNS]> = events.iter().map(row).collect();
    doubles((0..rows.len() * COLUMNS).map(|cell| rows[cell % rows.len()][cell / rows.len()]))
}

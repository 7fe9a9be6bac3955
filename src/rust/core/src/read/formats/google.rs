//! The Timeline that Google Maps exports on Android and iOS. Raw positions and the points of
//! paths are fixes, and so are both ends of each visit and each trip.

use serde_json::Value;

use super::records::{Record, cell};
use crate::read::Problem;
use crate::read::collect::{Collector, Times, position};
use crate::read::number::Cell;
use crate::read::time::{self, Spelling, Time};

pub fn is_timeline(record: &Record) -> bool {
    let has = |key| {
        record
            .get(key)
            .is_some_and(|v| v.is_object() || v.is_array())
    };
    record.contains_key("startTime") && (has("timelinePath") || has("visit") || has("activity"))
}

pub fn read(record: &Record, collector: &mut Collector) -> Result<(), Problem> {
    super::only_attempt(collector)?;
    let member = |key| record.get(key).unwrap_or(&Value::Null);
    let (start, end) = (cell(member("startTime")), cell(member("endTime")));
    let mut add = |time, place: &Value, accuracy| add_fix(collector, time, place, accuracy);
    for step in member("timelinePath").as_array().into_iter().flatten() {
        let time = match step.get("durationMinutesOffsetFromStartTime") {
            Some(minutes) => after(start, cell(minutes)).unwrap_or(Cell::EMPTY),
            None => cell(&step["time"]),
        };
        add(time, &step["point"], Cell::EMPTY)?;
    }
    if let Some(visit) = record.get("visit") {
        let place = &visit["topCandidate"]["placeLocation"];
        add(start, place, Cell::EMPTY)?;
        add(end, place, Cell::EMPTY)?;
    }
    if let Some(trip) = record.get("activity") {
        add(start, &trip["start"], Cell::EMPTY)?;
        add(end, &trip["end"], Cell::EMPTY)?;
    }
    match record.get("position") {
        Some(raw) => add(cell(&raw["timestamp"]), raw, cell(&raw["accuracyMeters"])),
        None => Ok(()),
    }
}

fn after(start: Cell, minutes: Cell) -> Option<Cell<'static>> {
    match time::parse(start, Spelling::default()).ok()? {
        Time::Instant(start) => Some(Cell::Instant(start + 60.0 * minutes.large_number()?)),
        _ => None,
    }
}

/// A place is `"geo:52.5,13.4"` or `"52.5°, 13.4°"`, maybe inside an object.
fn add_fix(
    collector: &mut Collector,
    time: Cell,
    place: &Value,
    accuracy: Cell,
) -> Result<(), Problem> {
    let spellings = [place, &place["latLng"], &place["LatLng"]];
    let text = spellings.into_iter().find_map(Value::as_str).unwrap_or(",");
    let text = text.trim_start_matches("geo:");
    // Two coordinates with decimal commas are parted by the degree sign.
    let position = match text.split_once("°,").or(text.split_once(',')) {
        Some((latitude, longitude)) if text.contains('°') || !longitude.contains(',') => {
            position(Cell::of(latitude), Cell::of(longitude), accuracy)
        }
        _ => Err(Cell::of(text)),
    };
    collector.add(time, Times::default(), position)
}

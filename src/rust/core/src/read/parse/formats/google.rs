//! Google's Timeline: the exports of Android and iOS, and a Takeout's Semantic Location History and
//! Timeline Edits. Raw positions and the timed points of paths are fixes, and so are both ends of
//! each visit and each trip.

use std::collections::BTreeMap;

use serde_json::Value;

use super::values::{Record, cell};
use crate::clean::Reason;
use crate::memory;
use crate::read::decode::cell::{Cell, from_e7};
use crate::read::decode::moment::{Spelling, Time};
use crate::read::decode::time;
use crate::read::parse::rows::{Collector, Coordinates, position};
use crate::read::parse::times::Times;
use crate::read::problem::Problem;

pub fn is_timeline(record: &Record) -> bool {
    let has = |key| {
        record
            .get(key)
            .is_some_and(|v| v.is_object() || v.is_array())
    };
    has("placeVisit")
        || EDITS.into_iter().any(has)
        || has("activitySegment")
        || (record.contains_key("startTime")
            && (has("timelinePath") || has("visit") || has("activity")))
}

/// A visit of a higher `hierarchyLevel`, such as a shop in a mall, may lie within another. It waits
/// until all are known, since its ends would look like moves within the outer one.
#[derive(Default)]
pub struct Timeline {
    /// The Unix seconds of the visits that were taken.
    taken: Vec<(f64, f64)>,
    /// The level, start, end and place of the others.
    inner: Vec<(f64, [Value; 3])>,
    /// The segments of Timeline Edits that the user corrected, and those that Google inferred.
    edits: [Vec<Record>; 2],
}

const EDITS: [&str; 2] = ["userEditedSemanticSegment", "inferredSemanticSegment"];

impl Timeline {
    pub fn add(&mut self, record: &Record, collector: &mut Collector) -> Result<(), Problem> {
        collector.only_attempt()?;
        collector.expect_shared_ends();
        let member = |key| record.get(key).unwrap_or(&Value::Null);
        let (start, end) = (member("startTime"), member("endTime"));
        for step in member("timelinePath").as_array().into_iter().flatten() {
            let time = match step.get("durationMinutesOffsetFromStartTime") {
                Some(minutes) => after(start, minutes).unwrap_or(Cell::EMPTY),
                None => cell(&step["time"]),
            };
            add_fix(collector, time, &step["point"])?;
        }
        if let Some(visit) = record.get("visit") {
            let parts = [start, end, &visit["topCandidate"]["placeLocation"]];
            match cell(&visit["hierarchyLevel"]).large_number() {
                Some(level @ 1.0..) => {
                    memory::check_growth(self.inner.len(), 1024)?;
                    self.inner.push((level, parts.map(Value::clone)));
                }
                _ => self.add_visit(parts, collector)?,
            }
        }
        // A trip that the user has corrected may have lost its ends.
        if let Some(trip) = record
            .get("activity")
            .filter(|trip| trip.get("start").is_some())
        {
            add_fix(collector, cell(start), &trip["start"])?;
            add_fix(collector, cell(end), &trip["end"])?;
        }
        if let Some(raw) = record.get("position") {
            add_fix(collector, cell(&raw["timestamp"]), raw)?;
        }
        if let Some(raw) = member("rawSignal")["signal"].get("position") {
            let millimetres = cell(&raw["accuracyMm"]).large_number().unwrap_or(f64::NAN);
            let place = located(&raw["point"]).map(|[y, x, _]| [y, x, millimetres / 1000.0]);
            collector.use_device(cell(member("deviceId")));
            collector.add(cell(&raw["timestamp"]), Times::default(), place)?;
        }
        for (edits, edit) in self.edits.iter_mut().zip(EDITS.map(member)) {
            if let Some(segment) = edit["segment"].as_object() {
                memory::check_growth(edits.len(), 4096)?;
                let parts = ["visit", "activity"].map(|key| (key, segment.get(key)));
                let times = ["startTime", "endTime"].map(|key| (key, edit.get(key)));
                let owned =
                    |(key, value): (&str, Option<&Value>)| Some((key.into(), value?.clone()));
                edits.push(parts.into_iter().chain(times).filter_map(owned).collect());
            }
        }
        // Its `childVisits` lie within it, and are not read.
        if let Some(visit) = record.get("placeVisit") {
            let located = visit["location"].get("latitudeE7").is_some();
            let place = if located { &visit["location"] } else { visit };
            let [start, end] = duration(visit);
            self.add_visit([start, end, place], collector)?;
        }
        // Its `waypointPath` has no times.
        if let Some(trip) = record.get("activitySegment") {
            let [start, end] = duration(trip);
            add_fix(collector, cell(start), &trip["startLocation"])?;
            for point in trip["simplifiedRawPath"]["points"]
                .as_array()
                .into_iter()
                .flatten()
            {
                add_fix(
                    collector,
                    cell(either(point, &["timestamp", "timestampMs"])),
                    point,
                )?;
            }
            add_fix(collector, cell(end), &trip["endLocation"])?;
        }
        Ok(())
    }

    fn add_visit(
        &mut self,
        [start, end, place]: [&Value; 3],
        collector: &mut Collector,
    ) -> Result<(), Problem> {
        self.taken.extend(instant(start).zip(instant(end)));
        // A place's accuracy says how large it is, not how well the visit is known.
        let place = located(place).map(|[latitude, longitude, _]| [latitude, longitude, f64::NAN]);
        let until = collector.seconds(cell(end));
        collector.add_until(cell(start), Some(until), Times::default(), place)?;
        collector.add(cell(end), Times::default(), place)
    }

    /// Timeline Edits is a log. Of the versions of one segment, the user's counts before Google's,
    /// and a later one before an earlier.
    fn add_edits(&mut self, collector: &mut Collector) -> Result<(), Problem> {
        // The end of each segment that was taken, by its start, in milliseconds.
        let mut taken = BTreeMap::<i64, i64>::new();
        collector.use_device(Cell::EMPTY);
        for edit in std::mem::take(&mut self.edits)
            .iter()
            .flat_map(|edits| edits.iter().rev())
        {
            let millis = |key| Some((1000.0 * instant(edit.get(key)?)?) as i64);
            let level = edit
                .get("visit")
                .and_then(|visit| cell(&visit["hierarchyLevel"]).large_number());
            let span = millis("startTime").zip(millis("endTime"));
            if let Some((start, end)) = span.filter(|_| !level.is_some_and(|level| level >= 1.0)) {
                let middle = start / 2 + end / 2;
                let mut before = taken.range(..end).rev().take_while(|(_, to)| **to > start);
                let is_version = |(&from, &to): (&i64, &i64)| {
                    (from..to).contains(&middle) || (start..end).contains(&(from / 2 + to / 2))
                };
                if before.any(is_version) {
                    continue;
                }
                taken.insert(start, end);
            }
            self.add(edit, collector)?;
        }
        Ok(())
    }

    pub fn finish(mut self, collector: &mut Collector) -> Result<(), Problem> {
        self.add_edits(collector)?;
        let mut inner = std::mem::take(&mut self.inner);
        inner.sort_by(|a, b| a.0.total_cmp(&b.0));
        for (_, [start, end, place]) in &inner {
            let overlaps = |(start, end)| {
                self.taken
                    .iter()
                    .any(|&(from, to)| from < end && start < to)
            };
            match instant(start).zip(instant(end)).is_some_and(overlaps) {
                true => (0..2).for_each(|_| collector.drop_row(Reason::InnerVisit)),
                false => self.add_visit([start, end, place], collector)?,
            }
        }
        Ok(())
    }
}

fn either<'a>(object: &'a Value, keys: &[&str]) -> &'a Value {
    keys.iter()
        .find_map(|key| object.get(key))
        .unwrap_or(&Value::Null)
}

fn duration(segment: &Value) -> [&Value; 2] {
    let keys = [
        ["startTimestamp", "startTimestampMs"],
        ["endTimestamp", "endTimestampMs"],
    ];
    keys.map(|keys| either(&segment["duration"], &keys))
}

fn instant(time: &Value) -> Option<f64> {
    match time::parse(cell(time), Spelling::default()).ok()? {
        Time::Instant(time) | Time::Count(time) => Some(time),
        Time::Wall(_) => None,
    }
}

fn after(start: &Value, minutes: &Value) -> Option<Cell<'static>> {
    Some(Cell::Instant(
        instant(start)? + 60.0 * cell(minutes).large_number()?,
    ))
}

fn add_fix(collector: &mut Collector, time: Cell, place: &Value) -> Result<(), Problem> {
    collector.add(time, Times::default(), located(place))
}

/// A place is `"geo:52.5,13.4"` or `"52.5°, 13.4°"`, maybe inside an object; or an object of
/// degrees times 1e7.
fn located(place: &Value) -> Coordinates<'_> {
    let accuracy = cell(&place["accuracyMeters"]);
    let spellings = [place, &place["latLng"], &place["LatLng"]];
    let Some(text) = spellings.into_iter().find_map(Value::as_str) else {
        let latitude = cell(either(place, &["latitudeE7", "latE7", "centerLatE7"]));
        let longitude = cell(either(place, &["longitudeE7", "lngE7", "centerLngE7"]));
        let [latitude, longitude, accuracy] = position(latitude, longitude, accuracy)?;
        return Ok([from_e7(latitude), from_e7(longitude), accuracy]);
    };
    let text = text.trim_start_matches("geo:");
    // Two coordinates with decimal commas are separated by the degree sign.
    match text.split_once("°,").or(text.split_once(',')) {
        Some((latitude, longitude)) if text.contains('°') || !longitude.contains(',') => {
            position(Cell::of(latitude), Cell::of(longitude), accuracy)
        }
        _ => Err(Cell::of(text)),
    }
}

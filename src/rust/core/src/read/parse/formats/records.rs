//! JSON records as the rows of a table: Google's `Records.json`, mindLAMP, OwnTracks, CARP,
//! GeoJSON points, and any other objects with the usual names.

use std::collections::HashMap;

use serde_json::Value;

use super::google::{self, Timeline};
use super::values::{Record, flatten};
use crate::clean::Reason;
use crate::read::decode::cell::Cell;
use crate::read::parse::rows::Collector;
use crate::read::parse::table::TableReader;
use crate::read::parse::table::layout::IdDoubt;
use crate::read::problem::Problem;

const TIME_KEYS: [&str; 4] = ["timestamp", "timestampMs", "time", "tst"];
/// Keys of lists that say nothing about whose they are.
const PLAIN_KEYS: [&str; 15] = [
    "",
    "data",
    "locations",
    "semanticSegments",
    "rawSignals",
    "timelineObjects",
    "timelineEdits",
    "features",
    "results",
    "records",
    "points",
    "items",
    "events",
    "gps",
    "lamp.gps",
];
/// Sets of keys to remember, so that names are not looked up for every record.
const MOST_SHAPES: usize = 1024;

pub struct Records<'a, 'b> {
    pub collector: &'a mut Collector<'b>,
    /// By the joined keys of a record; `None` for records without coordinates.
    shapes: HashMap<String, Result<Option<TableReader>, Problem>>,
    /// Whether the last record with coordinates had a key for its person, and the doubt about that.
    ids: Option<(bool, IdDoubt)>,
    /// The key of the current list.
    key: String,
    /// Why records with coordinates could not be read.
    failure: Option<Problem>,
    /// The current list is one of Google's Timeline.
    in_timeline: bool,
    timeline: Option<Timeline>,
    is_carp: bool,
}

impl<'a, 'b> Records<'a, 'b> {
    pub fn new(collector: &'a mut Collector<'b>) -> Self {
        Self {
            collector,
            shapes: HashMap::new(),
            ids: None,
            key: String::new(),
            failure: None,
            in_timeline: false,
            timeline: None,
            is_carp: false,
        }
    }

    pub fn is_plain_key(key: &str) -> bool {
        PLAIN_KEYS.contains(&key)
    }

    /// Says under which key the next records stand. Lists under different keys may be people's.
    pub fn under(&mut self, key: &str) {
        self.in_timeline = matches!(
            key,
            "semanticSegments" | "rawSignals" | "timelineObjects" | "timelineEdits"
        );
        let key = if Self::is_plain_key(key) || self.collector.options.ignores_ids() {
            ""
        } else {
            key
        };
        key.clone_into(&mut self.key);
    }

    /// CARP's apps close their list only if they end in an orderly way.
    pub fn may_be_unclosed(&self) -> bool {
        self.is_carp
    }

    pub fn add(&mut self, record: &Record) -> Result<(), Problem> {
        if self.in_timeline || google::is_timeline(record) {
            return self
                .timeline
                .get_or_insert_default()
                .add(record, self.collector);
        }
        if self.timeline.is_some() {
            // What else a Timeline holds, such as frequent places, is not a trace.
            return Ok(());
        }
        let text = |key| record.get(key).and_then(Value::as_str);
        let lamp = text("sensor").filter(|sensor| sensor.starts_with("lamp."));
        let carp = carp_kind(record);
        self.is_carp |= carp.is_some();
        if lamp.is_some_and(|sensor| sensor != "lamp.gps")
            || text("_type").is_some_and(|kind| kind != "location")
            || carp.is_some_and(|kind| !kind.ends_with("location"))
        {
            return Ok(());
        }
        let (mut names, mut cells) = (Vec::new(), Vec::new());
        flatten(record, 2, &mut names, &mut cells);
        if carp.is_some() {
            let starts = names
                .iter_mut()
                .filter(|name| matches!(**name, "start_time" | "sensorStartTime"));
            starts.for_each(|name| *name = "recordtime");
        }
        if self.shapes.len() > MOST_SHAPES {
            self.shapes.clear();
        }
        let shape = names.join("\n");
        if !self.shapes.contains_key(&shape) {
            let names: Vec<String> = names.iter().map(|&name| name.into()).collect();
            self.shapes
                .insert(shape.clone(), TableReader::new(&names, self.collector));
        }
        match self.shapes.get_mut(&shape) {
            Some(Ok(Some(table))) => {
                // For mindLAMP an accuracy of 0 is an unknown one.
                if let Some(column) = table.layout.accuracy.filter(|_| lamp.is_some()) {
                    if matches!(cells[column], Cell::Number(0.0)) {
                        cells[column] = Cell::EMPTY;
                    }
                }
                self.ids = Some((table.layout.id.is_some(), table.layout.id_doubt));
                if table.layout.id.is_none() {
                    self.collector.turn_to(self.key.as_bytes())?;
                }
                return table.add(&cells[..], self.collector);
            }
            Some(Err(problem)) => {
                self.collector.drop_row(Reason::Unreadable);
                self.failure.get_or_insert_with(|| problem.clone());
            }
            _ if names.iter().any(|name| TIME_KEYS.contains(name)) => {
                self.collector.drop_row(Reason::NoCoordinates)
            }
            _ => {}
        }
        Ok(())
    }

    pub fn finish(self) -> Result<(), Problem> {
        match (self.ids, self.timeline, self.failure) {
            (_, Some(timeline), _) => timeline.finish(self.collector),
            (Some((has_id, doubt)), ..) => {
                if !has_id && self.collector.people() == 1 {
                    self.collector.forget_ids();
                }
                doubt.judge(self.collector)
            }
            (.., Some(problem)) => Err(problem),
            // The app wrote only other sensors' records into this file.
            _ if self.is_carp => Ok(()),
            _ => Err(Problem::NotGps(
                "it is JSON without records of time, latitude and longitude".into(),
            )),
        }
    }
}

/// The kind of a CARP record, such as `location` or `dk.cachet.carp.weather`.
fn carp_kind(record: &Record) -> Option<&str> {
    match record.get("carp_header") {
        Some(header) => header["data_format"]["name"]
            .as_str()
            .or(header["data_format"].as_str()),
        None => record.get("sensorStartTime").and(record.get("data"))?["__type"].as_str(),
    }
}

//! JSON records as the rows of a table: Google's `Records.json`, mindLAMP, OwnTracks, GeoJSON
//! points, and any other objects with the usual names.

use std::collections::HashMap;

use serde_json::{Map, Value};

use super::google;
use crate::clean::Reason;
use crate::read::Problem;
use crate::read::collect::Collector;
use crate::read::number::Cell;
use crate::read::table::Table;
use crate::read::table::header::Layout;

pub type Record = Map<String, Value>;

/// Keys of lists that say nothing about whose they are.
const PLAIN_KEYS: [&str; 13] = [
    "",
    "data",
    "locations",
    "semanticSegments",
    "rawSignals",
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
    shapes: HashMap<String, Result<Option<Layout>, Problem>>,
    table: Option<Table>,
    /// The key of the current list.
    key: String,
    /// Why records with coordinates could not be read.
    failure: Option<Problem>,
    /// The current list is one of Google's Timeline.
    in_timeline: bool,
    is_timeline: bool,
}

impl<'a, 'b> Records<'a, 'b> {
    pub fn new(collector: &'a mut Collector<'b>) -> Self {
        Self {
            collector,
            shapes: HashMap::new(),
            table: None,
            key: String::new(),
            failure: None,
            in_timeline: false,
            is_timeline: false,
        }
    }

    pub fn is_plain_key(key: &str) -> bool {
        PLAIN_KEYS.contains(&key)
    }

    /// Says under which key the next records stand. Lists under different keys may be people's.
    pub fn under(&mut self, key: &str) {
        self.in_timeline = matches!(key, "semanticSegments" | "rawSignals");
        let key = if Self::is_plain_key(key) || self.collector.options.one_person {
            ""
        } else {
            key
        };
        key.clone_into(&mut self.key);
    }

    pub fn add(&mut self, record: &Record) -> Result<(), Problem> {
        if self.in_timeline || google::is_timeline(record) {
            self.is_timeline = true;
            return google::read(record, self.collector);
        }
        if self.is_timeline {
            // What else a Timeline holds, such as frequent places, is not a trace.
            return Ok(());
        }
        let text = |key| record.get(key).and_then(Value::as_str);
        let lamp = text("sensor").filter(|sensor| sensor.starts_with("lamp."));
        if lamp.is_some_and(|sensor| sensor != "lamp.gps")
            || text("_type").is_some_and(|kind| kind != "location")
        {
            return Ok(());
        }
        let (mut names, mut cells) = (Vec::new(), Vec::new());
        flatten(record, 2, &mut names, &mut cells);
        let layout = match self.layout(&names) {
            Ok(Some(layout)) => layout,
            Ok(None) => {
                let timed = |name| ["timestamp", "timestampMs", "time", "tst"].contains(name);
                if names.iter().any(timed) {
                    self.collector.drop_row(Reason::NoCoordinates);
                }
                return Ok(());
            }
            Err(problem) => {
                self.collector.drop_row(Reason::Unreadable);
                self.failure.get_or_insert(problem);
                return Ok(());
            }
        };
        let table = self.table.get_or_insert_with(|| Table::with(layout));
        table.layout = layout;
        // For mindLAMP an accuracy of 0 is an unknown one.
        if let Some(column) = table.layout.accuracy.filter(|_| lamp.is_some()) {
            if matches!(cells[column], Cell::Number(0.0)) {
                cells[column] = Cell::EMPTY;
            }
        }
        self.collector.turn_to(self.key.as_bytes());
        table.add(&cells[..], self.collector)
    }

    fn layout(&mut self, names: &[&str]) -> Result<Option<Layout>, Problem> {
        if self.shapes.len() > MOST_SHAPES {
            self.shapes.clear();
        }
        let find = || {
            let names: Vec<String> = names.iter().map(|&name| name.into()).collect();
            Layout::find(
                &names,
                &self.collector.options.columns,
                self.collector.attempt,
            )
        };
        self.shapes
            .entry(names.join("\n"))
            .or_insert_with(find)
            .clone()
    }

    pub fn finish(self) -> Result<(), Problem> {
        match (&self.table, self.failure) {
            (Some(table), _) => {
                if table.layout.id.is_none() && self.collector.people() == 1 {
                    self.collector.forget_ids();
                }
                table.judge_ids(self.collector)
            }
            _ if self.is_timeline => Ok(()),
            (None, Some(problem)) => Err(problem),
            (None, None) => Err(Problem::NotGps(
                "it is JSON without records of time, latitude and longitude".into(),
            )),
        }
    }
}

/// The values of a record and of the objects in it, `depth` levels down. Outer keys win.
fn flatten<'a>(record: &'a Record, depth: u8, names: &mut Vec<&'a str>, cells: &mut Vec<Cell<'a>>) {
    let point = record
        .get("coordinates")
        .filter(|_| record.get("type").is_some_and(|t| t == "Point"));
    let coordinates = point
        .into_iter()
        .flat_map(|at| [("longitude", &at[0]), ("latitude", &at[1])]);
    let members = record.iter().map(|(name, value)| (name.as_str(), value));
    for (name, value) in coordinates.chain(members).take(256) {
        if !value.is_object() && !value.is_array() && !names.contains(&name) {
            names.push(name);
            cells.push(cell(value));
        }
    }
    for inner in record.values().filter_map(Value::as_object) {
        if depth > 0 && names.len() < 256 {
            flatten(inner, depth - 1, names, cells);
        }
    }
}

pub fn cell(value: &Value) -> Cell<'_> {
    match value {
        Value::Number(number) => Cell::Number(number.as_f64().unwrap_or(f64::NAN)),
        Value::String(text) => Cell::of(text),
        Value::Bool(flag) => Cell::of(if *flag { "true" } else { "false" }),
        _ => Cell::EMPTY,
    }
}

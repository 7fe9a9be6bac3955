//! JSON records as the rows of a table: Google's `Records.json`, mindLAMP, OwnTracks, CARP,
//! GeoJSON points, and any other objects with the usual names.

use std::collections::HashMap;

use serde_json::Value;

use super::google::{self, Timeline};
use super::lists::parallel_lists;
use super::nested::{self, Fact, OUTER_ID};
use super::values::{Record, cell, flatten};
use crate::clean::Reason;
use crate::read::decode::cell::Cell;
use crate::read::parse::rows::Collector;
use crate::read::parse::table::TableReader;
use crate::read::parse::table::layout::IdDoubt;
use crate::read::problem::Problem;

const TIME_KEYS: [&str; 4] = ["timestamp", "timestampMs", "time", "tst"];
/// Keys of lists that say nothing about whose they are. Nor do dates.
const PLAIN_KEYS: &str = " data locations semanticSegments rawSignals timelineObjects \
    timelineEdits timelineItems features results records points items events gps lamp.gps fixes \
    positions samples segments tracks trips stays visits";
/// Sets of keys to remember, so that names are not looked up for every record.
const MOST_SHAPES: usize = 1024;

/// Where a record stands, which says how readily it is taken for a fix.
#[derive(Clone, Copy, PartialEq)]
pub enum Standing {
    /// In the file's own list, where one that is no fix is counted as dropped.
    Listed,
    /// Within another record.
    Inner,
    /// Around fixes. Its own position may only sum them up, unless it states an accuracy.
    Outer,
}

pub struct Records<'a, 'b> {
    pub collector: &'a mut Collector<'b>,
    /// By the joined keys of a record; `None` for records without coordinates.
    shapes: HashMap<String, Result<Option<TableReader>, Problem>>,
    /// Whether the last record with coordinates had a key for its person, and the doubt about that.
    ids: Option<(bool, IdDoubt)>,
    /// The key of the current list.
    key: String,
    /// What the object around the current list calls itself.
    pub outer_id: Option<Value>,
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
            outer_id: None,
            failure: None,
            in_timeline: false,
            timeline: None,
            is_carp: false,
        }
    }

    pub fn is_plain_key(key: &str) -> bool {
        PLAIN_KEYS.split(' ').any(|plain| plain == key)
            || (key.contains('-') && Cell::of(key).is_time())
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
        self.add_as(record, Standing::Listed)
    }

    pub fn add_as(&mut self, record: &Record, standing: Standing) -> Result<(), Problem> {
        let outer_id = self.outer_id.take();
        let facts = Vec::from_iter(outer_id.iter().map(|id| (OUTER_ID, cell(id))));
        let outcome = self.add_within(record, standing, &facts);
        self.outer_id = outer_id;
        outcome
    }

    fn add_within(
        &mut self,
        record: &Record,
        standing: Standing,
        facts: &[Fact],
    ) -> Result<(), Problem> {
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
            || nested::is_about_something_else(record)
        {
            return Ok(());
        }
        let before = self.collector.table_rows;
        let has_keys = self.add_inner(record, facts)?;
        let standing = match self.collector.table_rows > before || standing == Standing::Outer {
            // It would pass for the first of them.
            true if has_keys => return Ok(()),
            true if nested::is_visit(record) => {
                self.collector.expect_shared_ends();
                Standing::Inner
            }
            true => Standing::Outer,
            false => standing,
        };
        let (mut names, mut cells) = (Vec::new(), Vec::new());
        flatten(record, &mut names, &mut cells);
        for name in names.iter_mut().filter(|_| carp.is_some()) {
            match *name {
                "start_time" | "sensorStartTime" => *name = "recordtime",
                "end_time" => *name = "sensorEndTime",
                _ => {}
            }
        }
        inherit(facts, &mut names, &mut cells);
        let is_timed = || names.iter().any(|name| TIME_KEYS.contains(name));
        match self.add_row(&names, &mut cells, lamp.is_some(), standing)? {
            Some(Reason::NoCoordinates) if !is_timed() => {}
            Some(reason) if standing == Standing::Listed => self.collector.drop_row(reason),
            _ => {}
        }
        Ok(())
    }

    /// Reads the lists within a record, and says whether any of their items have keys.
    fn add_inner<'c>(&mut self, record: &'c Record, facts: &[Fact<'c>]) -> Result<bool, Problem> {
        let columns = &self.collector.options.columns;
        let (lists, mut inner) = (parallel_lists(record, columns), Vec::new());
        nested::inner_records(record, columns, &mut inner);
        if lists.is_empty() && inner.is_empty() {
            return Ok(false);
        }
        let mut facts = facts.to_vec();
        nested::add_owners(record, columns, &mut facts);
        let mut names: Vec<&str> = lists.iter().map(|list| list.0).collect();
        let mut cells = vec![Cell::EMPTY; names.len()];
        inherit(&facts, &mut names, &mut cells);
        for row in 0..lists.first().map_or(0, |list| list.1.len()) {
            cells
                .iter_mut()
                .zip(&lists)
                .for_each(|(cell, list)| *cell = list.1[row]);
            if self
                .add_row(&names, &mut cells, false, Standing::Inner)?
                .is_some()
            {
                self.collector.drop_row(Reason::NoTime);
            }
        }
        for &(key, record) in &inner {
            let is_known = facts.iter().any(|fact| fact.0 == OUTER_ID);
            let own = key
                .filter(|_| !is_known)
                .map(|key| (OUTER_ID, Cell::of(key)));
            self.add_within(
                record,
                Standing::Inner,
                &[&facts[..], own.as_slice()].concat(),
            )?;
        }
        Ok(inner.iter().any(|item| item.0.is_some()))
    }

    /// Gives the reason why the row cannot be read, if there is one.
    fn add_row(
        &mut self,
        names: &[&str],
        cells: &mut [Cell],
        is_lamp: bool,
        standing: Standing,
    ) -> Result<Option<Reason>, Problem> {
        if self.shapes.len() > MOST_SHAPES {
            self.shapes.clear();
        }
        let shape = self.shapes.entry(names.join("\n")).or_insert_with(|| {
            let names: Vec<String> = names.iter().map(|&name| name.into()).collect();
            TableReader::new(&names, self.collector)
        });
        let table = match shape {
            Ok(Some(table)) => table,
            Ok(None) => return Ok(Some(Reason::NoCoordinates)),
            Err(problem) => {
                self.failure.get_or_insert_with(|| problem.clone());
                return Ok(Some(Reason::Unreadable));
            }
        };
        let layout = &table.layout;
        if standing == Standing::Outer && (layout.accuracy.is_none() || layout.visits.is_some()) {
            return Ok(None);
        }
        // For mindLAMP an accuracy of 0 is an unknown one.
        if let Some(column) = layout.accuracy.filter(|_| is_lamp) {
            if matches!(cells[column], Cell::Number(0.0)) {
                cells[column] = Cell::EMPTY;
            }
        }
        if layout.id.is_some() || self.ids.is_none_or(|(_, doubt)| doubt == IdDoubt::None) {
            self.ids = Some((layout.id.is_some(), layout.id_doubt));
        }
        if layout.id.is_none() {
            self.collector.turn_to(self.key.as_bytes())?;
        }
        table.add(&cells[..], self.collector).map(|()| None)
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

/// Adds the `facts` of which a row has none of its own.
fn inherit<'a>(facts: &[Fact<'a>], names: &mut Vec<&'a str>, cells: &mut Vec<Cell<'a>>) {
    for &(name, cell) in facts {
        if !names.contains(&name) {
            names.push(name);
            cells.push(cell);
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

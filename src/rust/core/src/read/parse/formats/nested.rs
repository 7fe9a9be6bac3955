//! Records within a JSON record, at any depth.

use serde_json::Value;

use super::values::{Record, cell};
use crate::read::decode::cell::Cell;
use crate::read::decode::point::point;
use crate::read::options::Columns;
use crate::read::parse::table::names::Name;

/// A name and a value that hold for all the records within one.
pub type Fact<'a> = (&'a str, Cell<'a>);

/// What an outer record calls itself. It may as well be a trip's name as a person's, so it is only
/// watched.
pub const OUTER_ID: &str = "outer.id";

/// A quick test that passes the keys of coordinates, and few others.
pub fn may_locate(key: &str, columns: &Columns) -> bool {
    let has = |part: &str| {
        let mut parts = key.as_bytes().windows(part.len());
        parts.any(|own| own.eq_ignore_ascii_case(part.as_bytes()))
    };
    has("lat") || has("coord") || has("breite") || columns.latitude.is(key)
}

fn locates(value: &Value, columns: &Columns) -> bool {
    match value {
        Value::Object(record) => record
            .iter()
            .any(|(key, value)| may_locate(key, columns) || locates(value, columns)),
        Value::Array(items) => items.iter().any(|item| locates(item, columns)),
        _ => point(cell(value)).is_some(),
    }
}

/// Whether it is a list whose items have keys, as Firebase writes one.
fn is_keyed_list(record: &Record, columns: &Columns) -> bool {
    let all_objects = record.len() > 1 && record.values().all(Value::is_object);
    all_objects
        && record
            .values()
            .filter(|item| locates(item, columns))
            .nth(1)
            .is_some()
}

/// The items of the lists in `record` that may hold positions, each with its key if it has one.
pub fn inner_records<'a>(
    record: &'a Record,
    columns: &Columns,
    found: &mut Vec<(Option<&'a str>, &'a Record)>,
) {
    let is_keyed = is_keyed_list(record, columns);
    for (key, value) in record {
        match value {
            Value::Object(item) if is_keyed => found.push((Some(key), item)),
            Value::Object(part) => inner_records(part, columns, found),
            Value::Array(items) => items_of(items, columns, found),
            _ => {}
        }
    }
}

fn items_of<'a>(
    items: &'a [Value],
    columns: &Columns,
    found: &mut Vec<(Option<&'a str>, &'a Record)>,
) {
    for item in items {
        match item {
            Value::Object(record) if locates(item, columns) => found.push((None, record)),
            Value::Array(items) => items_of(items, columns, found),
            _ => {}
        }
    }
}

/// Adds what `record` says of whose its inner records are. The nearest statement counts.
pub fn add_owners<'a>(record: &'a Record, columns: &Columns, facts: &mut Vec<Fact<'a>>) {
    let is_keyed = is_keyed_list(record, columns);
    for (key, value) in record.iter().take(256) {
        match value {
            Value::Object(part) if !is_keyed => add_owners(part, columns, facts),
            Value::String(_) | Value::Number(_) => {
                let name = Name::new(key);
                if columns.id.is(key) || name.names_owner() {
                    state(facts, (key, cell(value)));
                } else if name.person_rank().is_some() || name.is("name") {
                    // That of a trip must not hide that of its person.
                    let is_new = facts.iter().all(|fact| fact.0 != OUTER_ID);
                    facts.extend(is_new.then_some((OUTER_ID, cell(value))));
                }
            }
            _ => {}
        }
    }
}

fn state<'a>(facts: &mut Vec<Fact<'a>>, fact: Fact<'a>) {
    facts.retain(|known| known.0 != fact.0);
    facts.extend((facts.len() < 16).then_some(fact));
}

/// Whether a record says that it is a visit, as Arc's and Moves' do.
pub fn is_visit(record: &Record) -> bool {
    let says = |key, words: &[&str]| {
        record
            .get(key)
            .is_some_and(|value| cell(value).is_any(words))
    };
    says("isVisit", &["true"]) || says("type", &["visit", "place", "stay", "stop"])
}

/// Keys of photos, saved places and reviews, whose coordinates are those of a thing.
const THINGS: [&str; 11] = [
    "geoData",
    "geoDataExif",
    "photoTakenTime",
    "exif",
    "exif_data",
    "exifInfo",
    "media_metadata",
    "SourceFile",
    "google_maps_url",
    "Google Maps URL",
    "locationInfos",
];

/// Whether a record has coordinates only in passing, if at all.
pub fn is_about_something_else(record: &Record) -> bool {
    let is_thing = |record: &Record| record.keys().any(|key| THINGS.contains(&key.as_str()));
    let sensus = record
        .get("$type")
        .and_then(Value::as_str)
        .filter(|kind| kind.starts_with("Sensus"));
    is_thing(record)
        || record
            .get("properties")
            .and_then(Value::as_object)
            .is_some_and(is_thing)
        || sensus
            .is_some_and(|kind| !kind.contains(".LocationDatum") && !kind.contains(".VisitDatum"))
}

//! Parallel lists in a JSON record as the columns of a table: GeoJSON's lines with their times, and
//! data frames that were written by column.

use serde_json::Value;

use super::nested::may_locate;
use super::values::{Record, cell};
use crate::read::decode::cell::Cell;
use crate::read::options::Columns;
use crate::read::parse::table::names::{DATE, LATITUDE, LONGITUDE, Name, TIME, listed};

/// GeoJSON's geometries that may be tracks, and that of OGC Moving Features.
const TRACKS: [&str; 4] = ["LineString", "MultiLineString", "MultiPoint", "MovingPoint"];
const MOST_LISTS: usize = 256;

pub type List<'a> = (&'a str, Vec<Cell<'a>>);

/// The lists that are as long as that of latitudes. There are none without it.
pub fn parallel_lists<'a>(record: &'a Record, columns: &Columns) -> Vec<List<'a>> {
    let mut lists = named_rows(record).unwrap_or_default();
    if lists.is_empty() && has_located_list(record, columns) {
        gather(record, "", &mut lists);
    }
    let is_latitude =
        |name: &str| columns.latitude.is(name) || listed(LATITUDE, &Name::new(name).key).is_some();
    let length = lists
        .iter()
        .find(|list| is_latitude(list.0))
        .map(|list| list.1.len());
    lists.retain(|list| Some(list.1.len()) == length);
    lists
}

/// A table as a list of names and a list of rows.
fn named_rows(record: &Record) -> Option<Vec<List<'_>>> {
    let names = record.get("columns")?.as_array()?;
    let rows = ["data", "rows", "values"]
        .iter()
        .find_map(|key| record.get(*key)?.as_array())?;
    let full = || {
        rows.iter()
            .filter(|row| row.as_array().is_some_and(|row| row.len() == names.len()))
    };
    let list = |at: usize| {
        Some((
            names[at].as_str()?,
            full().map(|row| cell(&row[at])).collect(),
        ))
    };
    (full().count() == rows.len()).then(|| (0..names.len().min(MOST_LISTS)).map(list).collect())?
}

fn has_located_list(record: &Record, columns: &Columns) -> bool {
    let is_point = record.get("type").is_some_and(|kind| kind == "Point");
    record.iter().any(|(key, value)| match value {
        Value::Array(_) => !is_point && may_locate(key, columns),
        Value::Object(part) => {
            let is_list = || is_indexed(part) || part.get("data").is_some_and(Value::is_array);
            (may_locate(key, columns) && is_list()) || has_located_list(part, columns)
        }
        _ => false,
    })
}

/// As pandas writes a column: each value under the number of its row.
fn is_indexed(record: &Record) -> bool {
    !record.is_empty() && record.keys().all(|key| key.parse::<u64>().is_ok())
}

/// The values in lists of lists, down to those that `is_leaf`.
fn leaves<'a>(value: &'a Value, is_leaf: fn(&Value) -> bool, found: &mut Vec<&'a Value>) {
    match value {
        Value::Array(items) if !is_leaf(value) => {
            items.iter().for_each(|item| leaves(item, is_leaf, found))
        }
        _ => found.push(value),
    }
}

fn singular(name: &str) -> &str {
    let is_known = |name: &&str| {
        let key = Name::new(name).key;
        [TIME, DATE, LATITUDE, LONGITUDE]
            .iter()
            .any(|list| listed(list, &key).is_some())
    };
    match name {
        "accuracies" => "accuracy",
        _ if is_known(&name) => name,
        _ => name.strip_suffix('s').filter(is_known).unwrap_or(name),
    }
}

fn gather<'a>(record: &'a Record, outer: &'a str, lists: &mut Vec<List<'a>>) {
    let is_track = record
        .get("type")
        .is_some_and(|kind| TRACKS.iter().any(|track| kind == track));
    for (key, value) in record {
        let name = if key == "data" && !outer.is_empty() {
            outer
        } else {
            key
        };
        let axes: &[&str] = match name
            .to_ascii_lowercase()
            .replace('_', "")
            .trim_end_matches('s')
        {
            "coordinate" if is_track => &["longitude", "latitude"],
            "lnglat" | "lonlat" => &["longitude", "latitude"],
            "latlng" | "latlon" => &["latitude", "longitude"],
            _ => &[],
        };
        let mut values = Vec::new();
        match value {
            _ if lists.len() >= MOST_LISTS => return,
            Value::Array(_) if !axes.is_empty() => {
                leaves(
                    value,
                    |value| value.get(0).is_some_and(|first| !first.is_array()),
                    &mut values,
                );
                let axis = |at: usize| values.iter().map(|position| cell(&position[at])).collect();
                lists.extend(axes.iter().enumerate().map(|(at, &name)| (name, axis(at))));
                // Some tools put the time after the altitude.
                let is_timed = values
                    .first()
                    .is_some_and(|first| cell(&first[3]).is_time());
                lists.extend(is_timed.then(|| ("fix time", axis(3))));
                continue;
            }
            Value::Array(_) => leaves(value, |_| false, &mut values),
            Value::Object(part) if is_indexed(part) => values.extend(part.values()),
            Value::Object(part) => gather(part, name, lists),
            _ => {}
        }
        if values.first().is_some_and(|first| !first.is_object()) {
            let name = singular(name);
            if lists.iter().all(|list| list.0 != name) {
                lists.push((name, values.into_iter().map(cell).collect()));
            }
        }
    }
}

//! JSON values as cells.

use serde_json::{Map, Value};

use crate::read::decode::cell::Cell;
use crate::read::decode::point::point as point_in;
use crate::read::parse::table::names::POINT;

pub type Record = Map<String, Value>;

/// The values of a record and of the objects in it. Outer keys win.
pub fn flatten<'a>(record: &'a Record, names: &mut Vec<&'a str>, cells: &mut Vec<Cell<'a>>) {
    let point = record
        .get("coordinates")
        .filter(|_| record.get("type").is_some_and(|t| t == "Point"));
    let coordinates = point
        .into_iter()
        .flat_map(|at| [("longitude", &at[0]), ("latitude", &at[1])]);
    let members = record.iter().map(|(name, value)| (name.as_str(), value));
    for (name, value) in coordinates.chain(members).take(256) {
        let name = point_in(cell(value)).map_or(name, |_| POINT);
        if !value.is_object() && !value.is_array() && !names.contains(&name) {
            names.push(name);
            cells.push(cell(value));
        }
    }
    for inner in record.values().filter_map(Value::as_object) {
        if names.len() < 256 {
            flatten(inner, names, cells);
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

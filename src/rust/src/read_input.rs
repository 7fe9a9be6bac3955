//! What R hands to the readers: options, paths and the columns of a data frame.

use std::path::PathBuf;

use extendr_api::prelude::*;
use mobimpute_core::clean::CleaningRules;
use mobimpute_core::read::{
    Column, ColumnChoice, Columns, DataFrame, DateOrder, IdPattern, Options,
};

use crate::clock::to_clock;
use crate::convert::{Outcome, field, number, numbers};

fn list(parent: &List, name: &str) -> Outcome<List> {
    List::try_from(field(parent, name)?).map_err(|_| format!("`{name}` must be a list"))
}

fn flag(list: &List, name: &str) -> Outcome<bool> {
    let value = field(list, name)?.as_bool();
    value.ok_or_else(|| format!("`{name}` must be TRUE or FALSE"))
}

fn text(list: &List, name: &str) -> Option<String> {
    field(list, name).ok()?.as_str().map(String::from)
}

pub fn texts(list: &List, name: &str) -> Outcome<Vec<String>> {
    let values = field(list, name)?.as_string_vector();
    values.ok_or_else(|| format!("`{name}` must be text"))
}

/// From the list that R's `read_options()` makes.
pub fn to_options(options: &List) -> Outcome<Options> {
    let (columns, rules) = (list(options, "columns")?, list(options, "rules")?);
    let choice = |role| match text(&columns, role) {
        None => ColumnChoice::Usual,
        Some(name) if name.is_empty() => ColumnChoice::Ignored,
        Some(name) => ColumnChoice::Named(name),
    };
    let pattern = |text: String| {
        IdPattern::new(&text)
            .map_err(|why| format!("`id_pattern` cannot be used as a regular expression: {why}"))
    };
    let clock = list(options, "clock")
        .ok()
        .filter(|clock| !clock.is_empty());
    Ok(Options {
        columns: Columns {
            time: choice("time"),
            date: choice("date"),
            latitude: choice("latitude"),
            longitude: choice("longitude"),
            accuracy: choice("accuracy"),
            id: choice("id"),
            stay_until: choice("stay_until"),
        },
        clock: clock.as_ref().map(to_clock).transpose()?,
        date_order: text(options, "date_order").map(|order| match order.as_str() {
            "dmy" => DateOrder::Dmy,
            "mdy" => DateOrder::Mdy,
            _ => DateOrder::Ymd,
        }),
        rules: CleaningRules {
            invalid: flag(&rules, "invalid")?,
            repeats: flag(&rules, "repeats")?,
            max_speed: number(&rules, "max_speed")?,
            max_spike: number(&rules, "max_spike")?,
            stray_gap: number(&rules, "stray_gap")?,
            devices: flag(&rules, "devices")?,
        },
        strict: flag(options, "strict")?,
        id: text(options, "id"),
        named: texts(options, "named").unwrap_or_default(),
        one_person: flag(options, "one_person")?,
        id_pattern: text(options, "id_pattern").map(pattern).transpose()?,
        only_one: flag(options, "only_one")?,
        spool: None,
    })
}

/// From a list of raw vectors: a file's name need not be valid in any encoding.
pub fn to_paths(paths: &List) -> Outcome<Vec<PathBuf>> {
    let path = |raw: Robj| {
        let bytes = raw.as_raw_slice().ok_or("a path must be raw")?;
        #[cfg(unix)]
        let name = <std::ffi::OsStr as std::os::unix::ffi::OsStrExt>::from_bytes(bytes);
        #[cfg(not(unix))]
        let name = &*String::from_utf8_lossy(bytes);
        Ok(PathBuf::from(name))
    };
    paths.values().map(path).collect()
}

/// From the list that R's `native_frame()` makes.
pub fn to_frame(frame: &List) -> Outcome<DataFrame> {
    let column = |column: Robj| -> Outcome<Column> {
        let column = List::try_from(column).map_err(|_| "a column must be a list")?;
        let values = || numbers(&column, "values");
        Ok(match text(&column, "kind").as_deref() {
            Some("numbers") => Column::Numbers(values()?),
            Some("instants") => Column::Instants(values()?),
            Some("integer64") => Column::Numbers(values()?.into_iter().map(integer64).collect()),
            Some("text") => Column::Text {
                codes: values()?.into_iter().map(|code| code as usize).collect(),
                levels: texts(&column, "levels")?,
            },
            _ => Column::Unused,
        })
    };
    Ok(DataFrame {
        names: texts(frame, "names")?,
        columns: list(frame, "columns")?
            .values()
            .map(column)
            .collect::<Outcome<_>>()?,
        rows: number(frame, "rows")? as usize,
    })
}

/// `data.table::fread()` gives milliseconds as 64-bit integers in the bits of doubles.
fn integer64(bits: f64) -> f64 {
    match bits.to_bits() as i64 {
        i64::MIN => f64::NAN,
        value => value as f64,
    }
}

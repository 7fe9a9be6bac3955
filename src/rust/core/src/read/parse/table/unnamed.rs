//! Tables whose header does not name the coordinates: they are points, or there is no header.

use super::names::POINT;
use super::row::Row;
use crate::read::decode::cell::Cell;
use crate::read::decode::point::point;
use crate::read::options::{ColumnChoice, Columns};
use crate::read::problem::{Notice, Problem};

/// Rows that are searched for a point.
pub const ROWS_SEARCHED: usize = 20;

/// `names` with those of the points in `row` replaced, if it has any. A second ends a trip.
pub fn with_points<R: Row + ?Sized>(names: &[String], row: &R) -> Option<Vec<String>> {
    let points = (0..names.len()).filter(|&at| point(row.cell(at)).is_some());
    let mut named = names.to_vec();
    points
        .zip([POINT, "end latitude"])
        .for_each(|(at, name)| named[at] = name.into());
    let is_header = names.iter().all(|name| point(Cell::of(name)).is_none());
    (is_header && named != names).then_some(named)
}

/// The names that R gives to `width` columns without a header, if the user calls them so.
pub fn numbered(width: usize, columns: &Columns) -> Option<Vec<String>> {
    let names: Vec<String> = (1..=width).map(|number| format!("V{number}")).collect();
    let is_named = |choice: &ColumnChoice| names.iter().any(|name| choice.is(name));
    (is_named(&columns.latitude) && is_named(&columns.longitude)).then_some(names)
}

/// The value of `columns` that would read a row such as this, if it looks like a fix.
pub fn likely_columns(row: &[String]) -> Option<String> {
    let time = row.iter().position(|cell| Cell::of(cell).is_time())?;
    let degrees = |at: usize| {
        let value = Cell::of(&row[at])
            .degrees(['N', 'S'])
            .or(Cell::of(&row[at]).degrees(['E', 'W']));
        value.filter(|value| value.abs() <= 180.0 && row[at].contains(['.', ',']))
    };
    let (first, value) =
        (1..row.len()).find_map(|at| Some((at, degrees(at).and(degrees(at - 1))?)))?;
    let [latitude, longitude] = if value.abs() > 90.0 {
        [first + 1, first]
    } else {
        [first, first + 1]
    };
    let time = match row
        .get(time + 1)
        .is_some_and(|next| next.contains(':') && !row[time].contains(':'))
    {
        true => format!("date = \"V{}\", time = \"V{}\"", time + 1, time + 2),
        false => format!("time = \"V{}\"", time + 1),
    };
    Some(format!(
        "c({time}, latitude = \"V{latitude}\", longitude = \"V{longitude}\")"
    ))
}

/// For a table in which no header was found. `names` are those of its first row.
pub fn no_header(names: &[String]) -> Problem {
    // Nothing in such a row tells latitude from longitude, so it is not guessed.
    if let Some(columns) = likely_columns(names) {
        return Problem::LeftOut(
            Notice::Unread,
            format!(
                "it has no header, so its columns are V1 to V{}; if the coordinates are in this order, \
             give `columns = {columns}`, and name any `id` and `accuracy` likewise",
                names.len()
            ),
        );
    }
    let quoted = |name: &String| format!("{:?}", Cell::of(name).excerpt());
    let shown: Vec<String> = names.iter().take(8).map(quoted).collect();
    let more = if names.len() > shown.len() {
        ", ..."
    } else {
        ""
    };
    Problem::NotGps(format!(
        "it has no columns of latitude and longitude among {}{more}; if two hold them in degrees, \
         name them with `columns`, and if one holds both, split it first",
        shown.join(", ")
    ))
}

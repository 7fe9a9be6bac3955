//! One person's fixes, held by Rust.

use std::sync::Arc;

use extendr_api::prelude::*;
use mobimpute_core::clean::settle_visits;
use mobimpute_core::fixes::Fixes;

use crate::convert::{
    Outcome, doubles, field, from_handle, numbers, respond, room_for, take_handle, to_handle,
};

// The columns must already be valid and sorted by time.
#[extendr]
fn rs_fixes_hold(columns: List) -> Robj {
    respond(|| {
        let mut fixes = Fixes {
            time: numbers(&columns, "time")?,
            latitude: numbers(&columns, "latitude")?,
            longitude: numbers(&columns, "longitude")?,
            accuracy: numbers(&columns, "accuracy")?,
            ..Fixes::default()
        };
        let sound =
            |column: &[f64]| column.len() == fixes.len() && column.iter().all(|v| v.is_finite());
        let valid = sound(&fixes.time) && sound(&fixes.latitude) && sound(&fixes.longitude);
        if !(valid && fixes.accuracy.len() == fixes.len() && fixes.time.is_sorted()) {
            return Err("the fixes must be complete and sorted by time".into());
        }
        if field(&columns, "stay_until").is_ok() {
            let ends = numbers(&columns, "stay_until")?
                .into_iter()
                .take(fixes.len())
                .enumerate();
            let stated = ends.filter(|(_, end)| end.is_finite());
            fixes.visits = stated.map(|(at, end)| fixes.visit_from(at, end)).collect();
            settle_visits(&mut fixes);
        }
        Ok(to_handle(fixes))
    })
}

#[extendr]
fn rs_fixes_columns(fixes: Robj) -> Robj {
    respond(|| columns(&[from_handle::<Fixes>(&fixes)?]))
}

// Joins the fixes of several handles, and frees these.
#[extendr]
fn rs_fixes_take(handles: List) -> Robj {
    respond(|| {
        let people: Outcome<Vec<_>> = handles.values().map(take_handle::<Fixes>).collect();
        columns(&people?)
    })
}

/// `stay_until` is there only if someone has stated visits.
fn columns(people: &[Arc<Fixes>]) -> Outcome<List> {
    let rows: usize = people.iter().map(|fixes| fixes.len()).sum();
    // Besides these columns, R adds one of ids and copies that of times.
    room_for(7 * 8 * rows)?;
    let joined = |values: &mut dyn Iterator<Item = f64>| {
        doubles((0..rows).map(|_| values.next().unwrap_or(f64::NAN)))
    };
    let column = |of: fn(&Fixes) -> &[f64]| {
        let mut values = people.iter().flat_map(|fixes| of(fixes)).copied();
        doubles((0..rows).map(|_| values.next().unwrap_or(f64::NAN)))
    };
    let mut columns = vec![
        ("time", column(|fixes| &fixes.time).into()),
        ("latitude", column(|fixes| &fixes.latitude).into()),
        ("longitude", column(|fixes| &fixes.longitude).into()),
        ("accuracy", Robj::from(column(|fixes| &fixes.accuracy))),
    ];
    if people.iter().any(|fixes| !fixes.visits.is_empty()) {
        columns.push((
            "stay_until",
            joined(&mut people.iter().flat_map(|fixes| fixes.stay_until())).into(),
        ));
    }
    Ok(List::from_pairs(columns))
}

extendr_module! {
    mod fixes;
    fn rs_fixes_hold;
    fn rs_fixes_columns;
    fn rs_fixes_take;
}

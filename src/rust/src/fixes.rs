//! One person's fixes, held by Rust.

use extendr_api::prelude::*;
use mobimpute_core::fixes::Fixes;

use crate::convert::{doubles, from_handle, numbers, respond, to_handle};

// The columns must already be valid and sorted by time.
#[extendr]
fn rs_fixes_hold(columns: List) -> Robj {
    respond(|| {
        let fixes = Fixes {
            time: numbers(&columns, "time")?,
            latitude: numbers(&columns, "latitude")?,
            longitude: numbers(&columns, "longitude")?,
            accuracy: numbers(&columns, "accuracy")?,
        };
        let sound =
            |column: &[f64]| column.len() == fixes.len() && column.iter().all(|v| v.is_finite());
        let valid = sound(&fixes.time) && sound(&fixes.latitude) && sound(&fixes.longitude);
        if !(valid && fixes.accuracy.len() == fixes.len() && fixes.time.is_sorted()) {
            return Err("the fixes must be complete and sorted by time".into());
        }
        Ok(to_handle(fixes))
    })
}

#[extendr]
fn rs_fixes_columns(fixes: Robj) -> Robj {
    respond(|| {
        let fixes = from_handle::<Fixes>(&fixes)?;
        let column = |values: &[f64]| doubles(values.iter().copied());
        Ok(list!(
            time = column(&fixes.time),
            latitude = column(&fixes.latitude),
            longitude = column(&fixes.longitude),
            accuracy = column(&fixes.accuracy)
        ))
    })
}

extendr_module! {
    mod fixes;
    fn rs_fixes_hold;
    fn rs_fixes_columns;
}

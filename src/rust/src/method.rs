//! The method's constants and formulas, for the manual and for the test that rebuilds them from it.

use extendr_api::prelude::*;
use mobimpute_core::constants::imputation::Constants;
use mobimpute_core::constants::{Row, table};
use mobimpute_core::control::Control;
use mobimpute_core::impute::matched::direct::Move;
use mobimpute_core::impute::matched::habits::Habits;
use mobimpute_core::impute::matched::{Matched, MatchedOptions};
use mobimpute_core::segment::Trace;

use crate::clock::to_clock;
use crate::convert::{doubles, from_handle, respond};
use crate::job;

// The table of constants, as columns.
#[extendr]
fn rs_constants() -> List {
    let text = |column: fn(&Row) -> String| table().map(column).collect::<Vec<_>>();
    list!(
        stage = text(|row| row.stage.into()),
        name = text(|row| row.name.to_lowercase()),
        value = doubles(Vec::from_iter(table().map(|row| row.value)).into_iter()),
        unit = text(|row| row.unit.into()),
        meaning = text(|row| row.meaning.trim().into()),
        origin = text(|row| format!("{:?}", row.origin).to_lowercase())
    )
}

// The size of a direct move over `distance` metres in `seconds`, at four uniform `ranks`.
#[extendr]
fn rs_direct_move(distance: f64, seconds: f64, ranks: &[f64]) -> Robj {
    respond(|| {
        let ranks = ranks.try_into().map_err(|_| "a move has four ranks")?;
        let size = Move::new([distance, seconds], ranks, Habits::USUAL, &Constants::USUAL);
        Ok(list!(
            length = size.stretch * distance,
            legs = size.legs as f64,
            duration = size.duration
        ))
    })
}

// A job that gives the `start` and `weight` of each stretch that the first outage may borrow.
#[extendr]
fn rs_donor_weights(trace: Robj, clock: List) -> Robj {
    respond(|| {
        let (trace, clock) = (from_handle::<Trace>(&trace)?, to_clock(&clock)?);
        let work = move |control: &Control| {
            let options = MatchedOptions::default();
            Ok(Matched::versions(&trace, &clock, &options, 0, control)?[0].donor_weights())
        };
        job::start(1, work, |rows: Vec<(f64, f32)>| {
            let (start, weight) = (
                rows.iter().map(|row| row.0),
                rows.iter().map(|row| row.1.into()),
            );
            list!(start = doubles(start), weight = doubles(weight)).into()
        })
    })
}

extendr_module! {
    mod method;
    fn rs_constants;
    fn rs_direct_move;
    fn rs_donor_weights;
}

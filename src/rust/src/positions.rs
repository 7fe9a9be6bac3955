//! Positions at regular instants.

use extendr_api::prelude::*;
use mobimpute_core::event::Event;
use mobimpute_core::positions::positions_at;
use mobimpute_core::segment::Trace;
use rayon::prelude::*;

use crate::clock::to_clock;
use crate::convert::{Outcome, doubles, from_handle, numbers, part, respond, room_for};
use crate::impute::{from_figures, to_completed, to_plan};
use crate::job;

// A job. `request` has ascending `times`, `clock`, and either a `plan` of imputation or traces that
// are already `completed`. It gives the columns of each draw's known instants.
#[extendr]
fn rs_positions(trace: Robj, request: List, threads: i32) -> Robj {
    respond(|| {
        let trace = from_handle::<Trace>(&trace)?;
        let (times, completed) = (numbers(&request, "times")?, to_completed(&request)?);
        let clock = to_clock(&part(&request, "clock")?)?;
        let plan = (completed.is_empty())
            .then(|| to_plan(&part(&request, "plan")?))
            .transpose()?;
        let work = move |control: &_| {
            let sample = |events: &[Event]| {
                let known = positions_at(events, &times, trace.surface).into_iter();
                Vec::from_iter(known.map(|(index, at)| [times[index], at.0, at.1]))
            };
            let Some(plan) = plan else {
                let each = completed.iter().map(|(_, events)| sample(events));
                return Ok((each.collect(), Vec::new()));
            };
            let imputer = plan.method.prepare(&trace, &clock, plan.seed, control)?;
            control.expect(plan.draws);
            let draw = |draw: usize| {
                let mut events = Vec::new();
                imputer.complete(draw as u64, true, &mut events, control)?;
                control.advance(1);
                Ok(sample(&events))
            };
            let draws = (0..plan.draws).into_par_iter().map(draw);
            Ok((draws.collect::<Outcome<Vec<_>>>()?, imputer.figures()))
        };
        job::start(
            threads,
            work,
            |(draws, figures): (Vec<Vec<[f64; 3]>>, _)| {
                let columns = |rows: Vec<[f64; 3]>| {
                    let column = |i: usize| doubles(rows.iter().map(|row| row[i]));
                    list!(
                        time = column(0),
                        latitude = column(1),
                        longitude = column(2)
                    )
                };
                let draws = List::from_values(draws.into_iter().map(columns));
                list!(draws = draws, figures = from_figures(figures)).into()
            },
        )
    })
}

// Whether so many more bytes can be had.
#[extendr]
fn rs_has_room(bytes: f64) -> bool {
    room_for(bytes as usize).is_ok()
}

extendr_module! {
    mod positions;
    fn rs_has_room;
    fn rs_positions;
}

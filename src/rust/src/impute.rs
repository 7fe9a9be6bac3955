//! Completed traces.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use extendr_api::prelude::*;
use mobimpute_core::event::Event;
use mobimpute_core::impute::paper::kernel::Spread;
use mobimpute_core::impute::{Figures, Method, Plan};
use mobimpute_core::segment::{Trace, span_gaps};
use rayon::prelude::*;

use crate::clock::to_clock;
use crate::convert::{Outcome, field, from_handle, number, numbers, part, respond, room_for};
use crate::events::{from_events, to_events};
use crate::job;
use crate::measure::lists;

/// The most events that completed traces may have in all.
const MOST_EVENTS: usize = 20_000_000;

/// From the list that R's `imputation_plan()` makes.
pub fn to_plan(plan: &List) -> Outcome<Plan> {
    let spread = Spread {
        scale: number(plan, "scale")?,
        df: number(plan, "df")?,
    };
    let method = field(plan, "method")?
        .as_str()
        .and_then(|name| Method::named(name, spread));
    let mut method = method.ok_or("the method is unknown")?;
    if let Method::Matched(options) = &mut method {
        options.stay_odds = number(plan, "stay_odds")?;
        options.breaks = numbers(plan, "break_times").unwrap_or_default();
        // Only the scripts that fit the constants, or switch them off, pass any.
        if let Ok(trial) = part(plan, "constants") {
            for (name, value) in options.constants.named() {
                *value = number(&trial, name).unwrap_or(*value);
            }
        }
    }
    Ok(Plan {
        method,
        draws: (number(plan, "draws")? as usize).max(1),
        seed: number(plan, "seed")? as i64 as u64,
    })
}

/// The request's `completed` traces, each with the number of its `draw` from 0.
pub fn to_completed(request: &List) -> Outcome<Vec<(usize, Vec<Event>)>> {
    let one = |events: &List| Ok((number(events, "draw")? as usize, to_events(events)?));
    lists(field(request, "completed")?)?
        .iter()
        .map(one)
        .collect()
}

pub fn from_figures(figures: Figures) -> List {
    let pairs = figures
        .into_iter()
        .map(|(name, value)| (name, value.into()));
    List::from_pairs(pairs.collect::<Vec<(&str, Robj)>>())
}

// A job that gives the events of all draws, and how many each draw has.
#[extendr]
fn rs_impute(trace: Robj, clock: List, plan: List, threads: i32) -> Robj {
    respond(|| {
        let (trace, clock, plan) = (
            from_handle::<Trace>(&trace)?,
            to_clock(&clock)?,
            to_plan(&plan)?,
        );
        let work = move |control: &_| {
            let imputer = plan.method.prepare(&trace, &clock, plan.seed, control)?;
            let total = AtomicUsize::new(0);
            control.expect(plan.draws);
            let draw = |draw: usize| {
                let mut events = Vec::new();
                imputer.complete(draw as u64, true, &mut events, control)?;
                span_gaps(&mut events);
                control.advance(1);
                let before = total.fetch_add(events.len(), Relaxed);
                if before >> 15 != (before + events.len()) >> 15 {
                    // They are yet to be joined, and copied into R's columns.
                    room_for(4 * (before + events.len()) * size_of::<Event>())?;
                }
                if before > MOST_EVENTS {
                    return Err("the completed traces would have over 20 million rows: ask for fewer `draws`, \
                        or use mobility_draws(), which does not keep them".into());
                }
                Ok(events)
            };
            let draws = (0..plan.draws).into_par_iter().map(draw);
            Ok((draws.collect::<Outcome<Vec<_>>>()?, imputer.figures()))
        };
        job::start(threads, work, |(draws, figures): (Vec<Vec<Event>>, _)| {
            let counts = Integers::from_values(draws.iter().map(|events| events.len() as i32));
            list!(
                counts = counts,
                events = from_events(&draws.concat()),
                figures = from_figures(figures)
            )
            .into()
        })
    })
}

extendr_module! {
    mod impute;
    fn rs_impute;
}

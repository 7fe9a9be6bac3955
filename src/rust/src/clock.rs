//! The local clock.

use extendr_api::prelude::*;
use mobimpute_core::clock::Clock;

use crate::convert::{Outcome, doubles, numbers, respond};

/// From the list that R's `local_clock()` makes.
pub fn to_clock(clock: &List) -> Outcome<Clock> {
    Clock::new(numbers(clock, "changes")?, numbers(clock, "offsets")?)
        .ok_or_else(|| "the table of UTC offsets is invalid".into())
}

#[extendr]
fn rs_first_instant(clock: List, local: &[f64]) -> Robj {
    respond(|| {
        let clock = to_clock(&clock)?;
        Ok(doubles(local.iter().map(|&time| clock.first_instant(time))))
    })
}

extendr_module! {
    mod clock;
    fn rs_first_instant;
}

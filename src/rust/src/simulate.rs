//! An invented person's fixes.

use extendr_api::prelude::*;
use mobimpute_core::event::Sample;
use mobimpute_core::geometry::Position;
use mobimpute_core::random::{stream, uniform};
use mobimpute_core::simulate::filter::distance_filter;
use mobimpute_core::simulate::{Scenario, simulate};

use crate::clock::to_clock;
use crate::convert::{doubles, number, numbers, respond};
use crate::events::finite_columns;
use crate::job::start;

#[extendr]
fn rs_simulate(settings: List, clock: List) -> Robj {
    respond(|| {
        let scenario = Scenario {
            seed: number(&settings, "seed")? as i64 as u64,
            clock: to_clock(&clock)?,
            first_day: number(&settings, "first_day")? as i64,
            activity: numbers(&settings, "activity")?,
            interval: number(&settings, "interval")?,
            noise: number(&settings, "noise")?,
            home: [
                number(&settings, "latitude")?,
                number(&settings, "longitude")?,
            ],
        };
        start(
            1,
            move |control| simulate(&scenario, control).map_err(|error| error.to_string()),
            |fixes| {
                list!(
                    time = doubles(fixes.time.into_iter()),
                    latitude = doubles(fixes.latitude.into_iter()),
                    longitude = doubles(fixes.longitude.into_iter()),
                    accuracy = doubles(fixes.accuracy.into_iter())
                )
                .into()
            },
        )
    })
}

// Never exactly 0, so that any quantile function may be applied.
#[extendr]
fn rs_uniform(seed: f64, count: f64) -> Doubles {
    let mut rng = stream(seed as i64 as u64, &[]);
    doubles((0..count as usize).map(|_| uniform(&mut rng).max(f64::EPSILON)))
}

// Which of the sorted fixes a distance filter keeps.
#[extendr]
fn rs_distance_filter(fixes: List, metres: f64, wait: f64) -> Robj {
    respond(|| {
        let sample = |[time, latitude, longitude]: [f64; 3]| Sample {
            time,
            at: Position::from_degrees(latitude, longitude),
        };
        let rows = finite_columns(&fixes, ["time", "latitude", "longitude"])?;
        let fixes: Vec<Sample> = rows.into_iter().map(sample).collect();
        Ok(Logicals::from_values(distance_filter(&fixes, metres, wait)))
    })
}

extendr_module! {
    mod simulate;
    fn rs_distance_filter;
    fn rs_simulate;
    fn rs_uniform;
}

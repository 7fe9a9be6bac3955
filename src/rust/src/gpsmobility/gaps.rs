//! Fills the gaps of a matrix from donors that R hands over.

use extendr_api::prelude::*;
use mobimpute_core::control::Control;
use mobimpute_core::event::Kind;
use mobimpute_core::geometry::{Offset, Position, Surface};
use mobimpute_core::impute::Method;
use mobimpute_core::impute::linear::straight_flight;
use mobimpute_core::impute::paper::Walker;
use mobimpute_core::impute::paper::donors::{Donor, Donors};
use mobimpute_core::random::stream;

use super::matrix::{from_events, to_events};
use super::plane::Chart;
use crate::clock::to_clock;
use crate::convert::{Outcome, number, respond};
use crate::events::finite_columns;
use crate::impute::to_plan;
use crate::job;

fn donor<T>(x: f64, y: f64, time: f64, lends: T) -> Donor<T> {
    let at = Position::on_plane(x, y);
    Donor { at, time, lends }
}

/// From the list that R's `donor_fields()` makes.
fn to_donors(fields: &List) -> Outcome<Donors> {
    let flight = |[x, y, time, length, angle, duration]: [f64; 6]| {
        let offset = Offset::new(length * angle.cos(), length * angle.sin());
        donor(x, y, time, (offset, duration))
    };
    let pause = |[x, y, time, duration]: [f64; 4]| donor(x, y, time, duration);
    let sequel = |[x, y, time, pause]: [f64; 4]| donor(x, y, time, pause > 0.0);
    let flights = finite_columns(fields, ["fxs", "fys", "fts", "fd", "fa", "ft"])?;
    let pauses = finite_columns(fields, ["pxs", "pys", "pts", "pt"])?;
    let sequels = finite_columns(fields, ["allxs", "allys", "allts", "is_pause"])?;
    Ok(Donors {
        flights: flights.into_iter().map(flight).collect(),
        pauses: pauses.into_iter().map(pause).collect(),
        sequels: sequels.into_iter().map(sequel).collect(),
    })
}

// A job. Each gap of the matrix has a known position on both sides.
#[extendr]
fn rs_matrix_fill(matrix: &[f64], donors: List, clock: List, plan: List) -> Robj {
    respond(|| {
        let (events, donors) = (to_events(matrix, Chart::Flat)?, to_donors(&donors)?);
        let (clock, tries) = (to_clock(&clock)?, number(&plan, "tries")? as usize);
        let plan = to_plan(&plan)?;
        let work = move |control: &Control| {
            let walker = if let Method::Paper(locality, spread) = plan.method {
                Some(Walker::new(
                    donors,
                    locality,
                    spread,
                    Surface::Plane,
                    &clock,
                ))
            } else {
                None
            };
            let (mut filled, mut flew) = (Vec::new(), false);
            control.expect(events.len());
            for (event, row) in events.iter().zip(0..) {
                match (event.kind, &walker) {
                    (Kind::Gap, Some(walker)) => {
                        let mut rng = stream(plan.seed, &[row]);
                        walker.fill(event, flew, tries, &mut rng, &mut filled, control)?;
                    }
                    (Kind::Gap, None) => filled.push(straight_flight(event)),
                    _ => filled.push(*event),
                }
                flew = event.kind == Kind::Flight;
                control.advance(1);
            }
            Ok(filled)
        };
        job::start(1, work, |events| from_events(&events, Chart::Flat).into())
    })
}

extendr_module! {
    mod gaps;
    fn rs_matrix_fill;
}

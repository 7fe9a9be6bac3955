//! From fixes to the two mobility matrices.

use extendr_api::prelude::*;
use mobimpute_core::control::Control;
use mobimpute_core::event::Sample;
use mobimpute_core::fixes::Fixes;
use mobimpute_core::geometry::{Position, Surface};
use mobimpute_core::locate::bins::{Binned, GapRule, Weights};
use mobimpute_core::segment::cut_runs;
use mobimpute_core::segment::long_pauses::PauseRule;
use mobimpute_core::segment::rectangle::Rectangle;
use mobimpute_core::trapezoid::{Bounds, Trapezoid};

use super::matrix::{from_events, to_events};
use super::plane::{Chart, from_trapezoid, is_distorted};
use crate::convert::{number, respond, take_handle};
use crate::events::finite_columns;
use crate::job;
use crate::trace::to_rules;

// A job that uses up the fixes' handle. It gives NULL if no fix is accurate enough.
#[extendr]
fn rs_matrix_from_fixes(fixes: Robj, rules: List) -> Robj {
    respond(|| {
        let fixes = take_handle::<Fixes>(fixes)?;
        let (limit, rules) = (number(&rules, "accuracy_limit")?, to_rules(&rules, false)?);
        let work = move |control: &_| {
            let (kept, gap) = (|at| fixes.is_better_than(at, limit), GapRule::EmptyBin);
            let binned = Binned::new(&fixes, kept, Weights::Equal, rules.interval, gap, control)?;
            let bins = binned.runs.iter().flatten();
            let Some(bounds) = Bounds::around(bins.map(|bin| (bin.latitude, bin.longitude))) else {
                return Ok(None);
            };
            let plane = Trapezoid::new(bounds);
            let chart = if is_distorted(&plane) {
                Chart::Lifted(plane)
            } else {
                Chart::Flat
            };
            let runs = binned.samples(|latitude, longitude| {
                let (x, y) = plane.project(latitude, longitude);
                chart.position(x, y)
            });
            let rectangle = rules.with_usual_rectangle(binned.mean_accuracy).rectangle;
            let events = cut_runs(&runs, chart.surface(), rectangle, control)?;
            Ok(Some((events, chart, from_trapezoid(&plane))))
        };
        job::start(1, work, |made| {
            made.map_or_else(Robj::default, |(events, chart, projection)| {
                list!(rows = from_events(&events, chart), projection = projection).into()
            })
        })
    })
}

// The events of one run of `x`, `y` and `time`, and whether it is one flight.
#[extendr]
fn rs_matrix_cut(run: List, step: f64, width: f64) -> Robj {
    respond(|| {
        let sample = |&[x, y, time]: &[f64; 3]| Sample {
            time,
            at: Position::on_plane(x, y),
        };
        let rows = finite_columns(&run, ["x", "y", "time"])?;
        let run: Vec<Sample> = rows.iter().map(sample).collect();
        let (rectangle, mut events) = (
            Rectangle {
                step,
                width,
                closed: false,
            },
            Vec::new(),
        );
        rectangle.cut(&run, Surface::Plane, &mut events);
        Ok(list!(
            rows = from_events(&events, Chart::Flat),
            is_flight = rectangle.is_flight(&run, Surface::Plane)
        ))
    })
}

// A job.
#[extendr]
fn rs_matrix_pauses(matrix: &[f64], lift: &[f64], duration: f64, radius: f64) -> Robj {
    respond(|| {
        let chart = Chart::new(lift)?;
        let events = to_events(matrix, chart)?;
        let rule = PauseRule {
            spares_drift: false,
            radius,
            duration,
            max_gap: f64::INFINITY,
        };
        let work = move |control: &Control| {
            let mut inferred = Vec::new();
            rule.infer(&events, chart.surface(), &mut inferred, control)?;
            Ok(inferred)
        };
        job::start(1, work, move |events| from_events(&events, chart).into())
    })
}

extendr_module! {
    mod segment;
    fn rs_matrix_cut;
    fn rs_matrix_from_fixes;
    fn rs_matrix_pauses;
}

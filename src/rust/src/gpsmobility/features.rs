//! The places and measures of a matrix.

use extendr_api::prelude::*;
use mobimpute_core::bootstrap::{bootstrap, measure_each};
use mobimpute_core::clock::Clock;
use mobimpute_core::control::Control;
use mobimpute_core::event::Span;
use mobimpute_core::geometry::{Position, Surface};
use mobimpute_core::measure::catalogue::standard_names;
use mobimpute_core::measure::routine::{Days, half_past};
use mobimpute_core::measure::window::Slice;
use mobimpute_core::measure::zones::Zones;
use mobimpute_core::measure::{Context, Meter};
use mobimpute_core::places::{Place, Places};
use mobimpute_core::segment::Trace;

use super::matrix::to_events;
use super::plane::Chart;
use crate::clock::to_clock;
use crate::convert::{Outcome, doubles, numbers, part, respond};
use crate::events::{finite_columns, to_spans};
use crate::impute::to_plan;
use crate::job;
use crate::measure::{from_table, to_windows};
use crate::places::to_place_rule;
use crate::trace::to_rules;

/// `request` has the matrix of `stays`, `lift`, the `clock` and the rule for `places`.
fn find_places(request: &List) -> Outcome<(Places, Chart, Clock)> {
    let chart = Chart::new(&numbers(request, "lift")?)?;
    let stays = to_events(&numbers(request, "stays")?, chart)?;
    let clock = to_clock(&part(request, "clock")?)?;
    let rule = to_place_rule(&part(request, "places")?)?;
    let places = Places::published(&stays, chart.surface(), &clock, rule);
    Ok((places, chart, clock))
}

#[extendr]
fn rs_matrix_places(request: List) -> Robj {
    respond(|| {
        let (found, chart, _) = find_places(&request)?;
        let column = |value: &dyn Fn(&Place) -> f64| doubles(found.places.iter().map(value));
        let home = (0..found.places.len()).map(|index| f64::from(found.is_home(index)));
        Ok(list!(
            x = column(&|place| chart.coordinates(place.centre).0),
            y = column(&|place| chart.coordinates(place.centre).1),
            timepresent = column(&|place| place.time),
            home = doubles(home)
        ))
    })
}

// A job. Besides what finds the places, `request` has `observed`, `windows`, `rules`, and a `plan`
// of imputation, which is NULL to measure the matrix as it is.
#[extendr]
fn rs_matrix_days(matrix: &[f64], request: List, threads: i32) -> Robj {
    respond(|| {
        let (places, chart, clock) = find_places(&request)?;
        let trace = Trace::from_events(
            to_events(matrix, chart)?,
            chart.surface(),
            to_rules(&part(&request, "rules")?, false)?.with_usual_rectangle(0.0),
            Some(to_spans(&part(&request, "observed")?)?),
        );
        let windows = to_windows(&part(&request, "windows")?, &trace)?;
        let plan = part(&request, "plan").ok().filter(|plan| !plan.is_empty());
        let plan = plan.as_ref().map(to_plan).transpose()?;
        let work = move |control: &_| {
            let zones = Zones::default();
            let context = Context {
                observed: trace.observed.as_deref(),
                ..plain_context(trace.surface, &clock, &places, &zones, control)
            };
            let meter = Meter::new(context, &windows, &standard_names());
            let table = if let Some(plan) = plan {
                let imputer = plan.method.prepare(&trace, &clock, plan.seed, control)?;
                bootstrap(&trace, &imputer, &[meter], &[], plan.draws)
            } else {
                measure_each(&[(0, trace.events.clone())], &[meter], &[])
            };
            table.map_err(|error| error.to_string())
        };
        job::start(threads, work, |table| from_table(table).into())
    })
}

fn plain_context<'a>(
    surface: Surface,
    clock: &'a Clock,
    places: &'a Places,
    zones: &'a Zones,
    control: &'a Control,
) -> Context<'a> {
    Context {
        surface,
        clock,
        places,
        zones,
        observed: None,
        earlier: None,
        control,
    }
}

// The measures of the rows as they are, uncut. `places` has `x`, `y` and `home`.
#[extendr]
fn rs_matrix_measures(matrix: &[f64], places: List, radius: f64) -> Robj {
    respond(|| {
        let rows = finite_columns(&places, ["x", "y", "home"])?;
        let centre = |row: &[f64; 3]| Position::on_plane(row[0], row[1]);
        let centres: Vec<Position> = rows.iter().map(centre).collect();
        let home = rows.iter().position(|row| row[2] == 1.0);
        let places = Places::given(&centres, home, radius, Surface::Plane);
        let mut slice = Slice::default();
        for event in to_events(matrix, Chart::Flat)? {
            slice.push(event, Surface::Plane);
        }
        let (clock, zones, control) = (Clock::utc(), Zones::default(), Control::default());
        let context = plain_context(Surface::Plane, &clock, &places, &zones, &control);
        let meter = Meter::new(context, &[], &standard_names());
        let names: Vec<&str> = meter.columns.iter().map(|column| &*column.0).collect();
        let mut row = vec![f64::NAN; names.len()];
        meter.measure_slice(&mut slice, &mut row);
        Ok(list!(names = names, values = doubles(row.into_iter())))
    })
}

// The likeness of the first day to the others, and to those of its kind. `matrices` holds each
// day's rows; `days` has its `start`, `end`, local `day` and `weekend`.
#[extendr]
fn rs_matrix_likeness(matrices: List, days: List, clock: List, radius: f64) -> Robj {
    respond(|| {
        let (clock, mut all) = (to_clock(&clock)?, Days::default());
        let days = finite_columns(&days, ["start", "end", "day", "weekend"])?;
        for (matrix, [start, end, day, weekend]) in matrices.values().zip(days) {
            let matrix = matrix.as_real_slice().ok_or("a matrix was expected")?;
            all.add(
                &to_events(matrix, Chart::Flat)?,
                Span { start, end },
                half_past(&clock, day),
                weekend > 0.0,
                Surface::Plane,
            );
        }
        let scores = all.scores(radius, Surface::Plane, &Control::default())?;
        Ok(doubles(
            scores.first().ok_or("there is no day")?.iter().copied(),
        ))
    })
}

extendr_module! {
    mod features;
    fn rs_matrix_days;
    fn rs_matrix_likeness;
    fn rs_matrix_measures;
    fn rs_matrix_places;
}

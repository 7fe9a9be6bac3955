//! The table of measures by draw and window, and its summary.

mod zones;

use extendr_api::prelude::*;
use mobimpute_core::bootstrap::{Table, bootstrap, measure_each};
use mobimpute_core::event::Span;
use mobimpute_core::measure::catalogue::{self, Measure, standard_names};
use mobimpute_core::measure::observation::{QUALITY_NAMES, quality};
use mobimpute_core::measure::window::Window;
use mobimpute_core::measure::zones::Zones;
use mobimpute_core::measure::{Context, Meter};
use mobimpute_core::places::Places;
use mobimpute_core::segment::Trace;
use mobimpute_core::summary::{summarise, summarise_by_median};

use crate::clock::to_clock;
use crate::convert::{Outcome, doubles, field, from_handle, numbers, part, respond, room_for};
use crate::events::{to_events, to_spans};
use crate::impute::{from_figures, to_plan};
use crate::job;
use crate::places::{from_places, to_home_rule, to_place_rule};
use zones::to_areas;

pub fn lists(value: Robj) -> Outcome<Vec<List>> {
    let list = value.as_list().ok_or("a list was expected")?;
    list.values()
        .map(|value| value.as_list().ok_or_else(|| "a list was expected".into()))
        .collect()
}

/// `start`, `end`, and `day`: the local time at which a day begins, `NA` for other windows.
pub fn to_windows(windows: &List, trace: &Trace) -> Outcome<Vec<Window>> {
    let window =
        |(span, day): (Span, f64)| Window::new(span, day.is_finite().then_some(day), trace);
    let windows: Vec<Window> = to_spans(windows)?
        .into_iter()
        .zip(numbers(windows, "day")?)
        .map(window)
        .collect();
    if windows.is_empty() {
        Err("there are no windows to measure".into())
    } else {
        Ok(windows)
    }
}

/// Frees each column once R has its copy, so that the table is never held twice. The last goes
/// first, since an allocator gives memory back from its top.
pub fn from_table(table: Table) -> List {
    let copy = |(name, column): (String, Vec<f64>)| (name, doubles(column.into_iter()).into());
    let mut columns: Vec<(String, Robj)> = table.into_iter().rev().map(copy).collect();
    columns.reverse();
    List::from_pairs(columns)
}

// The `name`, `unit` and `definition` of every measure.
#[extendr]
fn rs_measure_catalogue() -> List {
    let column = |text: fn(&Measure) -> &'static str| {
        let measures = catalogue::groups().flat_map(|group| group.measures);
        measures.map(text).collect::<Vec<_>>()
    };
    list!(
        name = column(|measure| measure.name),
        unit = column(|measure| measure.unit),
        definition = column(|measure| measure.definition)
    )
}

// A job. `request` has `windows`, `clock`, `places`, `zones`, the names of `measures` unless the
// standard ones are wanted, and either a `plan` of imputation or traces that are already `completed`.
#[extendr]
fn rs_measure(trace: Robj, request: List, threads: i32) -> Robj {
    respond(|| {
        let trace = from_handle::<Trace>(&trace)?;
        let (windows, clock) = (
            to_windows(&part(&request, "windows")?, &trace)?,
            to_clock(&part(&request, "clock")?)?,
        );
        let place_rule = to_place_rule(&part(&request, "places")?)?;
        let home_rule = to_home_rule(&part(&request, "places")?)?;
        let (zone_names, areas) = to_areas(&part(&request, "zones")?)?;
        let wanted = match field(&request, "measures") {
            Ok(names) => (names.as_string_vector().filter(|names| !names.is_empty()))
                .ok_or("`measures` must be names")?,
            Err(_) => standard_names().into_iter().map(String::from).collect(),
        };
        let completed = lists(field(&request, "completed")?)?
            .iter()
            .map(to_events)
            .collect::<Outcome<Vec<_>>>()?;
        let plan = completed
            .is_empty()
            .then(|| to_plan(&part(&request, "plan")?))
            .transpose()?;
        let work = move |control: &_| {
            let places = Places::find(&trace.events, trace.surface, &clock, place_rule, &home_rule);
            let zones = Zones::new(zone_names, areas);
            let observed = trace.observed.as_deref();
            let context = Context {
                surface: trace.surface,
                clock: &clock,
                places: &places,
                zones: &zones,
                observed,
                control,
            };
            let meter = Meter::new(context, &windows, &wanted);
            let mut figures = Vec::new();
            let table = match plan {
                Some(plan) => {
                    // The table and R's columns.
                    room_for(2 * 8 * plan.draws * windows.len() * wanted.len())?;
                    let imputer = plan.method.prepare(&trace, &clock, plan.seed, control)?;
                    bootstrap(&trace, &*imputer, &meter, plan.draws)
                        .inspect(|_| figures = imputer.figures())
                }
                None => measure_each(&completed, &meter),
            }
            .map_err(|error| error.to_string())?;
            let quality: Vec<[f64; QUALITY_NAMES.len()]> = windows
                .iter()
                .map(|window| quality(&trace, window.span))
                .collect();
            Ok((table, quality, places, figures))
        };
        job::start(threads, work, |(table, quality, places, figures)| {
            let column = |i: usize| {
                (
                    QUALITY_NAMES[i],
                    doubles(quality.iter().map(|row| row[i])).into(),
                )
            };
            let columns: Vec<(&str, Robj)> = (0..QUALITY_NAMES.len()).map(column).collect();
            let quality = List::from_pairs(columns);
            list!(
                measures = from_table(table),
                quality = quality,
                found = from_places(&places),
                figures = from_figures(figures)
            )
            .into()
        })
    })
}

// The mean, lower and upper bound of `values` within each group, numbered from 1 to `groups`.
#[extendr]
fn rs_summarise(values: &[f64], group: &[i32], groups: i32, level: f64) -> List {
    by_group(values, group, groups, |draws| {
        summarise(draws, level.clamp(0.0, 1.0))
    })
}

// The same with the median.
#[extendr]
fn rs_summarise_by_median(values: &[f64], group: &[i32], groups: i32, level: f64) -> List {
    by_group(values, group, groups, |draws| {
        summarise_by_median(draws, level.clamp(0.0, 1.0))
    })
}

fn by_group(
    values: &[f64],
    group: &[i32],
    groups: i32,
    summary: impl Fn(&mut Vec<f64>) -> [f64; 3],
) -> List {
    let mut members = vec![Vec::new(); groups.max(0) as usize];
    for (&value, &group) in values.iter().zip(group) {
        if let Some(draws) = members.get_mut((group as usize).wrapping_sub(1)) {
            draws.push(value);
        }
    }
    let rows: Vec<[f64; 3]> = members.iter_mut().map(summary).collect();
    let column = |i: usize| doubles(rows.iter().map(|row| row[i]));
    list!(estimate = column(0), lower = column(1), upper = column(2))
}

extendr_module! {
    mod measure;
    fn rs_measure;
    fn rs_measure_catalogue;
    fn rs_summarise;
    fn rs_summarise_by_median;
}

//! The table of measures by draw and window, and its summary.

mod zones;

use extendr_api::prelude::*;
use mobimpute_core::analysis::{Analysis, Measured};
use mobimpute_core::bootstrap::Table;
use mobimpute_core::event::Span;
use mobimpute_core::measure::catalogue::{self, Measure, standard_names};
use mobimpute_core::measure::observation::QUALITY_NAMES;
use mobimpute_core::measure::window::Window;
use mobimpute_core::past::Basis;
use mobimpute_core::places::Places;
use mobimpute_core::segment::Trace;
use mobimpute_core::summary::{summarise, summarise_by_median};

use crate::addition::to_additions;
use crate::clock::to_clock;
use crate::convert::{Outcome, doubles, field, from_handle, numbers, part, respond, room_for};
use crate::events::to_spans;
use crate::impute::{from_figures, to_completed, to_plan};
use crate::job;
use crate::past::{from_bases, to_past};
use crate::places::{from_places, to_home_rule, to_place_rule};
use zones::to_zones;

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
// With `past`, each window is measured from its own past.
#[extendr]
fn rs_measure(trace: Robj, request: List, threads: i32) -> Robj {
    respond(|| {
        let trace = from_handle::<Trace>(&trace)?;
        let (windows, clock) = (
            to_windows(&part(&request, "windows")?, &trace)?,
            to_clock(&part(&request, "clock")?)?,
        );
        let places = to_place_rule(&part(&request, "places")?)?;
        let homes = to_home_rule(&part(&request, "places")?)?;
        let zones = to_zones(&part(&request, "zones")?)?;
        let wanted = match field(&request, "measures") {
            Ok(names) => (names.as_string_vector().filter(|names| !names.is_empty()))
                .ok_or("`measures` must be names")?,
            Err(_) => standard_names().into_iter().map(String::from).collect(),
        };
        let additions = to_additions(&request)?;
        let completed = to_completed(&request)?;
        let plan = completed
            .is_empty()
            .then(|| to_plan(&part(&request, "plan")?))
            .transpose()?;
        let past = to_past(&request)?;
        let work = move |control: &_| {
            let analysis = Analysis {
                clock,
                places,
                homes,
                zones,
                wanted,
                additions,
            };
            let mut places = analysis.find_places(&trace);
            let draws = plan.as_ref().map_or(completed.len(), |plan| plan.draws);
            // The table and R's columns.
            let added: usize = analysis.additions.iter().map(|one| one.names().len()).sum();
            room_for(2 * 8 * draws * windows.len() * (analysis.wanted.len() + added))?;
            let whole = |measured| (measured, Vec::new());
            let measured = match (&plan, &past) {
                (Some(plan), Some(past)) => analysis.of_past(past, &windows, plan, control),
                (Some(plan), None) => analysis
                    .of_draws((&trace, &places), &windows, plan, control)
                    .map(whole),
                (None, _) => analysis
                    .of_completed((&trace, &places), &windows, &completed, control)
                    .map(whole),
            };
            Ok((
                measured.map_err(|error| error.to_string())?,
                places.swap_remove(0),
            ))
        };
        job::start(threads, work, from_measured)
    })
}

fn from_measured(((measured, bases), places): ((Measured, Vec<Basis>), Places)) -> Robj {
    let column = |i: usize| {
        let values = doubles(measured.quality.iter().map(|row| row[i]));
        (QUALITY_NAMES[i], values.into())
    };
    let quality: Vec<(&str, Robj)> = (0..QUALITY_NAMES.len()).map(column).collect();
    list!(
        measures = from_table(measured.table),
        quality = List::from_pairs(quality),
        found = from_places(&places),
        bases = from_bases(&bases),
        figures = from_figures(measured.figures)
    )
    .into()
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

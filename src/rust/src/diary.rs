//! Diaries of stays and trips.

mod written;

use extendr_api::prelude::*;
use mobimpute_core::diary::DiaryRow;
use mobimpute_core::diary::certainty::Certainty;
use mobimpute_core::event::Span;
use mobimpute_core::impute::Figures;
use mobimpute_core::places::Places;
use mobimpute_core::places::episodes::Activity;
use mobimpute_core::segment::Trace;
use rayon::prelude::*;

use crate::clock::to_clock;
use crate::convert::{Outcome, doubles, from_handle, number, numbers, part, respond};
use crate::events::{from_events, from_spans};
use crate::impute::{from_figures, to_completed, to_plan};
use crate::job;
use crate::past::to_past;
use crate::places::{from_places, to_home_rule, to_place_rule};
use written::{Writer, Written};

// A job. `request` is as for `rs_measure`, with a `level`. It gives the `rows` of the typical diary
// and their `certainty`; or, if `level` is `NA`, those of every draw and the `counts` of each. The
// `sample` has the events of so many of the first draws, and `parts` the typical diary's rows cut at
// the `day_edges`.
#[extendr]
fn rs_diary(trace: Robj, request: List, threads: i32) -> Robj {
    respond(|| {
        let (trace, level) = (from_handle::<Trace>(&trace)?, number(&request, "level")?);
        let (clock, rule) = (
            to_clock(&part(&request, "clock")?)?,
            part(&request, "places")?,
        );
        let rules = (to_place_rule(&rule)?, to_home_rule(&rule)?);
        let completed = to_completed(&request)?;
        let plan = (completed.is_empty()).then(|| to_plan(&part(&request, "plan")?));
        let plan = plan.transpose()?;
        let sampled = number(&request, "sample")? as usize;
        let edges = numbers(&request, "day_edges")?;
        let day = |pair: &[f64]| Span {
            start: pair[0],
            end: pair[1],
        };
        let days: Vec<Span> = edges.windows(2).map(day).collect();
        let past = to_past(&request)?;
        let work = move |control: &_| {
            let mut versions = Places::of_versions(&trace, &clock, rules.0, &rules.1);
            let setting = (&*trace, &versions[..], &days[..]);
            let writer = Writer {
                level,
                draws: plan.as_ref().map_or(completed.len(), |plan| plan.draws),
                sampled,
                bytes: Default::default(),
                control,
            };
            let mut figures = Vec::new();
            let written = match (&plan, &past) {
                (None, _) => {
                    let each = completed
                        .par_iter()
                        .map(|(draw, events)| writer.one(setting, *draw, events));
                    writer.write(&each.collect::<Outcome<Vec<_>>>()?, setting, Span::ALL)?
                }
                (Some(plan), None) => {
                    let imputer = plan.method.prepare(&trace, &clock, plan.seed, control)?;
                    let (draws, sample) = writer.all(setting, &imputer)?;
                    figures = imputer.figures();
                    Written {
                        sample,
                        ..writer.write(&draws, setting, Span::ALL)?
                    }
                }
                (Some(plan), Some(past)) => {
                    let range = Span {
                        start: trace.events.first().map_or(0.0, |event| event.start),
                        end: trace.events.last().map_or(0.0, |event| event.end),
                    };
                    let rules = (&clock, rules.0, &rules.1);
                    let each = past.each(rules, (&days, plan), control, |day, origin| {
                        writer.day(origin, days[day], range)
                    })?;
                    each.into_iter().reduce(Written::then).unwrap_or_default()
                }
            };
            Ok((written, versions.swap_remove(0), figures))
        };
        job::start(threads, work, from_written)
    })
}

fn from_written((written, places, figures): (Written, Places, Figures)) -> Robj {
    let [observed, outage, homeless] = written.spans.map(|spans| from_spans(&spans));
    list!(
        rows = from_rows(&written.diaries.concat()),
        parts = from_rows(&written.parts),
        certainty = from_certainty(&written.certainty),
        counts = Integers::from_values(written.diaries.iter().map(|rows| rows.len() as i32)),
        sample = List::from_values(written.sample.iter().map(|events| from_events(events))),
        spans = list!(observed = observed, outage = outage, homeless = homeless),
        found = from_places(&places),
        figures = from_figures(figures)
    )
    .into()
}

/// `type`, `place` and `mode` count from 1.
fn from_rows(rows: &[DiaryRow]) -> List {
    let column = |value: &dyn Fn(&DiaryRow) -> f64| doubles(rows.iter().map(value));
    let code = |index: Option<usize>| index.map_or(f64::NAN, |index| index as f64 + 1.0);
    let type_and_place = |row: &DiaryRow| match row.activity {
        Activity::Stay(site) => (1.0, code(site.place)),
        Activity::Trip => (2.0, f64::NAN),
        Activity::Unknown => (3.0, f64::NAN),
    };
    list!(
        activity = column(&|row| type_and_place(row).0),
        start = column(&|row| row.span.start),
        end = column(&|row| row.span.end),
        place = column(&|row| type_and_place(row).1),
        home = Logicals::from_values(rows.iter().map(|row| row.at_home)),
        distance = column(&DiaryRow::distance),
        mode = column(&|row| code(row.main_mode().map(|mode| mode as usize))),
        mins_walk = column(&|row| row.seconds[0] / 60.0),
        mins_cycle = column(&|row| row.seconds[1] / 60.0),
        mins_vehicle = column(&|row| row.seconds[2] / 60.0),
        latitude = column(&|row| row.ends[0].degrees().0),
        longitude = column(&|row| row.ends[0].degrees().1),
        end_latitude = column(&|row| row.ends[1].degrees().0),
        end_longitude = column(&|row| row.ends[1].degrees().1)
    )
}

fn from_certainty(rows: &[Certainty]) -> List {
    let column = |value: fn(&Certainty) -> f64| doubles(rows.iter().map(value));
    list!(
        support = column(|row| row.support),
        start_lower = column(|row| row.start[0]),
        start_upper = column(|row| row.start[1]),
        end_lower = column(|row| row.end[0]),
        end_upper = column(|row| row.end[1])
    )
}

extendr_module! {
    mod diary;
    fn rs_diary;
}

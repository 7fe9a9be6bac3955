//! Diaries of stays and trips.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use extendr_api::prelude::*;
use mobimpute_core::diary::certainty::{Certainty, certainty};
use mobimpute_core::diary::typical::typical;
use mobimpute_core::diary::{DiaryRow, DrawDiary};
use mobimpute_core::event::{Event, Span};
use mobimpute_core::places::Places;
use mobimpute_core::places::episodes::Activity;
use mobimpute_core::segment::Trace;
use rayon::prelude::*;

use crate::clock::to_clock;
use crate::convert::{Outcome, doubles, from_handle, number, numbers, part, respond, room_for};
use crate::events::from_events;
use crate::impute::{from_figures, to_completed, to_plan};
use crate::job;
use crate::places::{from_places, to_home_rule, to_place_rule};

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
        let work = move |control: &_| {
            let mut versions = Places::of_versions(&trace, &clock, rules.0, &rules.1);
            let bytes = AtomicUsize::new(0);
            let diary_of = |draw: usize, events: &[Event]| {
                let (places, observed) =
                    (&versions[draw % versions.len()], trace.observed.as_deref());
                let diary = DrawDiary::of(events, trace.surface, places, observed, &days)
                    .numbered_as(&versions[0]);
                let before = bytes.fetch_add(diary.size(), Relaxed);
                if before >> 22 != (before + diary.size()) >> 22 {
                    // They may yet be joined, and copied into R's columns.
                    room_for(3 * (before + diary.size()))?;
                }
                Ok(diary)
            };
            let mut sample = Vec::new();
            let (draws, figures): (Vec<DrawDiary>, _) = match plan {
                None => (
                    completed
                        .par_iter()
                        .map(|(draw, events)| diary_of(*draw, events))
                        .collect::<Outcome<_>>()?,
                    Vec::new(),
                ),
                Some(plan) => {
                    let imputer = plan.method.prepare(&trace, &clock, plan.seed, control)?;
                    control.expect(plan.draws);
                    sample.resize(sampled.min(plan.draws), Vec::new());
                    for (events, draw) in sample.iter_mut().zip(0..) {
                        imputer.complete(draw, true, events, control)?;
                    }
                    let draw = |events: &mut Vec<Event>, draw: usize| {
                        imputer.complete(draw as u64, false, events, control)?;
                        control.advance(1);
                        diary_of(draw, events)
                    };
                    let each = (0..plan.draws).into_par_iter().map_init(Vec::new, draw);
                    (each.collect::<Outcome<_>>()?, imputer.figures())
                }
            };
            let places = versions.swap_remove(0);
            let counts: Vec<i32> = draws.iter().map(|draw| draw.rows.len() as i32).collect();
            let mut parts = Vec::new();
            let (rows, sure) = if level.is_nan() {
                (
                    draws.into_iter().flat_map(|draw| draw.rows).collect(),
                    Vec::new(),
                )
            } else {
                let diary = typical(&draws, &places, &days, control)?;
                parts.extend(days.iter().flat_map(|day| diary.part(*day)));
                let rows = diary.rows;
                let sure = certainty(&rows, &draws, &places, level.clamp(0.0, 1.0), control)?;
                (rows, sure)
            };
            Ok((rows, parts, sure, counts, sample, places, figures))
        };
        job::start(
            threads,
            work,
            |(rows, parts, sure, counts, sample, places, figures)| {
                list!(
                    rows = from_rows(&rows),
                    parts = from_rows(&parts),
                    certainty = from_certainty(&sure),
                    counts = counts,
                    sample = List::from_values(sample.iter().map(|events| from_events(events))),
                    found = from_places(&places),
                    figures = from_figures(figures)
                )
                .into()
            },
        )
    })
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

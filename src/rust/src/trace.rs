//! One person's trace, held by Rust.

use extendr_api::prelude::*;
use mobimpute_core::constants::noise::UNKNOWN_ACCURACY;
use mobimpute_core::event::{Kind, Span, clipped};
use mobimpute_core::fixes::Fixes;
use mobimpute_core::geometry::Surface;
use mobimpute_core::locate::{LocateRules, Recording};
use mobimpute_core::sampling::Sampling;
use mobimpute_core::segment::from_fixes::TraceRules;
use mobimpute_core::segment::long_pauses::PauseRule;
use mobimpute_core::segment::rectangle::Rectangle;
use mobimpute_core::segment::{EventRules, Trace};

use crate::convert::{
    Outcome, doubles, field, from_handle, number, respond, take_handle, to_handle,
};
use crate::events::{from_events, from_spans, to_events, to_positions, to_spans};
use crate::job;
use crate::sampling::{from_sampling, to_sampling};

/// The rules of R's `trace_rules()`. The rectangle's sides are NaN where the data decide.
/// It is `closed` except in the GPSmobility interface.
pub fn to_rules(rules: &List, closed: bool) -> Outcome<EventRules> {
    Ok(EventRules {
        interval: number(rules, "interval")?,
        rectangle: Rectangle {
            step: number(rules, "min_step")?,
            width: number(rules, "flight_width")?,
            closed,
        },
        pauses: PauseRule {
            radius: number(rules, "pause_radius")?,
            duration: number(rules, "pause_duration")?,
            max_gap: number(rules, "max_gap")?,
            spares_drift: false,
        },
    })
}

/// `rules` also has `published`, for the paper's methods, and the given `homes`.
pub fn to_trace_rules(rules: &List) -> Outcome<TraceRules> {
    let (min_gap, events) = (number(rules, "min_gap")?, to_rules(rules, true)?);
    Ok(TraceRules {
        locate: LocateRules {
            interval: events.interval,
            accuracy_limit: number(rules, "accuracy_limit")?,
            min_gap,
            max_bounce: number(rules, "max_bounce")?,
            stay: [events.pauses.duration, events.pauses.max_gap],
            published: field(rules, "published")?.as_bool() == Some(true),
        },
        events,
        sampling: field(rules, "sampling")?.as_str().and_then(Sampling::named),
        homes: to_positions(&crate::convert::part(rules, "homes")?)?,
    })
}

/// The handle of a trace, with what R needs to know about it.
fn describe(trace: Trace, range: [f64; 2]) -> Robj {
    let flights = || (trace.events.iter()).filter(|event| event.kind == Kind::Flight);
    let gaps = trace.events.iter().filter(|event| trace.fillable(event));
    let known = |value: fn(&Recording) -> f64| trace.recording.as_ref().map_or(f64::NAN, value);
    let set_aside = trace
        .recording
        .as_ref()
        .map_or(&[][..], |own| &own.set_aside);
    list!(
        range = range,
        events = trace.events.len() as f64,
        flights = flights().count() as f64,
        flight_seconds = flights().fold(0.0, |sum, flight| sum + flight.duration()),
        gaps = gaps.count() as f64,
        used = known(|own| own.fix_times.len() as f64),
        noise = doubles([known(|own| own.noise)].into_iter()),
        rounding = known(|own| own.rounding),
        set_aside = list!(
            row = Integers::from_values(set_aside.iter().map(|fix| fix.0 as i32 + 1)),
            verdict = Integers::from_values(set_aside.iter().map(|fix| fix.1 as i32 + 1))
        ),
        sampling = from_sampling(&trace),
        min_gap = known(|own| own.min_gap),
        min_step = trace.rules.rectangle.step,
        flight_width = trace.rules.rectangle.width,
        handle = to_handle(trace)
    )
    .into()
}

// A job. It uses up the fixes' handle.
#[extendr]
fn rs_trace_fixes(fixes: Robj, rules: List, threads: i32) -> Robj {
    respond(|| {
        let (fixes, rules) = (take_handle::<Fixes>(fixes)?, to_trace_rules(&rules)?);
        let range =
            [fixes.time.first(), fixes.time.last()].map(|time| time.copied().unwrap_or(f64::NAN));
        let work = move |control: &_| Ok(Trace::from_fixes(&fixes, &rules, control)?);
        job::start(threads, work, move |trace| describe(trace, range))
    })
}

// `observed` is NULL, or the spans in which the phone was recording; `sampling` is NULL, or what
// was known of it before the events were edited.
#[extendr]
fn rs_trace_events(
    events: List,
    observed: Nullable<List>,
    sampling: Nullable<List>,
    rules: List,
) -> Robj {
    respond(|| {
        let events = to_events(&events)?;
        let (Some(first), Some(last)) = (events.first(), events.last()) else {
            return Err("the trace has no flight, pause or point".into());
        };
        let range = [first.start, last.end];
        let observed = observed
            .into_option()
            .map(|spans| to_spans(&spans))
            .transpose()?
            .map(|spans| {
                let runs = events.split(|event| event.kind == Kind::Gap);
                let runs = runs.map(|run| Span {
                    start: run[0].start,
                    end: run[run.len() - 1].end + 1e-9,
                });
                runs.flat_map(|run| clipped(&spans, run)).collect()
            });
        let rules = to_rules(&rules, true)?.with_usual_rectangle(UNKNOWN_ACCURACY);
        let mut trace = Trace::from_events(events, Surface::Sphere, rules, observed);
        if let Some(known) = sampling.into_option() {
            let (periods, silences) = to_sampling(&known)?;
            trace = trace.remembering(periods, &silences);
        }
        Ok(describe(trace, range))
    })
}

#[extendr]
fn rs_trace_columns(trace: Robj) -> Robj {
    respond(|| {
        let trace = from_handle::<Trace>(&trace)?;
        let observed = trace
            .observed
            .as_deref()
            .map_or_else(Robj::default, |spans| from_spans(spans).into());
        Ok(list!(
            events = from_events(&trace.events),
            observed = observed
        ))
    })
}

// A second handle to the same trace, which can be freed by itself.
#[extendr]
fn rs_trace_share(trace: Robj) -> Robj {
    respond(|| crate::convert::share_handle::<Trace>(&trace))
}

#[extendr]
fn rs_trace_free(trace: Robj) {
    drop(take_handle::<Trace>(trace));
}

extendr_module! {
    mod trace;
    fn rs_trace_fixes;
    fn rs_trace_events;
    fn rs_trace_columns;
    fn rs_trace_share;
    fn rs_trace_free;
}

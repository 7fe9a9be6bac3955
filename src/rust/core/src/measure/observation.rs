//! How much of a window was observed: the measures of missingness, and the data-quality columns.

use super::{Compute, Context, Group, Measure};
use crate::clock::HOUR;
use crate::constants::places::{DAY_FROM, DAY_TO};
use crate::event::{Span, clipped, overlapping, within};
use crate::sampling::Sampling;
use crate::segment::Trace;

pub const STANDARD: Group = Group {
    measures: &[Measure {
        name: "MinsMissing",
        unit: "min",
        definition: "The window's length less the time observed.",
    }],
    compute: Compute::Observation(standard),
};

pub const EXTRA: Group = Group {
    measures: &[
        Measure {
            name: "MinsObservedDay",
            unit: "min",
            definition: "Time observed from 08:00 to 20:00.",
        },
        Measure {
            name: "MinsObservedNight",
            unit: "min",
            definition: "Time observed from 20:00 to 08:00.",
        },
    ],
    compute: Compute::Observation(extra),
};

fn standard(window: Span, context: &Context, out: &mut [f64]) {
    if let Some(observed) = context.observed {
        let seen: f64 = clipped(observed, window).map(|span| span.duration()).sum();
        out[0] = (window.duration() - seen) / 60.0;
    }
}

fn extra(window: Span, context: &Context, out: &mut [f64]) {
    let Some(observed) = context.observed else {
        return;
    };
    for (value, (from, to)) in out.iter_mut().zip([(DAY_FROM, DAY_TO), (DAY_TO, DAY_FROM)]) {
        let seconds =
            clipped(observed, window).map(|span| context.clock.seconds_between(span, from, to));
        *value = seconds.fold(0.0, |sum, seconds| sum + seconds) / 60.0;
    }
}

pub const QUALITY_NAMES: [&str; 6] = [
    "n_fixes",
    "hours_with_fix",
    "longest_gap_mins",
    "mins_unfilled",
    "mins_outage",
    "sampling",
];

pub type Quality = [f64; QUALITY_NAMES.len()];

/// The columns of `QUALITY_NAMES` for one window. Its `sampling` is the number, from 1, of the kind
/// that has most of its time.
pub fn quality(trace: &Trace, window: Span) -> Quality {
    let mut out = [f64::NAN; 6];
    if let Some(times) = trace.fix_times() {
        let mut rest = within(times, window);
        out[..2].copy_from_slice(&[rest.len() as f64, 0.0]);
        while let Some(first) = rest.first() {
            let hour_ends = window.start + ((first - window.start) / HOUR).floor() * HOUR + HOUR;
            rest = &rest[rest.partition_point(|&time| time < hour_ends).max(1)..];
            out[1] += 1.0;
        }
    }
    if let Some(observed) = &trace.observed {
        let (longest, last) = clipped(observed, window)
            .fold((0.0f64, window.start), |(longest, last), span| {
                (longest.max(span.start - last), span.end)
            });
        out[2] = longest.max(window.end - last) / 60.0;
    }
    let known = overlapping(&trace.events, window)
        .iter()
        .filter(|event| event.lasts() || trace.fillable(event));
    let filled: f64 = known
        .map(|event| event.end.min(window.end) - event.start.max(window.start))
        .sum();
    out[3] = (window.duration() - filled).max(0.0) / 60.0;
    let first = (trace.silences).partition_point(|silence| silence.span.end <= window.start);
    out[4] = (trace.silences[first..].iter())
        .take_while(|silence| silence.span.start < window.end)
        .filter(|silence| silence.is_outage())
        .map(|silence| silence.span.end.min(window.end) - silence.span.start.max(window.start))
        .fold(0.0, |sum, seconds| sum + seconds / 60.0);
    let mut by_kind = [0.0; Sampling::ALL.len()];
    for period in trace
        .periods
        .iter()
        .filter(|one| one.span.end >= window.start)
    {
        let seconds = period.span.end.min(window.end) - period.span.start.max(window.start);
        by_kind[period.sampling as usize] += if seconds < 0.0 { 0.0 } else { seconds + 1e-3 };
    }
    let kinds = (1..).zip(by_kind).filter(|kind| kind.1 > 0.0);
    out[5] = kinds
        .max_by(|a, b| a.1.total_cmp(&b.1))
        .map_or(f64::NAN, |kind| f64::from(kind.0));
    out
}

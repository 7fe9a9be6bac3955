//! Imputes only a part of a trace.

use std::ops::Range;

use crate::event::Span;
use crate::segment::Trace;

/// The time that must be imputed for `span`: it, and the whole of each silence that reaches into it.
pub fn with_silences(span: Span, trace: &Trace) -> Span {
    let touching = trace.silences.iter().filter(|one| one.span.touches(span));
    touching.fold(span, |all, one| Span {
        start: all.start.min(one.span.start),
        end: all.end.max(one.span.end),
    })
}

/// The time of some events of a trace.
pub fn span_of(events: &Range<usize>, trace: &Trace) -> Span {
    Span {
        start: trace.events[events.start].start,
        end: trace.events[events.end - 1].end,
    }
}

/// Those of `all` the patches, and of the events, that `span` needs.
pub fn within_focus(
    all: &[Range<usize>],
    trace: &Trace,
    span: Span,
) -> (Range<usize>, Range<usize>) {
    let span = with_silences(span, trace);
    let patches = all.partition_point(|patch| span_of(patch, trace).end < span.start)
        ..all.partition_point(|patch| span_of(patch, trace).start <= span.end);
    let mut events = trace.events.partition_point(|event| event.end < span.start)
        ..(trace.events).partition_point(|event| event.start <= span.end);
    // A trip is measured with the stays that it joins.
    if let Some((first, last)) = all[patches.clone()]
        .first()
        .zip(all[patches.clone()].last())
    {
        events.start = events.start.min(first.start.saturating_sub(1));
        events.end = events.end.max(last.end + 1).min(trace.events.len());
    }
    (patches, events)
}

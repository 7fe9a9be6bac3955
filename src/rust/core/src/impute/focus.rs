//! Imputes only a part of a trace.

use std::ops::Range;

use super::Imputer;
use crate::control::{Cancelled, Control};
use crate::event::{Event, Span};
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

/// An imputer, with only the patches that some span needs.
pub struct Focused<'a> {
    imputer: &'a dyn Imputer,
    patches: Range<usize>,
    events: Range<usize>,
}

impl<'a> Focused<'a> {
    pub fn new(imputer: &'a dyn Imputer, trace: &Trace, span: Span) -> Self {
        let (span, all) = (with_silences(span, trace), imputer.patches());
        let patches = all.partition_point(|patch| span_of(patch, trace).end < span.start)
            ..all.partition_point(|patch| span_of(patch, trace).start <= span.end);
        let mut events = trace.events.partition_point(|event| event.end < span.start)
            ..trace
                .events
                .partition_point(|event| event.start <= span.end);
        // A trip is measured with the stays that it joins.
        if let Some((first, last)) = all[patches.clone()]
            .first()
            .zip(all[patches.clone()].last())
        {
            events.start = events.start.min(first.start.saturating_sub(1));
            events.end = events.end.max(last.end + 1).min(trace.events.len());
        }
        Self {
            imputer,
            patches,
            events,
        }
    }
}

impl Imputer for Focused<'_> {
    fn patches(&self) -> &[Range<usize>] {
        &self.imputer.patches()[self.patches.clone()]
    }

    fn extent(&self, _: &Trace) -> Range<usize> {
        self.events.clone()
    }

    fn fill(
        &self,
        patch: usize,
        draw: u64,
        out: &mut Vec<Event>,
        control: &Control,
    ) -> Result<(), Cancelled> {
        (self.imputer).fill(self.patches.start + patch, draw, out, control)
    }

    fn finish(
        &self,
        draw: u64,
        events: &mut Vec<Event>,
        control: &Control,
    ) -> Result<(), Cancelled> {
        self.imputer.finish(draw, events, control)
    }

    fn is_random(&self) -> bool {
        self.imputer.is_random()
    }
}

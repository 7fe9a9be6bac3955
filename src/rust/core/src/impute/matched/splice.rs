//! Cuts stretches out of a trace, and puts others in their place.

use crate::event::{Event, Sample, Span, overlapping};
use crate::geometry::{Position, Surface};

/// The event that holds `time`, or the nearest. There must be one.
pub fn event_at(events: &[Event], time: f64) -> &Event {
    &events[events
        .partition_point(|event| event.end < time)
        .min(events.len() - 1)]
}

/// Where the person is at `time`; in a gap, on the straight line.
pub fn position_at(events: &[Event], time: f64, surface: Surface) -> Position {
    match event_at(events, time) {
        point if point.duration() <= 0.0 => point.from,
        event => event.position_at(time, surface),
    }
}

/// The same at the two ends of a span.
pub fn ends_of(events: &[Event], span: Span, surface: Surface) -> [Sample; 2] {
    [span.start, span.end].map(|time| Sample {
        time,
        at: position_at(events, time, surface),
    })
}

/// The events within `span`, cut at its edges.
pub fn cut_out(events: &[Event], span: Span, surface: Surface) -> impl Iterator<Item = Event> {
    (overlapping(events, span).iter()).map(move |event| event.within(span, surface))
}

/// Copies a trace, with some stretches of it replaced by imputed ones.
pub struct Splicer<'a> {
    events: &'a [Event],
    surface: Surface,
    out: Vec<Event>,
    /// The time up to which it has been copied.
    pub done: f64,
}

impl<'a> Splicer<'a> {
    pub fn new(events: &'a [Event], surface: Surface) -> Self {
        Self {
            events,
            surface,
            out: Vec::new(),
            done: f64::NEG_INFINITY,
        }
    }

    /// The `stretch` has an event, and comes after those before it.
    pub fn replace(&mut self, stretch: &[Event]) {
        self.out
            .reserve((self.events.len() * 9 / 8).saturating_sub(self.out.len()));
        self.copy_until(stretch[0].start);
        self.append(stretch.iter().map(|event| event.as_imputed()));
        self.done = stretch[stretch.len() - 1].end;
    }

    /// `None` if nothing was replaced.
    pub fn finish(mut self) -> Option<Vec<Event>> {
        (!self.out.is_empty()).then(|| {
            self.copy_until(f64::INFINITY);
            self.out
        })
    }

    fn copy_until(&mut self, end: f64) {
        let (start, surface) = (self.done, self.surface);
        let own = overlapping(self.events, Span { start, end });
        if let (true, [first, inner @ .., last]) = (end > start, own) {
            self.append(cut_out(&[*first], Span { start, end }, surface));
            self.out.extend_from_slice(inner);
            self.out.push(last.within(Span { start, end }, surface));
        } else if end > start {
            self.append(cut_out(own, Span { start, end }, surface));
        }
    }

    /// A pause that the first of the `events` continues becomes one with it.
    fn append(&mut self, mut events: impl Iterator<Item = Event>) {
        let (first, last) = (events.next(), self.out.last_mut());
        let is_absorbed = first
            .zip(last)
            .is_some_and(|(first, last)| last.absorb(&first));
        self.out
            .extend(first.filter(|_| !is_absorbed).into_iter().chain(events));
    }
}

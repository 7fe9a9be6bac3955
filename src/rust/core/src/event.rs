//! Flights, pauses, points and gaps.

use crate::geometry::{Position, Surface};

/// A position at a time: a bin on the surface.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Sample {
    pub time: f64,
    pub at: Position,
}

/// The values are GPSmobility's codes.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Flight = 1,
    Pause = 2,
    Point = 3,
    Gap = 4,
}

/// Times are Unix seconds. A gap runs between the known positions on its two sides.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Event {
    pub kind: Kind,
    /// Whether any part of it was imputed.
    pub imputed: bool,
    pub start: f64,
    pub end: f64,
    pub from: Position,
    pub to: Position,
}

impl Event {
    pub fn new(kind: Kind, start: f64, end: f64, from: Position, to: Position) -> Self {
        Self {
            kind,
            imputed: false,
            start,
            end,
            from,
            to,
        }
    }

    pub fn flight(start: f64, end: f64, from: Position, to: Position) -> Self {
        Self::new(Kind::Flight, start, end, from, to)
    }

    pub fn pause(start: f64, end: f64, at: Position) -> Self {
        Self::new(Kind::Pause, start, end, at, at)
    }

    pub fn point(time: f64, at: Position) -> Self {
        Self::new(Kind::Point, time, time, at, at)
    }

    pub fn gap(start: f64, end: f64, from: Position, to: Position) -> Self {
        Self::new(Kind::Gap, start, end, from, to)
    }

    pub fn as_imputed(self) -> Self {
        Self {
            imputed: true,
            ..self
        }
    }

    /// Takes in the `next` event if both are pauses, and tells whether it did.
    pub fn absorb(&mut self, next: &Self) -> bool {
        let both = self.kind == Kind::Pause && next.kind == Kind::Pause;
        if both {
            (self.end, self.imputed) = (next.end, self.imputed | next.imputed);
        }
        both
    }

    #[inline]
    pub fn duration(&self) -> f64 {
        self.end - self.start
    }

    pub fn span(&self) -> Span {
        Span {
            start: self.start,
            end: self.end,
        }
    }

    /// Whether it is a flight or a pause: time in which the position is known.
    #[inline]
    pub fn lasts(&self) -> bool {
        matches!(self.kind, Kind::Flight | Kind::Pause)
    }

    pub fn position_at(&self, time: f64, surface: Surface) -> Position {
        surface.between(self.from, self.to, (time - self.start) / self.duration())
    }

    /// The part of it that lies in `span`, which it must overlap.
    #[inline]
    pub fn within(&self, span: Span, surface: Surface) -> Self {
        let mut part = *self;
        if self.start < span.start {
            (part.start, part.from) = (span.start, self.position_at(span.start, surface));
        }
        if self.end > span.end {
            (part.end, part.to) = (span.end, self.position_at(span.end, surface));
        }
        part
    }
}

/// A stretch of time, in Unix seconds.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Span {
    pub start: f64,
    pub end: f64,
}

impl Span {
    pub const ALL: Self = Self {
        start: f64::NEG_INFINITY,
        end: f64::INFINITY,
    };

    /// The span of so many `seconds` that has `time` in its middle.
    pub fn around(time: f64, seconds: f64) -> Self {
        Self {
            start: time - seconds / 2.0,
            end: time + seconds / 2.0,
        }
    }

    pub fn touches(&self, other: Self) -> bool {
        self.start <= other.end && other.start <= self.end
    }

    pub fn middle(&self) -> f64 {
        (self.start + self.end) / 2.0
    }

    /// From the first of some samples to the last.
    pub fn of_run(run: &[Sample]) -> Self {
        Self {
            start: run[0].time,
            end: run[run.len() - 1].time,
        }
    }

    pub fn duration(&self) -> f64 {
        self.end - self.start
    }
}

/// The parts of the sorted `spans` that lie in `window`.
pub fn clipped(spans: &[Span], window: Span) -> impl Iterator<Item = Span> {
    spans[spans.partition_point(|span| span.end < window.start)..]
        .iter()
        .take_while(move |span| span.start < window.end)
        .map(move |span| Span {
            start: span.start.max(window.start),
            end: span.end.min(window.end),
        })
}

/// The seconds of the sorted `spans` that lie in `window`.
pub fn seconds_in(spans: &[Span], window: Span) -> f64 {
    clipped(spans, window).fold(0.0, |sum, span| sum + span.duration())
}

/// The sorted `times` that fall in `span`.
pub fn within(times: &[f64], span: Span) -> &[f64] {
    let rest = &times[times.partition_point(|&time| time < span.start)..];
    &rest[..rest.partition_point(|&time| time < span.end)]
}

/// The events that overlap `span`, with the points at its very start.
pub fn overlapping(events: &[Event], span: Span) -> &[Event] {
    let before = |event: &Event| event.end <= span.start && event.start < span.start;
    let rest = &events[events.partition_point(before)..];
    &rest[..rest.partition_point(|event| event.start < span.end)]
}

/// Those of the sorted, disjoint `items` that share some time with `window`.
pub fn during<T>(items: &[T], window: Span, span: impl Fn(&T) -> Span) -> &[T] {
    let rest = &items[items.partition_point(|item| span(item).end <= window.start)..];
    &rest[..rest.partition_point(|item| span(item).start < window.end)]
}

/// The seconds that two spans share.
pub fn shared_seconds(a: Span, b: Span) -> f64 {
    (a.end.min(b.end) - a.start.max(b.start)).max(0.0)
}

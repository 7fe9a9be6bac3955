//! What each flight shows of its mode.

use crate::constants::modes::{SEEN, WALKING_PACE};
use crate::constants::scale::STAY_DURATION;
use crate::event::{Event, Kind, Span, clipped};
use crate::geometry::{Position, Surface};

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Evidence {
    pub span: Span,
    pub metres: f64,
    /// The share of its time that was observed.
    pub observed: f64,
    /// `None` for the first flight after a stay or after unknown time.
    pub junction: Option<Junction>,
    /// Whether a stay or unknown time comes next.
    pub is_last: bool,
}

/// How a flight follows the one before it.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Junction {
    /// The seconds between their middles, and those of them spent at rest.
    pub seconds: f64,
    pub halt: f64,
    /// If both were observed: the log of 1 plus the change of speed in m/s, unless there was a
    /// halt; 1 less the cosine of the turn; and after a halt how fast it sets off, from 0 at a
    /// walking pace to 1 at 4.6 m/s. Otherwise zeros.
    pub kinematics: [f64; 3],
}

impl Evidence {
    /// Metres a second.
    pub fn speed(&self) -> f64 {
        self.metres / self.span.duration().max(1e-3)
    }
}

/// The evidence of each flight of a completed trace.
pub fn evidence(events: &[Event], surface: Surface, observed: Option<&[Span]>) -> Vec<Evidence> {
    let mut flights: Vec<Evidence> = Vec::new();
    // The direction of the last flight, unless a gap has come since.
    let mut heading: Option<Position> = None;
    for event in events {
        if event.kind == Kind::Gap {
            heading = None;
        } else if event.kind == Kind::Flight {
            let mut flight = Evidence {
                span: event.span(),
                metres: surface.distance(event.from, event.to),
                observed: observed_share(event.span(), observed),
                junction: None,
                is_last: true,
            };
            let way = event.to - event.from;
            let way = way * (1.0 / way.norm().max(1e-9));
            if let Some((before, last)) = heading.replace(way).zip(flights.last_mut()) {
                flight.junction = junction(last, &flight, before.dot(way));
                last.is_last = flight.junction.is_none();
            }
            flights.push(flight);
        }
    }
    flights
}

/// Without a record of what was observed, everything was.
fn observed_share(flight: Span, observed: Option<&[Span]>) -> f64 {
    observed.map_or(1.0, |observed| {
        let seen: f64 = clipped(observed, flight).map(|span| span.duration()).sum();
        seen / flight.duration().max(1e-3)
    })
}

fn junction(last: &Evidence, next: &Evidence, cosine: f64) -> Option<Junction> {
    let halt = (next.span.start - last.span.end).max(0.0);
    let kinematics = if last.observed.min(next.observed) < SEEN {
        [0.0; 3]
    } else if halt > 1e-3 {
        [
            0.0,
            1.0 - cosine,
            (next.speed() / WALKING_PACE).ln().clamp(0.0, 1.0),
        ]
    } else {
        [
            (next.speed() - last.speed()).abs().ln_1p(),
            1.0 - cosine,
            0.0,
        ]
    };
    (halt < STAY_DURATION).then(|| Junction {
        seconds: halt + (last.span.duration() + next.span.duration()) / 2.0,
        halt,
        kinematics,
    })
}

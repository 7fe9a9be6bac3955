//! The observed events that lend themselves to gaps.

use crate::event::{Event, Kind};
use crate::geometry::{Offset, Position, Surface};

/// What a donor lends, and the place and time by which it is weighed.
#[derive(Debug, Clone, Copy)]
pub struct Donor<T> {
    pub at: Position,
    pub time: f64,
    pub lends: T,
}

#[derive(Debug, Clone, Default)]
pub struct Donors {
    /// Displacement and seconds, by start place and time.
    pub flights: Vec<Donor<(Offset, f64)>>,
    /// Seconds, by start place and time.
    pub pauses: Vec<Donor<f64>>,
    /// Whether each event that directly follows a flight is a pause, by start place and middle time.
    pub sequels: Vec<Donor<bool>>,
}

impl Donors {
    pub fn of(events: &[Event], surface: Surface) -> Self {
        let mut donors = Self::default();
        for (index, event) in events.iter().enumerate().filter(|(_, event)| event.lasts()) {
            let (at, time) = (event.from, event.start);
            if event.kind == Kind::Flight {
                let lends = (surface.frame(at).offset(event.to), event.duration());
                donors.flights.push(Donor { at, time, lends });
            } else {
                donors.pauses.push(Donor {
                    at,
                    time,
                    lends: event.duration(),
                });
            }
            if index > 0 && events[index - 1].kind == Kind::Flight {
                let time = (event.start + event.end) / 2.0;
                donors.sequels.push(Donor {
                    at,
                    time,
                    lends: event.kind == Kind::Pause,
                });
            }
        }
        donors
    }
}

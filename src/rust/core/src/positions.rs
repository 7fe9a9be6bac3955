//! Where a completed trace has the person at given instants.

use crate::event::Event;
use crate::geometry::Surface;

/// The index, latitude and longitude of each of the ascending `times` at which the position is known.
pub fn positions_at(events: &[Event], times: &[f64], surface: Surface) -> Vec<(usize, (f64, f64))> {
    let mut known = events.iter().filter(|event| event.lasts()).peekable();
    let position = |(index, &time): (usize, &f64)| {
        while known.next_if(|event| event.end < time).is_some() {}
        let event = known.peek().filter(|event| event.start <= time)?;
        let at = match time > event.start {
            true => event.position_at(time, surface),
            false => event.from,
        };
        Some((index, at.degrees()))
    };
    times.iter().enumerate().filter_map(position).collect()
}

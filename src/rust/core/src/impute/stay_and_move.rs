//! The fallback for a person with no observed movement: a stay, a straight move and a stay.

use crate::event::Event;
use crate::geometry::Surface;
use crate::random::{Stream, uniform};

/// The seconds that a journey of `distance` metres might take: on foot up to 500 m, at about
/// 35 km/h over 20 km and 85 km/h over 100 km, and never faster than an airliner.
pub fn plausible_duration(distance: f64) -> f64 {
    distance / (1.3 * (distance / 500.0).powf(0.55)).clamp(1.3, 250.0)
}

/// Appends events that fill `gap`, with the move at a uniformly drawn time.
pub fn fill(gap: &Event, surface: Surface, rng: &mut Stream, out: &mut Vec<Event>) {
    let moving = plausible_duration(surface.distance(gap.from, gap.to)).max(1.0);
    let spare = (gap.duration() - moving).max(0.0);
    let before = spare * uniform(rng);
    let (leave, arrive) = (gap.start + before, gap.end - (spare - before));
    let events = [
        Event::pause(gap.start, leave, gap.from),
        Event::flight(leave, arrive, gap.from, gap.to),
        Event::pause(arrive, gap.end, gap.to),
    ];
    if gap.from == gap.to {
        out.push(Event::pause(gap.start, gap.end, gap.from).as_imputed());
    } else {
        out.extend(
            events
                .into_iter()
                .filter(|event| event.duration() > 0.0)
                .map(Event::as_imputed),
        );
    }
}

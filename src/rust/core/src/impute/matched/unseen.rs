//! Puts each silent stay whose door was not seen at the place that it has in this draw.

use super::joins::{Joiner, Splicer, position_at};
use crate::doors::{UnseenStay, stay_at};
use crate::event::Event;
use crate::random::{Stream, uniform};

/// Metres within which a fix is at the place, and needs no move to it.
const AT_THE_DOOR: f64 = 15.0;

pub fn place(stays: &[&UnseenStay], events: &mut Vec<Event>, joiner: &Joiner, rng: &mut Stream) {
    let Some(first) = stays.first() else {
        return;
    };
    let sample = (uniform(rng) * first.places.len() as f64) as usize;
    let (mut splicer, mut own) = (Splicer::new(events, joiner.surface), Vec::new());
    for stay in stays {
        let gap = stay.edges.span();
        let [from, to] = [gap.start, gap.end].map(|time| position_at(events, time, joiner.surface));
        let mut at = stay.places[sample];
        if let Some(door) = [from, to]
            .into_iter()
            .find(|&end| (end - at).norm() < AT_THE_DOOR)
        {
            at = door;
        }
        let there = stay_at(
            &stay.edges,
            at,
            joiner.constants.door_duration * joiner.habits.duration,
        );
        own.clear();
        joiner.travel([from, at], [gap.start, there.start], true, rng, &mut own);
        own.push(Event::pause(there.start, there.end, at));
        joiner.travel([at, to], [there.end, gap.end], true, rng, &mut own);
        own.retain(|event| event.duration() > 0.0);
        own.dedup_by(|next, last| last.absorb(next));
        splicer.replace(&own);
    }
    if let Some(spliced) = splicer.finish() {
        *events = spliced;
    }
}

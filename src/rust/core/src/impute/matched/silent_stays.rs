//! Puts each silent stay whose place was not seen at the place that it has in this draw.

use super::direct::Traveller;
use super::splice::{Splicer, ends_of};
use crate::constants::scale::STILL;
use crate::event::Event;
use crate::random::{Stream, uniform};
use crate::silent_stays::{SilentStay, stay_at};

pub fn place(
    stays: &[&SilentStay],
    events: &mut Vec<Event>,
    traveller: &Traveller,
    rng: &mut Stream,
) {
    let Some(first) = stays.first() else {
        return;
    };
    let sample = (uniform(rng) * first.places.len() as f64) as usize;
    let slowness = (1.0 + traveller.constants.direct_detour) * traveller.habits.duration;
    let mut splicer = Splicer::new(events, traveller.surface);
    for stay in stays {
        let (ends, at) = (
            ends_of(events, stay.edges.span(), traveller.surface),
            stay.places[sample],
        );
        let there = ends.iter().find(|end| (end.at - at).norm() < STILL / 2.0);
        let at = there.map_or(at, |end| end.at);
        splicer.replace(&traveller.visit(ends, (at, stay_at(&stay.edges, at, slowness)), rng));
    }
    if let Some(spliced) = splicer.finish() {
        *events = spliced;
    }
}

//! The error of the positions at which a path turns.
//!
//! A receiver's own filter cuts corners, and its noise swings wide of them. Which of the two wins is
//! a property of the phone, so all corners of one version of the track move the same way.

use crate::constants::versions::CORNER_ERROR;
use crate::event::{Event, Kind};
use crate::geometry::Position;
use crate::segment::Trace;

/// Moves each observed corner of a draw inward by its error times the version's deviate.
pub fn shift(events: &mut [Event], trace: &Trace) {
    if trace.deviate == 0.0 {
        return;
    }
    let mut errors = trace.errors.iter().peekable();
    let mut last: Option<(usize, Position)> = None;
    for next in 0..events.len() {
        let event = events[next];
        if event.kind != Kind::Flight {
            let is_halt =
                event.kind == Kind::Pause && event.duration() < trace.rules.pauses.duration;
            last = last.filter(|_| is_halt);
            continue;
        }
        let going = event.to - event.from;
        let Some((before, coming)) = last.replace((next, going)) else {
            continue;
        };
        while errors
            .next_if(|error| error.0 < events[before].end)
            .is_some()
        {}
        let Some((_, error)) = errors.peek().filter(|error| error.0 == events[before].end) else {
            continue;
        };
        let lengths = [coming, going].map(|way| way.norm().max(1e-9));
        let inward = (going * (1.0 / lengths[1]) - coming * (1.0 / lengths[0])) * 0.5;
        let metres = trace.deviate * (CORNER_ERROR * error).min(lengths[0].min(lengths[1]) / 4.0);
        let at = trace.surface.settle(event.from + inward * metres);
        (events[before].to, events[next].from) = (at, at);
        for halt in &mut events[before + 1..next] {
            (halt.from, halt.to) = (at, at);
        }
    }
}

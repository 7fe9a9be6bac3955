//! Stated visits are tied to fixes, so that they share their fate in cleaning and in a data frame.

use super::trace::SourcedFixes;
use crate::constants::cleaning::{SAME_PLACE, SAME_TIME};
use crate::fixes::{Fixes, Visit};
use crate::geometry::{Position, Surface};

/// The fixes that a repeat at `time` could have given way to.
fn around(fixes: &Fixes, time: f64) -> std::ops::Range<usize> {
    let before = |limit: f64| fixes.time.partition_point(|&own| own < limit);
    before(time - SAME_TIME)..before(time + SAME_TIME)
}

/// Adds a fix at the end of each visit that lacks one, as in a data frame whose rows were picked.
/// The fixes must be sorted, and are not afterwards.
pub fn add_missing_ends(trace: &mut SourcedFixes) {
    let fixes = &trace.fixes;
    let lacking = |visit: &&Visit| around(fixes, visit.end).is_empty();
    let with_file = |visit: &Visit| Some((*visit, trace.file[around(fixes, visit.start).next()?]));
    let missing: Vec<_> = fixes
        .visits
        .iter()
        .filter(lacking)
        .filter_map(with_file)
        .collect();
    for (visit, file) in missing {
        trace
            .fixes
            .push(visit.end, visit.latitude, visit.longitude, f64::NAN);
        trace.file.push(file);
    }
}

/// Keeps the visits whose ends are still fixes, in order. One within another is left out, and one
/// that reaches into the next ends where that starts.
pub fn settle(fixes: &mut Fixes) {
    let tie = |visit: &Visit| {
        let place = Position::from_degrees(visit.latitude, visit.longitude);
        let metres = |at: usize| {
            let fix = Position::from_degrees(fixes.latitude[at], fixes.longitude[at]);
            Surface::Sphere.distance(place, fix)
        };
        let nearest = |time| around(fixes, time).min_by(|&a, &b| metres(a).total_cmp(&metres(b)));
        let first = nearest(visit.start).filter(|&at| metres(at) <= SAME_PLACE)?;
        Some(fixes.visit_from(first, fixes.time[nearest(visit.end)?]))
    };
    let mut visits: Vec<Visit> = fixes.visits.iter().filter_map(tie).collect();
    visits.retain(|visit| visit.end > visit.start);
    visits.sort_by(|a, b| {
        let by_place = a
            .latitude
            .total_cmp(&b.latitude)
            .then(a.longitude.total_cmp(&b.longitude));
        a.start
            .total_cmp(&b.start)
            .then(b.end.total_cmp(&a.end))
            .then(by_place)
    });
    visits.dedup_by(|next, last| {
        let inside = next.end <= last.end;
        if !inside {
            last.end = last.end.min(next.start);
        }
        inside
    });
    fixes.visits = visits;
}

//! A visit that the source states is a stay, but for the outings from it that the fixes show.

use crate::constants::scale::PLACE_RADIUS;
use crate::event::{Sample, Span};
use crate::fixes::Visit;
use crate::geometry::Position;

/// The parts of a visit that no outing takes. An outing runs from the last position at which the
/// person was near to the first at which they are again.
fn parts(visit: &Visit, samples: &[Sample]) -> Vec<(Span, Position)> {
    let at = Position::from_degrees(visit.latitude, visit.longitude);
    let inside = &samples[samples.partition_point(|one| one.time < visit.start)
        ..samples.partition_point(|one| one.time <= visit.end)];
    let is_away = |sample: &Sample| (sample.at - at).norm() > PLACE_RADIUS;
    let (mut parts, mut start, mut done) = (Vec::new(), visit.start, 0);
    for group in inside.chunk_by(|a, b| is_away(a) == is_away(b)) {
        let first = done;
        done += group.len();
        if is_away(&group[0]) && group.len() > 1 {
            let end = inside
                .get(first.wrapping_sub(1))
                .map_or(visit.start, |near| near.time);
            parts.push((Span { start, end }, at));
            start = inside.get(done).map_or(visit.end, |near| near.time);
        }
    }
    parts.push((
        Span {
            start,
            end: visit.end,
        },
        at,
    ));
    parts
}

/// Replaces the bins within each visit by its two ends, with no gap between them.
pub fn apply(runs: &mut Vec<Vec<Sample>>, visits: &[Visit], interval: f64, min_gap: f64) {
    if visits.is_empty() {
        return;
    }
    let samples = runs.concat();
    let bins = std::mem::take(runs).into_iter().flat_map(|run| {
        let marked = run.into_iter().enumerate();
        marked.map(|(index, bin)| (bin, index == 0))
    });
    let mut bins = bins.peekable();
    let add = |runs: &mut Vec<Vec<Sample>>, bin: Sample, may_be_gap: bool| match runs.last_mut() {
        Some(run) if !may_be_gap || bin.time - run[run.len() - 1].time <= min_gap => run.push(bin),
        _ => runs.push(vec![bin]),
    };
    let mut free_from = f64::NEG_INFINITY;
    for (visit, at) in visits.iter().flat_map(|visit| parts(visit, &samples)) {
        let start = visit.start.max(free_from);
        if visit.end <= start {
            continue;
        }
        // The bins of a visit's own ends stand up to half an interval outside it.
        let margin = 0.501 * interval;
        while let Some((bin, is_first)) = bins.next_if(|(bin, _)| bin.time < start - margin) {
            add(runs, bin, is_first);
        }
        while bins
            .next_if(|(bin, _)| bin.time <= visit.end + margin)
            .is_some()
        {}
        for (time, may_be_gap) in [(start, true), (visit.end, false)] {
            add(runs, Sample { time, at }, may_be_gap);
        }
        free_from = visit.end + interval;
    }
    bins.for_each(|(bin, is_first)| add(runs, bin, is_first));
}

//! A visit that the source states is a stay, whatever other fixes fall within it.

use crate::event::Sample;
use crate::fixes::Visit;
use crate::geometry::Position;

/// Replaces the bins within each visit by its two ends, with no gap between them.
pub fn apply(runs: &mut Vec<Vec<Sample>>, visits: &[Visit], interval: f64, min_gap: f64) {
    if visits.is_empty() {
        return;
    }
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
    for visit in visits {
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
        let at = Position::from_degrees(visit.latitude, visit.longitude);
        for (time, may_be_gap) in [(start, true), (visit.end, false)] {
            add(runs, Sample { time, at }, may_be_gap);
        }
        free_from = visit.end + interval;
    }
    bins.for_each(|(bin, is_first)| add(runs, bin, is_first));
}

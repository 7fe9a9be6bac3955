//! Fixes stamped by a clock that had not been set, or that lost count of the weeks.

use std::ops::Range;

use crate::clock::DAY;
use crate::constants::cleaning::{ROLLOVER_MISS, UNSET_CLOCK};
use crate::fixes::Fixes;

/// Unix seconds of the year 2000. Unset clocks start in 1970, 1980 or 1999.
const MILLENNIUM: f64 = 946_684_800.0;

/// Seconds after which a receiver's count of weeks starts again.
const ROLLOVER: f64 = 1024.0 * 7.0 * DAY;

fn stretches(time: &[f64], gap: f64) -> Vec<Range<usize>> {
    let mut start = 0;
    let locate = |stretch: &[f64]| {
        start += stretch.len();
        start - stretch.len()..start
    };
    time.chunk_by(|a, b| b - a <= gap).map(locate).collect()
}

/// Moves each stretch that lies 1,024 weeks before another up to that one, and counts its fixes.
pub fn mend_rollover(fixes: &mut Fixes, gap: f64) -> usize {
    let stretches = stretches(&fixes.time, gap);
    let span = |stretch: &Range<usize>| (fixes.time[stretch.start], fixes.time[stretch.end - 1]);
    let spans: Vec<(f64, f64)> = stretches.iter().map(span).collect();
    let mut moved = 0;
    for (stretch, &(first, last)) in stretches.into_iter().zip(&spans) {
        let next = spans.partition_point(|span| span.1 < first + ROLLOVER - ROLLOVER_MISS);
        if spans
            .get(next)
            .is_some_and(|span| last < span.0 && span.0 <= last + ROLLOVER + ROLLOVER_MISS)
        {
            moved += stretch.len();
            fixes.time[stretch]
                .iter_mut()
                .for_each(|time| *time += ROLLOVER);
        }
    }
    moved
}

/// The stretches that more than `gap` seconds part from the rest, and that are too slight to be
/// a period of the study.
pub fn find(time: &[f64], gap: f64) -> Vec<Range<usize>> {
    let mut stretches = stretches(time, gap);
    let ancient = |stretch: &Range<usize>| time[stretch.end - 1] < MILLENNIUM;
    let weight = |stretch: &&Range<usize>| (!ancient(stretch), stretch.len());
    let Some(main) = stretches.iter().max_by_key(weight).cloned() else {
        return stretches;
    };
    stretches.retain(|stretch| {
        let lasts = time[stretch.end - 1] - time[stretch.start];
        (ancient(stretch) && !ancient(&main))
            || (lasts <= UNSET_CLOCK && stretch.len() < main.len())
            || (lasts <= DAY && 100 * stretch.len() < main.len())
    });
    stretches
}

//! Fixes stamped by a clock that had not been set.

use std::ops::Range;

use crate::clock::DAY;

/// Unix seconds of the year 2000. Unset clocks start in 1970, 1980 or 1999.
const MILLENNIUM: f64 = 946_684_800.0;
/// Seconds. A phone soon learns the time.
const BRIEF: f64 = 900.0;

/// The stretches that more than `gap` seconds part from the rest, and that are too slight to be
/// a period of the study.
pub fn find(time: &[f64], gap: f64) -> Vec<Range<usize>> {
    let mut start = 0;
    let locate = |stretch: &[f64]| {
        start += stretch.len();
        start - stretch.len()..start
    };
    let mut stretches: Vec<_> = time.chunk_by(|a, b| b - a <= gap).map(locate).collect();
    let ancient = |stretch: &Range<usize>| time[stretch.end - 1] < MILLENNIUM;
    let weight = |stretch: &&Range<usize>| (!ancient(stretch), stretch.len());
    let Some(main) = stretches.iter().max_by_key(weight).cloned() else {
        return stretches;
    };
    stretches.retain(|stretch| {
        let lasts = time[stretch.end - 1] - time[stretch.start];
        (ancient(stretch) && !ancient(&main))
            || (lasts <= BRIEF && stretch.len() < main.len())
            || (lasts <= DAY && 100 * stretch.len() < main.len())
    });
    stretches
}

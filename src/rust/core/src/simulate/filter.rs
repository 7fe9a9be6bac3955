//! A phone that logs only on movement.

use crate::event::Sample;

/// Whether each fix is kept: the first, and each that is `metres` and `wait` seconds from the last.
pub fn distance_filter(fixes: &[Sample], metres: f64, wait: f64) -> Vec<bool> {
    let mut last: Option<Sample> = None;
    let is_kept = |&fix: &Sample| {
        let is_new =
            |last: Sample| fix.time - last.time >= wait && (fix.at - last.at).norm() >= metres;
        let kept = last.is_none_or(is_new);
        last = if kept { Some(fix) } else { last };
        kept
    };
    fixes.iter().map(is_kept).collect()
}

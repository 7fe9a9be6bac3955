//! Fixes may carry the start and end of their trip, their study or their own measurement. This tells
//! such spans from visits.

use std::collections::HashMap;
use std::ops::Range;

use crate::read::problem::Problem;

/// Seconds. A receiver may take this long over one fix.
const SHORTEST_VISIT: f64 = 120.0;
/// Rows after which it is clear whether a table's are visits.
const ROWS_TO_JUDGE: usize = 1000;

#[derive(Default)]
pub struct Spans {
    /// The time of the first row with each end, or with each start if it has no end.
    rows: HashMap<u64, f64>,
    seen: usize,
    any_ends: bool,
    unlike_visits: usize,
}

impl Spans {
    /// Takes the span of a row whose own time is `time`. Its end may be NaN. `is_deadline` says
    /// that the end is only a date, and the start only the row's time.
    pub fn note(&mut self, time: f64, span: Range<f64>, is_deadline: bool) -> Result<(), Problem> {
        if self.seen == ROWS_TO_JUDGE {
            return self.judge();
        }
        let Range { start, end } = span;
        let edge = if end.is_nan() { start } else { end };
        let is_shared = *self.rows.entry(edge.to_bits()).or_insert(time) != time;
        let is_within = start < time && time < end;
        let is_brief = end - start < SHORTEST_VISIT;
        self.seen += 1;
        self.any_ends |= !end.is_nan();
        self.unlike_visits += usize::from(is_shared || is_within || is_brief || is_deadline);
        Ok(())
    }

    pub fn judge(&self) -> Result<(), Problem> {
        match 2 * self.unlike_visits > self.seen || (self.seen > 0 && !self.any_ends) {
            true => Err(Problem::NoVisits),
            false => Ok(()),
        }
    }
}

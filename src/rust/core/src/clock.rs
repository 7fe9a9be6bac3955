//! The local clock, as a table of UTC offsets that R supplies.

use crate::event::Span;

pub const HOUR: f64 = 3_600.0;
pub const DAY: f64 = 86_400.0;

/// Local time counts from a Thursday.
pub fn is_weekend(local: f64) -> bool {
    (2.0..4.0).contains(&(local / DAY).rem_euclid(7.0))
}

/// "Local time" is Unix seconds plus the offset in force, so that whole days are local midnights.
#[derive(Debug, Clone, PartialEq)]
pub struct Clock {
    /// Unix seconds at which the offset changes, ascending.
    changes: Vec<f64>,
    /// Seconds east of UTC before the first change and after each.
    offsets: Vec<f64>,
}

impl Clock {
    /// `None` unless there is one offset more than there are changes, and all are finite.
    pub fn new(changes: Vec<f64>, offsets: Vec<f64>) -> Option<Self> {
        let finite = changes
            .iter()
            .chain(&offsets)
            .all(|value| value.is_finite());
        (finite && offsets.len() == changes.len() + 1 && changes.is_sorted())
            .then_some(Self { changes, offsets })
    }

    pub fn utc() -> Self {
        Self {
            changes: Vec::new(),
            offsets: vec![0.0],
        }
    }

    fn period(&self, time: f64) -> usize {
        self.changes.partition_point(|&change| change <= time)
    }

    pub fn local(&self, time: f64) -> f64 {
        time + self.offsets[self.period(time)]
    }

    /// Seconds since local midnight.
    #[inline]
    pub fn time_of_day(&self, time: f64) -> f64 {
        // `rem_euclid` gives the same, several times more slowly.
        let local = self.local(time);
        let rest = local - DAY * ((local * (1.0 / DAY)) as i64) as f64;
        if (0.0..DAY).contains(&rest) {
            rest
        } else {
            local.rem_euclid(DAY)
        }
    }

    /// The seconds of `span` in which the time of day is from `from` to `to`, past midnight if need be.
    pub fn seconds_between(&self, span: Span, from: f64, to: f64) -> f64 {
        let length = (to - from).rem_euclid(DAY);
        let so_far = |local: f64| {
            (local - from).div_euclid(DAY) * length + (local - from).rem_euclid(DAY).min(length)
        };
        let (mut start, mut seconds) = (span.start, 0.0);
        for period in self.period(span.start)..=self.period(span.end) {
            let end = self
                .changes
                .get(period)
                .map_or(span.end, |&change| change.min(span.end));
            seconds += so_far(end + self.offsets[period]) - so_far(start + self.offsets[period]);
            start = end;
        }
        seconds
    }

    /// The first instant at which the clock shows `local` or later.
    pub fn first_instant(&self, local: f64) -> f64 {
        let mut period = self.period(local - DAY);
        while period < self.changes.len() && local - self.offsets[period] >= self.changes[period] {
            period += 1;
        }
        let begins = period
            .checked_sub(1)
            .map_or(f64::NEG_INFINITY, |i| self.changes[i]);
        (local - self.offsets[period]).max(begins)
    }

    /// Every instant at which the clock shows `local`: none in a skipped hour, two in a repeated.
    pub fn instants(&self, local: f64) -> impl Iterator<Item = f64> + '_ {
        (self.period(local - DAY)..=self.period(local + DAY))
            .map(move |period| (period, local - self.offsets[period]))
            .filter(|&(period, time)| self.period(time) == period)
            .map(|(_, time)| time)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Forward an hour at midnight of day 10; back an hour at 02:00 of day 20.
    fn summer() -> Clock {
        Clock::new(vec![10.0 * DAY, 20.0 * DAY + HOUR], vec![0.0, HOUR, 0.0]).unwrap()
    }

    #[test]
    fn a_skipped_midnight_begins_at_the_change() {
        assert_eq!(summer().first_instant(10.0 * DAY), 10.0 * DAY);
        assert_eq!(summer().first_instant(11.0 * DAY), 11.0 * DAY - HOUR);
        assert_eq!(summer().instants(10.0 * DAY + 60.0).count(), 0);
    }

    #[test]
    fn a_repeated_hour_has_two_instants() {
        let both: Vec<f64> = summer().instants(20.0 * DAY + 1.5 * HOUR).collect();
        assert_eq!(both, [20.0 * DAY + 0.5 * HOUR, 20.0 * DAY + 1.5 * HOUR]);
        assert_eq!(summer().first_instant(20.0 * DAY + 1.5 * HOUR), both[0]);
    }
}

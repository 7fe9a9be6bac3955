//! Dates for the NMEA sentences that have only a time of day. Each takes its date from a dated
//! sentence of the same session, before it or after it.

use crate::clean::Reason;
use crate::clock::{DAY, HOUR};
use crate::memory;
use crate::read::decode::cell::Cell;
use crate::read::parse::rows::Collector;
use crate::read::parse::times::Times;
use crate::read::problem::Problem;

/// Seconds by which a sentence may lag behind the one before it.
const LAG: f64 = 60.0;

/// What the sentences of one moment say.
pub struct Epoch {
    /// Seconds since midnight UTC.
    pub of_day: f64,
    /// Unix seconds.
    pub midnight: Option<f64>,
    pub position: Option<[f64; 3]>,
    pub fault: Option<Reason>,
}

#[derive(Default)]
pub struct Epochs {
    /// The Unix seconds of the last dated epoch.
    anchor: Option<f64>,
    /// Those since. Only the last may have a date.
    waiting: Vec<Epoch>,
    any_dated: bool,
}

/// The Unix seconds of `clocks`, which are times of day, from the dated epochs around them.
fn date(before: Option<f64>, clocks: &[f64], after: Option<f64>) -> Vec<Option<f64>> {
    let clock = |time: Option<f64>| [time.unwrap_or(f64::NAN)];
    let all = [&clock(before), clocks, &clock(after)].concat();
    let step = |pair: &[f64]| (pair[1] - pair[0] + LAG).rem_euclid(DAY) - LAG;
    let steps: Vec<f64> = all.windows(2).map(step).collect();
    // Unless the steps add up, the receiver was off for days: at the longest, and maybe at any long one.
    let adds_up = (all[0] + steps.iter().sum::<f64>() - all[all.len() - 1]).abs() < 1.0;
    let longest = steps.iter().copied().fold(f64::MIN, f64::max);
    let limit = if before.and(after).is_some() {
        longest.min(HOUR)
    } else {
        HOUR
    };
    let follow = |time: Option<f64>, step: f64, sign: f64| {
        Some(time? + sign * step).filter(|_| adds_up || step < limit)
    };
    let mut times = vec![None; clocks.len()];
    let (mut forward, mut backward) = (before, after);
    for (time, &step) in times.iter_mut().zip(&steps) {
        forward = follow(forward, step, 1.0);
        *time = forward;
    }
    for (time, &step) in times.iter_mut().zip(&steps[1..]).rev() {
        backward = follow(backward, step, -1.0);
        *time = time.or(backward);
    }
    // Sums of steps gather rounding errors, so only their day is used.
    let exact =
        |(time, clock): (Option<f64>, &f64)| Some(((time? - clock) / DAY).round() * DAY + clock);
    times.into_iter().zip(clocks).map(exact).collect()
}

impl Epochs {
    pub fn take(&mut self, next: Epoch, collector: &mut Collector) -> Result<(), Problem> {
        if let Some(last) = self.waiting.last_mut() {
            let same_day = last.midnight.zip(next.midnight).is_none_or(|(a, b)| a == b);
            if last.of_day == next.of_day && same_day {
                last.midnight = last.midnight.or(next.midnight);
                last.position = last.position.or(next.position);
                last.fault = last.fault.or(next.fault);
                return Ok(());
            } else if last.midnight.is_some() {
                self.flush(collector)?;
            }
        }
        memory::check_growth(self.waiting.len(), 256)?;
        self.waiting.push(next);
        Ok(())
    }

    fn flush(&mut self, collector: &mut Collector) -> Result<(), Problem> {
        let dated = self
            .waiting
            .last()
            .and_then(|last| Some(last.midnight? + last.of_day));
        let undated = &self.waiting[..self.waiting.len() - usize::from(dated.is_some())];
        let clocks: Vec<f64> = undated.iter().map(|epoch| epoch.of_day).collect();
        let times = date(self.anchor, &clocks, dated).into_iter().chain([dated]);
        self.anchor = dated;
        for (epoch, time) in self.waiting.drain(..).zip(times) {
            match (epoch.fault, epoch.position, time) {
                (Some(reason), ..) => collector.drop_row(reason),
                (_, None, _) => {}
                (.., None) => collector.drop_row(Reason::NoTime),
                (_, Some(position), Some(time)) => {
                    self.any_dated = true;
                    collector.add(Cell::Number(time), Times::UTC, Ok(position))?;
                }
            }
        }
        Ok(())
    }

    pub fn finish(mut self, collector: &mut Collector) -> Result<(), Problem> {
        self.flush(collector)?;
        let lack =
            "it is NMEA without a valid position that has a date; only RMC and ZDA give dates";
        self.any_dated.then_some(()).ok_or(Problem::damaged(lack))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// All in hours since 1970.
    fn hours(before: Option<f64>, clocks: &[f64], after: Option<f64>) -> Vec<Option<f64>> {
        let seconds = |hours: f64| hours * HOUR;
        let clocks: Vec<f64> = clocks.iter().copied().map(seconds).collect();
        let times = date(before.map(seconds), &clocks, after.map(seconds));
        times.into_iter().map(|time| Some(time? / HOUR)).collect()
    }

    #[test]
    fn a_new_session_takes_the_date_that_follows() {
        let times = hours(Some(8.0), &[8.25, 12.0, 12.25], Some(36.5));
        assert_eq!(times, [8.25, 36.0, 36.25].map(Some));
        let same_hour = hours(Some(8.0), &[8.125, 8.625], Some(32.75));
        assert_eq!(same_hour, [8.125, 32.625].map(Some));
    }

    #[test]
    fn midnight_is_crossed_in_both_directions() {
        assert_eq!(hours(Some(23.75), &[0.25], None), [Some(24.25)]);
        assert_eq!(hours(None, &[23.75], Some(24.25)), [Some(23.75)]);
    }

    #[test]
    fn a_session_without_a_date_gets_one_only_if_no_other_fits() {
        assert_eq!(hours(Some(8.0), &[12.0], Some(16.0)), [Some(12.0)]);
        assert_eq!(hours(Some(8.0), &[12.0], Some(40.0)), [None]);
        assert_eq!(hours(Some(8.0), &[12.0], None), [None]);
    }
}

//! How active the person was around each day, so that donor days come from a similar period.

use std::ops::Range;

use crate::clock::{DAY, HOUR};
use crate::constants::imputation::Constants;
use crate::event::{Kind, Span, overlapping, seconds_in};
use crate::impute::matched::departures::Departures;
use crate::segment::Trace;

pub struct ActivityLevels<'a> {
    start: f64,
    /// The times that no donor day crosses, ascending.
    breaks: &'a [f64],
    /// For each day from `start`: the kernel-weighted mean log distance of the days around it.
    levels: Vec<f64>,
}

impl<'a> ActivityLevels<'a> {
    /// `lost` are the outages. The trace has an event.
    pub fn new(
        trace: &Trace,
        lost: &[Span],
        departures: &Departures,
        constants: &Constants,
        breaks: &'a [f64],
    ) -> Self {
        let known = trace.events[0].start..trace.events[trace.events.len() - 1].end;
        // Days that begin at a break leave none astride it.
        let start = known.start
            - breaks
                .first()
                .map_or(0.0, |at| (known.start - at).rem_euclid(DAY));
        let middle = |day: usize| start + DAY * (day as f64 + 0.5);
        let is_seen =
            |&time: &f64| known.contains(&time) && seconds_in(lost, Span::around(time, 1.0)) == 0.0;
        let day = |index: usize| {
            let span = Span::around(middle(index), DAY);
            let moves = overlapping(&trace.events, span).iter().filter(|event| {
                event.kind != Kind::Pause
                    && event.start >= span.start
                    && is_seen(&event.span().middle())
            });
            let metres: f64 = moves.map(|event| (event.to - event.from).norm()).sum();
            // The share of the day that was seen, where the hours of movement count most.
            let hours = (0..24).map(|hour| span.start + HOUR * (f64::from(hour) + 0.5));
            let share = hours
                .filter(is_seen)
                .map(|time| departures.at(time))
                .sum::<f64>()
                / (24.0 * departures.mean());
            (
                share * share,
                (constants.little_activity + metres / share.max(1e-3)).ln(),
            )
        };
        let days = Vec::from_iter((0..=((known.end - start) / DAY) as usize).map(day));
        let mut activity = Self {
            start,
            breaks,
            levels: Vec::new(),
        };
        let level = |index: usize| {
            let (own, mut sum, mut total) = (activity.spell(middle(index)), 0.0, 0.0);
            let week = index.saturating_sub(7)..days.len().min(index + 8);
            for other in week.filter(|&other| own.contains(&middle(other))) {
                let weight = days[other].0
                    / (1.0 + (index.abs_diff(other) as f64 / constants.activity_days).powi(4));
                (sum, total) = (sum + weight * days[other].1, total + weight);
            }
            sum / total
        };
        activity.levels = (0..days.len()).map(level).collect();
        activity
    }

    /// The time between the breaks on either side of `time`.
    pub fn spell(&self, time: f64) -> Range<f64> {
        let next = self.breaks.partition_point(|&at| at <= time);
        let at = |index: usize, or: f64| self.breaks.get(index).copied().unwrap_or(or);
        at(next.wrapping_sub(1), f64::NEG_INFINITY)..at(next, f64::INFINITY)
    }

    /// NaN if no day around `time` was seen.
    pub fn level(&self, time: f64) -> f64 {
        let index = ((time - self.start) / DAY) as usize;
        self.levels.get(index).copied().unwrap_or(f64::NAN)
    }
}

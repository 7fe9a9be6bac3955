//! How active the person was around each day, so that donor days come from a similar period.

use std::ops::Range;

use crate::clock::DAY;
use crate::event::{Kind, Span, clipped, overlapping};
use crate::impute::matched::departures::Departures;
use crate::segment::Trace;

/// Metres a day below which differences in activity do not count.
const LITTLE: f64 = 500.0;
/// The days on either side that make a level.
const AROUND: usize = 7;

pub struct ActivityLevels<'a> {
    start: f64,
    /// The times that no donor day crosses, ascending.
    breaks: &'a [f64],
    /// For each day from `start`: the kernel-weighted mean log distance of the days around it.
    levels: Vec<f64>,
}

impl<'a> ActivityLevels<'a> {
    /// `lost` are the outages, and `scale` is the days apart at which a day counts half.
    pub fn new(
        trace: &Trace,
        lost: &[Span],
        (departures, scale): (&Departures, f64),
        breaks: &'a [f64],
    ) -> Self {
        let (start, end) = trace
            .events
            .first()
            .zip(trace.events.last())
            .map_or((0.0, 0.0), |(a, b)| (a.start, b.end));
        // Days that begin at a break leave none astride it.
        let start = breaks
            .first()
            .map_or(start, |at| start - (start - at).rem_euclid(DAY));
        let mut activity = Self {
            start,
            breaks,
            levels: Vec::new(),
        };
        let day = |index: usize| {
            let start = start + DAY * index as f64;
            let span = Span {
                start,
                end: end.min(start + DAY),
            };
            let is_lost = |time: f64| {
                clipped(
                    lost,
                    Span {
                        start: time,
                        end: time + 1e-3,
                    },
                )
                .next()
                .is_some()
            };
            let moves = overlapping(&trace.events, span)
                .iter()
                .filter(|event| event.kind != Kind::Pause);
            let seen =
                moves.filter(|event| event.start >= start && !is_lost(event.span().middle()));
            let metres: f64 = seen.map(|event| (event.to - event.from).norm()).sum();
            // The share of the day that was seen, where the hours of movement count most.
            let hours = (0..48).map(|half| start + DAY * (f64::from(half) + 0.5) / 48.0);
            let known = hours
                .clone()
                .filter(|&time| (trace.events[0].start..end).contains(&time) && !is_lost(time));
            let share = known.map(|time| departures.at(time)).sum::<f64>()
                / hours.map(|time| departures.at(time)).sum::<f64>();
            (share * share, (LITTLE + metres / share.max(0.1)).ln())
        };
        let count = if lost.is_empty() {
            0
        } else {
            ((end - start) / DAY) as usize + 1
        };
        let days: Vec<(f64, f64)> = (0..count).map(day).collect();
        let level = |index: usize| {
            let own = activity.spell(start + DAY * (index as f64 + 0.5));
            let (mut sum, mut total) = (0.0, 0.0);
            let around = days.iter().enumerate().take(index + AROUND + 1);
            for (other, day) in around.skip(index.saturating_sub(AROUND)) {
                let apart = index.abs_diff(other) as f64 / scale;
                let is_own = own.contains(&(start + DAY * (other as f64 + 0.5)));
                let weight = day.0 * f64::from(is_own) / (1.0 + apart.powi(4));
                (sum, total) = (sum + weight * day.1, total + weight);
            }
            sum / total
        };
        activity.levels = (0..count).map(level).collect();
        activity
    }

    /// The time between the breaks on either side of `time`.
    pub fn spell(&self, time: f64) -> Range<f64> {
        let next = self.breaks.partition_point(|&at| at <= time);
        let start = next
            .checked_sub(1)
            .map_or(f64::NEG_INFINITY, |last| self.breaks[last]);
        start..self.breaks.get(next).copied().unwrap_or(f64::INFINITY)
    }

    /// NaN if no day around `time` was seen.
    pub fn level(&self, time: f64) -> f64 {
        let index = ((time - self.start) / DAY) as usize;
        self.levels.get(index).copied().unwrap_or(f64::NAN)
    }

    /// From 0 to 1: how much the person then got about, against a day of a few kilometres.
    pub fn mobility(&self, time: f64) -> f64 {
        let metres = self.level(time).exp() - LITTLE;
        // `min` takes 1 for NaN.
        ((metres + LITTLE) / (4.0 * LITTLE)).min(1.0)
    }
}

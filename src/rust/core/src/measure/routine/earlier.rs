//! Similarity to the days before a day, and to no later one.

use super::{Days, HOURS};
use crate::clock::{Clock, DAY};
use crate::event::{Event, Span};
use crate::measure::window::Window;
use crate::segment::Trace;

impl Days {
    /// The days of the completed `history` of a trace that end by the time that `window` begins.
    pub fn before(window: &Window, history: &[Event], trace: &Trace, clock: &Clock) -> Self {
        let mut days = Self::default();
        let (Some(mut ends), Some(first)) = (window.day, history.first()) else {
            return days;
        };
        while clock.first_instant(ends) > first.start {
            let [start, end] = [ends - DAY, ends].map(|local| clock.first_instant(local));
            ends -= DAY;
            let day = Window::new(Span { start, end }, Some(ends), trace);
            days.add_window(history, &day, clock, trace.surface);
        }
        days
    }

    /// The mean similarity of the first day of `other` to all these days, and to those of its kind.
    pub(super) fn similarity_of(&self, other: &Self, chord_squared: f64) -> [f64; 2] {
        let (own, mut matched) = (&other.days[0], vec![0u32; self.days.len()]);
        for hour in 0..HOURS {
            for (probe, _) in other.probes[hour].iter().take(1) {
                for &(start, day) in &self.starts[hour] {
                    matched[day] |= u32::from(start.chord_squared(*probe) < chord_squared) << hour;
                }
            }
        }
        let mut sums = [(0.0, 0.0); 2];
        for (day, matched) in self.days.iter().zip(matched) {
            let known = (own.asks & day.answers).count_ones();
            for sum in sums[..=usize::from(day.weekend == own.weekend)]
                .iter_mut()
                .filter(|_| known > 0)
            {
                *sum = (
                    sum.0 + f64::from(matched.count_ones()) / f64::from(known),
                    sum.1 + 1.0,
                );
            }
        }
        sums.map(|(similarity, days)| similarity / days)
    }
}

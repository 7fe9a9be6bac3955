//! How like the other days a day is.

mod earlier;
mod matches;

use std::collections::BTreeMap;

use ndarray::ArrayViewMut2;

use super::window::Window;
use super::{Compute, Context, Group, Measure};
use crate::clock::{Clock, HOUR, is_weekend};
use crate::control::{Cancelled, Control};
use crate::event::{Event, Span, overlapping};
use crate::geometry::{Position, Surface};
use matches::Matches;

pub const STANDARD: Group = Group {
    measures: &[
        Measure {
            name: "CircdnRtn",
            unit: "0 to 1",
            definition: "Mean similarity to every other day: the proportion of hours spent in the same \
                place. NA for windows that are not days.",
        },
        Measure {
            name: "WkEndDayRtn",
            unit: "0 to 1",
            definition: "Mean similarity to the other days of its kind, weekday or weekend. NA for \
                windows that are not days.",
        },
    ],
    compute: Compute::Trace(standard),
};

const HOURS: usize = 24;

fn standard(
    (events, _): super::Draw,
    windows: &[Window],
    context: &Context,
    mut out: ArrayViewMut2<f64>,
) -> Result<(), Cancelled> {
    let (mut rows, mut days) = (Vec::new(), Days::default());
    for (row, window) in windows.iter().enumerate() {
        let is_day = days.add_window(events, window, context.clock, context.surface);
        rows.extend(is_day.then_some(row));
    }
    let radius = context.places.radius;
    let scores = match context.earlier.filter(|_| !rows.is_empty()) {
        Some(earlier) => {
            vec![earlier.similarity_of(&days, context.surface.chord_squared_of(radius))]
        }
        None => days.scores(radius, context.surface, context.control)?,
    };
    for (row, [all, alike]) in rows.into_iter().zip(scores) {
        (out[[row, 0]], out[[row, 1]]) = (all, alike);
    }
    Ok(())
}

/// The instant of half past each hour, in the day that `begins` at a local time.
pub fn half_past(clock: &Clock, begins: f64) -> impl Fn(usize) -> Option<f64> {
    move |hour| clock.instants(begins + (hour as f64 + 0.5) * HOUR).next()
}

struct Day {
    weekend: bool,
    /// A bit for each hour in which its position at half past is known.
    asks: u32,
    /// A bit for each hour in which it has an event to compare with.
    answers: u32,
}

/// Days, arranged by hour for comparing.
#[derive(Default)]
pub struct Days {
    days: Vec<Day>,
    /// Each day's position at half past.
    probes: [Vec<(Position, usize)>; HOURS],
    /// Where each day's events of that hour start.
    starts: [Vec<(Position, usize)>; HOURS],
}

impl Days {
    /// Adds a window if it is a day with a fix, and tells whether it is.
    fn add_window(
        &mut self,
        events: &[Event],
        window: &Window,
        clock: &Clock,
        surface: Surface,
    ) -> bool {
        let Some(begins) = window.day.filter(|_| !window.blank) else {
            return false;
        };
        let events = overlapping(events, window.span);
        self.add(
            events,
            window.span,
            half_past(clock, begins),
            is_weekend(begins),
            surface,
        );
        true
    }

    /// Adds the day that runs over `span`. `half_past` gives the instant for each of its 24 hours.
    pub fn add(
        &mut self,
        events: &[Event],
        span: Span,
        half_past: impl Fn(usize) -> Option<f64>,
        weekend: bool,
        surface: Surface,
    ) {
        let (index, mut day) = (
            self.days.len(),
            Day {
                weekend,
                asks: 0,
                answers: 0,
            },
        );
        for (hour, time) in (0..HOURS).filter_map(|hour| Some((hour, half_past(hour)?))) {
            let around = Span {
                start: time - HOUR / 2.0,
                end: time + HOUR / 2.0,
            };
            let nearby = overlapping(events, around)
                .iter()
                .filter(|event| event.lasts());
            let start_of = |event: &Event| (event.position_at(span.start, surface), index);
            let (starts, before) = (&mut self.starts[hour], self.probes[hour].len());
            let count = starts.len();
            let mut covering = None;
            for event in nearby {
                if event.start.max(span.start) >= around.start {
                    starts.push(start_of(event));
                }
                if event.start <= time && time <= event.end {
                    covering = Some(event);
                }
            }
            self.probes[hour]
                .extend(covering.map(|event| (event.position_at(time, surface), index)));
            if starts.len() == count {
                starts.extend(covering.map(start_of));
            }
            day.asks |= u32::from(self.probes[hour].len() > before) << hour;
            day.answers |= u32::from(starts.len() > count) << hour;
        }
        self.days.push(day);
    }

    /// For each day, its mean similarity to all other days, and to the others of its kind.
    ///
    /// Days that share their kind and their known hours form a class. Only the number of matches
    /// with each class is needed, so no pair of days is ever visited.
    pub fn scores(
        mut self,
        radius: f64,
        surface: Surface,
        control: &Control,
    ) -> Result<Vec<[f64; 2]>, Cancelled> {
        let (mut known, mut classes) = (BTreeMap::new(), Vec::<(&Day, u32)>::new());
        let mut class_of = Vec::new();
        for day in &self.days {
            let class = *known
                .entry((day.weekend, day.answers))
                .or_insert(classes.len());
            classes.extend((class == classes.len()).then_some((day, 0)));
            classes[class].1 += 1;
            class_of.push(class);
        }
        let mut matches = Matches::new(&class_of, classes.len(), surface.chord_squared_of(radius));
        for (probes, starts) in self.probes.iter_mut().zip(&mut self.starts) {
            control.check()?;
            matches.count(probes, starts);
        }
        let score = |(index, day): (usize, &Day)| {
            let mut sums = [(0.0, 0); 2];
            for (class, (&count, (other, size))) in
                matches.of(index).iter().zip(&classes).enumerate()
            {
                let known = (day.asks & other.answers).count_ones();
                if known > 0 {
                    for sum in &mut sums[..=usize::from(other.weekend == day.weekend)] {
                        sum.0 += f64::from(count) / f64::from(known);
                        sum.1 += size - u32::from(class == class_of[index]);
                    }
                }
            }
            sums.map(|(similarity, others)| similarity / f64::from(others))
        };
        Ok(self.days.iter().enumerate().map(score).collect())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::clock::DAY;
    use crate::random::{stream, uniform};
    use crate::testing::at;

    #[test]
    fn the_scores_are_those_of_comparing_all_pairs() {
        let mut rng = stream(1, &[]);
        let mut hour = || {
            (uniform(&mut rng) > 0.02)
                .then(|| at(700.0 * uniform(&mut rng), 150.0 * uniform(&mut rng)))
        };
        let table: Vec<[Option<Position>; HOURS]> =
            (0..150).map(|_| std::array::from_fn(|_| hour())).collect();
        let mut days = Days::default();
        for (index, day) in table.iter().enumerate() {
            let pause = |h: usize| {
                Some(Event::pause(
                    h as f64 * HOUR,
                    (h + 1) as f64 * HOUR,
                    day[h]?,
                ))
            };
            let events: Vec<Event> = (0..HOURS).filter_map(pause).collect();
            let half_past = |h: usize| Some((h as f64 + 0.5) * HOUR);
            days.add(
                &events,
                Span {
                    start: 0.0,
                    end: DAY,
                },
                half_past,
                index % 3 == 0,
                Surface::Plane,
            );
        }
        let similarity = |a: usize, b: usize| {
            let both: Vec<f64> = (0..HOURS)
                .filter_map(|h| Some((table[a][h]? - table[b][h]?).norm()))
                .collect();
            both.iter().filter(|&&apart| apart < 200.0).count() as f64 / both.len() as f64
        };
        for (a, scores) in days
            .scores(200.0, Surface::Plane, &Control::default())
            .unwrap()
            .iter()
            .enumerate()
        {
            for (score, own_kind) in scores.iter().zip([false, true]) {
                let others: Vec<usize> = (0..150)
                    .filter(|&b| b != a && (!own_kind || (a % 3 == 0) == (b % 3 == 0)))
                    .collect();
                let mean =
                    others.iter().map(|&b| similarity(a, b)).sum::<f64>() / others.len() as f64;
                assert!((score - mean).abs() < 1e-12);
            }
        }
    }
}

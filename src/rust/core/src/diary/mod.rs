//! A diary of stays and trips: of one draw, and the `typical` one of many, with its `certainty`.

pub mod certainty;
pub mod typical;

use crate::event::during;
use crate::event::{Event, Span};
use crate::geometry::{Position, Surface};
use crate::measure::modes::{Mode, Movement, TOP_SPEEDS, movements};
use crate::places::Places;
use crate::places::episodes::{Activity, Episode, Site, episodes};

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct DiaryRow {
    pub activity: Activity,
    pub span: Span,
    pub at_home: bool,
    /// Where it begins and ends.
    pub ends: [Position; 2],
    /// The seconds and the metres of movement by each mode. A stay may have some within its place.
    pub seconds: [f64; 3],
    pub metres: [f64; 3],
}

impl DiaryRow {
    pub fn distance(&self) -> f64 {
        self.metres.iter().sum()
    }

    /// If it is a trip that has any distance: of the modes that are fast enough for all of it, the
    /// one that covers most.
    pub fn main_mode(&self) -> Option<Mode> {
        let is_possible = |mode: usize| self.distance() <= TOP_SPEEDS[mode] * self.span.duration();
        let metres = std::array::from_fn(|mode| {
            if is_possible(mode) {
                self.metres[mode]
            } else {
                -1.0
            }
        });
        (self.activity == Activity::Trip && self.distance() > 0.0).then(|| Mode::greatest(metres))
    }
}

/// The diary of one draw, which keeps its movements so that a row can be divided.
#[derive(Debug, Clone, Default)]
pub struct DrawDiary {
    pub rows: Vec<DiaryRow>,
    /// The movements within stays, and those of the trips that run from one day into the next.
    divisible: Vec<Movement>,
}

impl DrawDiary {
    /// `days` are in order.
    pub fn of(
        events: &[Event],
        surface: Surface,
        places: &Places,
        observed: Option<&[Span]>,
        days: &[Span],
    ) -> Self {
        let movements = movements(events, surface, observed);
        let mut divisible = Vec::new();
        let row = |episode: &Episode| {
            let own = during(&movements, episode.span, |movement| movement.span);
            let ends = [
                events[episode.events.start].from,
                events[episode.events.end - 1].to,
            ];
            if episode.site().is_some() || during(days, episode.span, |day| *day).len() > 1 {
                divisible.extend_from_slice(own);
            }
            let mut row = DiaryRow {
                activity: episode.activity,
                span: episode.span,
                at_home: episode.is_at_home(places),
                ends: episode.site().map_or(ends, |site| [site.at; 2]),
                seconds: [0.0; 3],
                metres: [0.0; 3],
            };
            row.add(own);
            row
        };
        let rows = episodes(events, places).iter().map(row).collect();
        Self { rows, divisible }
    }

    /// The same with its stays at the places of the `best` estimate, whose numbers all draws share.
    pub fn numbered_as(mut self, best: &Places) -> Self {
        for row in &mut self.rows {
            if let Activity::Stay(site) = &mut row.activity {
                let home = best.home_at(row.span.middle()).filter(|_| row.at_home);
                let at = home.map(|home| best.places[home.place].centre);
                *site = Site::of(
                    at.filter(|&at| (at - site.at).norm() < 2.0 * best.radius)
                        .unwrap_or(site.at),
                    best,
                );
            }
        }
        self
    }

    /// The rows that share time with `span`.
    fn during(&self, span: Span) -> &[DiaryRow] {
        during(&self.rows, span, |row| row.span)
    }

    /// Those rows cut at the edges of `span`, which may fall in a trip only where days meet.
    pub fn part(&self, span: Span) -> impl Iterator<Item = DiaryRow> {
        self.during(span).iter().map(move |&whole| {
            let mut row = whole;
            row.span.start = span.start.max(whole.span.start);
            row.span.end = span.end.min(whole.span.end);
            if row.span != whole.span {
                (row.seconds, row.metres) = Default::default();
                row.add(during(&self.divisible, row.span, |movement| movement.span));
            }
            row
        })
    }

    /// The bytes that it holds.
    pub fn size(&self) -> usize {
        size_of_val(&self.rows[..]) + size_of_val(&self.divisible[..])
    }
}

impl DiaryRow {
    /// Adds the parts of `movements` that lie in its time.
    fn add(&mut self, movements: &[Movement]) {
        for movement in movements {
            let (seconds, metres) = movement.within(self.span);
            self.seconds[movement.mode as usize] += seconds;
            self.metres[movement.mode as usize] += metres;
        }
    }
}

/// Whether two rows are both trips, both unknown, or stays at one site.
fn are_alike(a: &DiaryRow, b: &DiaryRow, places: &Places) -> bool {
    match (a.activity, b.activity) {
        (Activity::Stay(a), Activity::Stay(b)) => a.is_same(&b, places),
        (a, b) => a == b,
    }
}

#[cfg(test)]
mod tests;

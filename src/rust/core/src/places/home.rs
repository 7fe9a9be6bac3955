//! A home, its time, and how sure it is.

use super::hours::{Occupancy, PlaceHour, days, night_of};
use crate::constants::places::{HABIT, LEAST_NIGHTS};
use crate::event::Span;

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Home {
    /// Its index among the places.
    pub place: usize,
    /// When it is home. The first has no start and the last no end.
    pub span: Span,
    /// The other place with the most pause time from 08:00 to 20:00 in that span.
    pub day_place: Option<usize>,
    /// The nights of the span that were seen at any place.
    pub nights_seen: usize,
    /// Those spent at home.
    pub nights: usize,
    /// Those spent at the other place that has most.
    pub rival_nights: usize,
    pub doubt: Option<Doubt>,
}

/// The first reason that there is to doubt a home.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Doubt {
    /// It was given, and the person is never there, or never at night and under an hour a day.
    Unvisited,
    /// It was chosen by the whole day, against the nights.
    ByDay,
    /// A week or more of data shows hardly any night.
    FewNights,
    /// Another place has half as many nights or more, or home has under half of all.
    Nights,
    /// Another place has more of the whole day.
    Hours,
    /// Its span begins or ends with a week at one other place, which may be a home cut short.
    Edge,
}

impl Home {
    pub fn always(place: usize) -> Self {
        Self {
            place,
            span: Span {
                start: f64::NEG_INFINITY,
                end: f64::INFINITY,
            },
            day_place: None,
            nights_seen: 0,
            nights: 0,
            rival_nights: 0,
            doubt: None,
        }
    }

    /// How many of the entries belong to this home or an earlier one. The night of a move counts
    /// once: for this home if it was spent here.
    pub(super) fn reach(&self, entries: &[PlaceHour]) -> usize {
        let cut = entries.partition_point(|entry| entry.start < self.span.end);
        let Some(next) = entries.get(cut).filter(|_| cut > 0) else {
            return cut;
        };
        let same_day = |entry: &&PlaceHour| entry.day == next.day;
        let start = cut - entries[..cut].iter().rev().take_while(same_day).count();
        let end = cut + entries[cut..].iter().take_while(same_day).count();
        if night_of(&entries[start..end]) == Some(self.place) {
            end
        } else {
            start
        }
    }

    /// Fills in what its own entries say.
    pub(super) fn assess(&mut self, entries: &[PlaceHour], given: bool) {
        let (tally, place) = (Occupancy::new(entries), Some(self.place));
        let rival = tally.top(place, |used| used.nights as f64);
        self.day_place = tally.top(place, |used| used.daytime);
        self.nights_seen = tally.nights.len();
        self.nights = tally.of(self.place).nights;
        self.rival_nights = rival.map_or(0, |rival| tally.of(rival).nights);
        self.doubt = if given {
            let elsewhere = tally.top(place, |used| used.hours).is_some();
            let hours = tally.of(self.place).hours;
            let seldom = hours < 1.0 && self.nights == 0 && self.nights_seen >= HABIT;
            (elsewhere && (hours == 0.0 || seldom)).then_some(Doubt::Unvisited)
        } else {
            self.doubt_of(&tally, days(entries).count())
        };
    }

    fn doubt_of(&self, tally: &Occupancy, days: usize) -> Option<Doubt> {
        let (place, habit) = (Some(self.place), self.nights_seen >= HABIT);
        let longest = tally.top(None, |used| used.hours) == place;
        // One night away is no rival, unless there is only one at home.
        let rivalled =
            2 * self.rival_nights >= self.nights && self.rival_nights >= self.nights.clamp(1, 2);
        let away = |week: Option<&[usize; LEAST_NIGHTS]>| {
            week.is_some_and(|week| week.iter().all(|&at| at == week[0] && at != self.place))
        };
        let at_edge = away(tally.nights.first_chunk()) || away(tally.nights.last_chunk());
        let reasons = [
            (
                tally.night_place() != place && tally.home() == place,
                Doubt::ByDay,
            ),
            (!habit && days > LEAST_NIGHTS, Doubt::FewNights),
            (
                rivalled || 2 * self.nights < self.nights_seen,
                Doubt::Nights,
            ),
            (habit && !longest, Doubt::Hours),
            (at_edge, Doubt::Edge),
        ];
        reasons
            .into_iter()
            .find_map(|(holds, doubt)| holds.then_some(doubt))
    }
}

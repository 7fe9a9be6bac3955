//! Where each hour was spent, and what a stretch of such hours says about home.

use std::collections::BTreeMap;

use super::Places;
use crate::clock::{Clock, DAY, HOUR};
use crate::constants::places::*;
use crate::event::{Event, Kind};

/// Weighted seconds at night, from the seconds between two hours of the clock. The small hours count
/// four times.
pub fn sleep(seconds_in: impl Fn((f64, f64)) -> f64) -> f64 {
    seconds_in((NIGHT_FROM, NIGHT_TO)) + (SLEEP_WEIGHT - 1.0) * seconds_in((SMALL_HOURS, NIGHT_TO))
}

/// The known time at one place, or at none, within one hour of the clock.
#[derive(Debug, Clone, Copy)]
pub struct PlaceHour {
    /// Unix seconds.
    pub start: f64,
    pub seconds: f64,
    /// Days, counted from noon to noon, so that each holds one night.
    pub day: i64,
    hour: usize,
    pub place: Option<usize>,
}

impl PlaceHour {
    fn seconds_in(&self, (from, to): (f64, f64)) -> f64 {
        let (time, wraps) = (self.hour as f64 * HOUR, to < from);
        let inside = ((time >= from) == (time < to)) != wraps;
        if inside { self.seconds } else { 0.0 }
    }

    fn sleep(&self) -> f64 {
        sleep(|hours| self.seconds_in(hours))
    }
}

/// The entries of a trace, in order of time.
pub fn write(events: &[Event], clock: &Clock, places: &Places) -> Vec<PlaceHour> {
    let mut entries: Vec<PlaceHour> = Vec::new();
    for event in events.iter().filter(|event| event.lasts()) {
        let place = (event.kind == Kind::Pause).then(|| places.at(event.from));
        let (place, mut start) = (place.flatten(), event.start);
        while start < event.end {
            let local = clock.local(start);
            let hours = (local / HOUR).floor();
            let end = (start + ((hours + 1.0) * HOUR - local).max(1e-3)).min(event.end);
            let hour = (hours as i64).rem_euclid(24) as usize;
            let day = (local / DAY - 0.5).floor() as i64;
            let same_hour = entries.iter_mut().rev();
            let mut same_hour = same_hour.take_while(|e| (e.day, e.hour) == (day, hour));
            match same_hour.find(|entry| entry.place == place) {
                Some(entry) => entry.seconds += end - start,
                None => entries.push(PlaceHour {
                    start,
                    seconds: end - start,
                    day,
                    hour,
                    place,
                }),
            }
            start = end;
        }
    }
    entries
}

/// The entries of each day.
pub fn days(entries: &[PlaceHour]) -> impl Iterator<Item = &[PlaceHour]> {
    entries.chunk_by(|a, b| a.day == b.day)
}

/// Where the night of one day was spent, if that was seen.
pub fn night_of(day: &[PlaceHour]) -> Option<usize> {
    bed_of(day).and_then(|(place, sleep)| (sleep >= LEAST_SLEEP).then_some(place))
}

/// The place with the most of one day's night, and its weighted seconds.
fn bed_of(day: &[PlaceHour]) -> Option<(usize, f64)> {
    let mut sleep = BTreeMap::new();
    for entry in day.iter().filter(|entry| entry.sleep() > 0.0) {
        if let Some(place) = entry.place {
            *sleep.entry(place).or_insert(0.0) += entry.sleep();
        }
    }
    most(sleep.into_iter())
}

/// The first of the places with the greatest amount, if that is above zero.
fn most(amounts: impl Iterator<Item = (usize, f64)>) -> Option<(usize, f64)> {
    let some = amounts.filter(|&(_, amount)| amount > 0.0);
    some.min_by(|a, b| b.1.total_cmp(&a.1))
}

/// How one place was used.
#[derive(Debug, Clone, Copy, Default)]
pub struct Use {
    /// Hours of a usual day: the sum, over the hours of the clock, of its share of the known time.
    /// So a phone that is often off at night does not favour the places of the day.
    pub hours: f64,
    /// Weighted seconds in the nights of which it has most, so that late evenings out do not count.
    sleep: f64,
    /// Seconds.
    morning: f64,
    /// Seconds.
    pub daytime: f64,
    pub nights: usize,
}

/// The sums of a stretch of entries.
pub struct Occupancy {
    uses: BTreeMap<usize, Use>,
    /// The hours of the clock that were never seen.
    unseen: f64,
    /// The place of each night that was seen.
    pub nights: Vec<usize>,
}

impl Occupancy {
    pub fn new(entries: &[PlaceHour]) -> Self {
        let mut known = [0.0; 24];
        for entry in entries {
            known[entry.hour] += entry.seconds;
        }
        let mut uses = BTreeMap::<usize, Use>::new();
        for entry in entries {
            let Some(place) = entry.place else { continue };
            let used = uses.entry(place).or_default();
            used.hours += entry.seconds / known[entry.hour];
            used.morning += entry.seconds_in((DAY_FROM, DAY / 2.0));
            used.daytime += entry.seconds_in((DAY_FROM, DAY_TO));
        }
        for (place, sleep) in days(entries).filter_map(bed_of) {
            uses.entry(place).or_default().sleep += sleep;
        }
        let nights: Vec<usize> = days(entries).filter_map(night_of).collect();
        for &place in &nights {
            uses.entry(place).or_default().nights += 1;
        }
        Self {
            uses,
            unseen: known.iter().filter(|&&seconds| seconds == 0.0).count() as f64,
            nights,
        }
    }

    pub fn of(&self, place: usize) -> Use {
        self.uses.get(&place).copied().unwrap_or_default()
    }

    /// The place, other than `but`, that has the most of an `amount`.
    pub fn top(&self, but: Option<usize>, amount: impl Fn(&Use) -> f64) -> Option<usize> {
        let others = self.uses.iter().filter(|&(&place, _)| Some(place) != but);
        most(others.map(|(&place, used)| (place, amount(used)))).map(|best| best.0)
    }

    pub fn night_place(&self) -> Option<usize> {
        self.top(None, |used| used.sleep)
    }

    /// The place of the nights, unless that of the mornings holds more of the whole day and week
    /// than a job does.
    pub fn home(&self) -> Option<usize> {
        let night = self.night_place()?;
        let needed = DAY_HOME_HOURS.max(DAY_HOME_FACTOR * (self.of(night).hours + self.unseen));
        let morning = self.top(None, |used| used.morning);
        let wins = |&place: &usize| self.nights.len() >= HABIT && self.of(place).hours >= needed;
        morning.filter(wins).or(Some(night))
    }
}

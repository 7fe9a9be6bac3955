//! Significant places and homes.
//!
//! `find` is the package's rule and `published` is GPSmobility's. Both begin with the clusters of
//! `cluster`. `hours` says where each hour was spent; from it `moves` finds the homes, and `home`
//! says how sure each is.

mod cluster;
pub mod episodes;
mod find;
pub mod home;
mod hours;
mod moves;
mod published;

use crate::clock::Clock;
use crate::constants::places::{NIGHT_FROM, NIGHT_TO, SPOT};
use crate::event::{Event, Kind, Span};
use crate::geometry::{Position, Surface, widest_axis};
use home::Home;

#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Place {
    pub centre: Position,
    /// Pause time at the place, in seconds.
    pub time: f64,
    /// The part of `time` that falls at night.
    pub night_time: f64,
    /// The nights spent there.
    pub nights: usize,
}

#[derive(Debug, Clone, Copy)]
pub struct PlaceRule {
    /// Metres from its centre within which a position can be at a place.
    pub radius: f64,
    /// The shortest pause that makes a place, in seconds.
    pub min_pause: f64,
    /// Whether passing a place is a visit, as in the paper, and not only such a pause.
    pub passing: bool,
}

#[derive(Debug, Clone, PartialEq)]
pub enum HomeRule {
    /// Found from the data, with any lasting changes.
    Moving,
    /// Found from the data: one for the whole trace.
    Single,
    /// Each holds from its time, ascending, until the next. The first also covers all before it.
    Given(Vec<(f64, Position)>),
}

#[derive(Debug, Clone)]
pub struct Places {
    pub places: Vec<Place>,
    /// In order of time. Unless there are none, their spans cover all time.
    pub homes: Vec<Home>,
    /// Metres.
    pub radius: f64,
    /// The seconds of pause that make a visit; `None` for the paper's rule, by which passing does.
    pub shortest_visit: Option<f64>,
    /// Whether a position counts at every place in reach, as in GPSmobility, or at one.
    shared: bool,
    chord_squared: f64,
    axis: usize,
    /// Each place's centre and index, ascending on `axis`.
    sorted: Vec<(Position, usize)>,
}

impl Places {
    /// Places whose centres are given, and which may overlap; their times are zero.
    pub fn given(centres: &[Position], home: Option<usize>, radius: f64, surface: Surface) -> Self {
        let place = |&centre| Place {
            centre,
            ..Place::default()
        };
        let homes = home.map(Home::always).into_iter().collect();
        Self {
            shared: true,
            ..Self::new(centres.iter().map(place).collect(), homes, radius, surface)
        }
    }

    fn new(places: Vec<Place>, homes: Vec<Home>, radius: f64, surface: Surface) -> Self {
        let centres = || places.iter().map(|place| place.centre);
        let axis = widest_axis(centres());
        let mut sorted: Vec<_> = centres().zip(0..).collect();
        sorted.sort_by(|a, b| a.0.0[axis].total_cmp(&b.0.0[axis]));
        Self {
            places,
            homes,
            radius,
            shortest_visit: None,
            shared: false,
            chord_squared: surface.chord_squared_of(radius),
            axis,
            sorted,
        }
    }

    /// Gives the places their times, and puts the longest first.
    fn timed(mut self, events: &[Event], clock: &Clock) -> Self {
        for pause in events.iter().filter(|event| event.kind == Kind::Pause) {
            if let Some(index) = self.at(pause.from) {
                self.places[index].time += pause.duration();
                self.places[index].night_time += seconds_in((NIGHT_FROM, NIGHT_TO), pause, clock);
            }
        }
        let mut ranked: Vec<(Place, usize)> = self.places.iter().copied().zip(0..).collect();
        ranked.sort_by(|a, b| b.0.time.total_cmp(&a.0.time));
        let mut ranks = vec![0; ranked.len()];
        for (rank, &(place, index)) in ranked.iter().enumerate() {
            (self.places[rank], ranks[index]) = (place, rank);
        }
        let homes = self.homes.iter_mut().map(|home| &mut home.place);
        for index in homes.chain(self.sorted.iter_mut().map(|entry| &mut entry.1)) {
            *index = ranks[*index];
        }
        self
    }

    /// The places whose centres are within the radius, with their squared chords.
    #[inline]
    fn in_reach(&self, position: Position) -> impl Iterator<Item = (usize, f64)> + '_ {
        let (axis, along) = (self.axis, position.0[self.axis]);
        let first = (self.sorted).partition_point(|(at, _)| at.0[axis] < along - self.radius);
        self.sorted[first..]
            .iter()
            .take_while(move |(at, _)| at.0[axis] <= along + self.radius)
            .map(move |&(at, index)| (index, at.chord_squared(position)))
            .filter(|&(_, chord)| chord < self.chord_squared)
    }

    /// The one place that a position is at. Of those in reach, it is the one on whose central spot
    /// the position lies, or else a home, or else the nearest.
    #[inline]
    pub fn at(&self, position: Position) -> Option<usize> {
        let claim = |(index, chord): (usize, f64)| {
            let off_spot = chord >= self.chord_squared * SPOT * SPOT;
            (off_spot, !self.is_home(index), chord)
        };
        let better = |a, b| if claim(b) < claim(a) { b } else { a };
        self.in_reach(position).reduce(better).map(|best| best.0)
    }

    /// The number of a place for a position that is at none: the first of the `new` centres that
    /// is in reach, or else one that is added to them.
    pub fn among_new(&self, position: Position, new: &mut Vec<Position>) -> usize {
        let near = |centre: &Position| centre.chord_squared(position) < self.chord_squared;
        let index = new.iter().position(near).unwrap_or(new.len());
        new.extend((index == new.len()).then_some(position));
        self.places.len() + index
    }

    /// Calls `count` with each place at which a position counts: one at most, unless they are given.
    #[inline]
    pub fn each_at(&self, position: Position, mut count: impl FnMut(usize)) {
        if self.shared {
            self.in_reach(position).for_each(|(index, _)| count(index));
        } else if let Some(index) = self.at(position) {
            count(index);
        }
    }

    #[inline]
    pub fn is_near(&self, place: usize, position: Position) -> bool {
        self.places[place].centre.chord_squared(position) < self.chord_squared
    }

    /// Whether a place is home at any time.
    pub fn is_home(&self, place: usize) -> bool {
        self.homes.iter().any(|home| home.place == place)
    }

    pub fn home_at(&self, time: f64) -> Option<&Home> {
        self.homes.iter().find(|home| time < home.span.end)
    }
}

/// The seconds of a pause that fall between two `hours` of the local clock.
fn seconds_in(hours: (f64, f64), pause: &Event, clock: &Clock) -> f64 {
    let span = Span {
        start: pause.start,
        end: pause.end,
    };
    clock.seconds_between(span, hours.0, hours.1)
}

/// The pauses that are long enough to make a place.
fn stays(events: &[Event], rule: PlaceRule) -> impl Iterator<Item = &Event> + Clone {
    let is_stay =
        move |event: &&Event| event.kind == Kind::Pause && event.duration() >= rule.min_pause;
    events.iter().filter(is_stay)
}

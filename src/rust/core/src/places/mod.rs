//! Significant places and home.

mod cluster;

use crate::clock::{Clock, HOUR};
use crate::event::{Event, Kind, Span};
use crate::geometry::{Position, Surface, widest_axis};
use cluster::{Group, cluster};

/// The hours of the local clock between which time at a place speaks for its being home.
const NIGHT: (f64, f64) = (21.0 * HOUR, 6.0 * HOUR);

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Place {
    pub centre: Position,
    /// Pause time at the place, in seconds.
    pub time: f64,
    /// The part of `time` that falls at night.
    pub night_time: f64,
}

#[derive(Debug, Clone, Copy)]
pub struct PlaceRule {
    /// Metres from its centre within which a position is at a place.
    pub radius: f64,
    /// The shortest pause that makes a place, in seconds.
    pub min_pause: f64,
    pub known_home: Option<Position>,
}

#[derive(Debug, Clone)]
pub struct Places {
    pub places: Vec<Place>,
    pub home: Option<usize>,
    /// Metres.
    pub radius: f64,
    chord_squared: f64,
    axis: usize,
    /// Each place's coordinate on `axis` and its index, ascending.
    sorted: Vec<(f64, usize)>,
}

impl Places {
    /// Places whose centres are given; their times are zero.
    pub fn given(centres: &[Position], home: Option<usize>, radius: f64, surface: Surface) -> Self {
        let axis = widest_axis(centres.iter().copied());
        let mut sorted: Vec<_> = centres.iter().map(|at| at.0[axis]).zip(0..).collect();
        sorted.sort_by(|a, b| a.0.total_cmp(&b.0));
        let places = centres.iter().map(|&centre| Place {
            centre,
            time: 0.0,
            night_time: 0.0,
        });
        let chord_squared = surface.chord_squared_of(radius);
        Self {
            places: places.collect(),
            home,
            radius,
            chord_squared,
            axis,
            sorted,
        }
    }

    /// The places of a trace, longest time first.
    pub fn find(events: &[Event], surface: Surface, clock: &Clock, rule: PlaceRule) -> Self {
        let pauses = || events.iter().filter(|event| event.kind == Kind::Pause);
        let stays = pauses().filter(|pause| pause.duration() >= rule.min_pause);
        let group = |stay: &Event| Group::new(stay.from, stay.duration(), night_time(stay, clock));
        let centres = cluster(stays.map(group).collect(), surface, rule);
        let unsorted = Self::given(&centres, None, rule.radius, surface);
        let mut places = unsorted.places.clone();
        for pause in pauses() {
            for index in unsorted.at(pause.from) {
                places[index].time += pause.duration();
                places[index].night_time += night_time(pause, clock);
            }
        }
        places.sort_by(|a, b| b.time.total_cmp(&a.time));
        let home = match rule.known_home {
            Some(home) => places.iter().position(|place| place.centre == home),
            None => (0..places.len())
                .filter(|&index| places[index].night_time > 0.0)
                .min_by(|&a, &b| places[b].night_time.total_cmp(&places[a].night_time)),
        };
        let centres: Vec<Position> = places.iter().map(|place| place.centre).collect();
        Self {
            places,
            ..Self::given(&centres, home, rule.radius, surface)
        }
    }

    /// The places that a position is at: one at most, unless they were given.
    #[inline]
    pub fn at(&self, position: Position) -> impl Iterator<Item = usize> + '_ {
        let along = position.0[self.axis];
        let first = self
            .sorted
            .partition_point(|&(value, _)| value < along - self.radius);
        self.sorted[first..]
            .iter()
            .take_while(move |&&(value, _)| value <= along + self.radius)
            .map(|&(_, index)| index)
            .filter(move |&index| self.is_near(self.places[index].centre, position))
    }

    #[inline]
    pub fn is_near(&self, a: Position, b: Position) -> bool {
        a.chord_squared(b) < self.chord_squared
    }

    pub fn home_centre(&self) -> Option<Position> {
        self.home.map(|index| self.places[index].centre)
    }
}

fn night_time(pause: &Event, clock: &Clock) -> f64 {
    let span = Span {
        start: pause.start,
        end: pause.end,
    };
    clock.seconds_between(span, NIGHT.0, NIGHT.1)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{at, pause};

    fn find(events: &[Event], known_home: Option<Position>) -> Places {
        let rule = PlaceRule {
            radius: 200.0,
            min_pause: 600.0,
            known_home,
        };
        Places::find(events, Surface::Plane, &Clock::utc(), rule)
    }

    #[test]
    fn home_goes_by_night_time_not_by_total_time() {
        let events = [
            pause(5.0 * HOUR, 7.0 * HOUR, 0.0),
            pause(8.0 * HOUR, 14.0 * HOUR, 1000.0),
            pause(15.0 * HOUR, 17.0 * HOUR, 1100.0),
            pause(18.0 * HOUR, 18.1 * HOUR, 5000.0),
        ];
        let found = find(&events, None);
        let work = Place {
            centre: at(1025.0, 0.0),
            time: 8.0 * HOUR,
            night_time: 0.0,
        };
        let home = Place {
            centre: at(0.0, 0.0),
            time: 2.0 * HOUR,
            night_time: HOUR,
        };
        assert_eq!((found.places, found.home), (vec![work, home], Some(1)));
        assert_eq!(find(&events[1..], None).home, None);
    }

    #[test]
    fn a_known_home_stays_where_it_is() {
        let found = find(&[pause(0.0, HOUR, 100.0)], Some(at(0.0, 0.0)));
        assert_eq!(
            (found.places.len(), found.home_centre()),
            (1, Some(at(0.0, 0.0)))
        );
    }
}

//! Places and home by the published rule, which the GPSmobility functions keep.

use super::home::Home;
use super::{PlaceRule, Places, cluster, seconds_in, stays};
use crate::clock::Clock;
use crate::constants::places::{NIGHT_FROM, NIGHT_TO};
use crate::event::Event;
use crate::geometry::Surface;

impl Places {
    /// Places that do not overlap, longest time first. Home has the most time at night.
    pub fn published(events: &[Event], surface: Surface, clock: &Clock, rule: PlaceRule) -> Self {
        let weigh = |stay: &Event| {
            (
                stay.from,
                stay.duration(),
                seconds_in((NIGHT_FROM, NIGHT_TO), stay, clock),
            )
        };
        let spots = cluster::spots(stays(events, rule).map(weigh), rule.radius, surface);
        let centres = cluster::merged(&spots, rule.radius, surface);
        let mut found = Self::given(&centres, None, rule.radius, surface).timed(events, clock);
        let night_time = |&index: &usize| found.places[index].night_time;
        let home = (0..centres.len())
            .filter(|index| night_time(index) > 0.0)
            .min_by(|a, b| night_time(b).total_cmp(&night_time(a)));
        found.homes.extend(home.map(Home::always));
        found
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::clock::HOUR;
    use crate::testing::{at, pause};

    fn find(events: &[Event]) -> Places {
        let rule = PlaceRule {
            radius: 200.0,
            min_pause: 600.0,
            passing: true,
        };
        Places::published(events, Surface::Plane, &Clock::utc(), rule)
    }

    #[test]
    fn home_goes_by_night_time_not_by_total_time() {
        let events = [
            pause(5.0 * HOUR, 7.0 * HOUR, 0.0),
            pause(8.0 * HOUR, 14.0 * HOUR, 1000.0),
            pause(15.0 * HOUR, 17.0 * HOUR, 1100.0),
            pause(18.0 * HOUR, 18.1 * HOUR, 5000.0),
        ];
        let found = find(&events);
        let figures = found
            .places
            .iter()
            .map(|p| (p.centre, p.time, p.night_time));
        assert_eq!(
            figures.collect::<Vec<_>>(),
            [
                (at(1025.0, 0.0), 8.0 * HOUR, 0.0),
                (at(0.0, 0.0), 2.0 * HOUR, HOUR)
            ]
        );
        assert!(found.is_home(1) && !found.is_home(0));
        assert!(find(&events[1..]).homes.is_empty());
    }
}

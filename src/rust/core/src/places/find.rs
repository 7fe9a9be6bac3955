//! The package's own rule: homes first, and then places that leave no stay out.

use super::episodes::episodes;
use super::home::Home;
use super::hours::{self, Occupancy};
use super::{HomeRule, Place, PlaceRule, Places, cluster, moves, seconds_in, stays};
use crate::clock::Clock;
use crate::constants::places::SPOT;
use crate::constants::versions::EDGE_SHARE;
use crate::event::Event;
use crate::geometry::{Position, Surface};
use crate::segment::Trace;

impl Places {
    /// For each version of a trace. A stay is known only to within the phone's noise, so one that
    /// near the edge of a place is in it in some versions.
    pub fn of_versions(
        trace: &Trace,
        clock: &Clock,
        rule: PlaceRule,
        homes: &HomeRule,
    ) -> Vec<Self> {
        // `max` takes 0 for an unknown noise.
        let noise = trace
            .recording
            .as_ref()
            .map_or(0.0, |own| own.noise.max(0.0));
        let error = (noise / 2.0).min(EDGE_SHARE * rule.radius);
        let find = |own: &Trace| {
            let radius = rule.radius + own.deviate * error;
            Self::find(
                &own.events,
                own.surface,
                clock,
                PlaceRule { radius, ..rule },
                homes,
            )
        };
        trace.versions().map(find).collect()
    }

    /// The places of a trace, longest time first, and its homes.
    pub fn find(
        events: &[Event],
        surface: Surface,
        clock: &Clock,
        rule: PlaceRule,
        home_rule: &HomeRule,
    ) -> Self {
        let weigh = |stay: &Event| {
            let sleep = hours::sleep(|hours| seconds_in(hours, stay, clock));
            (stay.from, stay.duration(), sleep)
        };
        let mut spots = cluster::spots(stays(events, rule).map(weigh), rule.radius, surface);
        spots.sort_by(|a, b| b.time.total_cmp(&a.time));
        let around = |centres: Vec<Position>, spots: &[Place], homes: Vec<Home>| {
            // The stays come last, in case the mean of a spot has left one of them behind.
            let positions = (spots.iter().map(|spot| spot.centre))
                .chain(stays(events, rule).map(|stay| stay.from));
            let centres = cluster::cover(centres, positions, rule.radius, surface);
            let places = Self::given(&centres, None, rule.radius, surface).places;
            Self::new(places, homes, rule.radius, surface)
        };
        let addresses = match home_rule {
            HomeRule::Given(addresses) => addresses.clone(),
            found => {
                // Taken in this order, a place is centred where the person sleeps.
                let mut beds = spots.clone();
                beds.sort_by(|a, b| b.night_time.total_cmp(&a.night_time));
                let draft = around(Vec::new(), &beds, Vec::new());
                addresses(events, clock, &draft, &spots, *found == HomeRule::Moving)
            }
        };
        let (centres, homes) = settle(&addresses, SPOT * rule.radius, surface);
        // A stay of many short pauses, as at a market, makes a place too.
        let table = episodes(events, &around(centres.clone(), &spots, Vec::new()));
        let long = table
            .iter()
            .filter(|stay| !rule.passing && stay.span.duration() >= rule.min_pause);
        let sites = long
            .filter_map(|stay| stay.site())
            .filter(|site| site.place.is_none());
        spots.extend(sites.map(|site| Place {
            centre: site.at,
            ..Place::default()
        }));
        let mut found = around(centres, &spots, homes).timed(events, clock);

        found.shortest_visit = (!rule.passing).then_some(rule.min_pause);

        let entries = hours::write(events, clock, &found);
        for place in Occupancy::new(&entries).nights {
            found.places[place].nights += 1;
        }
        let mut rest = &entries[..];
        for home in &mut found.homes {
            let own;
            (own, rest) = rest.split_at(home.reach(rest));
            home.assess(own, matches!(home_rule, HomeRule::Given(_)));
        }
        found
    }
}

/// When each home begins, and where it is. `spots` come longest first.
fn addresses(
    events: &[Event],
    clock: &Clock,
    draft: &Places,
    spots: &[Place],
    moving: bool,
) -> Vec<(f64, Position)> {
    let entries = hours::write(events, clock, draft);
    let mut periods = if moving {
        moves::periods(&entries)
    } else {
        Vec::new()
    };
    if periods.is_empty() {
        periods.extend(moves::Residence::over(&entries, 0..entries.len()));
    }
    let address = |period: moves::Residence| {
        let entries = &entries[period.entries];
        // Someone who sleeps by day does so at the longest spot of their home.
        let by_day = Occupancy::new(entries).night_place() != Some(period.home);
        let mut own = spots.iter().map(|spot| spot.centre);
        let bed = own.find(|&spot| by_day && draft.at(spot) == Some(period.home));
        let centre = draft.places[period.home].centre;
        (entries[0].start, bed.unwrap_or(centre))
    };
    periods.into_iter().map(address).collect()
}

/// The distinct centres of the addresses, and the homes at them. Addresses closer than `apart`
/// metres are one.
fn settle(
    addresses: &[(f64, Position)],
    apart: f64,
    surface: Surface,
) -> (Vec<Position>, Vec<Home>) {
    let (mut centres, mut homes) = (Vec::new(), Vec::<Home>::new());
    for &(start, at) in addresses {
        let known = (centres.iter()).position(|&centre| surface.distance(centre, at) < apart);
        let mut home = Home::always(known.unwrap_or(centres.len()));
        centres.extend(known.is_none().then_some(at));
        if let Some(last) = homes.last_mut() {
            if last.place == home.place {
                continue;
            }
            (last.span.end, home.span.start) = (start, start);
        }
        homes.push(home);
    }
    (centres, homes)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::clock::HOUR;
    use crate::testing::at;
    use proptest::prelude::*;

    proptest! {
        #![proptest_config(crate::testing::seeded(128))]
        #[test]
        fn every_stay_counts_at_one_place_within_the_radius(
            stays in prop::collection::vec((0.0..900.0, 0.0..900.0, 0.2..9.0), 1..80),
        ) {
            let mut time = 0.0;
            let stay = |&(x, y, hours): &(f64, f64, f64)| {
                time += hours * HOUR;
                Event::pause(time - hours * HOUR, time, at(x, y))
            };
            let events: Vec<Event> = stays.iter().map(stay).collect();
            let rule = PlaceRule { radius: 200.0, min_pause: 600.0, passing: false };
            let found = Places::find(&events, Surface::Plane, &Clock::utc(), rule, &HomeRule::Moving);
            for event in &events {
                let centre = found.places[found.at(event.from).unwrap()].centre;
                prop_assert!((centre - event.from).norm() < 200.0);
            }
            let counted: f64 = found.places.iter().map(|place| place.time).sum();
            prop_assert!((counted - time).abs() < 1e-3);
        }
    }
}

use proptest::prelude::*;

use super::*;
use crate::geometry::Surface;
use crate::testing::{at, flight, gap, pause, seeded};

/// Home at 0 and work at 1,000.
fn town() -> Places {
    let centres = [at(0.0, 0.0), at(1000.0, 0.0)];
    Places::given(&centres, Some(0), 200.0, Surface::Plane)
}

fn told(events: &[Event]) -> Vec<(&'static str, f64)> {
    let word = |episode: &Episode| match (episode.activity, episode.place()) {
        (Activity::Unknown, _) => "unknown",
        (Activity::Trip, _) => "trip",
        (_, None) => "elsewhere",
        (_, Some(place)) => ["home", "work"][place],
    };
    let all = episodes(events, &town());
    all.iter().map(|one| (word(one), one.span.end)).collect()
}

#[test]
fn a_halt_is_part_of_a_trip_until_it_lasts_five_minutes() {
    let with_halt = |end: f64| {
        told(&[
            pause(0.0, 600.0, 0.0),
            flight(600.0, 700.0, 0.0, 500.0),
            pause(700.0, 800.0, 500.0),
            pause(800.0, end, 500.0).as_imputed(),
            flight(end, 1100.0, 500.0, 1000.0),
            pause(1100.0, 2000.0, 1000.0),
        ])
    };
    let (home, trip, work) = (("home", 600.0), ("trip", 1100.0), ("work", 2000.0));
    assert_eq!(with_halt(999.0), [home, trip, work]);
    assert_eq!(
        with_halt(1000.0),
        [home, ("trip", 700.0), ("elsewhere", 1000.0), trip, work]
    );
}

#[test]
fn only_a_round_trip_that_leaves_the_place_ends_a_stay() {
    let out_to = |x: f64| {
        told(&[
            pause(0.0, 600.0, 0.0),
            flight(600.0, 700.0, 0.0, x),
            flight(700.0, 800.0, x, 0.0),
            pause(800.0, 2000.0, 0.0),
        ])
    };
    assert_eq!(out_to(190.0), [("home", 2000.0)]);
    assert_eq!(
        out_to(210.0),
        [("home", 600.0), ("trip", 800.0), ("home", 2000.0)]
    );
}

#[test]
fn unknown_time_takes_in_lone_points_and_may_cut_a_stay_short() {
    let events = [
        pause(0.0, 600.0, 0.0),
        flight(600.0, 610.0, 0.0, 30.0),
        gap(610.0, 5000.0, 30.0, 500.0),
        Event::point(5000.0, at(500.0, 0.0)),
        gap(5000.0, 9000.0, 500.0, 1000.0),
        pause(9000.0, 9060.0, 1000.0),
        flight(9060.0, 9100.0, 1000.0, 600.0),
        pause(9100.0, 9160.0, 600.0),
    ];
    let (home, work) = (("home", 610.0), ("work", 9060.0));
    assert_eq!(
        told(&events),
        [home, ("unknown", 9000.0), work, ("trip", 9160.0)]
    );
}

proptest! {
    #![proptest_config(seeded(256))]
    #[test]
    fn episodes_leave_no_hole_and_trips_never_meet(
        steps in prop::collection::vec((0..5, 1.0..700.0, -300.0..1300.0), 1..40),
    ) {
        let (mut events, mut time, mut here) = (Vec::new(), 0.0, 0.0);
        for (kind, seconds, there) in steps {
            let event = match kind {
                0 => gap(time, time + seconds, here, there),
                1 | 2 => pause(time, time + seconds, here),
                _ => flight(time, time + seconds, here, there),
            };
            (time, here) = (event.end, event.to.0[0]);
            events.push(event);
        }
        let all = episodes(&events, &town());
        prop_assert_eq!((all[0].span.start, all[all.len() - 1].span.end), (0.0, time));
        for pair in all.windows(2) {
            prop_assert_eq!(pair[0].span.end, pair[1].span.start);
            prop_assert_eq!(pair[0].events.end, pair[1].events.start);
            prop_assert_ne!(pair[0].activity, pair[1].activity);
        }
    }
}

//! What every method promises of a draw, on any kind of phone.

use proptest::prelude::*;

use super::*;
use crate::clock::{DAY, HOUR};
use crate::event::{Kind, Span};
use crate::fixes::Fixes;
use crate::testing::{Phone, commute, filtered, seeded, trace_of};

const SPREAD: Spread = Spread {
    scale: 10.0,
    df: 1.0,
};

/// Four days with an outage on the third.
fn recorded(design: usize, seed: u64) -> Fixes {
    let dense = Phone {
        every: 10.0,
        seed,
        ..Phone::default()
    }
    .record(4.0, commute);
    let lost = 2.0 * DAY + 6.0 * HOUR..2.0 * DAY + 13.0 * HOUR;
    let cycle = |on: f64, all: f64| {
        let kept = |&at: &usize| dense.time[at] % all < on && !lost.contains(&dense.time[at]);
        dense.select(&Vec::from_iter((0..dense.len()).filter(kept)))
    };
    match design {
        0 => cycle(60.0, 660.0),
        1 => cycle(10.0, 120.0),
        2 => cycle(10.0, 1100.0),
        3 => filtered(&dense, 50.0, 0.0),
        _ => filtered(&dense, 500.0, 300.0),
    }
}

fn draw(imputer: &Draws, draw: u64, parallel: bool) -> Vec<Event> {
    let mut events = Vec::new();
    (imputer.complete(draw, parallel, &mut events, &Control::default())).unwrap();
    events
}

proptest! {
    #![proptest_config(seeded(60))]
    #[test]
    fn a_draw_is_unbroken_and_the_same_on_any_threads(
        design in 0..5usize, name in prop::sample::select(vec!["matched", "matched", "GLC", "LI"]), seed: u64,
    ) {
        let (trace, clock) = (trace_of(&recorded(design, seed)), Clock::utc());
        let method = Method::named(name, SPREAD).unwrap();
        let imputer = method.prepare(&trace, &clock, seed, &Control::default()).unwrap();
        let events = draw(&imputer, 3, false);
        prop_assert_eq!(&events, &draw(&imputer, 3, true));
        prop_assert_eq!(events[0].start, trace.events[0].start);
        prop_assert_eq!(events.last().unwrap().end, trace.events.last().unwrap().end);
        for pair in events.windows(2) {
            prop_assert_eq!(pair[0].end, pair[1].start);
            prop_assert!((pair[0].to - pair[1].from).norm() < 1e-3, "{:?}", pair);
            prop_assert!(pair[0].kind != Kind::Gap && pair[0].duration() >= 0.0);
            prop_assert!(pair[0].kind != Kind::Pause || (pair[0].to - pair[0].from).norm() < 1e-3);
        }
    }

    #[test]
    fn a_focused_draw_covers_its_span(design in 0..5usize, hour in 24.0..70.0f64, seed: u64) {
        let (trace, clock) = (trace_of(&recorded(design, seed)), Clock::utc());
        let focus = Span { start: hour * HOUR, end: (hour + 5.0) * HOUR };
        let method = Method::Matched(Box::new(matched::MatchedOptions { focus, ..Default::default() }));
        let imputer = method.prepare(&trace, &clock, seed, &Control::default()).unwrap();
        let events = draw(&imputer.focused(focus), 0, false);
        prop_assert!(events[0].start <= focus.start && events.last().unwrap().end >= focus.end);
        prop_assert!(events.windows(2).all(|pair| pair[0].end == pair[1].start));
        prop_assert!(!events.iter().any(|e| e.kind == Kind::Gap && e.span().touches(focus)));
    }
}

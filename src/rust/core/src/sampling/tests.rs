use super::*;
use crate::clock::{DAY, HOUR};
use crate::fixes::Fixes;
use crate::testing::{Phone, commute, filtered, trace_of};

fn dense() -> Fixes {
    Phone {
        every: 10.0,
        ..Phone::default()
    }
    .record(6.0, commute)
}

fn keeping(fixes: &Fixes, kept: impl Fn(f64) -> bool) -> Fixes {
    fixes.select(&Vec::from_iter(
        (0..fixes.len()).filter(|&at| kept(fixes.time[at])),
    ))
}

#[test]
fn each_kind_of_phone_is_one_period_without_outages() {
    let phones = [
        dense(),
        keeping(&dense(), |time| time % 660.0 < 60.0),
        keeping(&dense(), |time| time % 1200.0 == 0.0),
        filtered(&dense(), 50.0, 0.0),
    ];
    for (fixes, kind) in phones.iter().zip(Sampling::ALL) {
        let trace = trace_of(fixes);
        assert_eq!(
            Vec::from_iter(trace.periods.iter().map(|period| period.sampling)),
            [kind]
        );
        assert!(!trace.silences.iter().any(Silence::is_outage));
    }
}

#[test]
fn a_cycle_and_a_filter_are_measured() {
    let cycle = trace_of(&keeping(&dense(), |time| time % 660.0 < 60.0)).periods[0];
    assert_eq!((cycle.on, cycle.off), (60.0, 600.0));
    let filter = trace_of(&filtered(&dense(), 500.0, 300.0)).periods[0].limit;
    assert!((500.0..550.0).contains(&filter.metres) && filter.seconds == 0.0);
}

#[test]
fn only_an_outage_is_unexplained() {
    let lost = 2.0 * DAY + 7.0 * HOUR..2.0 * DAY + 12.0 * HOUR;
    let trace = trace_of(&keeping(&dense(), |time| {
        time % 600.0 < 60.0 && !lost.contains(&time)
    }));
    let [span] = Coverage::found(&trace.periods, &trace.silences).unexplained[..] else {
        panic!("one span was expected");
    };
    assert!((span.start - lost.start).abs() <= 5.0 && (span.end - lost.end).abs() <= 5.0);
}

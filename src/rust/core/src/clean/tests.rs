//! The contract of cleaning, on traces whose faults are known.

use super::*;
use crate::clock::{DAY, HOUR};
use crate::fixes::Fixes;

const START: f64 = 1.7e9;

/// A fix each ten minutes for `hours`, from `from` hours on, at one latitude.
fn stay(from: f64, hours: f64, latitude: f64) -> Fixes {
    let mut fixes = Fixes::default();
    for step in 0..(6.0 * hours) as u32 {
        fixes.push(
            START + from * HOUR + 600.0 * f64::from(step),
            latitude,
            8.0,
            5.0,
        );
    }
    fixes
}

#[test]
fn each_fault_is_dropped_under_its_own_reason() {
    let sound = stay(0.0, 24.0, 50.0);
    let mut fixes = sound.clone();
    fixes.push(START + 600.0, 50.0, 8.0, 20.0);
    fixes.push(START + 1201.0, 60.0, 8.0, 5.0);
    fixes.push(DAY, 50.0, 8.0, 5.0);
    let mut trace = SourcedFixes::of_file(7, fixes, &[]);
    let rules = CleaningRules {
        repeats: true,
        max_speed: 400.0,
        max_spike: 300.0,
        stray_gap: 365.0 * DAY,
        ..CleaningRules::NONE
    };
    let findings = clean(&mut trace, &rules, &Control::default()).unwrap();
    assert_eq!((trace.fixes, findings), (sound, Findings::default()));
    let reasons = [Reason::StrayClock, Reason::Repeat, Reason::Spike];
    assert_eq!(trace.dropped, reasons.map(|reason| ((7, reason), 1)).into());
}

#[test]
fn shared_ends_are_merged_but_repeated_measurements_are_left_to_be_counted() {
    let mut fixes = Fixes::default();
    for (time, accuracy) in [(0.0, f64::NAN), (9.0, 5.0), (0.0, f64::NAN), (9.0, 5.0)] {
        fixes.push(time, 50.0, 8.0, accuracy);
    }
    let mut trace = SourcedFixes::of_file(0, fixes, &[]);
    merge_shared_ends(&mut trace);
    assert_eq!(trace.fixes.time, [0.0, 9.0, 9.0]);
    assert!(trace.dropped.is_empty());
}

#[test]
fn two_traces_relate_alike_in_either_order() {
    let first = stay(0.0, 6.0, 50.0);
    for (second, expected) in [
        (stay(2.0, 6.0, 50.1), Relation::Elsewhere),
        (stay(48.0, 6.0, 50.1), Relation::Unrelated),
        (stay(1.0, 6.0, 50.0), Relation::Concurrent),
        (stay(6.0, 6.0, 50.1), Relation::SameDay),
        (stay(48.0, 6.0, 50.0), Relation::SamePlace),
        (stay(6.0, 6.0, 50.0), Relation::Continues),
    ] {
        assert_eq!(
            [relation(&first, &second), relation(&second, &first)],
            [expected; 2]
        );
    }
}

//! Any bytes give valid fixes or an error.

#![no_main]

use libfuzzer_sys::fuzz_target;
use mobimpute_core::clean::CleaningRules;
use mobimpute_core::clock::Clock;
use mobimpute_core::read::{Options, PersonFixes, read_bytes};

fuzz_target!(|bytes: &[u8]| {
    let options = Options {
        clock: Clock::new(vec![1.4e9, 1.7e9], vec![0.0, 3600.0, 0.0]),
        rules: CleaningRules {
            invalid: true,
            repeats: true,
            max_speed: 400.0,
            max_spike: 300.0,
            stray_gap: 3e7,
            devices: true,
        },
        ..Options::default()
    };
    for PersonFixes { fixes, .. } in read_bytes(bytes, &options).unwrap_or_default().people {
        assert!(fixes.time.is_sorted() && fixes.time.iter().all(|time| time.is_finite()));
        assert!(fixes.latitude.iter().all(|degrees| degrees.abs() <= 90.0));
        assert!(fixes.longitude.iter().all(|degrees| degrees.abs() <= 180.0));
        assert!(fixes.visits.is_sorted_by(|a, b| a.end <= b.start));
        let stated = fixes.stay_until().filter(|end| !end.is_nan());
        assert_eq!(stated.count(), fixes.visits.len());
    }
});

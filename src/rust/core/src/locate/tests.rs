use proptest::prelude::*;

use super::*;
use crate::clock::DAY;
use crate::geometry::Offset;
use crate::segment::from_fixes::TraceRules;
use crate::testing::{Phone, commute, seeded};

struct Located {
    runs: Vec<Vec<Sample>>,
    recording: Recording,
}

fn locate(fixes: &Fixes) -> Located {
    let rules = TraceRules::default().locate;
    let (locator, Track { runs, .. }) = Locator::new(fixes, &rules, &Control::default()).unwrap();
    let recording = locator.recording;
    Located { runs, recording }
}

fn disbelieved(track: &Located) -> Vec<usize> {
    let set_aside = track.recording.set_aside.iter();
    let own = set_aside.filter(|fix| matches!(fix.1, Verdict::False | Verdict::Stale));
    own.map(|fix| fix.0).collect()
}

fn length(track: &Located) -> f64 {
    let all = track.runs.concat();
    all.windows(2)
        .map(|pair| (pair[1].at - pair[0].at).norm())
        .sum()
}

#[test]
fn no_fixes_and_one_fix_are_tracks() {
    assert!(locate(&Fixes::default()).runs.is_empty());
    let one = Phone::default().record(1.0 / 1440.0 / 2.0, |_| Offset::ZERO);
    assert_eq!(locate(&one).runs.concat().len(), 1);
}

#[test]
fn the_noise_of_a_resting_phone_is_measured_and_removed() {
    let phone = Phone {
        noise: 40.0,
        ..Phone::default()
    };
    let track = locate(&phone.record(3.0, |_| Offset::ZERO));
    // Nine in ten errors of a Rayleigh distribution are within 2.146 SDs.
    assert!((track.recording.noise / 40.0 - 2.146).abs() < 0.15);
    assert!(length(&track) < 1.0);
}

#[test]
fn a_lasting_impossible_jump_costs_no_fix() {
    let far = |time: f64| Offset::new(2e6 * f64::from(time > 2.0 * DAY), 0.0);
    assert_eq!(
        disbelieved(&locate(&Phone::default().record(4.0, far))),
        [0; 0]
    );
}

proptest! {
    #![proptest_config(seeded(24))]
    #[test]
    fn a_rigid_move_changes_nothing(
        latitude in -80.0..80.0, longitude in -180.0..180.0, turn in 0.0..6.3f64,
        later in 0..1_000_000u32, seed: u64,
    ) {
        let path = |time: f64| commute(time) + Offset::new(0.0, 3000.0 * f64::from((5e4..5.1e4).contains(&time)));
        let phone = Phone { noise: 10.0, seed, ..Phone::default() };
        let moved = Phone { origin: [latitude, longitude], turn, start: f64::from(later), ..phone };
        let [here, there] = [phone, moved].map(|phone| locate(&phone.record(2.0, path)));
        prop_assert!(!disbelieved(&here).is_empty());
        prop_assert_eq!(disbelieved(&here), disbelieved(&there));
        prop_assert!((length(&here) - length(&there)).abs() < 0.1);
    }

    #[test]
    fn a_planted_impossible_excursion_changes_no_kept_fix(
        first in 100..5000usize, count in 1..360usize, log_metres in 3.8..6.5f64,
        bearing in 0.0..6.3f64, seed: u64,
    ) {
        let phone = Phone { seed, ..Phone::default() };
        let planted = first..first + count;
        let path = |time: f64| match planted.contains(&((time / phone.every) as usize)) {
            true => Offset::from_polar(6000.0 + 10f64.powf(log_metres), bearing),
            false => commute(time),
        };
        prop_assert_eq!(disbelieved(&locate(&phone.record(2.0, commute))), [0; 0]);
        prop_assert_eq!(disbelieved(&locate(&phone.record(2.0, path))), Vec::from_iter(planted));
    }

    #[test]
    fn any_fixes_give_runs_in_order_of_time(
        rows in prop::collection::vec((0.0..900.0f64, -1.0..1.0f64, -3.0..5.0f64, 0.0..5.0f64), 1..200),
    ) {
        let (mut fixes, mut time) = (Fixes::default(), 0.0);
        for (step, north, size, accuracy) in rows {
            time += (step / 300.0).floor() * step;
            fixes.push(time, north * 10f64.powf(size - 4.0), 0.0, 10f64.powf(accuracy) - 1.0);
        }
        let all = locate(&fixes).runs.concat();
        prop_assert!(all.is_sorted_by(|a, b| a.time < b.time));
        prop_assert!(all.iter().all(|sample| sample.at.norm().is_finite()));
    }
}

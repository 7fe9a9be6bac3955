use super::certainty::certainty;
use super::typical::typical;
use super::*;
use crate::control::Control;
use crate::testing::{at, flight, pause};

const END: f64 = 50_000.0;
const MIDNIGHT: f64 = 40_000.0;
const DAYS: [Span; 2] = [
    Span {
        start: 0.0,
        end: MIDNIGHT,
    },
    Span {
        start: MIDNIGHT,
        end: END,
    },
];

/// Home at 0, work at 6,000 and a shop at -600.
fn places() -> Places {
    let centres = [0.0, 6000.0, -600.0].map(|x| at(x, 0.0));
    Places::given(&centres, Some(0), 200.0, Surface::Plane)
}

/// From home, each move sets off at a time for an x, and takes 500 s.
fn draw(moves: &[(f64, f64)]) -> DrawDiary {
    let (mut events, mut time, mut here) = (Vec::new(), 0.0, 0.0);
    for &(leave, there) in moves {
        events.extend([
            pause(time, leave, here),
            flight(leave, leave + 500.0, here, there),
        ]);
        (time, here) = (leave + 500.0, there);
    }
    events.push(pause(time, END, here));
    DrawDiary::of(&events, Surface::Plane, &places(), None, &DAYS)
}

fn typical_of(draws: &[DrawDiary]) -> Vec<DiaryRow> {
    typical(draws, &places(), &DAYS, &Control::default())
        .unwrap()
        .rows
}

fn starts(rows: &[DiaryRow]) -> Vec<f64> {
    rows.iter().map(|row| row.span.start).collect()
}

#[test]
fn each_trip_comes_from_the_draw_that_is_central_there() {
    let commute = |(out, back)| draw(&[(out, 6000.0), (back, 0.0)]);
    let draws = [(1000.0, 30_300.0), (1100.0, 30_000.0), (1400.0, 30_100.0)].map(commute);
    let rows = typical_of(&draws);
    assert_eq!(starts(&rows), [0.0, 1100.0, 1600.0, 30_100.0, 30_600.0]);
    assert_eq!(rows[4].span.end, END);
    assert_eq!(
        (rows[1].main_mode(), rows[1].distance()),
        (Some(Mode::Vehicle), 6000.0)
    );
    let sure = certainty(&rows, &draws, &places(), 0.95, &Control::default()).unwrap();
    assert_eq!(
        (sure[1].start, sure[1].end),
        ([1000.0, 1400.0], [1500.0, 1900.0])
    );
    assert!(sure.iter().all(|row| row.support == 1.0));
}

#[test]
fn an_errand_is_in_the_diary_if_most_draws_make_it() {
    let errand = |leave: f64| draw(&[(leave, -600.0), (leave + 3000.0, 0.0)]);
    assert_eq!(
        starts(&typical_of(&[errand(9000.0), draw(&[]), draw(&[])])),
        [0.0]
    );
    let draws = [draw(&[]), errand(9000.0), errand(9500.0), errand(9900.0)];
    let rows = typical_of(&draws);
    assert_eq!(starts(&rows), [0.0, 9500.0, 10_000.0, 12_500.0, 13_000.0]);
    let sure = certainty(&rows, &draws, &places(), 0.95, &Control::default()).unwrap();
    let support: Vec<f64> = sure.iter().map(|row| row.support).collect();
    assert_eq!(support, [1.0, 0.75, 0.75, 0.75, 1.0]);
}

#[test]
fn movement_within_a_stay_is_counted_once_across_a_seam() {
    let stroll = draw(&[(END / 2.0 - 200.0, 150.0)]);
    let rows = typical_of(&[stroll.clone(), stroll]);
    assert_eq!((rows.len(), rows[0].seconds), (1, [500.0, 0.0, 0.0]));
    assert!((rows[0].distance() - 150.0).abs() < 1e-9 && rows[0].main_mode().is_none());
}

#[test]
fn a_trip_over_midnight_is_divided_by_its_movements() {
    // 3,000 m in 500 s, a halt of 100 s that ends at midnight, and 3,000 m more.
    let draws = [draw(&[(MIDNIGHT - 600.0, 3000.0), (MIDNIGHT, 6000.0)])];
    let diary = typical(&draws, &places(), &DAYS, &Control::default()).unwrap();
    assert_eq!(diary.rows.len(), 3);
    let metres = DAYS.map(|day| diary.part(day).map(|row| row.distance()).sum::<f64>());
    assert_eq!(metres, [3000.0, 3000.0]);
}

#[test]
fn the_diary_has_the_median_distance_of_each_day() {
    // The third draw is central in all but its distance.
    let draws = [
        (1000.0, 6000.0),
        (1100.0, 6000.0),
        (1200.0, 9000.0),
        (1300.0, 6000.0),
        (1400.0, 6000.0),
    ]
    .map(|(leave, far)| draw(&[(leave, far), (leave + 3000.0, 0.0)]));
    assert_eq!(typical_of(&draws)[1].distance(), 6000.0);
}

#[test]
fn draws_without_time_have_no_diary() {
    let lone = DrawDiary::of(
        &[Event::point(0.0, at(0.0, 0.0))],
        Surface::Plane,
        &places(),
        None,
        &DAYS,
    );
    assert_eq!(typical_of(&[lone]), []);
    assert_eq!(typical_of(&[]), []);
}

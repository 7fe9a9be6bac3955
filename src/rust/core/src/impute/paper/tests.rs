use super::kernel::Key;
use super::*;
use crate::clock::DAY;
use crate::geometry::Position;
use crate::random::uniform;
use crate::testing::{at, flight, gap, pause};

const LOCALITIES: [Locality; 3] = [Locality::Time, Locality::Place, Locality::PlaceAndClock];
const GAP: f64 = 600.0;

/// Places and times, clustered around the origin and the midnight of day 3.
fn scatter(count: usize) -> Vec<(Position, f64)> {
    let mut rng = stream(7, &[]);
    let mut heavy =
        |width: f64| width * (uniform(&mut rng) - 0.5) * 1000f64.powf(uniform(&mut rng));
    (0..count)
        .map(|_| (at(heavy(30.0), heavy(30.0)), 3.0 * DAY + heavy(400.0)))
        .collect()
}

fn sampler(donors: &[(Position, f64)], locality: Locality) -> Sampler<usize> {
    let keys = donors
        .iter()
        .map(|&(at, time)| locality.key(at, time, &Clock::utc()));
    Sampler::new(keys.zip(0..).collect(), locality, Surface::Plane)
}

/// The weights as the paper states them.
fn stated_weight(
    locality: Locality,
    spread: Spread,
    a: (Position, f64),
    b: (Position, f64),
) -> f64 {
    let k = |z: f64| (1.0 + z * z / spread.df).powf(-(spread.df + 1.0) / 2.0);
    let (place, apart) = (
        k(spread.scale * (a.0 - b.0).norm() / 50.0),
        (a.1 - b.1).abs(),
    );
    match locality {
        Locality::Time => k(spread.scale * apart / GAP),
        Locality::Place => place,
        Locality::PlaceAndClock => {
            place * k(spread.scale * (apart % DAY).min(DAY - apart % DAY) / GAP)
        }
    }
}

/// Pearson's statistic in standard deviations from its mean, with rare donors pooled.
fn chi_squared_score(weights: &[f64], draws: usize, mut draw: impl FnMut() -> usize) -> f64 {
    let mut counts = vec![0.0; weights.len()];
    (0..draws).for_each(|_| counts[draw()] += 1.0);
    let per_weight = draws as f64 / weights.iter().sum::<f64>();
    let (mut statistic, mut cells, mut seen, mut expected) = (0.0, 0.0f64, 0.0f64, 0.0);
    for (count, weight) in counts.iter().zip(weights) {
        (seen, expected) = (seen + count, expected + weight * per_weight);
        if expected >= 10.0 {
            (statistic, cells) = (
                statistic + (seen - expected).powi(2) / expected,
                cells + 1.0,
            );
            (seen, expected) = (0.0, 0.0);
        }
    }
    assert!(cells > 10.0);
    (statistic - (cells - 1.0)) / (2.0 * (cells - 1.0)).sqrt()
}

#[test]
fn both_samplers_draw_with_the_stated_probabilities() {
    let donors = scatter(700);
    let spreads = [(10.0, 1.0), (1.0, 3.0), (20.0, 0.5)].map(|(scale, df)| Spread { scale, df });
    for (locality, spread) in LOCALITIES.into_iter().flat_map(|l| spreads.map(|s| (l, s))) {
        for query in [
            (at(5.0, -3.0), 3.0 * DAY + 20.0),
            (at(900.0, 400.0), 3.9 * DAY),
        ] {
            let (sampler, mut rng) = (sampler(&donors, locality), stream(1, &[]));
            let key = locality.key(query.0, query.1, &Clock::utc());
            let kernel = Kernel::new(locality, spread, GAP, Surface::Plane);
            let weights: Vec<f64> = donors
                .iter()
                .map(|&d| stated_weight(locality, spread, query, d))
                .collect();
            let mut search = Search::default();
            let scores = [
                chi_squared_score(&weights, 300_000, || {
                    sampler.draw(key, &kernel, search.reset(), &mut rng)
                }),
                chi_squared_score(&weights, 300_000, || {
                    sampler.draw(key, &kernel, &mut search, &mut rng)
                }),
                chi_squared_score(&weights, 10_000, || {
                    sampler.draw_plainly(key, &kernel, &mut rng)
                }),
            ];
            assert!(
                scores.iter().all(|&score| score < 4.0),
                "{locality:?} {spread:?} {scores:?}"
            );
        }
    }
}

#[test]
fn vector_instructions_change_nothing() {
    let donors = scatter(700);
    for locality in LOCALITIES {
        let kernel = Kernel::new(
            locality,
            Spread {
                scale: 10.0,
                df: 1.0,
            },
            GAP,
            Surface::Plane,
        );
        let draws = |sampler: Sampler<usize>| {
            let (mut rng, mut search) = (stream(1, &[]), Search::default());
            let keys = scatter(5000)
                .into_iter()
                .map(|(at, time)| locality.key(at, time, &Clock::utc()));
            keys.map(|key| sampler.draw(key, &kernel, search.reset(), &mut rng))
                .collect::<Vec<_>>()
        };
        assert_eq!(
            draws(sampler(&donors, locality)),
            draws(sampler(&donors, locality).portable())
        );
    }
}

#[test]
fn weights_that_underflow_still_favour_the_nearest_donor() {
    let sampler = sampler(
        &[
            (at(2e6, 0.0), 0.0),
            (at(1e6, 0.0), 0.0),
            (at(3e6, 0.0), 0.0),
        ],
        Locality::Place,
    );
    let kernel = Kernel::new(
        Locality::Place,
        Spread {
            scale: 10.0,
            df: 500.0,
        },
        GAP,
        Surface::Plane,
    );
    let (key, mut rng) = (
        Key {
            at: at(0.0, 0.0),
            time: 0.0,
        },
        stream(1, &[]),
    );
    assert!((0..100).all(|_| sampler.draw(key, &kernel, &mut Search::default(), &mut rng) == 1));
}

#[test]
fn the_bridge_pulls_each_flight_by_its_share_of_the_time() {
    let mut walk = [
        flight(0.0, 100.0, 0.0, 40.0),
        pause(100.0, 200.0, 40.0),
        flight(200.0, 400.0, 40.0, 90.0),
    ];
    assert!(bridge(
        &mut walk,
        &gap(0.0, 600.0, 0.0, 200.0),
        Surface::Plane
    ));
    assert_eq!(
        walk,
        [
            flight(0.0, 100.0, 0.0, 80.0),
            pause(100.0, 200.0, 80.0),
            flight(200.0, 600.0, 80.0, 200.0)
        ]
    );
}

#[test]
fn a_pause_follows_a_flight_with_probability_psi() {
    // A pause follows a flight at the gap's place (weight 1), and a flight one 5 m away (weight 1/2).
    let events = [
        flight(0.0, 10.0, 9.0, 5.0),
        flight(10.0, 20.0, 5.0, 0.0),
        pause(20.0, 30.0, 0.0),
    ];
    let (clock, spread) = (
        Clock::utc(),
        Spread {
            scale: 10.0,
            df: 1.0,
        },
    );
    let walker = Walker::new(
        Donors::of(&events, Surface::Plane),
        Locality::Place,
        spread,
        Surface::Plane,
        &clock,
    );
    let pauses_first = |after_flight: bool| {
        let begins_with_pause = |&draw: &u64| {
            let (mut out, mut rng) = (Vec::new(), stream(1, &[draw]));
            let gap = gap(100.0, 200.0, 0.0, 50.0);
            walker
                .fill(
                    &gap,
                    after_flight,
                    TRIES,
                    &mut rng,
                    &mut out,
                    &Control::default(),
                )
                .unwrap();
            out[0].kind == Kind::Pause
        };
        (0..10_000).filter(begins_with_pause).count() as f64 / 10_000.0
    };
    assert!((pauses_first(true) - 2.0 / 3.0).abs() < 0.02);
    assert_eq!(pauses_first(false), 0.0);
}

//! Joins a borrowed stretch to the two ends of an outage.

use crate::constants::scale::NEAR;
use crate::event::{Event, Kind, Sample};
use crate::geometry::Position;
use crate::impute::matched::direct::Traveller;
use crate::random::{Stream, uniform};
use crate::travel::plausible_duration;

/// Makes `stretch` begin and end at `ends`. Where it does not already, the person stays on, the longer
/// the longer the `stays` beside it, and then catches up with it. False if there is no time for that.
pub fn join(
    stretch: &mut Vec<Event>,
    ends: [Position; 2],
    stays: [f64; 2],
    traveller: &Traveller,
    rng: &mut Stream,
) -> bool {
    let mut is_joined = true;
    for side in 0..2 {
        let wait = linger(
            stretch,
            (ends[side], stays[side]),
            side == 0,
            traveller,
            rng,
        );
        is_joined &= join_start(stretch, (ends[side], wait), side == 0, traveller, rng);
        // The far end is joined in the same way, backward in time.
        stretch.reverse();
        for event in stretch.iter_mut() {
            (event.start, event.end) = (-event.end, -event.start);
            (event.from, event.to) = (event.to, event.from);
        }
    }
    is_joined
}

/// An exponential wait that leaves time for the journey, and favours likely hours for it.
fn linger(
    stretch: &[Event],
    (from, stay): (Position, f64),
    forward: bool,
    traveller: &Traveller,
    rng: &mut Stream,
) -> f64 {
    let (first, last, constants) = (stretch[0], stretch[stretch.len() - 1], traveller.constants);
    let metres = traveller.surface.distance(from, first.from);
    if metres <= NEAR || stay == 0.0 {
        return 0.0;
    }
    let journey = plausible_duration(metres);
    let mean = constants.linger_factor * stay + constants.dawdle * journey;
    let within = -(-(last.end - first.start - journey).max(0.0) / mean).exp_m1();
    loop {
        let seconds = -mean * (-within * uniform(rng)).ln_1p();
        let start = first.start + seconds;
        let start = if forward { start } else { -start - journey };
        if uniform(rng) < traveller.departures.weight(start, journey) {
            return seconds;
        }
    }
}

fn join_start(
    stretch: &mut Vec<Event>,
    (from, wait): (Position, f64),
    may_move_end: bool,
    traveller: &Traveller,
    rng: &mut Stream,
) -> bool {
    let (start, last) = (stretch[0].start, stretch.len() - 1);
    let earliest = |at: Position| {
        start + wait + plausible_duration(traveller.surface.distance(from, at)).max(1.0)
    };
    let is_here = |at: Position| at.chord_squared(from) <= NEAR * NEAR;
    // The first event that the person is already at, or has time to reach.
    let reachable = |event: &Event| is_here(event.from) || earliest(event.to) <= event.end;
    let Some(met) = stretch.iter().position(reachable) else {
        return false;
    };
    let (event, mut joined) = (stretch[met], Vec::new());
    let leaves = (met..=last).find(|&index| stretch[index].kind == Kind::Flight);
    let kept = if is_here(event.from) && (leaves.is_some() || may_move_end || event.from == from) {
        let end = leaves.map_or(stretch[last].end, |flight| stretch[flight].start);
        joined.push(Event::pause(start, end, from));
        leaves
            .inspect(|&flight| stretch[flight].from = from)
            .unwrap_or(last + 1)
    } else {
        let time = match event.kind {
            Kind::Pause => earliest(event.to).clamp(event.start, event.end),
            _ => event.end,
        };
        let ends = [(start, from), (time, event.to)].map(|(time, at)| Sample { time, at });
        traveller.travel(ends, false, rng, &mut joined);
        joined.push(Event::pause(time, event.end, event.to));
        met + 1
    };
    joined.retain(|event| event.duration() > 0.0);
    stretch.splice(..kept, joined);
    true
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::constants::imputation::Constants;
    use crate::geometry::Surface;
    use crate::impute::matched::departures::Departures;
    use crate::impute::matched::habits::Habits;
    use crate::random::stream;
    use crate::testing::{at, flight, pause, seeded};
    use proptest::prelude::*;

    fn join(stretch: &mut Vec<Event>, ends: [Position; 2], linger: f64, seed: u64) -> bool {
        let clock = crate::clock::Clock::utc();
        let traveller = Traveller {
            constants: &Constants::USUAL,
            departures: &Departures::new(&[], &clock, &Constants::USUAL),
            habits: Habits::USUAL,
            surface: Surface::Plane,
        };
        super::join(
            stretch,
            ends,
            [linger; 2],
            &traveller,
            &mut stream(seed, &[]),
        )
    }

    fn day() -> Vec<Event> {
        vec![
            pause(0.0, 3000.0, 30.0),
            flight(3000.0, 4000.0, 30.0, 5000.0),
            pause(4000.0, 20_000.0, 5000.0),
        ]
    }

    #[test]
    fn ends_at_the_same_places_need_no_moves() {
        let (mut stretch, ends) = (day(), [at(0.0, 0.0), at(5040.0, 0.0)]);
        assert!(join(&mut stretch, ends, 500.0, 1));
        let expected = [
            pause(0.0, 3000.0, 0.0),
            flight(3000.0, 4000.0, 0.0, 5040.0),
            pause(4000.0, 20_000.0, 5040.0),
        ];
        assert_eq!(stretch, expected);
    }

    #[test]
    fn an_end_that_cannot_be_reached_in_time_is_refused() {
        let ends = [at(0.0, 0.0), at(9e6, 0.0)];
        assert!(!join(&mut day(), ends, 0.0, 1));
    }

    proptest! {
        #![proptest_config(seeded(256))]
        #[test]
        fn a_joined_stretch_is_unbroken(
            from in -300.0..8000.0, to in -300.0..8000.0, linger in 0.0..9000.0, seed: u64,
        ) {
            let (mut stretch, ends) = (day(), [at(from, 0.0), at(to, 0.0)]);
            prop_assume!(join(&mut stretch, ends, linger, seed));
            let last = stretch[stretch.len() - 1];
            prop_assert_eq!((stretch[0].start, stretch[0].from), (0.0, ends[0]));
            prop_assert_eq!((last.end, last.to), (20_000.0, ends[1]));
            for pair in stretch.windows(2) {
                prop_assert_eq!((pair[0].end, pair[0].to), (pair[1].start, pair[1].from));
            }
        }
    }
}

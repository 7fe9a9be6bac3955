//! Cuts stretches out of a trace, and joins a borrowed one to the two ends of a gap.

use super::constants::Constants;
use super::departures::Departures;
use super::direct::Move;
use super::habits::Habits;
use crate::event::{Event, Kind, Sample, Span, overlapping};
use crate::geometry::{Offset, Position, Surface};
use crate::random::{Stream, normal, uniform};
use crate::travel::plausible_duration;

/// Metres within which two positions are the same place, and need no move between them.
const SAME_PLACE: f64 = 100.0;
/// The wait before a journey is longer, on average, by this many times the journey's own time.
const JOURNEYS: f64 = 4.0;
const TRIES: usize = 200;

/// Where the person is at `time`; in a gap, on the straight line. There must be an event.
pub fn position_at(events: &[Event], time: f64, surface: Surface) -> Position {
    let event = &events[events
        .partition_point(|event| event.end < time)
        .min(events.len() - 1)];
    match event.duration() > 0.0 {
        true => event.position_at(time, surface),
        false => event.from,
    }
}

/// A position in any direction, at a log-normal distance whose median is `metres`.
pub fn somewhere_near(at: Position, metres: f64, surface: Surface, rng: &mut Stream) -> Position {
    let way = Offset::from_polar(
        metres * normal(rng).exp(),
        std::f64::consts::TAU * uniform(rng),
    );
    surface.frame(at).position(way)
}

/// The events within `span`, cut at its edges.
pub fn cut_out(events: &[Event], span: Span, surface: Surface) -> impl Iterator<Item = Event> {
    (overlapping(events, span).iter()).map(move |event| event.within(span, surface))
}

/// Copies a trace, with some stretches of it replaced by imputed ones.
pub struct Splicer<'a> {
    events: &'a [Event],
    surface: Surface,
    out: Vec<Event>,
    /// The time up to which it has been copied.
    pub done: f64,
}

impl<'a> Splicer<'a> {
    pub fn new(events: &'a [Event], surface: Surface) -> Self {
        Self {
            events,
            surface,
            out: Vec::new(),
            done: f64::NEG_INFINITY,
        }
    }

    /// The `stretch` has an event, and comes after those before it.
    pub fn replace(&mut self, stretch: &[Event]) {
        self.out
            .reserve((self.events.len() * 9 / 8).saturating_sub(self.out.len()));
        self.copy_until(stretch[0].start);
        self.append(stretch.iter().map(|event| event.as_imputed()));
        self.done = stretch[stretch.len() - 1].end;
    }

    /// `None` if nothing was replaced.
    pub fn finish(mut self) -> Option<Vec<Event>> {
        (!self.out.is_empty()).then(|| {
            self.copy_until(f64::INFINITY);
            self.out
        })
    }

    fn copy_until(&mut self, end: f64) {
        let (start, surface) = (self.done, self.surface);
        let own = overlapping(self.events, Span { start, end });
        if let (true, [first, inner @ .., last]) = (end > start, own) {
            self.append(cut_out(&[*first], Span { start, end }, surface));
            self.out.extend_from_slice(inner);
            self.out.push(last.within(Span { start, end }, surface));
        } else if end > start {
            self.append(cut_out(own, Span { start, end }, surface));
        }
    }

    /// A pause that the first of the `events` continues becomes one with it.
    fn append(&mut self, mut events: impl Iterator<Item = Event>) {
        let (first, last) = (events.next(), self.out.last_mut());
        let is_absorbed = first
            .zip(last)
            .is_some_and(|(first, last)| last.absorb(&first));
        self.out
            .extend(first.filter(|_| !is_absorbed).into_iter().chain(events));
    }
}

/// The seconds for which a person stays on at one end of an outage.
#[derive(Clone, Copy)]
pub enum Linger {
    /// The mean, before a journey's own time is allowed for.
    About(f64),
    Exactly(f64),
}

pub struct Joiner<'a> {
    pub constants: &'a Constants,
    pub departures: &'a Departures<'a>,
    pub habits: Habits,
    pub surface: Surface,
}

impl Joiner<'_> {
    /// Makes `stretch` begin and end at `ends`. Where it does not already, the person stays on for
    /// a while and then catches up with it. False if there is no time for that.
    pub fn join(
        &self,
        stretch: &mut Vec<Event>,
        ends: [Position; 2],
        linger: [Linger; 2],
        rng: &mut Stream,
    ) -> bool {
        let mut is_joined = true;
        for side in 0..2 {
            let linger = match linger[side] {
                Linger::About(mean) => self.linger(stretch, ends[side], mean, side == 0, rng),
                Linger::Exactly(seconds) => seconds,
            };
            is_joined &= self.join_start(stretch, ends[side], linger, side == 0, rng);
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
        &self,
        stretch: &[Event],
        from: Position,
        mean: f64,
        forward: bool,
        rng: &mut Stream,
    ) -> f64 {
        let (first, last) = (stretch[0], stretch[stretch.len() - 1]);
        if first.from.chord_squared(from) <= SAME_PLACE * SAME_PLACE {
            return 0.0;
        }
        let journey = plausible_duration(self.surface.distance(from, first.from));
        let mean = mean + JOURNEYS * journey * if mean > 0.0 { 1.0 } else { 0.0 };
        let within = -(-(last.end - first.start - journey).max(0.0) / mean.max(1.0)).exp_m1();
        let mut seconds = 0.0;
        for _ in 0..TRIES {
            seconds = -mean * (-within * uniform(rng)).ln_1p();
            let start = first.start + seconds;
            let start = if forward { start } else { -start - journey };
            let end = start + journey;
            if uniform(rng) < self.departures.weight(Span { start, end }) {
                break;
            }
        }
        seconds
    }

    fn join_start(
        &self,
        stretch: &mut Vec<Event>,
        from: Position,
        linger: f64,
        may_move_end: bool,
        rng: &mut Stream,
    ) -> bool {
        let (start, last) = (stretch[0].start, stretch.len() - 1);
        let needed = |at: Position| plausible_duration(self.surface.distance(from, at)).max(1.0);
        let is_here = |at: Position| at.chord_squared(from) <= SAME_PLACE * SAME_PLACE;
        // The first event that the person is already at, or has time to reach.
        let reachable =
            |event: &Event| is_here(event.from) || start + linger + needed(event.to) <= event.end;
        let Some(met) = stretch.iter().position(reachable) else {
            return false;
        };
        let event = stretch[met];
        let mut joined = Vec::new();
        let leaves = (met..=last).find(|&index| stretch[index].kind == Kind::Flight);
        let kept =
            if is_here(event.from) && (leaves.is_some() || may_move_end || event.from == from) {
                let leaves = leaves.unwrap_or(last + 1);
                let end = stretch
                    .get(leaves)
                    .map_or(stretch[last].end, |flight| flight.start);
                joined.push(Event::pause(start, end, from));
                stretch
                    .get_mut(leaves)
                    .into_iter()
                    .for_each(|flight| flight.from = from);
                leaves
            } else {
                let earliest = start + linger + needed(event.to);
                let arrive = match event.kind {
                    Kind::Pause => earliest.clamp(event.start, event.end),
                    _ => event.end,
                };
                self.travel([from, event.to], [start, arrive], false, rng, &mut joined);
                joined.push(Event::pause(arrive, event.end, event.to));
                met + 1
            };
        joined.retain(|event| event.duration() > 0.0);
        stretch.splice(..kept, joined);
        true
    }

    /// Appends a direct move that ends at `arrive`: `at_once` from `start`, or else after a stay.
    pub fn travel(
        &self,
        ends: [Position; 2],
        [start, arrive]: [f64; 2],
        at_once: bool,
        rng: &mut Stream,
        out: &mut Vec<Event>,
    ) {
        let ranks = [(); 3].map(|()| uniform(rng));
        let way = (ends, arrive - start, 1.0);
        let shape = Move::new(way, (ranks, self.habits), self.constants, self.surface, rng);
        let leave = if at_once {
            start
        } else {
            (arrive - shape.duration).max(start)
        };
        let sample = |time: f64, side: usize| Sample {
            time,
            at: ends[side],
        };
        let mut bins = vec![sample(start, 0), sample(leave, 0)];
        shape.lay(
            [leave, arrive, 0.0],
            [0.0; 2],
            self.constants,
            self.surface,
            rng,
            &mut bins,
        );
        bins.push(sample(arrive, 1));
        out.extend(bins.windows(2).map(|pair| {
            let kind = if pair[0].at == pair[1].at {
                Kind::Pause
            } else {
                Kind::Flight
            };
            Event::new(kind, pair[0].time, pair[1].time, pair[0].at, pair[1].at)
        }));
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random::stream;
    use crate::testing::{at, flight, pause, seeded};
    use proptest::prelude::*;

    fn join(stretch: &mut Vec<Event>, ends: [Position; 2], linger: Linger, seed: u64) -> bool {
        let clock = crate::clock::Clock::utc();
        let joiner = Joiner {
            constants: &Constants::FITTED,
            departures: &Departures::new(&[], Surface::Plane, &clock),
            habits: Habits::USUAL,
            surface: Surface::Plane,
        };
        joiner.join(stretch, ends, [linger; 2], &mut stream(seed, &[]))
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
        assert!(join(&mut stretch, ends, Linger::Exactly(500.0), 1));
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
        assert!(!join(&mut day(), ends, Linger::Exactly(0.0), 1));
    }

    proptest! {
        #![proptest_config(seeded(256))]
        #[test]
        fn a_joined_stretch_is_unbroken(
            from in -300.0..8000.0, to in -300.0..8000.0, linger in 0.0..9000.0, seed: u64,
        ) {
            let (mut stretch, ends) = (day(), [at(from, 0.0), at(to, 0.0)]);
            prop_assume!(join(&mut stretch, ends, Linger::About(linger), seed));
            let last = stretch[stretch.len() - 1];
            prop_assert_eq!((stretch[0].start, stretch[0].from), (0.0, ends[0]));
            prop_assert_eq!((last.end, last.to), (20_000.0, ends[1]));
            for pair in stretch.windows(2) {
                prop_assert_eq!((pair[0].end, pair[0].to), (pair[1].start, pair[1].from));
            }
        }
    }
}

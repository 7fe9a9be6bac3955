//! Turns a stretch of events that stays in one place, gaps included, into one pause.

use crate::constants::scale::HALT;
use crate::constants::travel::SLOWEST;
use crate::control::{Cancelled, Control};
use crate::event::{Event, Kind};
use crate::geometry::{Position, Surface};

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct PauseRule {
    /// Metres from their centroid within which the positions stay.
    pub radius: f64,
    /// The shortest such stretch, in seconds.
    pub duration: f64,
    /// Longer gaps, in seconds, are neither taken into a pause nor imputed.
    pub max_gap: f64,
    /// Whether a slow walk that gets somewhere is spared. The paper takes it for a pause.
    pub spares_drift: bool,
}

impl PauseRule {
    /// Appends `events` to `out`, with long pauses inferred and adjacent pauses merged.
    pub fn infer(
        &self,
        events: &[Event],
        surface: Surface,
        out: &mut Vec<Event>,
        control: &Control,
    ) -> Result<(), Cancelled> {
        let first = out.len();
        let mut cluster = Cluster::default();
        let mut rest = events;
        while let Some(&event) = rest.first() {
            control.check()?;
            let (taken, event) = self.stay(rest, surface, &mut cluster).unwrap_or((1, event));
            rest = &rest[taken..];
            match out[first..].last_mut() {
                Some(last) if last.kind == Kind::Pause && event.kind == Kind::Pause => {
                    let share = event.duration() / (last.duration() + event.duration());
                    let at = surface.between(last.from, event.from, share);
                    *last = Event::pause(last.start, event.end, at);
                }
                _ => out.push(event),
            }
        }
        meet_pauses(&mut out[first..]);
        Ok(())
    }

    /// The long pause that begins with the first event, if any, and how many events it takes.
    fn stay(
        &self,
        events: &[Event],
        surface: Surface,
        cluster: &mut Cluster,
    ) -> Option<(usize, Event)> {
        let first = events[0];
        // Most of a trip is settled by this: the person is too far away before enough time is up.
        let is_far = |event: &Event| {
            event.kind != Kind::Gap
                && first.from.chord_squared(event.to) > 4.0 * self.radius.powi(2)
        };
        let mut early =
            (events.iter()).take_while(|event| event.start - first.start < self.duration);
        if first.kind == Kind::Gap || is_far(&first) || early.any(is_far) {
            return None;
        }
        cluster.restart(first.from);
        let (mut taken, mut centroid) = (0, first.from);
        for (index, event) in events.iter().enumerate() {
            match event.kind {
                Kind::Gap if event.duration() > self.max_gap => break,
                Kind::Gap => {}
                _ if cluster.admit(event, self.radius) => {
                    (taken, centroid) = (index + 1, cluster.centroid());
                }
                _ => break,
            }
        }
        let end = events[taken.checked_sub(1)?].end;
        let drifts = || {
            let (own, way) = (&events[..taken], (events[taken - 1].to - first.from).norm());
            let moves = own
                .iter()
                .filter(|event| (event.to - event.from).norm() > SLOWEST / 4.0 * event.duration());
            let add = |(seconds, metres): (f64, f64), event: &Event| {
                (
                    seconds + event.duration(),
                    metres + (event.to - event.from).norm(),
                )
            };
            let (seconds, metres) = moves.fold((0.0, 0.0), add);
            way > self.radius.max(metres / 2.0) && end - first.start - seconds < HALT / 2.0
        };
        let is_long = end > first.start && end - first.start >= self.duration;
        (is_long && !(self.spares_drift && drifts())).then(|| {
            (
                taken,
                Event::pause(first.start, end, surface.settle(centroid)),
            )
        })
    }
}

/// Moves the ends of flights and gaps onto the pauses that they touch.
pub fn meet_pauses(events: &mut [Event]) {
    for i in 1..events.len() {
        match (events[i - 1].kind, events[i].kind) {
            (Kind::Flight | Kind::Gap, Kind::Pause) => events[i - 1].to = events[i].from,
            (Kind::Pause, Kind::Flight | Kind::Gap) => events[i].from = events[i - 1].to,
            _ => {}
        }
    }
}

/// The positions of a growing stretch, relative to its first. As the centroid of a long stay
/// barely moves, nearly every test is settled by a bound or by the few positions near the rim.
#[derive(Default)]
struct Cluster {
    origin: Position,
    positions: Vec<Position>,
    sum: Position,
    /// The centroid at the last full scan.
    anchor: Position,
    /// The largest distance of a position from the anchor.
    reach: f64,
    /// The positions further than `RIM` of the radius from the anchor.
    rim: Vec<Position>,
}

const RIM: f64 = 0.95;

impl Cluster {
    fn restart(&mut self, origin: Position) {
        self.positions.clear();
        self.rim.clear();
        (self.origin, self.reach) = (origin, 0.0);
        (self.sum, self.anchor) = Default::default();
    }

    fn centroid(&self) -> Position {
        self.origin + self.sum * (1.0 / self.positions.len() as f64)
    }

    /// Adds the event, and tells whether all positions are still within `radius` of the centroid.
    fn admit(&mut self, event: &Event, radius: f64) -> bool {
        // An event that follows a flight directly starts at a position that is already counted.
        if self.positions.last() != Some(&(event.from - self.origin)) || event.kind != Kind::Flight
        {
            self.add(event.from - self.origin, radius);
        }
        if event.kind == Kind::Flight {
            self.add(event.to - self.origin, radius);
        }
        let centre = self.sum * (1.0 / self.positions.len() as f64);
        let drift = (centre - self.anchor).norm();
        if self.reach + drift <= radius {
            return true;
        }
        if drift <= (1.0 - RIM) * radius {
            return self
                .rim
                .iter()
                .all(|at| at.chord_squared(centre) <= radius * radius);
        }
        (self.anchor, self.reach) = (centre, 0.0);
        self.rim.clear();
        for index in 0..self.positions.len() {
            self.note(self.positions[index], radius);
        }
        self.reach <= radius
    }

    fn add(&mut self, at: Position, radius: f64) {
        self.positions.push(at);
        self.sum = self.sum + at;
        self.note(at, radius);
    }

    fn note(&mut self, at: Position, radius: f64) {
        let distance = (at - self.anchor).norm();
        self.reach = self.reach.max(distance);
        if distance > RIM * radius {
            self.rim.push(at);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{at, flight, gap, pause, seeded};
    use proptest::prelude::*;

    fn infer(events: &[Event]) -> Vec<Event> {
        let rule = PauseRule {
            spares_drift: false,
            radius: 60.0,
            duration: 300.0,
            max_gap: 1000.0,
        };
        let mut out = Vec::new();
        rule.infer(events, Surface::Plane, &mut out, &Control::default())
            .unwrap();
        out
    }

    #[test]
    fn a_gap_between_two_pauses_at_one_place_is_a_pause() {
        let events = [
            pause(0.0, 60.0, 0.0),
            gap(60.0, 660.0, 0.0, 20.0),
            pause(660.0, 720.0, 20.0),
            flight(720.0, 780.0, 20.0, 500.0),
        ];
        assert_eq!(
            infer(&events),
            [pause(0.0, 720.0, 10.0), flight(720.0, 780.0, 10.0, 500.0)]
        );
    }

    #[test]
    fn trailing_and_overlong_gaps_are_left() {
        let away = [
            pause(0.0, 400.0, 0.0),
            gap(400.0, 900.0, 0.0, 500.0),
            pause(900.0, 960.0, 500.0),
        ];
        assert_eq!(infer(&away), away);
        let long = [
            pause(0.0, 60.0, 0.0),
            gap(60.0, 1061.0, 0.0, 0.0),
            pause(1061.0, 1100.0, 0.0),
        ];
        assert_eq!(infer(&long), long);
    }

    #[test]
    fn a_short_slow_walk_is_not_erased() {
        let walk = [
            flight(0.0, 100.0, 0.0, 40.0),
            flight(100.0, 200.0, 40.0, 80.0),
        ];
        assert_eq!(infer(&walk), walk);
    }

    proptest! {
        #![proptest_config(seeded(256))]
        #[test]
        fn the_bounds_agree_with_a_full_scan(
            points in prop::collection::vec((-44.0..44.0, -44.0..44.0), 1..300),
        ) {
            let points: Vec<Position> = points.iter().map(|&(x, y)| at(x, y)).collect();
            let mut cluster = Cluster::default();
            cluster.restart(points[0]);
            for n in 1..=points.len() {
                let sum = points[..n].iter().fold(Position::default(), |sum, &at| sum + at);
                let plain = points[..n].iter().all(|&at| (at - sum * (1.0 / n as f64)).norm() <= 60.0);
                prop_assert_eq!(cluster.admit(&Event::point(0.0, points[n - 1]), 60.0), plain);
            }
        }
    }
}

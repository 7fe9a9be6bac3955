//! The rectangular method: cuts a run of bins into flights and pauses.

use crate::event::{Event, Sample};
use crate::geometry::{Position, Surface};

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Rectangle {
    /// `r`: a step of fewer metres is no movement.
    pub step: f64,
    /// `w`: the metres by which a flight may stray from its straight line.
    pub width: f64,
    /// Whether that holds beyond the flight's ends too, so that turning back ends it. GPSmobility
    /// tests against an endless strip.
    pub closed: bool,
}

impl Rectangle {
    /// Appends the events of one run. Each starts where and when the one before it ends.
    pub fn cut(&self, run: &[Sample], surface: Surface, events: &mut Vec<Event>) {
        let Some((&first, mut rest)) = run.split_first() else {
            return;
        };
        if rest.is_empty() {
            events.push(Event::point(first.time, first.at));
        }
        let mut here = first;
        while !rest.is_empty() {
            let still = rest
                .iter()
                .take_while(|next| self.is_still(here.at, next.at))
                .count();
            let event = if still > 0 {
                let end = rest[still - 1].time;
                rest = &rest[still..];
                Event::pause(here.time, end, here.at)
            } else {
                let steps = self.flight_steps(here.at, rest, surface);
                let last = rest[steps - 1];
                rest = &rest[steps..];
                Event::flight(here.time, last.time, here.at, last.at)
            };
            here = Sample {
                time: event.end,
                at: event.to,
            };
            events.push(event);
        }
    }

    /// Whether the whole run, taken at once, is one flight.
    pub fn is_flight(&self, run: &[Sample], surface: Surface) -> bool {
        let [first, inner @ .., last] = run else {
            return false;
        };
        let moving = run
            .windows(2)
            .all(|pair| !self.is_still(pair[0].at, pair[1].at));
        let across = surface.up(first.at).cross(last.at - first.at);
        moving
            && !self.is_still(first.at, last.at)
            && widest(first.at, inner, across) <= self.width * across.norm()
    }

    #[inline]
    fn is_still(&self, a: Position, b: Position) -> bool {
        a.chord_squared(b) < self.step * self.step
    }

    /// How many of the bins `ahead` the flight from `origin` takes in: at least one.
    fn flight_steps(&self, origin: Position, ahead: &[Sample], surface: Surface) -> usize {
        let up = surface.up(origin);
        // The inner bins lie within `stray` of the line with the unit normal `known`, and within
        // `reach` of the origin. That bounds them from any other line, and spares most rescans.
        let (mut known, mut stray, mut reach) = (Position::default(), 0.0f64, 0.0f64);
        // The steps to the inner bin that is farthest from the origin, and the way to it.
        let mut farthest = (0, Position::default());
        for steps in 1..ahead.len() {
            let (inner, next) = (ahead[steps - 1].at, ahead[steps].at);
            if inner.chord_squared(origin) > farthest.1.dot(farthest.1) {
                farthest = (steps, inner - origin);
            }
            if self.is_still(inner, next) || self.is_still(origin, next) {
                return steps;
            }
            let across = up.cross(next - origin);
            let length = across.norm();
            let along = farthest.1.dot(next - origin);
            let overshoot = (along - length * length).max(-along);
            if self.closed && overshoot > self.width * length {
                return farthest.0;
            }
            if steps > 8 {
                stray = stray.max((inner - origin).dot(known).abs());
                reach = reach.max((inner - origin).norm());
                if stray + reach * (across * (1.0 / length) - known).norm() <= self.width {
                    continue;
                }
            }
            let widest = widest(origin, &ahead[..steps], across);
            if widest > self.width * length {
                return steps;
            }
            if steps >= 8 {
                (known, stray) = (across * (1.0 / length), widest / length);
            }
            if steps == 8 {
                let chords = ahead[..steps]
                    .iter()
                    .map(|bin| bin.at.chord_squared(origin));
                reach = chords.fold(0.0, f64::max).sqrt();
            }
        }
        ahead.len()
    }
}

/// The largest distance of `inner` from a line through `origin`, times the length of its normal.
#[inline]
fn widest(origin: Position, inner: &[Sample], normal: Position) -> f64 {
    let larger = |a: f64, b: f64| if b > a { b } else { a };
    inner
        .iter()
        .map(|bin| (bin.at - origin).dot(normal).abs())
        .fold(0.0, larger)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{at, flight, pause, seeded};
    use proptest::prelude::*;

    const RULE: Rectangle = Rectangle {
        step: 3.0,
        width: 20.0,
        closed: true,
    };

    fn run(points: &[(f64, f64)]) -> Vec<Sample> {
        let sample = |(i, &(x, y))| Sample {
            time: 10.0 * i as f64,
            at: at(x, y),
        };
        points.iter().enumerate().map(sample).collect()
    }

    fn cut(points: &[(f64, f64)]) -> Vec<Event> {
        let mut events = Vec::new();
        RULE.cut(&run(points), Surface::Plane, &mut events);
        events
    }

    #[test]
    fn a_pause_then_a_flight_keeps_both() {
        let events = cut(&[
            (0.0, 0.0),
            (1.0, 0.0),
            (2.0, 0.0),
            (50.0, 19.0),
            (100.0, 0.0),
        ]);
        assert_eq!(
            events,
            [pause(0.0, 20.0, 0.0), flight(20.0, 40.0, 0.0, 100.0)]
        );
    }

    #[test]
    fn a_corner_ends_a_flight_and_two_still_bins_are_a_pause() {
        let events = cut(&[(0.0, 0.0), (100.0, 0.0), (100.0, 100.0), (100.0, 101.0)]);
        assert_eq!(events[0], flight(0.0, 10.0, 0.0, 100.0));
        assert_eq!(events[2], Event::pause(20.0, 30.0, at(100.0, 100.0)));
    }

    #[test]
    fn turning_back_ends_a_flight_at_its_farthest_bin() {
        let out_and_back = [0.0, 50.0, 100.0, 90.0, 70.0, 10.0].map(|x| (x, 0.0));
        assert_eq!(
            cut(&out_and_back),
            [
                flight(0.0, 20.0, 0.0, 100.0),
                flight(20.0, 50.0, 100.0, 10.0)
            ]
        );
        let (strip, mut events) = (
            Rectangle {
                closed: false,
                ..RULE
            },
            Vec::new(),
        );
        strip.cut(&run(&out_and_back), Surface::Plane, &mut events);
        assert_eq!(events, [flight(0.0, 50.0, 0.0, 10.0)]);
    }

    #[test]
    fn one_bin_is_a_point() {
        assert_eq!(cut(&[(1.0, 2.0)]), [Event::point(0.0, at(1.0, 2.0))]);
    }

    proptest! {
        #![proptest_config(seeded(256))]
        #[test]
        fn the_shortcut_agrees_with_the_definition(
            sway in prop::collection::vec(-4.0..4.0, 2..150),
        ) {
            let mut y = 0.0;
            let points: Vec<_> = sway.iter().enumerate().map(|(i, dy)| {
                y += dy;
                (15.0 * i as f64, y)
            }).collect();
            let run = run(&points);
            let plain = (2..=run.len()).take_while(|&n| RULE.is_flight(&run[..n], Surface::Plane));
            prop_assert_eq!(RULE.flight_steps(run[0].at, &run[1..], Surface::Plane), plain.count());
        }
    }
}

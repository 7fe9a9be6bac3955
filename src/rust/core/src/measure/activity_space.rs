//! The area over which the person ranges: the convex hull and the standard deviational ellipse.

use std::f64::consts::PI;

use super::window::Slice;
use super::{Compute, Context, Group, Measure};
use crate::event::Event;
use crate::geometry::{Frame, Offset, Position};

const SQUARE_KILOMETRE: f64 = 1e6;

pub const EXTRA: Group = Group {
    measures: &[
        Measure {
            name: "HullArea",
            unit: "square km",
            definition: "Area of the convex hull (minimum convex polygon) of the positions.",
        },
        Measure {
            name: "EllipseArea",
            unit: "square km",
            definition: "Area of the standard deviational ellipse, weighted by time, with \
                semi-axes of one SD.",
        },
    ],
    compute: Compute::Window(extra),
};

/// Both lie in the azimuthal equidistant projection about the middle of the positions.
fn extra(slice: &Slice, context: &Context, out: &mut [f64]) {
    if slice.events.is_empty() {
        return;
    }
    let sum = (slice.positions.iter()).fold(Position::default(), |sum, &at| sum + at);
    let middle = context
        .surface
        .settle(sum * (1.0 / slice.positions.len() as f64));
    let frame = context.surface.frame(middle);
    let corners = slice.positions.iter().map(|&at| frame.offset(at));
    out[0] = hull_area(corners.collect()) / SQUARE_KILOMETRE;
    out[1] = ellipse_area(&slice.events, &frame) / SQUARE_KILOMETRE;
}

fn cross(a: Offset, b: Offset) -> f64 {
    a.re * b.im - a.im * b.re
}

/// Andrew's monotone chain, and the shoelace formula along its lower and upper halves.
fn hull_area(mut points: Vec<Offset>) -> f64 {
    points.sort_unstable_by(|a, b| a.re.total_cmp(&b.re).then(a.im.total_cmp(&b.im)));
    let half = |sorted: &mut dyn Iterator<Item = &Offset>| -> f64 {
        let mut chain: Vec<Offset> = Vec::new();
        for &next in sorted {
            while matches!(chain[..], [.., a, b] if cross(b - a, next - a) <= 0.0) {
                chain.pop();
            }
            chain.push(next);
        }
        let fan = |side: &[Offset]| cross(side[0] - chain[0], side[1] - chain[0]) / 2.0;
        chain.windows(2).map(fan).sum()
    };
    (half(&mut points.iter()) + half(&mut points.iter().rev())).abs()
}

/// Pi times the root of the determinant of the covariance. A flight's time is spread along it.
fn ellipse_area(events: &[Event], frame: &Frame) -> f64 {
    let origin = frame.offset(events[0].from);
    let square = |at: Offset| [at.re * at.re, at.im * at.im, at.re * at.im];
    let (mut total, mut sum, mut squares) = (0.0, Offset::default(), [0.0; 3]);
    for event in events {
        let [from, to] = [event.from, event.to].map(|at| frame.offset(at) - origin);
        let (seconds, middle) = (event.duration(), (from + to) / 2.0);
        let (between, along) = (square(middle), square(to - from));
        total += seconds;
        sum += middle * seconds;
        squares = std::array::from_fn(|i| squares[i] + seconds * (between[i] + along[i] / 12.0));
    }
    let mean = square(sum / total);
    let [east, north, both] = std::array::from_fn(|i| squares[i] / total - mean[i]);
    PI * (east * north - both * both).max(0.0).sqrt()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::Surface;
    use crate::testing::at;

    #[test]
    fn inner_repeated_and_collinear_points_add_no_area() {
        let area = |points: &[(f64, f64)]| {
            hull_area(points.iter().map(|&(x, y)| Offset::new(x, y)).collect())
        };
        let house = [
            (1.0, 1.0),
            (0.0, 0.0),
            (4.0, 2.0),
            (2.0, 5.0),
            (0.0, 2.0),
            (4.0, 0.0),
            (2.0, 0.0),
            (0.0, 0.0),
        ];
        assert_eq!(area(&house), 4.0 * 2.0 + 4.0 * 3.0 / 2.0);
        assert_eq!(area(&[(0.0, 0.0), (2.0, 2.0), (1.0, 1.0)]), 0.0);
        assert_eq!(area(&[(3.0, 3.0)]), 0.0);
    }

    #[test]
    fn a_steady_walk_round_a_square_has_a_variance_of_a_sixth() {
        let corners = [at(0.0, 0.0), at(3.0, 4.0), at(-1.0, 7.0), at(-4.0, 3.0)];
        let side =
            |i: usize| Event::flight(i as f64, i as f64 + 1.0, corners[i], corners[(i + 1) % 4]);
        let area = ellipse_area(&[0, 1, 2, 3].map(side), &Surface::Plane.frame(at(9.0, 9.0)));
        assert!((area - PI * 25.0 / 6.0).abs() < 1e-9);
    }
}

//! Time inside areas that the user draws.

use super::window::Slice;
use crate::geometry::{Frame, Offset, Position, Surface};

#[derive(Debug, Clone)]
pub struct Zone {
    /// The name of its column.
    pub name: String,
    /// The zone is the union of these.
    pub parts: Vec<Area>,
}

/// A circle, or a polygon with the circle around it.
#[derive(Debug, Clone)]
pub struct Area {
    frame: Frame,
    centre: Position,
    radius: f64,
    /// The edges of all rings; a position inside an odd number of rings is inside.
    edges: Option<Vec<(Offset, Offset)>>,
}

fn cross(a: Offset, b: Offset) -> f64 {
    (a.conj() * b).im
}

impl Area {
    pub fn circle(centre: Position, radius: f64, surface: Surface) -> Self {
        Self {
            frame: surface.frame(centre),
            centre,
            radius,
            edges: None,
        }
    }

    pub fn polygon(rings: &[Vec<Position>], surface: Surface) -> Self {
        let corners = || rings.iter().flatten();
        let sum = corners().fold(Position::default(), |sum, &at| sum + at);
        let centre = surface.settle(sum * (1.0 / corners().count().max(1) as f64));
        let radius = corners()
            .map(|&at| surface.distance(centre, at))
            .fold(0.0, f64::max);
        let frame = surface.frame(centre);
        let edges = rings
            .iter()
            .flat_map(|ring| ring.iter().zip(ring.iter().cycle().skip(1)));
        let edges = edges
            .map(|(&a, &b)| (frame.offset(a), frame.offset(b)))
            .collect();
        Self {
            frame,
            centre,
            radius,
            edges: Some(edges),
        }
    }

    fn contains(&self, at: Offset) -> bool {
        let Some(edges) = &self.edges else {
            return at.norm_sqr() < self.radius * self.radius;
        };
        let crosses = |&&(a, b): &&(Offset, Offset)| {
            (a.im > at.im) != (b.im > at.im) && (cross(b - a, at - a) > 0.0) == (b.im > a.im)
        };
        edges.iter().filter(crosses).count() % 2 == 1
    }

    /// Appends the ranges of shares of the way from `from` to `to` that lie inside.
    fn inside(&self, from: Position, to: Position, ranges: &mut Vec<(f64, f64)>) {
        if (from - self.centre).norm() > self.radius + 1.6 * (to - from).norm() {
            return;
        }
        let from = self.frame.offset(from);
        let way = self.frame.offset(to) - from;
        let mut cuts: Vec<f64> = match &self.edges {
            Some(edges) => edges
                .iter()
                .map(|&(a, b)| cross(a - from, b - a) / cross(way, b - a))
                .collect(),
            None => {
                let nearest = -(from.conj() * way).re / way.norm_sqr();
                let half = ((self.radius.powi(2) - (from + way * nearest).norm_sqr())
                    / way.norm_sqr())
                .sqrt();
                vec![nearest - half, nearest + half]
            }
        };
        cuts.retain(|&share| share > 0.0 && share < 1.0);
        cuts.extend([0.0, 1.0]);
        cuts.sort_by(f64::total_cmp);
        let pieces = cuts.windows(2).map(|pair| (pair[0], pair[1]));
        ranges.extend(pieces.filter(|(a, b)| self.contains(from + way * ((a + b) / 2.0))));
    }
}

impl Zone {
    /// Pauses and flights alike.
    pub fn minutes_inside(&self, slice: &Slice) -> f64 {
        let mut seconds = if slice.events.is_empty() {
            f64::NAN
        } else {
            0.0
        };
        let mut ranges = Vec::new();
        for event in &slice.events {
            self.parts
                .iter()
                .for_each(|area| area.inside(event.from, event.to, &mut ranges));
            ranges.sort_by(|a, b| a.0.total_cmp(&b.0));
            let mut counted = 0.0f64;
            for (from, to) in ranges.drain(..) {
                seconds += (to - from.max(counted)).max(0.0) * event.duration();
                counted = counted.max(to);
            }
        }
        seconds / 60.0
    }
}

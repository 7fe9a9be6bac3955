//! Time inside areas that the user draws or takes from a map, or in rings round home.

mod area;
mod rings;

use std::ops::ControlFlow;

use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};

use super::Context;
use super::window::Slice;
pub use area::Area;
use area::Way;

/// A box, and the index of the area in it.
type Entry = GeomWithData<Rectangle<[f64; 3]>, usize>;

/// Each zone is the union of its areas, or else all are rings round home.
#[derive(Debug, Default)]
pub struct Zones {
    /// The name of each zone's column.
    pub names: Vec<String>,
    /// Each with the index of its zone.
    areas: Vec<(usize, Area)>,
    /// The box around each of `areas`, in Earth-centred metres, which know no pole or date line.
    index: RTree<Entry>,
    /// The outer radius of each ring, ascending, in metres.
    radii: Vec<f64>,
}

impl Zones {
    /// Each area comes with the index of its zone among `names`.
    pub fn new(names: Vec<String>, areas: Vec<(usize, Area)>) -> Self {
        let boxes = areas.iter().enumerate().map(|(index, (_, area))| {
            let [low, high] = area.bounds();
            GeomWithData::new(Rectangle::from_corners(low, high), index)
        });
        Self {
            index: RTree::bulk_load(boxes.collect()),
            names,
            areas,
            radii: Vec::new(),
        }
    }

    /// `names` has one entry more than the ascending `radii`, for the time beyond the last ring.
    pub fn round_home(names: Vec<String>, radii: Vec<f64>) -> Self {
        Self {
            names,
            radii,
            ..Self::default()
        }
    }

    /// Writes the minutes in each zone, of pauses and flights alike.
    pub fn measure(&self, slice: &Slice, context: &Context, out: &mut [f64]) {
        if self.radii.is_empty() {
            self.minutes_inside(slice, out);
        } else {
            rings::minutes_in_rings(&self.radii, slice, context, out);
        }
    }

    fn minutes_inside(&self, slice: &Slice, out: &mut [f64]) {
        if out.is_empty() || slice.events.is_empty() {
            return;
        }
        out.fill(0.0);
        let (mut ranges, mut cuts) = (Vec::new(), Vec::new());
        for event in &slice.events {
            let way = Way::new(event.from, event.to);
            let [low, high] = way.bounds();
            let visit = |found: &Entry| {
                let (zone, area) = &self.areas[found.data];
                area.inside(&way, &mut cuts, |from, to| ranges.push((*zone, from, to)));
                ControlFlow::<()>::Continue(())
            };
            let around = AABB::from_corners(low, high);
            let _ = (self.index).locate_in_envelope_intersecting_int(&around, visit);
            ranges.sort_unstable_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
            for own in ranges.chunk_by(|a, b| a.0 == b.0) {
                let mut counted = 0.0f64;
                for &(zone, from, to) in own {
                    out[zone] += (to - from.max(counted)).max(0.0) * event.duration();
                    counted = counted.max(to);
                }
            }
            ranges.clear();
        }
        out.iter_mut().for_each(|seconds| *seconds /= 60.0);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::event::{Event, Span};
    use crate::geometry::Surface;
    use crate::testing::at;
    use proptest::prelude::*;

    proptest! {
        #![proptest_config(crate::testing::seeded(64))]
        #[test]
        fn the_time_inside_is_that_of_looking_every_second(
            shapes in prop::collection::vec((0.0..900.0, 0.0..900.0, 5.0..200.0f64), 1..40),
            ends in prop::array::uniform4(0.0..900.0),
        ) {
            let surface = Surface::Plane;
            let area = |(index, &(x, y, r)): (usize, &(f64, f64, f64))| {
                let diamond = vec![at(x - r, y), at(x, y - r), at(x + r, y), at(x, y + r)];
                let both = [Area::circle(at(x, y), r, surface), Area::polygon(&[diamond], surface)];
                (index % 2, both[index % 2].clone())
            };
            let names = vec!["circles".into(), "diamonds".into()];
            let zones = Zones::new(names, shapes.iter().enumerate().map(area).collect());
            let (from, to) = (at(ends[0], ends[1]), at(ends[2], ends[3]));
            let events = [Event::flight(0.0, 6000.0, from, to), Event::pause(6000.0, 6600.0, to)];
            let (mut slice, mut found) = (Slice::default(), [0.0; 2]);
            slice.cut(&events, Span { start: 0.0, end: 6600.0 }, surface);
            zones.minutes_inside(&slice, &mut found);
            for (zone, minutes) in found.into_iter().enumerate() {
                let is_inside = |second: &usize| {
                    let here = from + (to - from) * ((*second as f64 + 0.5) / 6000.0).min(1.0);
                    shapes.iter().skip(zone).step_by(2).any(|&(x, y, r)| {
                        let (east, north) = (here.0[0] - x, here.0[1] - y);
                        [east.hypot(north), east.abs() + north.abs()][zone] < r
                    })
                };
                let seconds = (0..6600).filter(is_inside).count() as f64;
                prop_assert!((minutes * 60.0 - seconds).abs() < 6.0);
            }
        }
    }
}

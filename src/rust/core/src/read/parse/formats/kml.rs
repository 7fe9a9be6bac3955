//! KML, also from a KMZ: tracks, points with a time, and points with a span of time, which are
//! visits. Lines have no time for their points.

use quick_xml::events::BytesStart;

use super::xml::Elements;
use crate::clean::Reason;
use crate::memory;
use crate::read::decode::cell::Cell;
use crate::read::parse::rows::{Collector, Coordinates, position};
use crate::read::parse::times::Times;
use crate::read::problem::Problem;

#[derive(Default)]
pub struct Placemarks {
    /// The depths of the open placemark, track and point.
    placemark: Option<usize>,
    track: Option<usize>,
    point: Option<usize>,
    /// A track lists its times and its coordinates apart.
    whens: Vec<Box<[u8]>>,
    coords: Vec<Box<[u8]>>,
    /// The placemark's own `when` or `begin`, `end`, and point.
    start: Vec<u8>,
    end: Vec<u8>,
    place: Option<Vec<u8>>,
    any_timed: bool,
}

/// Longitude comes first.
fn located(text: &[u8]) -> Coordinates<'_> {
    let parts = text.split(|byte| *byte == b',' || byte.is_ascii_whitespace());
    let mut parts = parts.filter(|part| !part.is_empty()).map(Cell::of);
    let longitude = parts.next().unwrap_or(Cell::EMPTY);
    position(parts.next().unwrap_or(Cell::EMPTY), longitude, Cell::EMPTY)
}

impl Placemarks {
    fn add_track(&mut self, collector: &mut Collector) -> Result<(), Problem> {
        let (whens, coords) = (
            std::mem::take(&mut self.whens),
            std::mem::take(&mut self.coords),
        );
        if whens.is_empty() {
            coords
                .iter()
                .for_each(|_| collector.drop_row(Reason::NoTime));
            return Ok(());
        } else if whens.len() != coords.len() {
            let (times, places) = (whens.len(), coords.len());
            return Err(Problem::Damaged(format!(
                "a track has {times} times for {places} positions"
            )));
        }
        self.any_timed = true;
        let mut fixes = whens.iter().zip(&coords);
        fixes
            .try_for_each(|(when, at)| collector.add(Cell::of(when), Times::default(), located(at)))
    }

    fn add_point(&mut self, collector: &mut Collector) -> Result<(), Problem> {
        let (start, end) = (Cell::of(&self.start), Cell::of(&self.end));
        match self.place.take() {
            None => {}
            Some(_) if start.is_blank() => collector.drop_row(Reason::NoTime),
            Some(place) => {
                self.any_timed = true;
                let end = (!end.is_blank()).then_some(end);
                collector.add_until(start, end, Times::default(), located(&place))?;
                if let Some(end) = end {
                    collector.add(end, Times::default(), located(&place))?;
                }
            }
        }
        Ok(())
    }
}

impl Elements for Placemarks {
    fn open(&mut self, tag: &BytesStart, depth: usize) {
        match tag.local_name().as_ref() {
            b"Placemark" => (self.placemark, self.start, self.end) = (Some(depth), vec![], vec![]),
            b"Track" => self.track = Some(depth),
            b"Point" => self.point = Some(depth),
            _ => {}
        }
    }

    fn close(
        &mut self,
        name: &[u8],
        depth: usize,
        text: &[u8],
        collector: &mut Collector,
    ) -> Result<(), Problem> {
        let below = |open: Option<usize>, levels| open.is_some_and(|open| depth == open + levels);
        match name {
            b"when" | b"coord" if below(self.track, 1) => {
                let list = if name == b"when" {
                    &mut self.whens
                } else {
                    &mut self.coords
                };
                if list.len() == list.capacity() {
                    memory::check(80 * list.len())?;
                }
                list.push(text.into());
            }
            b"when" | b"begin" if below(self.placemark, 2) => self.start = text.into(),
            b"end" if below(self.placemark, 2) => self.end = text.into(),
            b"coordinates" if below(self.point, 1) => self.place = Some(text.into()),
            b"coordinates" => {
                let points = text
                    .split(u8::is_ascii_whitespace)
                    .filter(|point| !point.is_empty());
                points.for_each(|_| collector.drop_row(Reason::NoTime));
            }
            b"Point" => self.point = None,
            b"Track" if self.track.take().is_some() => self.add_track(collector)?,
            b"Placemark" if self.placemark.take().is_some() => self.add_point(collector)?,
            _ => {}
        }
        Ok(())
    }

    fn lack(&self) -> Option<&'static str> {
        (!self.any_timed).then_some("it is KML without a track or points that have times")
    }
}

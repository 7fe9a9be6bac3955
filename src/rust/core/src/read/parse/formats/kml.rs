//! KML, also from a KMZ: tracks, points with a time, and points with a span of time. The last are
//! visits, or the track points of an animation. Lines have no time for their points.

use quick_xml::events::BytesStart;

use super::xml::Elements;
use crate::clean::Reason;
use crate::memory;
use crate::read::decode::cell::Cell;
use crate::read::decode::moment::{Spelling, Time};
use crate::read::decode::time;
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
    /// The start, end and place of each point with a span, until it is known what they are.
    spans: Vec<[Vec<u8>; 3]>,
    any_timed: bool,
}

/// Seconds. No visit is shorter than the first, and few tracks have steps longer than the second.
const SHORTEST_VISIT: f64 = 60.0;
const LONGEST_STEP: f64 = 1800.0;

/// An animation shows each track point until the next one. Visits leave time to travel between them.
fn are_track_points(spans: &[[Vec<u8>; 3]]) -> bool {
    let seconds =
        |text| time::parse(Cell::of(text), Spelling::default()).map_or(f64::NAN, Time::seconds);
    let mut times: Vec<_> = spans
        .iter()
        .map(|[start, end, _]| (seconds(start), seconds(end)))
        .collect();
    times.sort_by(|a, b| a.0.total_cmp(&b.0));
    let is_step = |&at: &usize| {
        let (start, end) = times[at];
        let abuts = times.get(at + 1).is_some_and(|next| next.0 - end <= 1.0);
        end - start < if abuts { LONGEST_STEP } else { SHORTEST_VISIT }
    };
    2 * (0..times.len()).filter(is_step).count() > times.len()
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
            Some(place) if end.is_blank() || collector.attempt.peek => {
                self.any_timed = true;
                collector.add(start, Times::default(), located(&place))?;
            }
            Some(place) => {
                memory::check_growth(self.spans.len(), 256)?;
                self.spans
                    .push([self.start.clone(), self.end.clone(), place]);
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

    fn finish(&mut self, collector: &mut Collector) -> Result<(), Problem> {
        if !self.any_timed && self.spans.is_empty() {
            let lack = "it is KML without a track or points that have times";
            return Err(Problem::NotGps(lack.into()));
        }
        let are_visits = !are_track_points(&self.spans);
        for [start, end, place] in &self.spans {
            let end = are_visits.then_some(Cell::of(end));
            let until = end.map(|end| collector.seconds(end));
            collector.add_until(Cell::of(start), until, Times::default(), located(place))?;
            if let Some(end) = end {
                collector.expect_shared_ends();
                collector.add(end, Times::default(), located(place))?;
            }
        }
        Ok(())
    }
}

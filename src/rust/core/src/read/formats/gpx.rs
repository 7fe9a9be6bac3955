//! GPX 1.0 and 1.1. Only track points are fixes: waypoints and routes are places and plans.
//! Entities are never expanded.

use std::io::BufReader;

use quick_xml::Reader;
use quick_xml::events::{BytesStart, Event};

use crate::read::collect::{Collector, Times, position};
use crate::read::number::Cell;
use crate::read::stream::{Metered, Stream};
use crate::read::{Problem, limits};

#[derive(Default)]
struct Point {
    depth: usize,
    /// The text of latitude, longitude, time and accuracy.
    fields: [Vec<u8>; 4],
    /// Which of them the current element holds.
    open: Option<usize>,
}

impl Point {
    fn new(tag: &BytesStart, depth: usize) -> Self {
        let mut point = Self {
            depth,
            ..Self::default()
        };
        for attribute in tag.attributes().with_checks(false).map_while(Result::ok) {
            match attribute.key.as_ref() {
                b"lat" => point.fields[0] = attribute.value.into_owned(),
                b"lon" => point.fields[1] = attribute.value.into_owned(),
                _ => {}
            }
        }
        point
    }

    /// GPX has no accuracy in metres, but apps add one as an extension. HDOP is not a length.
    fn enter(&mut self, name: &[u8], depth: usize) {
        self.open = match name {
            b"time" if depth == self.depth + 1 => Some(2),
            b"accuracy" | b"hAcc" | b"hacc" | b"accuracy_horizontal" => Some(3),
            _ => None,
        }
        .filter(|&field| self.fields[field].is_empty());
    }

    fn write(&mut self, text: &[u8]) {
        if let Some(field) = self.open.filter(|&field| self.fields[field].len() < 1024) {
            self.fields[field].extend_from_slice(text);
        }
    }
}

pub fn read(stream: Stream, collector: &mut Collector) -> Result<(), Problem> {
    super::only_attempt(collector)?;
    let taken = std::cell::Cell::new(0);
    let mut reader = Reader::from_reader(BufReader::new(Metered {
        source: stream,
        taken: &taken,
    }));
    reader.config_mut().expand_empty_elements = true;
    let (mut buffer, mut depth, mut point) = (Vec::new(), 0, None::<Point>);
    let mut is_gpx = false;
    loop {
        buffer.clear();
        taken.set(0);
        let event = reader.read_event_into(&mut buffer);
        match event.map_err(|error| Problem::Damaged(format!("its XML is broken: {error}")))? {
            Event::Start(tag) => {
                depth += 1;
                match (tag.local_name().as_ref(), &mut point) {
                    (b"gpx", _) if depth == 1 => is_gpx = true,
                    _ if !is_gpx => break,
                    _ if depth > limits::NESTING => {
                        return Err(limits::exceeded("it nests deeper than 128 levels").into());
                    }
                    (name, Some(point)) => point.enter(name, depth),
                    (b"trkpt", _) => point = Some(Point::new(&tag, depth)),
                    _ => {}
                }
            }
            Event::Text(text) => point.iter_mut().for_each(|point| point.write(&text)),
            Event::CData(text) => point.iter_mut().for_each(|point| point.write(&text)),
            Event::GeneralRef(_) => point.iter_mut().for_each(|point| point.write(b"&")),
            Event::End(_) => {
                point.iter_mut().for_each(|point| point.open = None);
                if let Some(point) = point.take_if(|point| point.depth == depth) {
                    let [latitude, longitude, time, accuracy] =
                        point.fields.each_ref().map(Cell::of);
                    collector.add(time, Times::UTC, position(latitude, longitude, accuracy))?;
                }
                depth -= 1;
            }
            Event::Eof if depth > 0 => return Err(Problem::damaged("its XML is cut off")),
            Event::Eof => break,
            _ => {}
        }
    }
    match is_gpx {
        true => Ok(()),
        false => Err(Problem::NotGps("it is XML, but not GPX".into())),
    }
}

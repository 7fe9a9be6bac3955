//! One module a format. The format is told from the first bytes, never from the file's name.

mod delimited;
mod fields;
mod foreign;
pub mod frame;
mod geolife;
mod google;
mod json;
mod json_column;
mod kml;
mod lists;
mod nested;
mod nmea;
mod nmea_dates;
mod owntracks;
mod records;
mod tracks;
mod values;
mod xlsx;
mod xml;

use super::parsed::Parsed;
use super::retry::Attempt;
use super::rows::Collector;
use crate::read::options::Options;
use crate::read::problem::{Notice, Problem};
use crate::read::unpack::stream::ByteStream;

pub fn parse(stream: ByteStream, options: &Options, attempt: Attempt) -> Result<Parsed, Problem> {
    if let Some(advice) = foreign::advice(stream.ahead()) {
        return Err(Problem::LeftOut(Notice::Unread, advice));
    }
    let mut collector = Collector::new(options, attempt);
    let start = stream.ahead().trim_ascii_start();
    let read = match start {
        [] if stream.ended() => return Ok(Parsed::default()),
        [b'P', b'K', 3, 4, ..] => xlsx::read,
        [b'<', ..] => read_xml,
        _ if json::begins(start) => json::read,
        _ if geolife::begins(start) => geolife::read,
        _ if owntracks::begins(start) => owntracks::read,
        _ if nmea::begins(start) => nmea::read,
        _ => delimited::read,
    };
    read(stream, &mut collector)?;
    collector.finish()
}

fn read_xml(stream: ByteStream, collector: &mut Collector) -> Result<(), Problem> {
    collector.only_attempt()?;
    xml::read(stream, collector, |root| match root {
        b"gpx" => Some(Box::new(tracks::Points::new(&tracks::GPX))),
        b"TrainingCenterDatabase" => Some(Box::new(tracks::Points::new(&tracks::TCX))),
        b"kml" => Some(Box::<kml::Placemarks>::default()),
        _ => None,
    })
}

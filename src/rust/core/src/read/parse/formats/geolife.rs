//! Geolife's `.plt`: six lines of preamble, then latitude, longitude, three other fields, and the
//! date and time in GMT.

use super::fields::each_line;
use crate::read::decode::cell::Cell;
use crate::read::parse::rows::{Collector, position};
use crate::read::parse::table::row::Row;
use crate::read::parse::times::Times;
use crate::read::problem::Problem;
use crate::read::unpack::stream::ByteStream;

pub fn begins(text: &[u8]) -> bool {
    text.starts_with(b"Geolife trajectory")
}

pub fn read(stream: ByteStream, collector: &mut Collector) -> Result<(), Problem> {
    collector.only_attempt()?;
    let mut preamble = 0..6;
    each_line(stream, b',', |line| {
        if preamble.next().is_some() || line.is_blank_from(0) {
            return Ok(());
        }
        if line.cell(6).text().len() != "hh:mm:ss".len() {
            collector.garbled(|| "one does not end in a time".into());
            return Ok(());
        }
        let time = format!("{} {}", line.cell(5).text(), line.cell(6).text());
        let position = position(line.cell(0), line.cell(1), Cell::EMPTY);
        collector.add(Cell::of(&time), Times::UTC, position)
    })
}

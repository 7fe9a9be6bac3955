//! The `.rec` files of the OwnTracks Recorder: a time, a topic and a JSON record on each line,
//! separated by tabs or spaces.

use serde_json::Value;

use super::fields::{each_whole_line, first_row};
use super::records::Records;
use crate::read::decode::text::decode;
use crate::read::parse::rows::Collector;
use crate::read::problem::Problem;
use crate::read::unpack::stream::ByteStream;

fn record(line: &[u8]) -> Option<&[u8]> {
    let opens = |pair: &[u8]| pair[0].is_ascii_whitespace() && pair[1] == b'{';
    Some(&line[line.windows(2).position(opens)? + 1..])
}

pub fn begins(text: &[u8]) -> bool {
    let line = first_row(text);
    let time = line.split(u8::is_ascii_whitespace).next();
    time.is_some_and(|time| time.ends_with(b"Z")) && record(line).is_some()
}

pub fn read(stream: ByteStream, collector: &mut Collector) -> Result<(), Problem> {
    let mut records = Records::new(collector);
    each_whole_line(stream, |line| {
        match record(line).map(|record| serde_json::from_str(&decode(record))) {
            Some(Ok(Value::Object(record))) => return records.add(&record),
            _ => records
                .collector
                .garbled(|| "one does not end in a JSON record".into()),
        }
        Ok(())
    })?;
    records.finish()
}

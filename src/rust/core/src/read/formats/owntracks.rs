//! The `.rec` files of the OwnTracks Recorder: a time, a topic and a JSON record on each line.

use serde_json::Value;

use super::fields::{each_line, first_row};
use super::records::Records;
use crate::read::Problem;
use crate::read::collect::Collector;
use crate::read::stream::Stream;
use crate::read::table::Row;

pub fn begins(text: &[u8]) -> bool {
    let mut fields = first_row(text).splitn(3, |&byte| byte == b'\t');
    let timed = fields.next().is_some_and(|time| time.ends_with(b"Z"));
    timed && fields.nth(1).is_some_and(|record| record.starts_with(b"{"))
}

pub fn read(stream: Stream, collector: &mut Collector) -> Result<(), Problem> {
    let mut records = Records::new(collector);
    each_line(stream, b'\t', |line| {
        match serde_json::from_str(&line.cell(2).text()) {
            Ok(Value::Object(record)) => return records.add(&record),
            _ if line.is_blank_from(0) => {}
            _ => records
                .collector
                .garbled(|| "one does not end in a JSON record".into()),
        }
        Ok(())
    })?;
    records.finish()
}

//! One module a format. The format is told from the first bytes, never from the file's name.

mod delimited;
mod fields;
mod geolife;
mod google;
mod gpx;
mod json;
mod owntracks;
mod records;
mod xlsx;

use super::attempt::Attempt;
use super::batch::Batch;
use super::collect::Collector;
use super::stream::Stream;
use super::{Options, Problem};

pub fn parse(stream: Stream, options: &Options, attempt: Attempt) -> Result<Batch, Problem> {
    let mut collector = Collector::new(options, attempt);
    let start = stream.ahead().trim_ascii_start();
    let read = match start {
        [] if stream.ended() => return Ok(Batch::default()),
        [b'P', b'K', 3, 4, ..] => xlsx::read,
        [0xd0, 0xcf, 0x11, 0xe0, ..] => {
            let cause = "it is an .xls or an encrypted workbook; save it as .xlsx or CSV";
            return Err(Problem::NotGps(cause.into()));
        }
        [b'<', ..] => gpx::read,
        _ if json::begins(start) => json::read,
        _ if geolife::begins(start) => geolife::read,
        _ if owntracks::begins(start) => owntracks::read,
        _ => delimited::read,
    };
    read(stream, &mut collector)?;
    collector.finish()
}

/// For formats with one kind of time, which leave nothing to try a second time.
fn only_attempt(collector: &Collector) -> Result<(), Problem> {
    match collector.attempt.time {
        0 => Ok(()),
        _ => Err(Problem::NoTime),
    }
}

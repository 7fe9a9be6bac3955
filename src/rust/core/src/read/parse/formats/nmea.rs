//! NMEA 0183, as receivers log it. The sentences RMC, GGA and GLL give a position and a time of day
//! in UTC. Only RMC and ZDA give the date; `nmea_dates` finds that of the others.

use super::fields::each_whole_line;
use super::nmea_dates::{Epoch, Epochs};
use crate::clean::Reason;
use crate::clock::DAY;
use crate::read::decode::date::days;
use crate::read::parse::rows::Collector;
use crate::read::problem::Problem;
use crate::read::unpack::stream::ByteStream;

/// A log may begin in the middle of a sentence, or with a logger's own lines.
pub fn begins(text: &[u8]) -> bool {
    if sentence(&text[..text.len().min(4096)]).is_none() {
        return false;
    }
    let mut lines = text.split(|byte| b"\r\n".contains(byte)).take(40);
    lines.any(|line| matches!(sentence(line), Some([b'G' | b'B', _, a, b, c, b',', ..]) if [a, b, c].iter().all(|letter| letter.is_ascii_uppercase())))
}

/// What follows the dollar sign. Some apps put a label or a time before that.
fn sentence(line: &[u8]) -> Option<&[u8]> {
    Some(&line[memchr::memchr(b'$', line)? + 1..])
}

/// Without its checksum; `None` if that is wrong.
fn verified(sentence: &[u8]) -> Option<&str> {
    let text = std::str::from_utf8(sentence).ok()?;
    let Some((body, stated)) = text.split_once('*') else {
        return Some(text);
    };
    let sum = body.bytes().fold(0, |sum, byte| sum ^ byte);
    (u8::from_str_radix(stated.get(..2)?, 16) == Ok(sum)).then_some(body)
}

/// The three pairs of digits of `hhmmss` or `ddmmyy`.
fn pairs(text: &str) -> Option<[i64; 3]> {
    let pair = |at: usize| text.get(at..at + 2)?.parse::<u8>().ok().map(i64::from);
    Some([pair(0)?, pair(2)?, pair(4)?])
}

fn time_of_day(text: &str) -> Option<f64> {
    let [hour, minute, _] = pairs(text)?;
    let second = text[4..]
        .parse::<f64>()
        .ok()
        .filter(|second| (0.0..61.0).contains(second))?;
    (hour < 24 && minute < 60).then(|| (3600 * hour + 60 * minute) as f64 + second)
}

/// From degrees and minutes written as one number, and the hemisphere.
fn degrees(text: &str, side: &str, sides: [&str; 2]) -> Option<f64> {
    let sign = [1.0, -1.0][sides.iter().position(|known| *known == side)?];
    let value = text
        .parse::<f64>()
        .ok()
        .filter(|value| *value >= 0.0 && value % 100.0 < 60.0)?;
    Some(sign * ((value / 100.0).trunc() + value % 100.0 / 60.0))
}

/// Whether a status and the mode that may follow it stand for a measured position. The modes E, M, N
/// and S are dead reckoning, manual input, no fix and simulation.
fn is_measured(status: &str, mode: Option<&&str>) -> bool {
    status == "A" && !matches!(mode, Some(&("E" | "M" | "N" | "S")))
}

/// What one sentence says. The outer `None` is for one that cannot be made out, the inner for one
/// without a time. With `keep_invalid`, a position counts whatever its status.
fn epoch(fields: &[&str], keep_invalid: bool) -> Option<Option<Epoch>> {
    let kind = fields[0].get(2..).filter(|_| !fields[0].starts_with('P'));
    let (clock, place, valid, date) = match (kind, &fields[1..]) {
        (Some("RMC"), [clock, status, y, ns, x, ew, _, _, date, rest @ ..]) => {
            let date = pairs(date).and_then(|[day, month, year]| days(year, month, day));
            (
                clock,
                Some([y, ns, x, ew]),
                is_measured(status, rest.get(2)),
                date,
            )
        }
        (Some("GGA"), [clock, y, ns, x, ew, quality, ..]) => {
            let valid = !matches!(*quality, "" | "0" | "6" | "7" | "8");
            (clock, Some([y, ns, x, ew]), valid, None)
        }
        (Some("GLL"), [y, ns, x, ew, clock, status, rest @ ..]) => (
            clock,
            Some([y, ns, x, ew]),
            is_measured(status, rest.first()),
            None,
        ),
        (Some("ZDA"), [clock, day, month, year, ..]) => {
            let number = |text: &str| text.parse::<u16>().ok().map(i64::from);
            let date = || days(number(year)?, number(month)?, number(day)?);
            (clock, None, true, date())
        }
        (Some("RMC" | "GGA" | "GLL"), _) => return None,
        _ => return Some(None),
    };
    if clock.is_empty() && (!valid || place.is_none()) {
        return Some(None);
    }
    let position = place.and_then(|[y, ns, x, ew]| {
        Some([
            degrees(y, ns, ["N", "S"])?,
            degrees(x, ew, ["E", "W"])?,
            f64::NAN,
        ])
    });
    let fault = match (valid, position) {
        (true, None) if place.is_some() => return None,
        (false, None) => Some(Reason::NoCoordinates),
        (false, Some(_)) if !keep_invalid => Some(Reason::MarkedInvalid),
        _ => None,
    };
    Some(Some(Epoch {
        of_day: time_of_day(clock)?,
        // Until its first fix, a receiver may not know the date.
        midnight: date
            .filter(|_| fault.is_none())
            .map(|days| days as f64 * DAY),
        position,
        fault,
    }))
}

pub fn read(stream: ByteStream, collector: &mut Collector) -> Result<(), Problem> {
    collector.only_attempt()?;
    let mut epochs = Epochs::default();
    each_whole_line(stream, |line| {
        let Some(sentence) = sentence(line) else {
            return Ok(());
        };
        let fields = verified(sentence).map(|body| body.split(',').collect::<Vec<_>>());
        match fields.and_then(|fields| epoch(&fields, !collector.options.rules.invalid)) {
            Some(Some(epoch)) => return epochs.take(epoch, collector),
            Some(None) => {}
            None => collector.garbled(|| "one is cut off, or has a wrong checksum".into()),
        }
        Ok(())
    })?;
    epochs.finish(collector)
}

//! NMEA 0183, as receivers log it. The sentences RMC, GGA and GLL give a position and a time of day
//! in UTC. Only RMC and ZDA give the date, which the others take from the last before them.

use super::fields::each_whole_line;
use crate::clean::Reason;
use crate::clock::DAY;
use crate::read::decode::cell::Cell;
use crate::read::decode::date::days;
use crate::read::parse::rows::Collector;
use crate::read::parse::times::Times;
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

/// What the sentences of one moment have said.
struct Moment {
    of_day: f64,
    position: Option<[f64; 3]>,
    void: bool,
}

#[derive(Default)]
struct Log {
    moment: Option<Moment>,
    /// Unix seconds of the last midnight.
    midnight: Option<f64>,
    any_dated: bool,
}

impl Log {
    /// `None` for a sentence that cannot be made out.
    fn take(&mut self, fields: &[&str], collector: &mut Collector) -> Option<Result<(), Problem>> {
        let (clock, place, valid, date) = match (
            fields[0].get(2..).filter(|_| !fields[0].starts_with('P')),
            &fields[1..],
        ) {
            (Some("RMC"), [clock, status, y, ns, x, ew, _, _, date, ..]) => {
                let date = pairs(date).and_then(|[day, month, year]| days(year, month, day));
                (clock, Some([y, ns, x, ew]), *status == "A", date)
            }
            (Some("GGA"), [clock, y, ns, x, ew, quality, ..]) => (
                clock,
                Some([y, ns, x, ew]),
                !matches!(*quality, "" | "0"),
                None,
            ),
            (Some("GLL"), [y, ns, x, ew, clock, status, ..]) => {
                (clock, Some([y, ns, x, ew]), *status == "A", None)
            }
            (Some("ZDA"), [clock, day, month, year, ..]) => {
                let date = || {
                    days(
                        year.parse::<u16>().ok()?.into(),
                        month.parse::<u8>().ok()?.into(),
                        day.parse::<u8>().ok()?.into(),
                    )
                };
                (clock, None, true, date())
            }
            (Some("RMC" | "GGA" | "GLL"), _) => return None,
            _ => return Some(Ok(())),
        };
        if clock.is_empty() && !valid {
            return Some(Ok(()));
        }
        let of_day = time_of_day(clock)?;
        let position = match place.filter(|_| valid) {
            Some([y, ns, x, ew]) => Some([
                degrees(y, ns, ["N", "S"])?,
                degrees(x, ew, ["E", "W"])?,
                f64::NAN,
            ]),
            None => None,
        };
        let mut outcome = Ok(());
        if let Some(before) = self.moment.take_if(|moment| moment.of_day != of_day) {
            outcome = self.add(&before, collector);
            // The clock goes back at midnight, or because the next log begins on a day unknown.
            if of_day < before.of_day {
                let soon_after = of_day + DAY - before.of_day < 3600.0;
                self.midnight = self.midnight.filter(|_| soon_after).map(|last| last + DAY);
            }
        }
        self.midnight = date.map(|days| days as f64 * DAY).or(self.midnight);
        let moment = self.moment.get_or_insert(Moment {
            of_day,
            position,
            void: false,
        });
        moment.position = moment.position.or(position);
        moment.void |= !valid;
        Some(outcome)
    }

    fn add(&mut self, moment: &Moment, collector: &mut Collector) -> Result<(), Problem> {
        match (moment.position, self.midnight) {
            _ if moment.void => collector.drop_row(Reason::NoCoordinates),
            (None, _) => {}
            (Some(_), None) => collector.drop_row(Reason::NoTime),
            (Some(position), Some(midnight)) => {
                self.any_dated = true;
                collector.add(
                    Cell::Number(midnight + moment.of_day),
                    Times::UTC,
                    Ok(position),
                )?;
            }
        }
        Ok(())
    }
}

pub fn read(stream: ByteStream, collector: &mut Collector) -> Result<(), Problem> {
    collector.only_attempt()?;
    let mut log = Log::default();
    each_whole_line(stream, |line| {
        let Some(sentence) = sentence(line) else {
            return Ok(());
        };
        let fields = verified(sentence).map(|body| body.split(',').collect::<Vec<_>>());
        fields
            .and_then(|fields| log.take(&fields, collector))
            .unwrap_or_else(|| {
                collector.garbled(|| "one is cut off, or has a wrong checksum".into());
                Ok(())
            })
    })?;
    if let Some(last) = log.moment.take() {
        log.add(&last, collector)?;
    }
    match log.any_dated {
        true => Ok(()),
        false => Err(Problem::damaged(
            "it is NMEA without a valid position that has a date; only RMC and ZDA give dates",
        )),
    }
}

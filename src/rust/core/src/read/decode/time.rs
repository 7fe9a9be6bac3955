//! Times as numbers since 1970 in any unit, or as dates and clock times.

use super::cell::Cell;
use super::moment::{Fault, Spelling, Time};
use super::text::plain;
use crate::read::limits;

#[inline]
pub fn parse(cell: Cell, spelling: Spelling) -> Result<Time, Fault> {
    match cell {
        Cell::Text(text) => match whole_number(text) {
            Some(count) if count >= 10_u64.pow(17) => Ok(Time::Count((count / 1000) as f64 / 1e6)),
            Some(count) => from_count(count as f64),
            None => from_text(text, spelling),
        },
        _ if cell.is_missing() => Err(Fault::Missing),
        Cell::Number(count) => from_count(count),
        Cell::Instant(seconds) => Ok(Time::Instant(seconds)),
    }
}

impl Cell<'_> {
    /// Whether it holds a date, or a count that is large enough to be one.
    pub fn is_time(self) -> bool {
        match parse(self, Spelling::default()) {
            Ok(time) => (1e8..limits::TIMES.end).contains(&time.seconds()),
            Err(fault) => matches!(fault, Fault::NeedsOrder | Fault::Rounded),
        }
    }
}

#[inline]
fn whole_number(text: &[u8]) -> Option<u64> {
    if text.is_empty() || text.len() > 19 {
        return None;
    }
    text.iter().try_fold(0, |sum: u64, byte| {
        (byte.is_ascii_digit()).then(|| 10 * sum + u64::from(byte - b'0'))
    })
}

/// Between the years 1973 and 5138, each unit has its own range of numbers.
#[inline]
fn from_count(count: f64) -> Result<Time, Fault> {
    let per_second = match count {
        // As milliseconds these would be in 1976 or 2600; they are yyyymmddhhmm(ss).
        1.99e11..2.1e11 | 1.99e13..2.1e13 => {
            return super::date::parse(count.to_string().as_bytes(), Spelling::default());
        }
        ..1e11 => 1.0,
        1e11..1e14 => 1e3,
        1e14..1e17 => 1e6,
        _ => 1e9,
    };
    Ok(Time::Count(count / per_second))
}

fn from_text(text: &[u8], spelling: Spelling) -> Result<Time, Fault> {
    let dated = super::date::parse(text, spelling);
    if dated != Err(Fault::Unreadable) {
        return dated;
    }
    if Cell::Text(text).is_missing() {
        return Err(Fault::Missing);
    }
    match Cell::Text(text).large_number() {
        // Only spreadsheets write "E+"; R and Python write "e+", and only where it is exact.
        Some(_)
            if text
                .windows(2)
                .position(|w| w == b"E+")
                .is_some_and(|at| at < 11) =>
        {
            Err(Fault::Rounded)
        }
        Some(count) => from_count(count),
        None if text.is_ascii() => dated,
        None => super::date::parse(plain(text).as_bytes(), spelling),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(text: &str) -> Result<Time, Fault> {
        parse(Cell::of(text), Spelling::default())
    }

    #[test]
    fn every_unit_gives_the_same_time() {
        for text in [
            "1444362737.012",
            "1444362737,012",
            "1444362737012",
            "1444362737012.0",
            "1,444,362,737,012",
            "1.444.362.737.012",
            "1.444362737012E+12",
            "1444362737012000",
            "1444362737012000000",
        ] {
            assert_eq!(read(text), Ok(Time::Count(1_444_362_737.012)), "{text}");
        }
    }

    #[test]
    fn a_spreadsheets_rounding_is_told_from_an_exact_power() {
        assert_eq!(read("1.44436E+12"), Err(Fault::Rounded));
        assert_eq!(read("1,44436E+12"), Err(Fault::Rounded));
        assert_eq!(read("1.6e+12"), Ok(Time::Count(1.6e9)));
    }
}

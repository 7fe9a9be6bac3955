//! Dates with clock times: ISO 8601, and the spellings of spreadsheets and statistics packages.

use super::moment::{DateOrder, Fault, Spelling, Time, Wall};

pub const MONTHS: [&str; 12] = [
    "january",
    "february",
    "march",
    "april",
    "may",
    "june",
    "july",
    "august",
    "september",
    "october",
    "november",
    "december",
];
const WEEKDAYS: [&str; 7] = [
    "monday",
    "tuesday",
    "wednesday",
    "thursday",
    "friday",
    "saturday",
    "sunday",
];

pub fn parse(text: &[u8], spelling: Spelling) -> Result<Time, Fault> {
    let mut rest = Scanner(text);
    let fields = rest.date().ok_or(Fault::Unreadable)?;
    let date_only = rest.0.is_empty();
    let (of_day, micros, offset) = match date_only {
        true => (0, 0, None),
        false => rest.clock(spelling).ok_or(Fault::Unreadable)?,
    };
    let wall = Wall {
        seconds: (fields.days(spelling.order)? * 86_400 + of_day) as f64,
        micros: micros as f64,
        date_only,
    };
    let instant = |offset| Time::Instant(wall.with_seconds(wall.seconds - offset as f64));
    Ok(offset.map_or(Time::Wall(wall), instant))
}

enum Date {
    /// Year, month and day.
    Known(i64, i64, i64),
    /// As written. The flag says that the last has four digits.
    Unordered([i64; 3], bool),
}

impl Date {
    fn days(self, order: Option<DateOrder>) -> Result<i64, Fault> {
        match self {
            Self::Known(year, month, day) => days(year, month, day).ok_or(Fault::Unreadable),
            Self::Unordered([a, b, c], year_last) => match order.ok_or(Fault::NeedsOrder)? {
                DateOrder::Dmy => days(c, b, a),
                DateOrder::Mdy => days(c, a, b),
                DateOrder::Ymd => days(a, b, c).filter(|_| !year_last),
            }
            .ok_or(Fault::WrongOrder),
        }
    }
}

/// Days since 1970 of a date that exists.
pub fn days(year: i64, month: i64, day: i64) -> Option<i64> {
    let year = match year {
        0..70 => year + 2000,
        70..100 => year + 1900,
        _ => year,
    };
    let leap = year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
    let lengths = [
        31,
        28 + i64::from(leap),
        31,
        30,
        31,
        30,
        31,
        31,
        30,
        31,
        30,
        31,
    ];
    let month = usize::try_from(month - 1).ok()?;
    let leap_days = |year: i64| year / 4 - year / 100 + year / 400;
    (1..=*lengths.get(month)?).contains(&day).then(|| {
        let before: i64 = lengths[..month].iter().sum();
        365 * (year - 1970) + leap_days(year - 1) - leap_days(1969) + before + day - 1
    })
}

#[derive(Clone, Copy)]
struct Scanner<'a>(&'a [u8]);

impl<'a> Scanner<'a> {
    fn take(&mut self, most: usize, wanted: impl Fn(&u8) -> bool) -> &'a [u8] {
        let count = self.0.iter().take(most).take_while(|b| wanted(b)).count();
        let (taken, rest) = self.0.split_at(count);
        self.0 = rest;
        taken
    }

    fn skip(&mut self, marks: &[u8]) -> bool {
        !self.take(3, |byte| marks.contains(byte)).is_empty()
    }

    fn digits_ahead(mut self) -> usize {
        self.take(usize::MAX, u8::is_ascii_digit).len()
    }

    fn number(&mut self, most: usize) -> Option<i64> {
        let digits = self.take(most, u8::is_ascii_digit);
        let value = |sum, digit: &u8| 10 * sum + i64::from(digit - b'0');
        (!digits.is_empty()).then(|| digits.iter().fold(0, value))
    }

    /// Takes the next word if it is one of `names`, or the first `least` letters or more of one.
    fn name(&mut self, names: &[&str], least: usize) -> Option<i64> {
        let mut rest = *self;
        let word = rest.take(12, u8::is_ascii_alphabetic);
        let begins = |name: &&str| {
            let start = name.as_bytes().get(..word.len().max(least));
            start.is_some_and(|start| start.eq_ignore_ascii_case(word))
        };
        let index = names.iter().position(begins)?;
        *self = rest;
        Some(index as i64)
    }

    fn year(&mut self) -> Option<i64> {
        matches!(self.digits_ahead(), 2 | 4).then(|| self.number(4))?
    }

    fn date(&mut self) -> Option<Date> {
        const MARKS: &[u8] = b"-/., ";
        let width = self.digits_ahead();
        if width == 0 {
            if self.name(&WEEKDAYS, 3).is_some() {
                self.skip(MARKS);
                return self.0.first().and_then(|_| self.date_after_weekday());
            }
            return self.month_first();
        }
        if matches!(width, 8 | 12 | 14) {
            return Some(Date::Known(
                self.number(4)?,
                self.number(2)?,
                self.number(2)?,
            ));
        }
        if width == 6 && matches!(self.0.get(6), Some(b' ' | b'T')) {
            let pairs = [self.number(2)?, self.number(2)?, self.number(2)?];
            return Some(Date::Unordered(pairs, false));
        }
        let first = self.number(4).filter(|_| matches!(width, 1 | 2 | 4))?;
        // EXIF has colons in its dates; after a short number they belong to a clock time.
        let marks = if width == 4 { b"-/.: " } else { MARKS };
        self.skip(marks);
        let named = self.name(&MONTHS, 3).map(|index| index + 1);
        let second = named.or_else(|| self.number(2))?;
        if !self.skip(marks) && named.is_none() {
            return None;
        }
        let year_last = self.digits_ahead() == 4;
        Some(match named {
            _ if width == 4 => Date::Known(first, second, self.number(2)?),
            Some(month) => Date::Known(self.year()?, month, first),
            None => Date::Unordered([first, second, self.year()?], year_last),
        })
    }

    fn date_after_weekday(&mut self) -> Option<Date> {
        match self.digits_ahead() {
            0 => self.month_first(),
            _ => self.date(),
        }
    }

    fn month_first(&mut self) -> Option<Date> {
        let month = self.name(&MONTHS, 3)? + 1;
        self.skip(b"-/. ");
        let day = self.number(2)?;
        self.skip(b"-/, ");
        Some(Date::Known(self.year()?, month, day))
    }

    /// Seconds of the day, microseconds, and seconds east of UTC if they are stated.
    fn clock(&mut self, spelling: Spelling) -> Option<(i64, i64, Option<i64>)> {
        self.skip(b"Tt ,_:-");
        let compact = matches!(self.digits_ahead(), 4 | 6);
        let mut hour = self.number(2)?;
        let mark = self.take(1, |byte| b":._-".contains(byte));
        let minute = self.number(2).filter(|_| compact == mark.is_empty())?;
        let has_seconds = if compact {
            self.digits_ahead() > 0
        } else {
            self.skip(mark)
        };
        let second = if has_seconds { self.number(2)? } else { 0 };
        let micros = match has_seconds && self.skip(b".,") {
            true => self.micros(spelling.unpadded_millis)?,
            false => 0,
        };
        self.skip(b" ");
        if let Some(half) = self.name(&["am", "pm"], 2) {
            hour = (hour <= 12).then_some(hour % 12 + 12 * half)?;
            self.skip(b" ");
        }
        let of_day = 3600 * hour + 60 * minute + second;
        let offset = if self.0.is_empty() {
            None
        } else {
            Some(self.offset()?)
        };
        (minute < 60 && second <= 60 && of_day <= 86_400).then_some((of_day, micros, offset))
    }

    fn micros(&mut self, unpadded_millis: bool) -> Option<i64> {
        let width = self
            .digits_ahead()
            .clamp(if unpadded_millis { 3 } else { 0 }, 6);
        let micros = self.number(6)? * 10_i64.pow(6 - width as u32);
        self.take(usize::MAX, u8::is_ascii_digit);
        Some(micros)
    }

    /// Abbreviations such as "CST" mean different zones in different countries, so they fail.
    fn offset(&mut self) -> Option<i64> {
        let utc = self
            .name(&["utc", "gmt"], 3)
            .or_else(|| self.name(&["z"], 1));
        self.skip(b" ");
        let sign = match self.take(1, |byte| b"+-".contains(byte)) {
            [] => return utc.filter(|_| matches!(self.0, [] | [b'[', ..])).map(|_| 0),
            [b'+'] => 1,
            _ => -1,
        };
        let hours = self.number(if self.digits_ahead() == 3 { 1 } else { 2 })?;
        self.skip(b":_");
        let minutes = self.number(2).unwrap_or(0);
        let ends = matches!(self.0, [] | [b' ' | b'[', ..]);
        (ends && hours <= 14 && minutes < 60).then_some(sign * (3600 * hours + 60 * minutes))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// 2015-10-09 15:52:17 UTC.
    const MOMENT: f64 = 1_444_405_937.0;

    fn read(text: &str, order: Option<DateOrder>) -> Result<f64, Fault> {
        let unpadded_millis = false;
        let spelling = Spelling {
            order,
            unpadded_millis,
        };
        parse(text.as_bytes(), spelling).map(Time::seconds)
    }

    #[test]
    fn spellings_of_one_moment() {
        for text in [
            "2015-10-09T15:52:17Z",
            "2015-10-09 15:52:17.000000000 UTC",
            "2015-10-09T11:52:17-04:00",
            "2015-10-09T21:22:17+0530",
            "2015-10-09 17:52:17+02",
            "2015-10-09T17:52:17+02:00[Europe/Paris]",
            "2015/10/9 3:52:17 PM",
            "2015:10:09 15:52:17",
            "2015-10-09 15_52_17",
            "20151009T155217Z",
            "20151009155217",
            "9 October 2015 15:52:17",
            "09OCT2015:15:52:17",
            "09-Oct-15 15.52.17",
            "Oct 9, 2015, 3:52:17 pm",
            "Fri, 09 Oct 2015 15:52:17 GMT",
            "Fri Oct 09 2015 11:52:17 GMT-0400 (EDT)",
        ] {
            assert_eq!(read(text, None), Ok(MOMENT), "{text}");
        }
    }

    #[test]
    fn day_and_month_are_never_guessed() {
        let text = "09/10/2015 15:52:17";
        assert_eq!(read(text, None), Err(Fault::NeedsOrder));
        assert_eq!(read(text, Some(DateOrder::Dmy)), Ok(MOMENT));
        assert_eq!(
            read(text, Some(DateOrder::Mdy)),
            Ok(MOMENT - 29.0 * 86_400.0)
        );
        assert_eq!(read(text, Some(DateOrder::Ymd)), Err(Fault::WrongOrder));
    }

    #[test]
    fn what_is_not_a_moment_is_refused() {
        for text in [
            "2015-02-29 10:00",
            "2015-10-09 25:00",
            "2015-10-09 15:52:17 CST",
            "2015-10-09 15",
            "15:52:17",
            "52:17.0",
        ] {
            assert_eq!(read(text, None), Err(Fault::Unreadable), "{text}");
        }
    }
}

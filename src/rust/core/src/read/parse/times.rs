//! Reads the times of one file's rows, and judges at the end whether they were understood.

use super::parsed::Assumption;
use crate::clean::Reason;
use crate::fixes::Fixes;
use crate::read::decode::cell::Cell;
use crate::read::decode::moment::DateOrder;
use crate::read::decode::moment::{Fault, Spelling, Time};
use crate::read::decode::time;
use crate::read::limits;
use crate::read::problem::Problem;

/// What a format or a header says about its times.
#[derive(Debug, Clone, Copy, Default)]
pub struct Times {
    /// Times without an offset are in UTC.
    pub utc: bool,
    /// They are a logger's, which keeps UTC without saying so.
    pub of_logger: bool,
    /// Counts below this are Garmin's.
    pub garmin_below: f64,
    pub unpadded_millis: bool,
    /// Of dates, unless the user gives another.
    pub order: Option<DateOrder>,
}

impl Times {
    pub const UTC: Self = Self {
        utc: true,
        of_logger: false,
        garmin_below: 0.0,
        unpadded_millis: false,
        order: None,
    };
}

/// The Unix time of 1989-12-31, from which FIT files count.
const GARMIN_EPOCH: f64 = 631_065_600.0;

/// Rows with one kind of trouble.
#[derive(Default)]
pub struct Trouble {
    pub count: usize,
    pub example: String,
}

impl Trouble {
    pub fn note(&mut self, example: impl FnOnce() -> String) {
        if self.count == 0 {
            self.example = example();
        }
        self.count += 1;
    }
}

#[derive(Default)]
pub struct TimeReader {
    order: Option<DateOrder>,
    /// There is, or will be, a clock for local times.
    has_clock: bool,
    /// All rows, and of those the ones of each kind.
    pub rows: usize,
    timeless: Trouble,
    small_counts: Trouble,
    dates_only: usize,
    counts: usize,
    pub assumed: Option<Assumption>,
}

impl TimeReader {
    pub fn new(order: Option<DateOrder>, has_clock: bool) -> Self {
        Self {
            order,
            has_clock,
            ..Self::default()
        }
    }

    /// Seconds since 1970, and whether on the local clock. The outer error concerns the whole
    /// column, the inner one this row.
    #[inline]
    pub fn read(
        &mut self,
        cell: Cell,
        times: Times,
    ) -> Result<Result<(f64, bool), Reason>, Problem> {
        self.rows += 1;
        let read = match time::parse(cell, self.spelling(times)) {
            Ok(Time::Instant(time)) => (time, false),
            Ok(Time::Count(time)) if (1e8..times.garmin_below).contains(&time) => {
                self.assumed = Some(Assumption::GarminEpoch);
                (time + GARMIN_EPOCH, false)
            }
            Ok(Time::Count(time)) => {
                self.counts += 1;
                if time < 1e8 {
                    self.small_counts.note(|| cell.excerpt());
                }
                (time, false)
            }
            Ok(Time::Wall(wall)) if times.of_logger && !times.utc && !wall.date_only => {
                self.assumed = Some(Assumption::Utc);
                (wall.with_seconds(wall.seconds), false)
            }
            Ok(Time::Wall(_)) if !times.utc && !self.has_clock => {
                return Err(Problem::NeedsZone(cell.excerpt()));
            }
            Ok(Time::Wall(wall)) => {
                self.dates_only += usize::from(wall.date_only);
                (wall.with_seconds(wall.seconds), !times.utc)
            }
            Err(fault) => return self.faulty(fault, cell).map(Err),
        };
        match limits::TIMES.contains(&read.0) {
            true => Ok(Ok(read)),
            false => self.faulty(Fault::Unreadable, cell).map(Err),
        }
    }

    /// A further time of a row, on the same clock. NaN if it cannot be read.
    pub fn read_aside(&self, cell: Cell, times: Times) -> f64 {
        time::parse(cell, self.spelling(times)).map_or(f64::NAN, Time::seconds)
    }

    fn spelling(&self, times: Times) -> Spelling {
        Spelling {
            order: self.order.or(times.order),
            unpadded_millis: times.unpadded_millis,
        }
    }

    #[cold]
    fn faulty(&mut self, fault: Fault, cell: Cell) -> Result<Reason, Problem> {
        let example = || cell.excerpt();
        match fault {
            Fault::Missing | Fault::Unreadable => self.timeless.note(example),
            Fault::Rounded => return Err(rounded(&example())),
            Fault::NeedsOrder => return Err(Problem::NeedsDateOrder(example())),
            Fault::WrongOrder => {
                let cause = "does not fit the order of day, month and year that";
                let cause = format!("{:?} {cause} `date_order` or other dates have", example());
                return Err(Problem::BadTimes(cause));
            }
        }
        Ok(if fault == Fault::Missing {
            Reason::NoTime
        } else {
            Reason::Unreadable
        })
    }

    pub fn judge(&self) -> Result<(), Problem> {
        let most = |count: usize| 2 * count > self.rows;
        Err(Problem::BadTimes(if most(self.timeless.count) {
            match self.timeless.example.as_str() {
                "" => "most of its positions have no time".into(),
                example => format!("most of its times, such as {example:?}, cannot be read"),
            }
        } else if most(self.small_counts.count) {
            format!(
                "its times, such as {}, are too small to count from 1970; they may be elapsed \
                 seconds or a spreadsheet's days, so convert them to date-times",
                self.small_counts.example
            )
        } else if self.dates_only > 0 && self.dates_only == self.rows {
            "its dates have no time of day".into()
        } else {
            return Ok(());
        }))
    }

    /// Fails if every time is a round number, and most are shared with the fix before, at another
    /// place.
    pub fn judge_rounding(&self, Fixes { time, latitude, .. }: &Fixes) -> Result<(), Problem> {
        let shared = |&i: &usize| time[i] == time[i - 1] && latitude[i] != latitude[i - 1];
        let round = self.counts > 0 && time.iter().all(|time| time % 100.0 == 0.0);
        match round && 2 * (1..time.len()).filter(shared).count() > time.len() {
            true => Err(rounded(&time[0].to_string())),
            false => Ok(()),
        }
    }
}

fn rounded(example: &str) -> Problem {
    Problem::BadTimes(format!(
        "its times, such as {example}, were rounded to their first digits, as spreadsheets do \
         on saving; use the original file"
    ))
}

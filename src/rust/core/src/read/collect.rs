//! Takes the rows of one file from its format's reader, keeps those that are fixes, counts the
//! rest, and judges at the end whether the file was understood.

use std::collections::HashMap;

use super::attempt::Attempt;
use super::batch::{Batch, Part, reserve};
use super::number::{Cell, decode};
use super::time::{self, Fault, Spelling, Time, Wall};
use super::{Options, Problem, limits};
use crate::clean::Reason;

/// What a format or a header says about its times.
#[derive(Debug, Clone, Copy, Default)]
pub struct Times {
    /// Times without an offset are in UTC.
    pub utc: bool,
    pub unpadded_millis: bool,
}

impl Times {
    pub const UTC: Self = Self {
        utc: true,
        unpadded_millis: false,
    };
}

/// Latitude, longitude and accuracy, NaN where missing; or the cell that is not a number.
pub type Position<'a> = Result<[f64; 3], Cell<'a>>;

#[inline]
pub fn position<'a>(latitude: Cell<'a>, longitude: Cell<'a>, accuracy: Cell<'a>) -> Position<'a> {
    let decimal_comma = latitude.has_comma() || longitude.has_comma();
    Ok([
        latitude.degrees(['N', 'S']).ok_or(latitude)?,
        longitude.degrees(['E', 'W']).ok_or(longitude)?,
        accuracy.length(decimal_comma).ok_or(accuracy)?,
    ])
}

/// Rows with one kind of trouble.
#[derive(Default)]
struct Trouble {
    count: usize,
    example: String,
}

impl Trouble {
    fn note(&mut self, example: impl FnOnce() -> String) {
        if self.count == 0 {
            self.example = example();
        }
        self.count += 1;
    }
}

pub struct Collector<'a> {
    pub options: &'a Options,
    pub attempt: Attempt,
    batch: Batch,
    /// The index of each id's part, and the id and part of the current row.
    parts: HashMap<Vec<u8>, usize>,
    id: Vec<u8>,
    part: Option<usize>,
    /// Rows with coordinates, and of those the ones with trouble in their time.
    located: usize,
    timeless: Trouble,
    small_counts: Trouble,
    dates_only: usize,
    counts: usize,
    /// Rows whose coordinates could not be made out.
    garbled: Trouble,
}

impl<'a> Collector<'a> {
    pub fn new(options: &'a Options, attempt: Attempt) -> Self {
        Self {
            options,
            attempt,
            batch: Batch::default(),
            parts: HashMap::new(),
            id: Vec::new(),
            part: None,
            located: 0,
            timeless: Trouble::default(),
            small_counts: Trouble::default(),
            dates_only: 0,
            counts: 0,
            garbled: Trouble::default(),
        }
    }

    /// The rows that follow are this person's; nobody's if `id` is empty.
    pub fn turn_to(&mut self, id: &[u8]) {
        if self.id != id {
            id.clone_into(&mut self.id);
            self.part = self.parts.get(id).copied();
        }
    }

    /// How many people have rows so far.
    pub fn people(&self) -> usize {
        self.parts.len()
    }

    /// For ids that turn out not to name people.
    pub fn forget_ids(&mut self) {
        self.batch.parts.iter_mut().for_each(|part| part.id = None);
    }

    #[inline]
    fn part(&mut self) -> &mut Part {
        let index = *self.part.get_or_insert_with(|| {
            let id = decode(&self.id)
                .trim()
                .replace("\"\"", "\"")
                .replace('\0', " ");
            self.parts.insert(self.id.clone(), self.batch.parts.len());
            self.batch.parts.push(Part {
                id: (!id.is_empty()).then_some(id),
                ..Part::default()
            });
            self.batch.parts.len() - 1
        });
        &mut self.batch.parts[index]
    }

    pub fn drop_row(&mut self, reason: Reason) {
        self.part().count_dropped(reason);
    }

    /// Drops a row that cannot be made out. `cause` completes "most rows cannot be read: ".
    pub fn garbled(&mut self, cause: impl FnOnce() -> String) {
        self.garbled.note(cause);
        self.drop_row(Reason::Unreadable);
    }

    #[inline]
    pub fn add(&mut self, time: Cell, times: Times, position: Position) -> Result<(), Problem> {
        if self.attempt.peek {
            return Err(Problem::Peeked);
        }
        match position {
            Err(cell) => self.garbled(|| format!("{:?} is not a number", cell.excerpt())),
            Ok([y, x, _]) if y.is_nan() || x.is_nan() => self.drop_row(Reason::NoCoordinates),
            Ok(position) => {
                self.located += 1;
                let time = self.instant(time, times)?;
                match time.and_then(|time| Ok((time, self.checked(position)?))) {
                    Ok((time, position)) => self.keep(time, position)?,
                    Err(reason) => self.drop_row(reason),
                }
            }
        }
        Ok(())
    }

    #[inline]
    fn checked(&self, [latitude, longitude, accuracy]: [f64; 3]) -> Result<[f64; 3], Reason> {
        // Beiwe's fuzzing shifts a longitude by up to 180 degrees, and some tools count 0 to 360.
        let longitude = match longitude.abs() {
            ..=180.0 => longitude,
            ..=360.0 => longitude - 360_f64.copysign(longitude),
            _ => return Err(Reason::OutOfRange),
        };
        match self.options.rules.invalid {
            _ if latitude.abs() > 90.0 => Err(Reason::OutOfRange),
            true if latitude == 0.0 && longitude == 0.0 => Err(Reason::AtZero),
            true if accuracy < 0.0 => Err(Reason::NegativeAccuracy),
            _ if accuracy.is_nan() => Ok([latitude, longitude, f64::NAN]),
            _ => Ok([latitude, longitude, accuracy]),
        }
    }

    #[inline]
    fn keep(&mut self, (time, later): Instants, position: [f64; 3]) -> Result<(), Problem> {
        let part = self.part();
        let kept = part.fixes.len();
        if kept == part.fixes.time.capacity() {
            reserve(&mut part.fixes, kept.clamp(16, 1 << 20))?;
        }
        part.twofold.extend(later.map(|later| (kept, later)));
        part.fixes.push(time, position[0], position[1], position[2]);
        Ok(())
    }

    /// The outer error concerns the whole column, the inner one this row.
    #[inline]
    fn instant(&mut self, cell: Cell, times: Times) -> Result<Result<Instants, Reason>, Problem> {
        let spelling = Spelling {
            order: self.attempt.date_order,
            unpadded_millis: times.unpadded_millis,
        };
        let instants = match time::parse(cell, spelling) {
            Ok(Time::Instant(time)) => Ok((time, None)),
            Ok(Time::Count(time)) => {
                self.counts += 1;
                if time < 1e8 {
                    self.small_counts.note(|| cell.excerpt());
                }
                Ok((time, None))
            }
            Ok(Time::Wall(wall)) => self.on_clock(wall, times.utc, cell)?,
            Err(fault) => Err(self.faulty(fault, cell)?),
        };
        Ok(match instants {
            Ok((time, _)) if !limits::TIMES.contains(&time) => {
                Err(self.faulty(Fault::Unreadable, cell)?)
            }
            instants => instants,
        })
    }

    fn on_clock(
        &mut self,
        wall: Wall,
        utc: bool,
        cell: Cell,
    ) -> Result<Result<Instants, Reason>, Problem> {
        self.dates_only += usize::from(wall.date_only);
        if utc {
            return Ok(Ok((wall.with_seconds(wall.seconds), None)));
        }
        let clock = self.options.clock.as_ref();
        let clock = clock.ok_or_else(|| Problem::NeedsZone(cell.excerpt()))?;
        self.batch.local_times = true;
        let mut instants = clock.instants(wall.seconds).map(|at| wall.with_seconds(at));
        let first = instants.next().ok_or(Reason::ClockChange);
        Ok(first.map(|first| (first, instants.next())))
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

    pub fn finish(mut self) -> Result<Batch, Problem> {
        let most = |count: usize| 2 * count > self.located;
        let bad_times = |cause| Err(Problem::BadTimes(cause));
        if self.garbled.count > self.located.max(1) {
            let cause = self.garbled.example;
            return Err(Problem::Damaged(format!(
                "most rows cannot be read: {cause}"
            )));
        } else if most(self.timeless.count) {
            return bad_times(match self.timeless.example.as_str() {
                "" => "most of its positions have no time".into(),
                example => format!("most of its times, such as {example:?}, cannot be read"),
            });
        } else if most(self.small_counts.count) {
            let example = self.small_counts.example;
            return bad_times(format!(
                "its times, such as {example}, are too small to count from 1970; they may be \
                 elapsed seconds or a spreadsheet's days, so convert them to date-times"
            ));
        } else if self.dates_only > 0 && self.dates_only == self.located {
            return bad_times("its dates have no time of day".into());
        }
        self.batch.check_range()?;
        for part in &mut self.batch.parts {
            if self.counts > 0 && looks_rounded(part) {
                return Err(rounded(&part.fixes.time[0].to_string()));
            }
            part.settle_repeated_hours();
        }
        Ok(self.batch)
    }
}

/// A time in Unix seconds, and its second meaning if the clock showed it twice.
type Instants = (f64, Option<f64>);

/// Every time is a round number, and most are shared with the fix before, at another place.
fn looks_rounded(part: &Part) -> bool {
    let (time, latitude) = (&part.fixes.time, &part.fixes.latitude);
    let shared = |&i: &usize| time[i] == time[i - 1] && latitude[i] != latitude[i - 1];
    time.iter().all(|time| time % 100.0 == 0.0)
        && 2 * (1..time.len()).filter(shared).count() > time.len()
}

fn rounded(example: &str) -> Problem {
    Problem::BadTimes(format!(
        "its times, such as {example}, were rounded to their first digits, as spreadsheets do \
         on saving; use the original file"
    ))
}

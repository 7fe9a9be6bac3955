//! Takes the rows of one file from its format's reader, keeps those that are fixes, and counts the
//! rest.

use std::collections::HashMap;

use super::parsed::{IdKind, Parsed, Part};
use super::retry::Attempt;
use super::spans::Spans;
use super::times::{TimeReader, Times, Trouble};
use super::unused::UnusedColumns;
use crate::clean::Reason;
use crate::fixes::Visit;
use crate::memory;
use crate::read::decode::cell::{Cell, without_zero_fraction};
use crate::read::decode::text::decode;
use crate::read::file_names::is_random;
use crate::read::limits;
use crate::read::options::Options;
use crate::read::problem::{FirstFix, Problem};

/// Rows of several people that are held before they go to the spool, if there is one.
const ROWS_HELD: u64 = 1 << 18;

/// Latitude, longitude and accuracy, NaN where missing; or the cell that is not a number.
pub type Coordinates<'a> = Result<[f64; 3], Cell<'a>>;

#[inline]
pub fn position<'a>(
    latitude: Cell<'a>,
    longitude: Cell<'a>,
    accuracy: Cell<'a>,
) -> Coordinates<'a> {
    let decimal_comma = || latitude.has_comma() || longitude.has_comma();
    Ok([
        latitude.degrees(['N', 'S']).ok_or(latitude)?,
        longitude.degrees(['E', 'W']).ok_or(longitude)?,
        accuracy.length(decimal_comma()).ok_or(accuracy)?,
    ])
}

fn id_text(bytes: &[u8]) -> Option<String> {
    let id = without_zero_fraction(decode(bytes).trim())
        .replace("\"\"", "\"")
        .replace('\0', " ");
    (!id.is_empty()).then_some(id)
}

pub struct Collector<'a> {
    pub options: &'a Options,
    pub attempt: Attempt,
    pub unused: UnusedColumns,
    pub spans: Spans,
    /// The device of the rows that follow: its name, and a number for that; 0 if unknown.
    device: (Vec<u8>, u32),
    /// Something in the file could name people.
    pub names_people: bool,
    pub ids: Option<IdKind>,
    /// Rows of tables that were seen, and rows that were kept as fixes.
    pub table_rows: usize,
    pub kept: u64,
    parsed: Parsed,
    /// The index of each id's part, and the id and part of the current row.
    parts: HashMap<Vec<u8>, usize>,
    id: Vec<u8>,
    part: Option<usize>,
    times: TimeReader,
    /// Rows whose coordinates could not be made out.
    garbled: Trouble,
}

impl<'a> Collector<'a> {
    pub fn new(options: &'a Options, attempt: Attempt) -> Self {
        Self {
            options,
            attempt,
            unused: UnusedColumns::default(),
            spans: Spans::default(),
            device: Default::default(),
            names_people: false,
            ids: None,
            table_rows: 0,
            kept: 0,
            parsed: Parsed::default(),
            parts: HashMap::new(),
            id: Vec::new(),
            part: None,
            times: TimeReader::new(
                attempt.date_order,
                options.clock.is_some() || attempt.clock_later,
            ),
            garbled: Trouble::default(),
        }
    }

    /// The rows that follow are this person's; nobody's if `id` is empty.
    pub fn turn_to(&mut self, id: &[u8]) -> Result<(), Problem> {
        if self.id != id {
            id.clone_into(&mut self.id);
            self.part = self.parts.get(id).copied();
            self.names_people = true;
            if self.part.is_none() {
                memory::check_growth(self.people(), memory::PERSON)?;
            }
        }
        Ok(())
    }

    /// The rows that follow are from this device. Its number is the same in every file and process.
    #[inline]
    pub fn use_device(&mut self, name: Cell) {
        // `memcmp` is very slow on the dangling pointer of an empty slice, with AVX-512.
        if matches!(name, Cell::Text(name) if name.iter().eq(&self.device.0)) {
            return;
        }
        let mut sum = flate2::Crc::new();
        let text = name.text();
        if !name.is_missing() {
            sum.update(text.as_bytes());
        }
        self.device = (text.as_bytes().into(), sum.sum());
    }

    /// The format gives the end of one segment again as the start of the next.
    pub fn expect_shared_ends(&mut self) {
        self.parsed.shared_ends = true;
    }

    /// For formats with one kind of time, which leave nothing to try a second time.
    pub fn only_attempt(&self) -> Result<(), Problem> {
        match self.attempt.time {
            0 => Ok(()),
            _ => Err(Problem::NoTime),
        }
    }

    /// How many people have rows so far.
    pub fn people(&self) -> usize {
        self.parts.len()
    }

    /// Whether any row has an id. R writes a column without values as `NA`.
    pub fn has_ids(&self) -> bool {
        self.parts.keys().any(|id| !Cell::of(id).is_missing())
    }

    /// Whether the current id is a UUID beside a device, as Sensus gives each of its records.
    pub fn has_random_id(&self) -> bool {
        self.device.1 != 0 && is_random(&decode(&self.id))
    }

    /// For ids that turn out not to name people.
    pub fn forget_ids(&mut self) {
        self.parsed.parts.iter_mut().for_each(|part| part.id = None);
    }

    /// Says what of the file is not read.
    pub fn remark(&mut self, text: String) {
        self.parsed.remarks.push(text);
    }

    #[inline]
    fn part(&mut self) -> &mut Part {
        let index = *self.part.get_or_insert_with(|| {
            let id = id_text(&self.id);
            self.parts.insert(self.id.clone(), self.parsed.parts.len());
            self.parsed.parts.push(Part {
                id,
                ..Part::default()
            });
            self.parsed.parts.len() - 1
        });
        &mut self.parsed.parts[index]
    }

    pub fn drop_row(&mut self, reason: Reason) {
        self.part().count_dropped(reason);
    }

    /// Drops a row that cannot be made out. `cause` completes "most rows cannot be read: ".
    pub fn garbled(&mut self, cause: impl FnOnce() -> String) {
        self.garbled.note(cause);
        self.drop_row(Reason::Unreadable);
    }

    pub fn add(&mut self, time: Cell, times: Times, position: Coordinates) -> Result<(), Problem> {
        self.add_until(time, None, times, position)
    }

    /// Seconds since 1970, on whichever clock the cell has. NaN if it cannot be read.
    pub fn seconds(&self, time: Cell) -> f64 {
        self.times.read_aside(time, Times::default())
    }

    /// Adds a fix, at which a stated visit starts if it has an `end`.
    #[inline]
    pub fn add_until(
        &mut self,
        time: Cell,
        end: Option<f64>,
        times: Times,
        position: Coordinates,
    ) -> Result<(), Problem> {
        // It takes a few rows to tell whether `id` only numbers them.
        if self.attempt.peek && (self.ids != Some(IdKind::Vague) || self.table_rows >= 3) {
            return Err(self.first_fix(self.times.read_aside(time, times)));
        }
        match position {
            Err(cell) => self.garbled(|| format!("{:?} is not a number", cell.excerpt())),
            Ok([y, x, _]) if y.is_nan() || x.is_nan() => self.drop_row(Reason::NoCoordinates),
            Ok(position) => {
                let time = self.times.read(time, times)?;
                match time.and_then(|time| Ok((time, self.checked(position)?))) {
                    Ok(((start, local), [latitude, longitude, accuracy])) => {
                        if let Some(end) = end {
                            if end > start && limits::TIMES.contains(&end) {
                                self.part().fixes.visits.push(Visit {
                                    start,
                                    end,
                                    latitude,
                                    longitude,
                                });
                            }
                        }
                        self.keep([start, latitude, longitude, accuracy], local)?;
                    }
                    Err(reason) => self.drop_row(reason),
                }
            }
        }
        Ok(())
    }

    fn first_fix(&self, time: f64) -> Problem {
        let stated = |text: &[u8]| id_text(text).filter(|id| !Cell::of(id).is_missing());
        let id = |kind| stated(&self.id).filter(|_| self.ids == Some(kind) && self.people() <= 1);
        Problem::Peeked(Box::new(FirstFix {
            time,
            names_people: self.names_people,
            person: id(IdKind::People),
            device: id(IdKind::Vague).or_else(|| stated(&self.device.0)),
        }))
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
    fn keep(&mut self, fix: [f64; 4], local: bool) -> Result<(), Problem> {
        let device = self.device.1;
        self.part().push(fix, device, local)?;
        self.kept += 1;
        self.parsed.local_times |= local;
        self.parsed.time_digest = self
            .parsed
            .time_digest
            .rotate_left(7)
            .wrapping_add(fix[0].to_bits());
        if self.kept % ROWS_HELD == 0 && self.people() > 1 {
            if let Some(spool) = &self.options.spool {
                for part in &mut self.parsed.parts {
                    // A few rows can be round by chance.
                    if part.fixes.len() >= 100 {
                        self.times.judge_rounding(&part.fixes)?;
                    }
                    part.spill(spool)?;
                }
            }
        }
        Ok(())
    }

    pub fn finish(mut self) -> Result<Parsed, Problem> {
        if self.attempt.peek && self.times.rows > 0 {
            let first = self
                .parsed
                .parts
                .iter()
                .find_map(|part| part.fixes.time.first());
            return Err(self.first_fix(first.copied().unwrap_or(f64::NAN)));
        } else if self.garbled.count > self.times.rows.max(1) {
            let cause = self.garbled.example;
            return Err(Problem::Damaged(format!(
                "most rows cannot be read: {cause}"
            )));
        }
        self.spans.judge()?;
        self.times.judge()?;
        self.parsed.assumed = self.times.assumed;
        if !self.has_ids() {
            self.forget_ids();
        }
        self.parsed.ids = self.ids.unwrap_or_default();
        self.parsed.check_range(self.kept)?;
        if let [only] = &self.parsed.parts[..] {
            self.parsed.candidate_id_column = self.unused.candidate_id_column(&only.fixes)?;
        }
        for part in &mut self.parsed.parts {
            self.times.judge_rounding(&part.fixes)?;
            self.options
                .clock
                .iter()
                .for_each(|clock| part.place_on(clock));
        }
        Ok(self.parsed)
    }
}

//! The fixes of one file, by person, in the file's order.

use std::io;
use std::ops::Range;

use crate::clean::Reason;
use crate::fixes::Fixes;
use crate::memory;
use crate::read::limits;
use crate::read::problem::Problem;
use crate::read::spool::Spool;

#[derive(Debug, Default)]
pub struct Parsed {
    pub parts: Vec<Part>,
    /// Some times were read on the local clock.
    pub local_times: bool,
    pub assumed: Option<Assumption>,
    pub ids: IdKind,
    /// What of the file was not read.
    pub remarks: Vec<String>,
    /// An unused column that splits the fixes into separate traces.
    pub candidate_id_column: Option<String>,
    /// Its segments share their ends, so a fix may be there twice without being a repeated row.
    pub shared_ends: bool,
    /// A sum over the times, to compare two readings.
    pub time_digest: u64,
}

/// What was taken for granted about times, because of the device that the columns' names show.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Assumption {
    /// Times without an offset are in UTC.
    Utc,
    /// Seconds count from 1989-12-31.
    GarminEpoch,
}

/// What a column of ids stands for, by its name.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum IdKind {
    People,
    /// Such as `id`, which may as well count trips.
    #[default]
    Vague,
    Devices,
}

impl IdKind {
    pub fn of_both(a: Option<Self>, b: Option<Self>) -> Option<Self> {
        match (a, b) {
            (Some(a), Some(b)) if a != b => Some(Self::Vague),
            _ => a.or(b),
        }
    }
}

impl Parsed {
    /// Where most positions are impossible, the others are on the globe only by chance.
    pub fn check_range(&self, others: u64) -> Result<(), Problem> {
        let dropped = self.parts.iter().flat_map(|part| &part.dropped);
        let impossible = dropped.filter(|(reason, _)| *reason == Reason::OutOfRange);
        let impossible: u64 = impossible.map(|(_, count)| count).sum();
        if impossible < 10 || impossible <= others {
            return Ok(());
        }
        Err(Problem::Damaged(format!(
            "{impossible} of its {} positions lie off the globe, so none can be trusted; if \
             latitude and longitude are swapped, name them with `columns`, and if they are not in \
             degrees, give an sf object with their coordinate reference system",
            impossible + others
        )))
    }
}

#[derive(Debug, Default)]
pub struct Part {
    /// From a column of the file.
    pub id: Option<String>,
    pub fixes: Fixes,
    pub dropped: Vec<(Reason, u64)>,
    /// Each fix's device, and whether its time is still that of a local clock. Both may end early:
    /// the rest is 0 and false.
    pub device: Vec<u32>,
    pub local: Vec<bool>,
    /// Where its earlier rows are in the spool.
    pub spooled: Vec<Range<u64>>,
}

/// Bytes of a row in the spool: four numbers, the device and the flag.
const ROW: usize = 37;

impl Part {
    pub fn count_dropped(&mut self, reason: Reason) {
        match self.dropped.iter_mut().find(|(known, _)| *known == reason) {
            Some((_, count)) => *count += 1,
            None => self.dropped.push((reason, 1)),
        }
    }

    #[inline]
    pub fn push(
        &mut self,
        [time, latitude, longitude, accuracy]: [f64; 4],
        device: u32,
        local: bool,
    ) -> Result<(), Problem> {
        let kept = self.fixes.len();
        if kept == self.fixes.time.capacity() {
            reserve(&mut self.fixes, kept.max(16))?;
        }
        self.fixes.push(time, latitude, longitude, accuracy);
        if device != 0 {
            self.device.resize(kept, 0);
            self.device.push(device);
        }
        if local {
            self.local.resize(kept, false);
            self.local.push(true);
        }
        Ok(())
    }

    /// Moves its rows to the spool.
    pub fn spill(&mut self, spool: &Spool) -> Result<(), Problem> {
        if self.fixes.is_empty() {
            return Ok(());
        }
        let columns = self.fixes.columns_mut().map(std::mem::take);
        let (device, local) = (
            std::mem::take(&mut self.device),
            std::mem::take(&mut self.local),
        );
        let mut bytes = Vec::with_capacity(ROW * columns[0].len());
        for at in 0..columns[0].len() {
            columns
                .iter()
                .for_each(|column| bytes.extend(column[at].to_le_bytes()));
            bytes.extend(device.get(at).unwrap_or(&0).to_le_bytes());
            bytes.push(u8::from(local.get(at) == Some(&true)));
        }
        let failed =
            |error| Problem::NoRoom(format!("its rows cannot be kept in tempdir(): {error}"));
        self.spooled.push(spool.put(&bytes).map_err(failed)?);
        Ok(())
    }

    /// Appends rows that `spill()` wrote.
    pub fn restore(&mut self, bytes: &[u8]) -> Result<(), Problem> {
        reserve(&mut self.fixes, bytes.len() / ROW)?;
        for row in bytes.chunks_exact(ROW) {
            let number = |at: usize| f64::from_le_bytes(std::array::from_fn(|i| row[8 * at + i]));
            let device = u32::from_le_bytes(std::array::from_fn(|i| row[32 + i]));
            self.push(std::array::from_fn(number), device, row[36] == 1)?;
        }
        Ok(())
    }
}

/// Makes room for `more` fixes.
pub fn reserve(fixes: &mut Fixes, more: usize) -> io::Result<()> {
    if fixes.len() >= limits::FIXES {
        return Err(limits::exceeded(
            "one person has more than 500 million fixes",
        ));
    } else if fixes.time.capacity() - fixes.len() < more {
        // The columns grow together, and with them those of files and devices.
        memory::check(40 * more.max(fixes.len()))?;
    }
    let mut columns = fixes.columns_mut().into_iter();
    columns.try_for_each(|column| column.try_reserve(more).map_err(|_| memory::shortage()))
}

/// Moves `more` to the end of `fixes`, a column at a time, so that no fix is held twice for long.
pub fn append(fixes: &mut Fixes, more: &mut Fixes) -> io::Result<()> {
    if fixes.is_empty() {
        std::mem::swap(fixes, more);
        return Ok(());
    }
    reserve(fixes, more.len())?;
    fixes.visits.append(&mut more.visits);
    for (column, tail) in fixes.columns_mut().into_iter().zip(more.columns_mut()) {
        column.extend(std::mem::take(tail));
    }
    Ok(())
}

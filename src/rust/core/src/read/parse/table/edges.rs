//! The columns that hold the start or the end of something.

use super::header::Header;
use super::join_time;
use super::names::{LATITUDE, Name, listed};
use super::row::Row;
use crate::read::decode::cell::Cell;

const STARTS: &str = "start started begin arrival arrived arrive enter entered entry from";
const ENDS: &str = "end ended finish finished stop departure departed depart exit exited leave leaving left to until";
/// Words that may stand before and after those.
const BEFORE: &str = " time date datetime timestamp t ts visit stay duration";
const AFTER: &str = " time date datetime timestamp ts dt at";

#[derive(Clone, Copy)]
pub enum Edge {
    Start,
    End,
}

impl Edge {
    /// What stands before and after its word in `name`, for each word that is there.
    fn around(self, name: &Name) -> impl Iterator<Item = (&str, &str)> {
        let words = match self {
            Self::Start => STARTS,
            Self::End => ENDS,
        };
        words
            .split(' ')
            .filter_map(|word| name.key.split_once(word))
    }

    pub fn is_time(self, name: &Name) -> bool {
        let fits = |(before, after)| listed(BEFORE, before).and(listed(AFTER, after)).is_some();
        self.around(name).any(fits)
    }

    pub fn is_latitude(self, name: &Name) -> bool {
        let fits = |(before, after)| listed(LATITUDE, &format!("{before}{after}")).is_some();
        self.around(name).any(fits)
    }

    /// Its columns that are named for a date, and the others. Local times come last.
    pub fn columns(self, Header { names, .. }: &Header) -> (Vec<usize>, Vec<usize>) {
        let mut all: Vec<usize> = (0..names.len())
            .filter(|&at| self.is_time(&names[at]))
            .collect();
        all.sort_by_key(|&at| names[at].has("local"));
        let is_date =
            |&at: &usize| names[at].key.contains("date") && !names[at].key.contains("time");
        all.into_iter().partition(is_date)
    }

    /// Its time on the same clock as the column `like`.
    pub fn stamp(self, header: &Header, like: usize) -> Option<Stamp> {
        let is_local = |at: usize| header.names[at].has("local");
        let best = |all: Vec<usize>| {
            all.into_iter()
                .min_by_key(|&at| is_local(at) != is_local(like))
        };
        let (dates, times) = self.columns(header);
        let date = best(dates);
        Some(Stamp {
            time: best(times).or(date)?,
            date,
        })
    }
}

/// A column of times, with that of their dates in case they are only times of day.
#[derive(Debug, Clone, Copy)]
pub struct Stamp {
    pub time: usize,
    pub date: Option<usize>,
}

impl Stamp {
    /// The cell with the whole time, if there is one. `date` stands in for its own.
    pub fn cell<'a, R: Row + ?Sized>(
        self,
        row: &'a R,
        date: Option<usize>,
        joined: &'a mut Vec<u8>,
    ) -> Option<Cell<'a>> {
        let time = row.cell(self.time);
        if time.is_time() || time.is_missing() {
            return time.is_time().then_some(time);
        }
        join_time(row.cell(self.date.or(date)?), time, false, joined).ok()?;
        Some(Cell::of(joined)).filter(|time| time.is_time())
    }
}

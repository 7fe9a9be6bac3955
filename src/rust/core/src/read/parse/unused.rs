//! A safety net that needs no names: does a column that is not read split the fixes into traces
//! that cannot be one person's?

use std::collections::HashMap;
use std::io;

use crate::clean::{Alternation, middle_fix};
use crate::fixes::Fixes;
use crate::memory;
use crate::read::decode::cell::Cell;
use crate::separation::{distance, far_apart};

const MOST_COLUMNS: usize = 64;
const MOST_VALUES: usize = 5000;
/// Fixes that a value must have on average to be a trace.
const FEWEST_FIXES: usize = 5;

#[derive(Default)]
pub struct UnusedColumns(Vec<UnusedColumn>);

#[derive(Default)]
struct UnusedColumn {
    name: String,
    codes: HashMap<Vec<u8>, u32>,
    last: Vec<u8>,
    /// The first fix of each run of one value, and its code.
    runs: Vec<(u32, u32)>,
    /// It holds measurements, or too many values.
    dismissed: bool,
    /// Its runs did not fit in memory.
    overflowed: bool,
}

impl UnusedColumns {
    /// The number by which a column is known from now on.
    pub fn watch(&mut self, name: &str) -> Option<usize> {
        let known = self.0.iter().position(|unused| unused.name == name);
        known.or_else(|| {
            (self.0.len() < MOST_COLUMNS).then(|| {
                self.0.push(UnusedColumn {
                    name: name.into(),
                    ..UnusedColumn::default()
                });
                self.0.len() - 1
            })
        })
    }

    /// Takes the value that holds from fix number `next` on. Says whether to go on watching.
    #[inline]
    pub fn note(&mut self, column: usize, next: u64, cell: Cell) -> bool {
        let unused = &mut self.0[column];
        match cell {
            _ if unused.dismissed => {}
            Cell::Text(text) if text == unused.last => {}
            _ if cell.is_missing() => {}
            Cell::Text(text) => unused.turn_to(text, next),
            _ => unused.turn_to(cell.text().as_bytes(), next),
        }
        !unused.dismissed
    }

    /// The name of the first column that splits `fixes`, which are in the order of the rows.
    pub fn candidate_id_column(&self, fixes: &Fixes) -> io::Result<Option<String>> {
        if self.0.iter().any(|unused| unused.overflowed) {
            return Err(memory::shortage());
        }
        let candidate =
            |unused: &&UnusedColumn| (2..=fixes.len() / FEWEST_FIXES).contains(&unused.codes.len());
        let mut candidates = self.0.iter().filter(candidate).peekable();
        if candidates.peek().is_none() {
            return Ok(None);
        }
        memory::check(16 * fixes.len())?;
        let mut order: Vec<u32> = (0..fixes.len() as u32).collect();
        order.sort_by(|&a, &b| fixes.time[a as usize].total_cmp(&fixes.time[b as usize]));
        let splits = |unused: &&UnusedColumn| unused.splits(fixes, &order);
        Ok(candidates.find(splits).map(|unused| unused.name.clone()))
    }
}

impl UnusedColumn {
    fn turn_to(&mut self, text: &[u8], next: u64) {
        let fraction = |number: f64| number.fract() != 0.0;
        if self.codes.len() > MOST_VALUES || Cell::of(text).large_number().is_some_and(fraction) {
            *self = Self {
                name: std::mem::take(&mut self.name),
                dismissed: true,
                ..Self::default()
            };
        } else if text != self.last {
            text.clone_into(&mut self.last);
            let code = self
                .codes
                .get(text)
                .copied()
                .unwrap_or(self.codes.len() as u32);
            if code as usize == self.codes.len() {
                self.codes.insert(text.into(), code);
            }
            self.overflowed |= memory::reserve(&mut self.runs, 1).is_err();
            self.dismissed = self.overflowed;
            self.runs
                .extend((!self.overflowed).then_some((next as u32, code)));
        }
    }

    /// Either the values keep taking turns, each at a place of its own, or they follow each other
    /// with a leap between places that they do not share.
    fn splits(&self, fixes: &Fixes, order: &[u32]) -> bool {
        let mut codes = Vec::with_capacity(fixes.len());
        for (&(_, code), next) in self.runs.iter().zip(1..) {
            codes.resize(
                self.runs
                    .get(next)
                    .map_or(fixes.len(), |run| run.0 as usize),
                code,
            );
        }
        let sourced = order.iter().map(|&at| (at as usize, codes[at as usize]));
        let turns = Alternation::of(fixes, sourced, 7200.0);
        if turns.elsewhere >= 10 && 2 * turns.elsewhere > turns.resumed {
            return true;
        }
        let runs = order.chunk_by(|&a, &b| codes[a as usize] == codes[b as usize]);
        let runs: Vec<&[u32]> = runs.take(2 * self.codes.len() + 1).collect();
        let strangers = runs
            .windows(2)
            .filter(|pair| are_strangers(fixes, pair[0], pair[1]));
        runs.len() <= 2 * self.codes.len() && 2 * strangers.count() >= runs.len()
    }
}

/// Whether the step from one run to the next is far longer than the steps beside it, and neither
/// run comes near the middle of the other.
fn are_strangers(fixes: &Fixes, before: &[u32], after: &[u32]) -> bool {
    let (&[.., a, b], &[c, d, ..]) = (before, after) else {
        return false;
    };
    let step = |from: u32, to: u32| distance(fixes, from as usize, to as usize);
    let avoids = |run: &[u32], other: &[u32]| {
        let middle = middle_fix(fixes, other.iter().map(|&at| at as usize).collect());
        run.iter().all(|&at| far_apart(fixes, at as usize, middle))
    };
    step(b, c) > 4.0 * step(a, b).max(step(c, d)) && avoids(before, after) && avoids(after, before)
}

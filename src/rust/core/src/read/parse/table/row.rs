//! One row of any kind of table.

use crate::read::decode::cell::Cell;

pub trait Row {
    fn width(&self) -> usize;
    /// Empty beyond the row's width.
    fn cell(&self, column: usize) -> Cell<'_>;

    fn names(&self) -> Vec<String> {
        let name = |column| self.cell(column).text().into_owned();
        (0..self.width()).map(name).collect()
    }

    fn is_blank_from(&self, first: usize) -> bool {
        (first..self.width()).all(|column| self.cell(column).is_blank())
    }
}

impl Row for [Cell<'_>] {
    fn width(&self) -> usize {
        self.len()
    }

    fn cell(&self, column: usize) -> Cell<'_> {
        self.get(column).copied().unwrap_or(Cell::EMPTY)
    }
}

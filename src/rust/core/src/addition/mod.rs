//! Columns that are measured on each draw beside those of the catalogue.

pub mod exposure;
pub mod peers;

use std::sync::{Mutex, PoisonError};

use crate::bootstrap::Table;
use crate::control::Cancelled;
use crate::event::Event;
use crate::measure::Meter;

pub trait Addition: Send + Sync {
    fn names(&self) -> Vec<String>;

    /// For each of the meter's windows, a value for each name. A row that is empty stays NaN.
    fn measure(&self, events: &[Event], meter: &Meter, draw: usize) -> Result<Rows, Cancelled>;
}

pub type Rows = Vec<Vec<f64>>;

/// The tables of some additions, as they are filled draw by draw.
pub struct Added<'a>(Vec<(&'a dyn Addition, Mutex<Table>)>);

impl<'a> Added<'a> {
    pub fn new(additions: &'a [Box<dyn Addition>], rows: usize) -> Self {
        let column = |name| (name, vec![f64::NAN; rows]);
        let table = |one: &dyn Addition| Mutex::new(one.names().into_iter().map(column).collect());
        Self(Vec::from_iter(
            additions.iter().map(|one| (&**one, table(&**one))),
        ))
    }

    /// Measures a draw, and stores it as each of the tables' draws `copies`.
    pub fn measure(
        &self,
        (events, meter, draw): (&[Event], &Meter, usize),
        copies: impl Iterator<Item = usize> + Clone,
    ) -> Result<(), Cancelled> {
        for (addition, table) in &self.0 {
            let rows = addition.measure(events, meter, draw)?;
            let mut table = table.lock().unwrap_or_else(PoisonError::into_inner);
            for copy in copies.clone() {
                for (row, index) in rows.iter().zip(copy * rows.len()..) {
                    for ((_, column), &value) in table.iter_mut().zip(row) {
                        column[index] = value;
                    }
                }
            }
        }
        Ok(())
    }

    /// The columns of `table`, and then its own.
    pub fn after(self, table: Mutex<Table>) -> Table {
        std::iter::once(table)
            .chain(self.0.into_iter().map(|(_, own)| own))
            .flat_map(|table| table.into_inner().unwrap_or_else(PoisonError::into_inner))
            .collect()
    }
}

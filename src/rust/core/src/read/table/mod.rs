//! Anything with named columns: delimited text, sheets, data frames and JSON records.

pub mod frame;
pub mod header;
mod names;

use std::io::Write;

use super::Problem;
use super::collect::{Collector, position};
use super::number::Cell;
use crate::clean::Reason;
use header::Layout;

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

/// Rows after which it is clear whether a column `id` names people or numbers the rows.
const ROWS_TO_JUDGE_IDS: usize = 20_000;

/// Passes the rows under one header to a collector.
pub struct Table {
    pub layout: Layout,
    rows: usize,
    scratch: Vec<u8>,
}

impl Table {
    /// `None` unless `names` include those of coordinates.
    pub fn new(names: &[String], collector: &Collector) -> Result<Option<Self>, Problem> {
        let layout = Layout::find(names, &collector.options.columns, collector.attempt)?;
        Ok(layout.map(Self::with))
    }

    pub fn with(layout: Layout) -> Self {
        Self {
            layout,
            rows: 0,
            scratch: Vec::new(),
        }
    }

    #[inline]
    pub fn add<R>(&mut self, row: &R, collector: &mut Collector) -> Result<(), Problem>
    where
        R: Row + ?Sized,
    {
        let layout = &self.layout;
        let cell = |column: Option<usize>| column.map_or(Cell::EMPTY, |column| row.cell(column));
        let (latitude, longitude) = (row.cell(layout.latitude), row.cell(layout.longitude));
        if latitude.is_blank() && row.is_blank_from(0) {
            return Ok(());
        }
        let accuracy = layout
            .accuracy
            .map_or(Cell::Number(f64::NAN), |at| row.cell(at));
        let position = position(latitude, longitude, accuracy).map(|raw| layout.in_units(raw));
        // Files that were joined end to end keep their headers, which need not agree.
        if let Some(Ok(Some(next))) = position
            .is_err()
            .then(|| Self::new(&row.names(), collector))
        {
            self.layout = next.layout;
            return Ok(());
        }
        if layout.id.is_some() {
            match cell(layout.id) {
                Cell::Text(id) => collector.turn_to(id),
                number => collector.turn_to(number.text().as_bytes()),
            }
        }
        let mut time = row.cell(layout.time);
        if layout.date.is_some() && !time.is_missing() {
            self.scratch.clear();
            write!(self.scratch, "{} {}", cell(layout.date).text(), time.text())?;
            time = Cell::of(&self.scratch);
        }
        let hidden = |column| row.cell(column).text().eq_ignore_ascii_case("false");
        if layout.visible.is_some_and(hidden) && collector.options.rules.invalid {
            collector.drop_row(Reason::MarkedOutlier);
        } else {
            collector.add(time, layout.times, position)?;
        }
        self.rows += 1;
        match self.rows {
            ROWS_TO_JUDGE_IDS => self.judge_ids(collector),
            _ => Ok(()),
        }
    }

    /// To be called after the last row.
    pub fn judge_ids(&self, collector: &Collector) -> Result<(), Problem> {
        let nearly_all_differ = self.rows >= 3 && 10 * collector.people() > 9 * self.rows;
        match self.layout.id_may_label_rows && nearly_all_differ {
            true => Err(Problem::RowLabels),
            false => Ok(()),
        }
    }
}

/// For a table in which no header was found. `names` are those of its first row.
pub fn no_header(names: &[String]) -> Problem {
    let quoted = |name: &String| format!("{:?}", Cell::of(name).excerpt());
    let shown: Vec<String> = names.iter().take(8).map(quoted).collect();
    let more = if names.len() > shown.len() {
        ", ..."
    } else {
        ""
    };
    Problem::NotGps(format!(
        "it has no columns of latitude and longitude among {}{more}; name them with `columns`",
        shown.join(", ")
    ))
}

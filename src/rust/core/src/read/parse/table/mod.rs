//! Anything with named columns: delimited text, sheets, data frames and JSON records.

mod edges;
mod flags;
pub mod header;
pub mod hemispheres;
pub mod layout;
pub mod names;
pub mod row;
pub mod unnamed;
mod visits;

use std::io::Write;

use super::parsed::IdKind;
use super::rows::{Collector, position};
use super::times::Times;
use crate::clean::Reason;
use crate::read::decode::cell::{Cell, without_zero_fraction};
use crate::read::decode::id::is_summary;
use crate::read::decode::point::point;
use crate::read::problem::Problem;
use layout::{IdDoubt, Layout};
use row::Row;
pub use unnamed::no_header;

/// Rows after which it is clear whether a column `id` names people or numbers the rows.
const ROWS_TO_JUDGE_IDS: usize = 20_000;

/// Passes the rows under one header to a collector.
pub struct TableReader {
    pub layout: Layout,
    /// The columns that are not read but watched, each with the number that the collector gave it.
    watched: Vec<(usize, usize)>,
    scratch: Vec<u8>,
    edges: [Vec<u8>; 2],
}

impl TableReader {
    /// `None` unless `names` include those of coordinates.
    pub fn new(names: &[String], collector: &mut Collector) -> Result<Option<Self>, Problem> {
        let layout = Layout::find(names, &collector.options.columns, collector.attempt)?;
        Ok(layout.map(|layout| {
            collector.names_people |= layout.id.is_some();
            collector.ids = IdKind::of_both(collector.ids, layout.id_kind);
            let watch = |&column: &usize| Some((column, collector.unused.watch(&names[column])?));
            Self {
                watched: layout.unused.iter().filter_map(watch).collect(),
                layout,
                scratch: Vec::new(),
                edges: Default::default(),
            }
        }))
    }

    #[inline]
    pub fn add<R>(&mut self, row: &R, collector: &mut Collector) -> Result<(), Problem>
    where
        R: Row + ?Sized,
    {
        let layout = &self.layout;
        let (mut latitude, mut longitude) = (row.cell(layout.latitude), row.cell(layout.longitude));
        if latitude.is_blank() && row.is_blank_from(0) {
            return Ok(());
        }
        if layout.latitude == layout.longitude {
            match point(latitude) {
                Some(point) => [latitude, longitude] = point.map(Cell::Number),
                // A bare number there is not both coordinates.
                None => longitude = Cell::EMPTY,
            }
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
            *self = next;
            return Ok(());
        }
        match layout.id.map(|column| row.cell(column)) {
            Some(Cell::Text(id)) if is_summary(id) && !has_fix(layout, row) => {
                collector.drop_row(Reason::NoTime);
                return Ok(());
            }
            Some(Cell::Text(id)) => collector.turn_to(id)?,
            Some(number) => collector.turn_to(number.text().as_bytes())?,
            None => {}
        }
        collector.use_device(layout.device.map_or(Cell::EMPTY, |column| row.cell(column)));
        if !self.watched.is_empty() && collector.people() <= 1 {
            let next = collector.kept;
            self.watched
                .retain(|&(at, number)| collector.unused.note(number, next, row.cell(at)));
        }
        let mut time = row.cell(layout.time);
        let is_reused = |provider| row.cell(provider).text().ends_with("reuse");
        if let Some([_, recorded]) = layout.reuse.filter(|&[provider, _]| is_reused(provider)) {
            time = row.cell(recorded);
        } else if let Some(date) = layout.date.filter(|_| !time.is_missing()) {
            join_time(row.cell(date), time, layout.hhmmss, &mut self.scratch)?;
            time = Cell::of(&self.scratch);
        }
        let is_marked = |_: &_| collector.options.rules.invalid && !latitude.is_missing();
        if let Some(reason) = layout.flags.reason(row).filter(is_marked) {
            collector.drop_row(reason);
        } else {
            let position = position.and_then(|position| layout.hemispheres.signed(position, row));
            let (start, end) = match &layout.visits {
                Some(visits) => {
                    visits.read(row, (time, layout.date), &mut self.edges, collector)?
                }
                None => (None, None),
            };
            let times = match start.is_some() && layout.start_is_utc {
                true => Times::UTC,
                false => layout.times,
            };
            collector.add_until(start.unwrap_or(time), end, times, position)?;
        }
        collector.table_rows += 1;
        match collector.table_rows {
            ROWS_TO_JUDGE_IDS if layout.id_doubt == IdDoubt::MayNumberRows => {
                layout.id_doubt.judge(collector)
            }
            _ => Ok(()),
        }
    }
}

fn has_fix<R: Row + ?Sized>(layout: &Layout, row: &R) -> bool {
    row.cell(layout.date.unwrap_or(layout.time)).is_time()
        && !row.cell(layout.latitude).is_missing()
}

/// Writes a date and a time of day as one text. Read as numbers, they lose their leading zeros.
fn join_time(date: Cell, time: Cell, hhmmss: bool, joined: &mut Vec<u8>) -> Result<(), Problem> {
    joined.clear();
    if date.is_missing() {
        return Ok(());
    }
    let (date, time) = (date.text(), time.text());
    let (date, time) = (without_zero_fraction(&date), without_zero_fraction(&time));
    let digits = |text: &str| text.bytes().all(|byte| byte.is_ascii_digit());
    if !hhmmss && matches!(time.len(), 5 | 6) && digits(time) {
        return Err(Problem::SixDigitTimes);
    }
    let width = |text: &str| if hhmmss && digits(text) { 6 } else { 0 };
    Ok(write!(
        joined,
        "{date:0>0$} {time:0>1$}",
        width(date),
        width(time)
    )?)
}

impl IdDoubt {
    /// To be called after the last row.
    pub fn judge(self, collector: &Collector) -> Result<(), Problem> {
        let (rows, people) = (collector.table_rows, collector.people());
        match self {
            _ if collector.attempt.peek => Ok(()),
            Self::MayBeEmpty if rows > 0 && !collector.has_ids() => Err(Problem::EmptyIds),
            Self::MayNumberRows if people == rows && collector.has_random_id() => {
                Err(Problem::RowLabels)
            }
            Self::MayNameStudy if people == 1 => Err(Problem::StudyLabel),
            Self::MayNumberRows if rows >= 3 && 10 * people > 9 * rows => Err(Problem::RowLabels),
            _ => Ok(()),
        }
    }
}

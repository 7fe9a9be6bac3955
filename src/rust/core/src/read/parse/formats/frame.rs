//! Data frames.

use super::json_column::JsonColumn;
use crate::control::Control;
use crate::read::decode::cell::Cell;
use crate::read::options::{ColumnChoice, Columns, Options};
use crate::read::parse::parsed::Parsed;
use crate::read::parse::retry::Attempt;
use crate::read::parse::rows::Collector;
use crate::read::parse::table::TableReader;
use crate::read::parse::table::header::Header;
use crate::read::parse::table::hemispheres::Hemispheres;
use crate::read::parse::table::names::{self, Name};
use crate::read::parse::table::row::Row;
use crate::read::parse::table::unnamed::{ROWS_SEARCHED, with_points};
use crate::read::problem::Problem;

#[derive(Debug, Clone)]
pub enum Column {
    /// NaN where missing.
    Numbers(Vec<f64>),
    /// Unix seconds.
    Instants(Vec<f64>),
    /// Indices into `levels`; any other is a missing value.
    Text {
        codes: Vec<usize>,
        levels: Vec<String>,
    },
    Unused,
}

#[derive(Debug, Clone)]
pub struct DataFrame {
    pub names: Vec<String>,
    pub columns: Vec<Column>,
    pub rows: usize,
}

struct FrameRow<'a>(&'a [Column], usize);

impl Row for FrameRow<'_> {
    fn width(&self) -> usize {
        self.0.len()
    }

    #[inline]
    fn cell(&self, column: usize) -> Cell<'_> {
        let Self(columns, row) = *self;
        let cell = || match columns.get(column)? {
            Column::Numbers(values) => Some(Cell::Number(*values.get(row)?)),
            Column::Instants(values) => Some(Cell::Instant(*values.get(row)?)),
            Column::Text { codes, levels } => Some(Cell::of(levels.get(*codes.get(row)?)?)),
            Column::Unused => None,
        };
        cell().unwrap_or(Cell::EMPTY)
    }
}

impl DataFrame {
    pub(crate) fn parse(
        &self,
        options: &Options,
        attempt: Attempt,
        control: &Control,
    ) -> Result<Parsed, Problem> {
        let mut collector = Collector::new(options, attempt);
        let mut rows = (0..self.rows).map(|row| {
            control.check().map_err(Problem::damaged)?;
            Ok::<_, Problem>(FrameRow(&self.columns, row))
        });
        let mut table = TableReader::new(&self.names, &mut collector)?;
        if table.is_none() {
            let named = |row| with_points(&self.names, &FrameRow(&self.columns, row));
            let names = (0..self.rows.min(ROWS_SEARCHED)).find_map(named);
            table = TableReader::new(&names.unwrap_or_default(), &mut collector)?;
        }
        if let Some(mut table) = table {
            rows.try_for_each(|row| table.add(&row?, &mut collector))?;
            table.layout.id_doubt.judge(&collector)?;
        } else {
            let mut table = JsonColumn::new(&self.names, &mut collector)?;
            rows.try_for_each(|row| table.add(&row?))?;
            table.finish()?;
        }
        collector.finish()
    }
}

/// Whether each column could be read, so that a data frame's others need not be copied. The second
/// flag is for the columns that are only watched.
pub fn useful_columns(texts: &[String], columns: &Columns) -> Vec<(bool, bool)> {
    let header = Header::new(texts);
    let watches = columns.id == ColumnChoice::Usual;
    let read = header.readable(columns);
    let best = |choice, usual| header.all(choice, usual).first().copied();
    let coordinates =
        best(&columns.latitude, names::LATITUDE).zip(best(&columns.longitude, names::LONGITUDE));
    let sides = coordinates.map(|(y, x)| Hemispheres::beside([y, x]));
    let flags = |(column, name): (usize, &Name)| {
        let may_be_side = sides.is_some_and(|sides| sides.as_flattened().contains(&column));
        (
            read[column] || (coordinates.is_none() && header.json() == Some(column)),
            may_be_side || coordinates.is_none() || (watches && name.may_name_people()),
        )
    };
    header.names.iter().enumerate().map(flags).collect()
}

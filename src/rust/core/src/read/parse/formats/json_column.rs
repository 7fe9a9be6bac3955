//! Tables that keep each reading as JSON in one column, as AWARE Micro's do.

use serde_json::Value;

use super::records::Records;
use super::values::Record;
use crate::read::parse::rows::Collector;
use crate::read::parse::table::header::Header;
use crate::read::parse::table::no_header;
use crate::read::parse::table::row::Row;
use crate::read::problem::Problem;

pub struct JsonColumn<'a, 'b> {
    names: Vec<String>,
    column: usize,
    records: Records<'a, 'b>,
    /// Rows that may yet pass before one holds JSON; `None` once one has.
    patience: Option<usize>,
}

/// In delimited text its quotation marks are still doubled.
fn object(text: &str) -> Option<Record> {
    let parse = |text: &str| serde_json::from_str(text).ok();
    parse(text).or_else(|| parse(&text.replace("\"\"", "\"")))
}

impl<'a, 'b> JsonColumn<'a, 'b> {
    /// For a table whose `names` include no coordinates.
    pub fn new(names: &[String], collector: &'a mut Collector<'b>) -> Result<Self, Problem> {
        Ok(Self {
            column: Header::new(names).json().ok_or_else(|| no_header(names))?,
            names: names.into(),
            records: Records::new(collector),
            patience: Some(100),
        })
    }

    pub fn add<R: Row + ?Sized>(&mut self, row: &R) -> Result<(), Problem> {
        let text = row.cell(self.column).text();
        let Some(mut record) = object(&text) else {
            self.patience = self.patience.map(|rows| rows - 1);
            if self.patience == Some(0) {
                return Err(no_header(&self.names));
            } else if !row.is_blank_from(0) {
                let cause = || format!("one has no JSON record in {:?}", self.names[self.column]);
                self.records.collector.garbled(cause);
            }
            return Ok(());
        };
        self.patience = None;
        for (column, name) in self.names.iter().enumerate() {
            let cell = row.cell(column);
            if column != self.column && !cell.is_missing() {
                record.insert(name.clone(), Value::from(cell.text()));
            }
        }
        self.records.add(&record)
    }

    pub fn finish(self) -> Result<(), Problem> {
        match self.records.finish() {
            Err(Problem::NotGps(_)) => Err(no_header(&self.names)),
            outcome => outcome,
        }
    }
}

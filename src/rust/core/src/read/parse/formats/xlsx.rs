//! Excel workbooks: every sheet that has a header of coordinates.

use std::io::{self, Cursor, Read};

use calamine::{DataRef, ExcelDateTime, Reader, Xlsx};
use zip::ZipArchive;

use super::delimited::TITLE_LINES;
use crate::memory;
use crate::read::decode::cell::Cell;
use crate::read::limits;
use crate::read::parse::retry::Attempt;
use crate::read::parse::rows::Collector;
use crate::read::parse::table::layout::Layout;
use crate::read::parse::table::row::Row;
use crate::read::parse::table::unnamed::{numbered, with_points};
use crate::read::parse::table::{TableReader, no_header};
use crate::read::problem::Problem;
use crate::read::unpack::stream::ByteStream;

/// Excel's own limit.
const COLUMNS: usize = 16_384;

enum SheetValue {
    Number(f64),
    Text(String),
}

#[derive(Default)]
struct SheetRow(Vec<Option<SheetValue>>);

impl Row for SheetRow {
    fn width(&self) -> usize {
        self.0.len()
    }

    fn cell(&self, column: usize) -> Cell<'_> {
        match self.0.get(column) {
            Some(Some(SheetValue::Number(number))) => Cell::Number(*number),
            Some(Some(SheetValue::Text(text))) => Cell::of(text),
            _ => Cell::EMPTY,
        }
    }
}

fn broken(error: impl ToString) -> Problem {
    Problem::Damaged(format!("its workbook is broken: {}", error.to_string()))
}

pub fn read(stream: ByteStream, collector: &mut Collector) -> Result<(), Problem> {
    let control = stream.control;
    let mut bytes = Vec::new();
    if stream.take(limits::WORKBOOK).read_to_end(&mut bytes)? as u64 == limits::WORKBOOK {
        return Err(limits::exceeded("the workbook is larger than 1 GB").into());
    }
    check_sizes(&bytes)?;
    let mut book = Xlsx::new(Cursor::new(&bytes[..])).map_err(broken)?;
    let (mut first_names, mut first_failure, mut layouts) = (None, None, Vec::new());
    for sheet in book.sheet_names() {
        // Sheets may be people's, so they stay apart unless a column names the person.
        if !collector.options.ignores_ids() {
            collector.turn_to(sheet.as_bytes())?;
        }
        let (mut table, mut titles) = (None::<TableReader>, 0..TITLE_LINES);
        let (mut failure, mut above) = (None, Vec::new());
        each_row(&mut book, &sheet, |row| {
            control.check().map_err(Problem::damaged)?;
            match &mut table {
                Some(table) => table.add(row, collector)?,
                None if titles.next().is_none() => return Ok(false),
                None => match TableReader::new(&row.names(), collector) {
                    Err(Problem::NoTime) if has_times(row, collector) => {
                        return Err(Problem::NoTime);
                    }
                    Err(problem) => failure = Some(problem),
                    Ok(Some(found)) => table = Some(found),
                    Ok(None) => {
                        let names = with_points(&above, row)
                            .or_else(|| numbered(row.width(), &collector.options.columns));
                        table = TableReader::new(&names.unwrap_or_default(), collector)?;
                        table
                            .iter_mut()
                            .try_for_each(|table| table.add(row, collector))?;
                        above = row.names();
                    }
                },
            }
            first_names.get_or_insert_with(|| row.names());
            Ok(true)
        })?;
        if let Some(table) = table {
            table.layout.id_doubt.judge(collector)?;
            layouts.push(table.layout);
        } else if let Some(problem) = failure {
            collector.remark(format!("its sheet {sheet:?} was not read, as {problem}"));
            first_failure.get_or_insert(problem);
        }
    }
    match &layouts[..] {
        [] => return Err(first_failure.unwrap_or(no_header(&first_names.unwrap_or_default()))),
        [only] if only.id.is_none() => collector.forget_ids(),
        _ => {}
    }
    Ok(())
}

/// Whether a header has a column of times, even if all were tried in vain.
fn has_times(header: &SheetRow, collector: &Collector) -> bool {
    let first = Attempt {
        time: 0,
        ..collector.attempt
    };
    Layout::find(&header.names(), &collector.options.columns, first).is_ok()
}

/// Passes on the rows that are not empty, for as long as `take` answers `true`.
fn each_row(
    book: &mut Xlsx<Cursor<&[u8]>>,
    sheet: &str,
    mut take: impl FnMut(&SheetRow) -> Result<bool, Problem>,
) -> Result<(), Problem> {
    let mut cells = match book.worksheet_cells_reader(sheet) {
        Err(calamine::XlsxError::NotAWorksheet(_)) => return Ok(()),
        cells => cells.map_err(broken)?,
    };
    let (mut row, mut current) = (SheetRow::default(), 0);
    while let Some(cell) = cells.next_cell().map_err(broken)? {
        let (number, column) = cell.get_position();
        if number != current && row.width() > 0 && !take(&std::mem::take(&mut row))? {
            return Ok(());
        }
        let column = column as usize;
        current = number;
        if let Some(value) = value(cell.get_value()).filter(|_| column < COLUMNS) {
            row.0.resize_with(row.width().max(column + 1), || None);
            row.0[column] = Some(value);
        }
    }
    take(&row).map(drop)
}

fn value(data: &DataRef) -> Option<SheetValue> {
    Some(match data {
        DataRef::Int(number) => SheetValue::Number(*number as f64),
        DataRef::Float(number) => SheetValue::Number(*number),
        DataRef::String(text) | DataRef::DateTimeIso(text) => SheetValue::Text(text.clone()),
        DataRef::SharedString(text) => SheetValue::Text((*text).into()),
        DataRef::Bool(flag) => SheetValue::Text(flag.to_string()),
        DataRef::DateTime(moment) => spelled(moment),
        DataRef::DurationIso(_) | DataRef::Error(_) | DataRef::Empty => return None,
    })
}

/// A cell formatted as a date, a time of day or both, as the text that it shows.
fn spelled(moment: &ExcelDateTime) -> SheetValue {
    let days = moment.as_f64();
    if !(0.0..200_000.0).contains(&days) {
        return SheetValue::Number(days);
    }
    let (year, month, day, ..) = moment.to_ymd_hms_milli();
    let millis = (days.fract() * 86_400_000.0).round().min(86_399_999.0) as u32;
    let (hour, minute) = (millis / 3_600_000, millis / 60_000 % 60);
    let clock = format!(
        "{hour:02}:{minute:02}:{:06.3}",
        f64::from(millis % 60_000) / 1000.0
    );
    let date = format!("{year}-{month:02}-{day:02}");
    SheetValue::Text(match millis {
        _ if days < 1.0 => clock,
        0 => date,
        _ => format!("{date} {clock}"),
    })
}

/// The workbook's reader believes stated sizes and holds all text in memory, so look first.
fn check_sizes(bytes: &[u8]) -> Result<(), Problem> {
    let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(broken)?;
    if !archive
        .file_names()
        .any(|name| name.ends_with("workbook.xml"))
    {
        return Err(Problem::damaged(
            "it is a zip archive by another name; give its own path, or unpack it",
        ));
    }
    let mut allowance = limits::unpacked(bytes.len() as u64).min(4 * limits::WORKBOOK);
    for index in 0..archive.len() {
        let is_text = |name: &str| name.ends_with("sharedStrings.xml");
        let held_whole = archive.name_for_index(index).is_some_and(is_text);
        let mut part = archive.by_index(index).map_err(broken)?.take(allowance + 1);
        let mut start = Vec::new();
        (&mut part).take(64 << 10).read_to_end(&mut start)?;
        let size = start.len() as u64 + io::copy(&mut part, &mut io::sink())?;
        allowance = allowance
            .checked_sub(size)
            .ok_or_else(limits::unpacks_too_far)?;
        if held_whole {
            memory::check(4 * size as usize)?;
        }
        let stated = memchr::memmem::find(&start, b"uniqueCount").map_or(0, |at| {
            let digits = start[at..].iter().skip_while(|byte| !byte.is_ascii_digit());
            let append =
                |n: u64, digit: &u8| n.saturating_mul(10).saturating_add((digit - b'0').into());
            digits
                .take_while(|byte| byte.is_ascii_digit())
                .fold(0, append)
        });
        if stated > size {
            return Err(broken("it states more text than it holds"));
        }
    }
    Ok(())
}

//! Delimited text: Beiwe, AWARE, RAPIDS, Ethica, StudentLife, GPSLogger, Movebank and any other.

use std::io::BufRead;

use super::fields::{TextLine, each_line, first_line, first_row};
use super::json_column::JsonColumn;
use crate::read::parse::rows::Collector;
use crate::read::parse::table::header::Header;
use crate::read::parse::table::row::Row;
use crate::read::parse::table::unnamed::{ROWS_SEARCHED, likely_columns, numbered, with_points};
use crate::read::parse::table::{TableReader, no_header};
use crate::read::problem::Problem;
use crate::read::unpack::stream::ByteStream;

const DELIMITERS: [u8; 4] = *b",;\t|";
/// Lines in which the header must come.
pub const TITLE_LINES: usize = 100;

struct HeaderLine {
    table: TableReader,
    delimiter: u8,
    /// Columns, without unnamed ones at the end.
    width: usize,
    /// Bytes up to its end.
    end: usize,
}

pub fn read(mut stream: ByteStream, collector: &mut Collector) -> Result<(), Problem> {
    let mut header = match find_header(&stream, collector) {
        Err(lack @ Problem::NotGps(_)) => return read_json_column(stream, collector, lack),
        header => header?,
    };
    stream.consume(header.end);
    each_line(stream, header.delimiter, |line| {
        if line.width() == header.width || header.fits(line) {
            return header.table.add(line, collector);
        }
        if !line.is_blank_from(0) {
            let (fields, names) = (line.width(), header.width);
            collector.garbled(|| format!("one has {fields} fields under {names} names"));
        }
        Ok(())
    })?;
    header.table.layout.id_doubt.judge(collector)
}

/// Gives `lack` back unless one of the first lines names a column of JSON.
fn read_json_column(
    mut stream: ByteStream,
    collector: &mut Collector,
    lack: Problem,
) -> Result<(), Problem> {
    let (start, mut fields) = (stream.ahead(), Vec::new());
    let header = |(text, delimiter)| {
        let (line, after) = first_line(text, delimiter, stream.ended(), &mut fields)?;
        let names = line.names();
        Header::new(&names).json()?;
        (names.len() > 1).then_some((names, delimiter, start.len() - after.len()))
    };
    let (names, delimiter, end) = header_candidates(start).find_map(header).ok_or(lack)?;
    stream.consume(end);
    let mut table = JsonColumn::new(&names, collector)?;
    each_line(stream, delimiter, |line| table.add(line))?;
    table.finish()
}

/// The text from each line on that could be the header, with each delimiter.
fn header_candidates(start: &[u8]) -> impl Iterator<Item = (&[u8], u8)> {
    let lines = std::iter::successors(Some(start), |rest| {
        let rest = rest.trim_ascii_start();
        Some(&rest[first_row(rest).len()..]).filter(|rest| !rest.is_empty())
    });
    lines
        .take(TITLE_LINES)
        .flat_map(|rest| DELIMITERS.map(|delimiter| (rest, delimiter)))
}

fn find_header(stream: &ByteStream, collector: &mut Collector) -> Result<HeaderLine, Problem> {
    let start = stream.ahead();
    let (mut fields, mut widest, mut failure) = (Vec::new(), Vec::new(), None);
    // Few files need the rows to be looked at.
    for by_rows in [false, true] {
        for (rest, delimiter) in header_candidates(start) {
            let Some((line, after)) = first_line(rest, delimiter, stream.ended(), &mut fields)
            else {
                continue;
            };
            let mut names = line.names();
            if by_rows {
                names = points_below(&names, after, delimiter, stream.ended()).unwrap_or_default();
            }
            match HeaderLine::new(&names, delimiter, start.len() - after.len(), collector) {
                Ok(Some(header)) => return Ok(header),
                // A title may mention coordinates, so a later line can still be the header.
                Err(problem) => failure = Some(problem),
                Ok(None) if rest.len() == start.len() && names.len() > widest.len() => {
                    widest = names
                }
                Ok(None) => {}
            }
        }
    }
    let binary = start.iter().take(1024).any(|&byte| byte < b'\t');
    // A decimal comma or a date's space is no delimiter if another mark is.
    for delimiter in *b"\t;|, " {
        let line = first_line(start, delimiter, stream.ended(), &mut fields);
        let Some(row) = line.map(|line| line.0.names()).filter(|row| row.len() >= 3) else {
            continue;
        };
        if let Some(names) = numbered(row.len(), &collector.options.columns) {
            return HeaderLine::new(&names, delimiter, 0, collector)?.ok_or(Problem::NoTime);
        } else if likely_columns(&row).is_some() {
            widest = row;
        }
        break;
    }
    Err(
        failure.unwrap_or_else(|| match binary || widest.is_empty() {
            true => Problem::NotGps("it is in none of the formats listed in ?read_gps".into()),
            false => no_header(&widest),
        }),
    )
}

/// `names` with that of a column of points, if one of the first `rows` under them has a point.
fn points_below(
    names: &[String],
    mut rows: &[u8],
    delimiter: u8,
    ended: bool,
) -> Option<Vec<String>> {
    let mut fields = Vec::new();
    for _ in (0..ROWS_SEARCHED).take_while(|_| names.len() > 1) {
        let (row, after) = first_line(rows, delimiter, ended, &mut fields)?;
        if let Some(named) = with_points(names, &row).filter(|_| row.width() == names.len()) {
            return Some(named);
        }
        rows = after;
    }
    None
}

impl HeaderLine {
    fn new(
        names: &[String],
        delimiter: u8,
        end: usize,
        collector: &mut Collector,
    ) -> Result<Option<Self>, Problem> {
        let last_named = names.iter().rposition(|name| !name.is_empty());
        Ok(TableReader::new(names, collector)?.map(|table| Self {
            table,
            delimiter,
            width: last_named.map_or(0, |last| last + 1),
            end,
        }))
    }

    /// Whether a line of another width still has its values under their names.
    fn fits(&self, line: &mut TextLine) -> bool {
        let layout = &self.table.layout;
        if line.width() < self.width {
            // A line that was cut off may have lost digits of its last field.
            return line.width() > layout.last() + 1;
        }
        // In March 2024 Beiwe's server wrote this field several times over.
        if let Some(column) = layout.beiwe_time {
            let copies = column + 1..column + 1 + line.width() - self.width;
            if copies
                .clone()
                .all(|copy| line.cell(copy).text() == line.cell(column).text())
            {
                line.fields.drain(copies);
            }
        }
        line.is_blank_from(self.width)
    }
}

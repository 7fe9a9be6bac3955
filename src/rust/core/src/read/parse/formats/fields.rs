//! Cuts delimited text into fields, in place. Most of the time spent reading is spent here.
//!
//! The `csv` crate, which copies each record, took three times as long to cut a month of Beiwe's
//! files. It would also let a stray quote swallow the lines after it.

use std::io::BufRead;
use std::ops::Range;

use memchr::{memchr, memchr2, memchr3};

use crate::read::decode::cell::Cell;
use crate::read::parse::table::row::Row;
use crate::read::problem::Problem;
use crate::read::unpack::stream::ByteStream;

/// A quote that is not closed within this many bytes is an ordinary character.
const LONGEST_QUOTE: usize = 32 << 10;

pub struct TextLine<'a> {
    text: &'a [u8],
    pub fields: &'a mut Vec<Range<usize>>,
}

impl Row for TextLine<'_> {
    fn width(&self) -> usize {
        self.fields.len()
    }

    #[inline]
    fn cell(&self, column: usize) -> Cell<'_> {
        let field = self.fields.get(column);
        field.map_or(Cell::EMPTY, |field| Cell::of(&self.text[field.clone()]))
    }
}

/// Passes every line that is not empty to `take`.
#[inline]
pub fn each_line(
    mut stream: ByteStream,
    delimiter: u8,
    mut take: impl FnMut(&mut TextLine) -> Result<(), Problem>,
) -> Result<(), Problem> {
    let mut fields = Vec::new();
    loop {
        let mut rest = stream.ahead();
        while let Some((mut line, after)) = first_line(rest, delimiter, stream.ended(), &mut fields)
        {
            take(&mut line)?;
            rest = after;
        }
        if stream.ended() {
            return Ok(());
        }
        let used = stream.ahead().len() - after_line_ends(rest).len();
        stream.consume(used);
        stream.read_more()?;
    }
}

#[inline]
fn after_line_ends(mut text: &[u8]) -> &[u8] {
    while let [b'\n' | b'\r', rest @ ..] = text {
        text = rest;
    }
    text
}

/// The first line and what follows it; `None` if it may go on beyond `text`, or there is none.
#[inline]
pub fn first_line<'a: 'b, 'b>(
    text: &'a [u8],
    delimiter: u8,
    ended: bool,
    fields: &'b mut Vec<Range<usize>>,
) -> Option<(TextLine<'b>, &'a [u8])> {
    let text = after_line_ends(text);
    fields.clear();
    let end = match memchr3(b'\n', b'\r', b'"', text) {
        Some(at) if text[at] == b'"' => cut_quoted(text, delimiter, ended, fields)?,
        Some(end) => cut_plain(&text[..end], delimiter, fields),
        None if ended && !text.is_empty() => cut_plain(text, delimiter, fields),
        None => return None,
    };
    Some((TextLine { text, fields }, &text[end..]))
}

/// Looks at eight bytes at a time: fields are too short for a call to memchr each to pay.
#[inline]
fn cut_plain(line: &[u8], delimiter: u8, fields: &mut Vec<Range<usize>>) -> usize {
    const LOW: u64 = u64::from_le_bytes([0x7f; 8]);
    let mut start = 0;
    let mut cut_at = |at| fields.push(std::mem::replace(&mut start, at + 1)..at);
    let (mut offset, mut rest) = (0, line);
    while let Some((word, after)) = rest.split_first_chunk() {
        let differences = u64::from_le_bytes(*word) ^ u64::from_le_bytes([delimiter; 8]);
        let mut matches = !(((differences & LOW) + LOW) | differences | LOW);
        while matches != 0 {
            cut_at(offset + matches.trailing_zeros() as usize / 8);
            matches &= matches - 1;
        }
        (offset, rest) = (offset + 8, after);
    }
    (offset..line.len())
        .filter(|&at| line[at] == delimiter)
        .for_each(&mut cut_at);
    cut_at(line.len());
    line.len()
}

fn cut_quoted(
    text: &[u8],
    delimiter: u8,
    ended: bool,
    fields: &mut Vec<Range<usize>>,
) -> Option<usize> {
    let after_spaces = |at: usize| at + text[at..].iter().take_while(|&&b| b == b' ').count();
    let ends_field = |at| {
        text.get(at)
            .is_none_or(|b| [delimiter, b'\n', b'\r'].contains(b))
    };
    let mut start = 0;
    loop {
        let open = after_spaces(start);
        let mut quoted = None;
        if text.get(open) == Some(&b'"') {
            match closing_quote(text, open) {
                Some(close) if ends_field(after_spaces(close + 1)) => quoted = Some(close),
                None if !ended && text.len() - open < LONGEST_QUOTE => return None,
                _ => {}
            }
        }
        let rest = quoted.unwrap_or(start);
        let end = memchr3(delimiter, b'\n', b'\r', &text[rest..]).map(|at| rest + at);
        let end = end.or(ended.then_some(text.len()))?;
        fields.push(quoted.map_or(start..end, |close| open + 1..close));
        if text.get(end) != Some(&delimiter) {
            return Some(end);
        }
        start = end + 1;
    }
}

fn closing_quote(text: &[u8], open: usize) -> Option<usize> {
    let reach = &text[..text.len().min(open + LONGEST_QUOTE)];
    let mut at = open + 1;
    loop {
        at += memchr(b'"', reach.get(at..)?)?;
        if text.get(at + 1) != Some(&b'"') {
            return Some(at);
        }
        at += 2;
    }
}

/// Passes every line that is not blank to `take`, uncut and trimmed.
pub fn each_whole_line(
    mut stream: ByteStream,
    mut take: impl FnMut(&[u8]) -> Result<(), Problem>,
) -> Result<(), Problem> {
    while !(stream.ended() && stream.ahead().is_empty()) {
        let (ahead, line) = (stream.ahead().len(), first_row(stream.ahead()));
        if line.len() == ahead && !stream.ended() {
            stream.read_more()?;
            continue;
        } else if !line.trim_ascii().is_empty() {
            take(line.trim_ascii())?;
        }
        stream.consume(ahead.min(line.len() + 1));
    }
    Ok(())
}

/// The text up to its first line end.
pub fn first_row(text: &[u8]) -> &[u8] {
    &text[..memchr2(b'\n', b'\r', text).unwrap_or(text.len())]
}

#[cfg(test)]
mod tests {
    use super::*;

    fn cut(text: &str) -> Vec<Vec<String>> {
        let control = crate::control::Control::default();
        let stream = ByteStream::new(Box::new(text.as_bytes()), u64::MAX, &control).unwrap();
        let mut lines = Vec::new();
        let take = |line: &mut TextLine| {
            lines.push(line.names());
            Ok(())
        };
        each_line(stream, b',', take).unwrap();
        lines
    }

    #[test]
    fn quotes_hold_delimiters_and_line_ends() {
        assert_eq!(
            cut("a, \"b,\nc\" ,\r\n\rd"),
            [vec!["a", "b,\nc", ""], vec!["d"]]
        );
    }

    #[test]
    fn a_stray_quote_swallows_no_lines() {
        assert_eq!(cut("a,\"b\nc,5\"x\n"), [["a", "\"b"], ["c", "5\"x"]]);
    }

    #[test]
    fn lines_are_whole_across_buffers() {
        let lines = cut(&"1234567,\"a\nb\",89\n12345678,,9\n".repeat(20_000));
        assert_eq!(lines.len(), 40_000);
        let pair = [["1234567", "a\nb", "89"], ["12345678", "", "9"]];
        assert!(lines.chunks(2).all(|lines| lines == pair));
    }
}

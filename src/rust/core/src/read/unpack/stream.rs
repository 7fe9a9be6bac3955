//! The bytes of one file, buffered and within the limits.

use std::cell::Cell;
use std::io::{self, BufRead, Read};

use crate::control::Control;
use crate::memory;
use crate::read::limits;

const BUFFER: usize = 64 << 10;

/// A buffered reader whose buffer can grow to hold a whole line.
pub struct ByteStream<'a> {
    source: Box<dyn Read + 'a>,
    buffer: Vec<u8>,
    start: usize,
    end: usize,
    ended: bool,
    /// Bytes that the source may still give.
    allowance: u64,
    pub control: &'a Control,
}

impl<'a> ByteStream<'a> {
    pub fn new(
        source: Box<dyn Read + 'a>,
        allowance: u64,
        control: &'a Control,
    ) -> io::Result<Self> {
        let mut stream = Self {
            source,
            buffer: vec![0; BUFFER],
            start: 0,
            end: 0,
            ended: false,
            allowance,
            control,
        };
        stream.read_more()?;
        Ok(stream)
    }

    /// The buffered bytes that are not yet consumed.
    pub fn ahead(&self) -> &[u8] {
        &self.buffer[self.start..self.end]
    }

    /// Whether nothing follows `ahead()`.
    pub fn ended(&self) -> bool {
        self.ended
    }

    /// Lengthens `ahead()`, unless the stream has ended.
    pub fn read_more(&mut self) -> io::Result<()> {
        self.buffer.copy_within(self.start..self.end, 0);
        (self.start, self.end) = (0, self.end - self.start);
        if self.end == self.buffer.len() {
            if self.end >= limits::LINE {
                return Err(limits::exceeded("a line is longer than 1 MB"));
            }
            self.buffer.resize(2 * self.end, 0);
        }
        while !self.ended && self.end < self.buffer.len() {
            self.control.check().map_err(io::Error::other)?;
            let count = match self.source.read(&mut self.buffer[self.end..]) {
                Err(error) if error.kind() == io::ErrorKind::Interrupted => continue,
                count => count?,
            };
            self.allowance =
                (self.allowance.checked_sub(count as u64)).ok_or_else(limits::unpacks_too_far)?;
            self.end += count;
            self.ended = count == 0;
        }
        Ok(())
    }
}

impl BufRead for ByteStream<'_> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        if self.start == self.end {
            self.read_more()?;
        }
        Ok(self.ahead())
    }

    fn consume(&mut self, count: usize) {
        self.start += count;
    }
}

impl Read for ByteStream<'_> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        let count = self.fill_buf()?.read(out)?;
        self.consume(count);
        Ok(count)
    }
}

/// Bytes of one record after which memory is asked for again.
const STEP: u64 = 256 << 10;
/// Parsed JSON can take this many times its text.
const MOST_SWELLING: usize = 200;

/// Fails once a parser has taken the limit of one record without `taken` being reset.
pub struct Metered<'a, R> {
    pub source: R,
    pub taken: &'a Cell<u64>,
}

impl<R: Read> Read for Metered<'_, R> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        if self.taken.get() > limits::RECORD {
            return Err(limits::exceeded("a record is longer than 16 MB"));
        }
        let count = self.source.read(out)?;
        let before = self.taken.replace(self.taken.get() + count as u64);
        if before / STEP != self.taken.get() / STEP {
            memory::check(MOST_SWELLING * STEP as usize)?;
        }
        Ok(count)
    }
}

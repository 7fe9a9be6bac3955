//! The bytes of one file: unpacked, in UTF-8 or a code page, and within the limits.

use std::cell::Cell;
use std::io::{self, BufRead, Cursor, Read};

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE};
use encoding_rs_io::DecodeReaderBytesBuilder;
use flate2::bufread::MultiGzDecoder;
use ruzstd::decoding::errors::{FrameDecoderError, ReadFrameHeaderError};
use ruzstd::decoding::{BlockDecodingStrategy, FrameDecoder};

use super::limits;
use crate::control::Control;

const BUFFER: usize = 64 << 10;
/// Layers of compression, as in a file that was gzipped twice.
const LAYERS: usize = 2;

/// A buffered reader whose buffer can grow to hold a whole line.
pub struct Stream<'a> {
    source: Box<dyn Read + 'a>,
    buffer: Vec<u8>,
    start: usize,
    end: usize,
    ended: bool,
    /// Bytes that the source may still give.
    allowance: u64,
    pub control: &'a Control,
}

impl<'a> Stream<'a> {
    /// Tells compression and encoding from the first bytes. `size` is the size on disk.
    pub fn open(source: Box<dyn Read + 'a>, size: u64, control: &'a Control) -> io::Result<Self> {
        let start = |source| Self::new(source, limits::unpacked(size), control);
        let mut stream = start(source)?;
        for _ in 0..LAYERS {
            stream = match stream.ahead() {
                [0x1f, 0x8b, ..] => start(Box::new(MultiGzDecoder::new(stream)))?,
                [0x28, 0xb5, 0x2f, 0xfd, ..] | [0x50..=0x5f, 0x2a, 0x4d, 0x18, ..] => {
                    start(Box::new(Zstd::new(stream)?))?
                }
                _ => break,
            };
        }
        match stream.ahead() {
            [0xef, 0xbb, 0xbf, ..] => stream.consume(3),
            [0xff, 0xfe, ..] | [1..=255, 0, 1..=255, 0, ..] => return stream.decoded(UTF_16LE),
            [0xfe, 0xff, ..] | [0, 1..=255, 0, 1..=255, ..] => return stream.decoded(UTF_16BE),
            _ => {}
        }
        Ok(stream)
    }

    fn new(source: Box<dyn Read + 'a>, allowance: u64, control: &'a Control) -> io::Result<Self> {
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

    /// The rest of the stream, from `encoding` to UTF-8.
    pub fn decoded(self, encoding: &'static Encoding) -> io::Result<Self> {
        let control = self.control;
        let decoder = DecodeReaderBytesBuilder::new()
            .encoding(Some(encoding))
            .strip_bom(true)
            .build(self);
        Self::new(Box::new(decoder), u64::MAX, control)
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

impl BufRead for Stream<'_> {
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

impl Read for Stream<'_> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        let count = self.fill_buf()?.read(out)?;
        self.consume(count);
        Ok(count)
    }
}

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
        self.taken.set(self.taken.get() + count as u64);
        Ok(count)
    }
}

/// Every frame of a Zstandard file; the crate's own reader stops after the first.
struct Zstd<'a> {
    source: Stream<'a>,
    frame: FrameDecoder,
}

impl<'a> Zstd<'a> {
    fn new(source: Stream<'a>) -> io::Result<Self> {
        // The decoder limits its window only from its second frame on, so it gets an empty one.
        let mut empty = Cursor::new([0x28, 0xb5, 0x2f, 0xfd, 0x20, 0, 1, 0, 0]);
        let mut frame = FrameDecoder::new();
        frame.init(&mut empty).map_err(io::Error::other)?;
        let decoded = frame.decode_blocks(empty, BlockDecodingStrategy::All);
        decoded.map_err(io::Error::other)?;
        Ok(Self { source, frame })
    }

    fn next_frame(&mut self) -> io::Result<()> {
        use ReadFrameHeaderError::SkipFrame;
        match self.frame.reset(&mut self.source) {
            Err(FrameDecoderError::ReadFrameHeaderError(SkipFrame { length, .. })) => {
                io::copy(&mut (&mut self.source).take(length.into()), &mut io::sink()).map(drop)
            }
            outcome => outcome.map_err(io::Error::other),
        }
    }
}

impl Read for Zstd<'_> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        while self.frame.can_collect() == 0 {
            if !self.frame.is_finished() {
                let one_block = BlockDecodingStrategy::UptoBlocks(1);
                let decoded = self.frame.decode_blocks(&mut self.source, one_block);
                decoded.map_err(io::Error::other)?;
                continue;
            }
            let stated = self.frame.get_checksum_from_data();
            if stated.is_some() && stated != self.frame.get_calculated_checksum() {
                return Err(io::Error::other("its checksum is wrong"));
            }
            if self.source.fill_buf()?.is_empty() {
                return Ok(0);
            }
            self.next_frame()?;
        }
        self.frame.read(out)
    }
}

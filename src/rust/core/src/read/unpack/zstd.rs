//! Every frame of a Zstandard file; the crate's own reader stops after the first.

use std::io::{self, BufRead, Read};

use ruzstd::decoding::errors::{FrameDecoderError, ReadFrameHeaderError};
use ruzstd::decoding::{BlockDecodingStrategy, FrameDecoder};

use super::stream::ByteStream;
use crate::memory;
use crate::read::limits;

pub struct Frames<'a> {
    source: ByteStream<'a>,
    frame: FrameDecoder,
}

impl<'a> Frames<'a> {
    pub fn new(source: ByteStream<'a>) -> Self {
        Self {
            source,
            frame: FrameDecoder::new(),
        }
    }

    fn next_frame(&mut self) -> io::Result<()> {
        use ReadFrameHeaderError::SkipFrame;
        if self.source.ahead().len() < 18 {
            self.source.read_more()?;
        }
        let window = window(self.source.ahead()).unwrap_or(0);
        if window > limits::WINDOW {
            return Err(limits::exceeded(
                "it needs a Zstandard window of more than 128 MB",
            ));
        }
        memory::check(2 * window as usize)?;
        // A decoder that is used again has a lower limit than the `zstd` program.
        self.frame = FrameDecoder::new();
        match self.frame.init(&mut self.source) {
            Err(FrameDecoderError::ReadFrameHeaderError(SkipFrame { length, .. })) => {
                io::copy(&mut (&mut self.source).take(length.into()), &mut io::sink()).map(drop)
            }
            outcome => outcome.map_err(io::Error::other),
        }
    }
}

/// Bytes that the decoder must keep, by the frame's header (RFC 8878, section 3.1.1.1).
fn window(header: &[u8]) -> Option<u64> {
    let [0x28, 0xb5, 0x2f, 0xfd, flags, rest @ ..] = header else {
        return None;
    };
    if flags & 0x20 == 0 {
        let base = 1_u64 << (10 + (rest.first()? >> 3));
        return Some(base + base / 8 * u64::from(rest[0] & 7));
    }
    let size = rest.get([0, 1, 2, 4][usize::from(flags & 3)]..)?;
    let digits = size.get(..1 << (flags >> 6))?.iter().rev();
    Some(digits.fold(0, |sum, &byte| sum << 8 | u64::from(byte)))
}

impl Read for Frames<'_> {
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

//! Character encodings.

use std::borrow::Cow;
use std::io::{self, BufRead};

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};
use encoding_rs_io::DecodeReaderBytesBuilder;

use crate::read::unpack::stream::ByteStream;

/// The stream in UTF-8 or a code page, without a byte-order mark.
pub fn narrowed(mut stream: ByteStream) -> io::Result<ByteStream> {
    match stream.ahead() {
        [0xef, 0xbb, 0xbf, ..] => stream.consume(3),
        [0xff, 0xfe, ..] | [1..=255, 0, 1..=255, 0, ..] => return recoded(stream, UTF_16LE),
        [0xfe, 0xff, ..] | [0, 1..=255, 0, 1..=255, ..] => return recoded(stream, UTF_16BE),
        _ => {}
    }
    Ok(stream)
}

/// The rest of the stream, from `encoding` to UTF-8.
pub fn recoded<'a>(
    stream: ByteStream<'a>,
    encoding: &'static Encoding,
) -> io::Result<ByteStream<'a>> {
    let control = stream.control;
    let decoder = DecodeReaderBytesBuilder::new()
        .encoding(Some(encoding))
        .strip_bom(true)
        .build(stream);
    ByteStream::new(Box::new(decoder), u64::MAX, control)
}

/// UTF-8, or else Windows-1252.
pub fn decode(bytes: &[u8]) -> Cow<'_, str> {
    let legacy = |_| WINDOWS_1252.decode_without_bom_handling(bytes);
    std::str::from_utf8(bytes).map_or_else(|error| legacy(error).0, Cow::from)
}

/// With ASCII in place of typographic spaces, minus signs and full-width digits.
pub fn plain(bytes: &[u8]) -> String {
    let ascii = |letter: char| match letter {
        '\u{2212}' | '\u{2013}' => '-',
        '\u{2019}' | '\u{2032}' => '\'',
        '\u{ff01}'..='\u{ff5e}' => char::from((letter as u32 - 0xfee0) as u8),
        _ if letter.is_whitespace() => ' ',
        _ => letter,
    };
    let text: String = decode(bytes).chars().map(ascii).collect();
    text.trim().to_owned()
}

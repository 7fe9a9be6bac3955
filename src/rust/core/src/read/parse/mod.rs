//! From the text of one file, or a data frame, to its fixes.
//!
//! `formats` and `table` find the rows, `rows` takes them, `times`, `spans` and `unused` judge them,
//! and the result is `parsed`. `retry` starts over when a guess about the columns proves wrong.

mod formats;
mod local_times;
pub mod parsed;
mod retry;
mod rows;
mod spans;
mod table;
mod times;
mod unused;

use std::panic::{AssertUnwindSafe, catch_unwind};

use super::decode::text::narrowed;
use super::entry::FoundFile;
use super::unpack::{decompressed, open};
use crate::control::Control;
use crate::read::options::Options;
use crate::read::problem::Problem;
pub use formats::frame::{Column, DataFrame, useful_columns};
use parsed::Parsed;
use retry::{Attempt, settle};

/// With `peek`, a file with fixes gives `Problem::Peeked` at its first.
pub fn file(
    entry: &FoundFile,
    options: &Options,
    control: &Control,
    peek: bool,
) -> Result<Parsed, Problem> {
    let parse = |attempt: Attempt| {
        let stream = narrowed(open(entry, control)?)?;
        formats::parse(stream, options, Attempt { peek, ..attempt })
    };
    // A decoder that panics on a damaged file must cost only that file.
    catch_unwind(AssertUnwindSafe(|| settle(options, parse)))
        .unwrap_or_else(|_| Err(Problem::damaged("its decoder failed")))
}

pub fn bytes(bytes: &[u8], options: &Options, control: &Control) -> Result<Parsed, Problem> {
    settle(options, |attempt| {
        let stream = decompressed(Box::new(bytes), bytes.len() as u64, control)?;
        formats::parse(narrowed(stream)?, options, attempt)
    })
}

pub fn frame(frame: &DataFrame, options: &Options, control: &Control) -> Result<Parsed, Problem> {
    settle(options, |attempt| frame.parse(options, attempt, control))
}

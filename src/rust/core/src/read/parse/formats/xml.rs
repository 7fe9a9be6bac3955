//! Streams the elements of an XML file to the reader of its format. Entities are never expanded.

use std::io::{BufReader, ErrorKind};

use quick_xml::Reader;
use quick_xml::events::{BytesStart, Event};

use crate::memory;
use crate::read::limits;
use crate::read::parse::rows::Collector;
use crate::read::problem::Problem;
use crate::read::unpack::stream::{ByteStream, Metered};

/// Names are without their namespace, and the root has depth 1.
pub trait Elements {
    fn open(&mut self, tag: &BytesStart, depth: usize);
    /// `text` is what the element holds after its last child.
    fn close(
        &mut self,
        name: &[u8],
        depth: usize,
        text: &[u8],
        collector: &mut Collector,
    ) -> Result<(), Problem>;
    /// At the end of the file. It fails if there was no fix to be had.
    fn finish(&mut self, collector: &mut Collector) -> Result<(), Problem>;
}

/// `format` chooses the reader by the name of the root.
pub fn read(
    stream: ByteStream,
    collector: &mut Collector,
    format: impl Fn(&[u8]) -> Option<Box<dyn Elements>>,
) -> Result<(), Problem> {
    let taken = std::cell::Cell::new(0);
    let mut reader = Reader::from_reader(BufReader::new(Metered {
        source: stream,
        taken: &taken,
    }));
    reader.config_mut().expand_empty_elements = true;
    let (mut buffer, mut text, mut depth) = (Vec::new(), Vec::new(), 0);
    let mut elements = None;
    let other = || Problem::NotGps("it is XML, but not GPX, KML or TCX".into());
    loop {
        buffer.clear();
        taken.set(text.len() as u64);
        match reader.read_event_into(&mut buffer).map_err(broken)? {
            Event::Start(tag) => {
                depth += 1;
                text.clear();
                if depth > limits::NESTING {
                    return Err(limits::exceeded("it nests deeper than 128 levels").into());
                } else if elements.is_none() {
                    elements = format(tag.local_name().as_ref());
                }
                elements.as_mut().ok_or_else(other)?.open(&tag, depth);
            }
            Event::Text(more) => text.extend_from_slice(&more),
            Event::CData(more) => text.extend_from_slice(&more),
            Event::GeneralRef(_) => text.push(b'&'),
            Event::End(tag) => {
                let elements = elements.as_mut().ok_or_else(other)?;
                elements.close(
                    tag.local_name().as_ref(),
                    depth,
                    text.trim_ascii(),
                    collector,
                )?;
                text.clear();
                depth = depth.saturating_sub(1);
            }
            Event::Eof if depth > 0 => return Err(Problem::damaged("its XML is cut off")),
            Event::Eof => break,
            _ => {}
        }
    }
    elements.ok_or_else(other)?.finish(collector)
}

fn broken(error: quick_xml::Error) -> Problem {
    match error {
        quick_xml::Error::Io(error) if error.kind() == ErrorKind::OutOfMemory => {
            memory::shortage().into()
        }
        _ => Problem::Damaged(format!("its XML is broken: {error}")),
    }
}

//! LI: one straight flight across each gap.

use std::ops::Range;

use super::{Imputer, gap_patches};
use crate::control::{Cancelled, Control};
use crate::event::Event;
use crate::segment::Trace;

pub struct Linear<'a> {
    trace: &'a Trace,
    patches: Vec<Range<usize>>,
}

impl<'a> Linear<'a> {
    pub fn new(trace: &'a Trace) -> Self {
        Self {
            trace,
            patches: gap_patches(trace),
        }
    }
}

pub fn straight_flight(gap: &Event) -> Event {
    Event::flight(gap.start, gap.end, gap.from, gap.to).as_imputed()
}

impl Imputer for Linear<'_> {
    fn patches(&self) -> &[Range<usize>] {
        &self.patches
    }

    fn fill(
        &self,
        patch: usize,
        _: u64,
        out: &mut Vec<Event>,
        _: &Control,
    ) -> Result<(), Cancelled> {
        out.push(straight_flight(
            &self.trace.events[self.patches[patch].start],
        ));
        Ok(())
    }

    fn is_random(&self) -> bool {
        false
    }
}

//! Fills the gaps of a trace.

pub mod focus;
pub mod linear;
pub mod matched;
pub mod paper;
#[cfg(test)]
mod tests;

use std::ops::Range;

use rayon::prelude::*;

use crate::clock::Clock;
use crate::control::{Cancelled, Control};
use crate::event::Event;
use crate::segment::Trace;
use paper::kernel::{Locality, Spread};

/// Numbers by name, which R puts into words.
pub type Figures = Vec<(&'static str, f64)>;

/// A method of imputation, prepared for one trace.
pub trait Imputer: Sync {
    /// The runs of the trace's events that it replaces: in order, and not overlapping.
    fn patches(&self) -> &[Range<usize>];

    /// The events of the trace that a draw is made of. They include the patches.
    fn extent(&self, trace: &Trace) -> Range<usize> {
        0..trace.events.len()
    }

    /// Appends the events that replace a patch in a draw.
    fn fill(
        &self,
        patch: usize,
        draw: u64,
        out: &mut Vec<Event>,
        control: &Control,
    ) -> Result<(), Cancelled>;

    /// Completes a draw whose patches have all been replaced. It may change only their time.
    fn finish(&self, _draw: u64, _: &mut Vec<Event>, _: &Control) -> Result<(), Cancelled> {
        Ok(())
    }

    /// What the user may need to know of the imputation, once its first draw is made.
    fn figures(&self) -> Figures {
        Vec::new()
    }

    /// False when every draw is the same.
    fn is_random(&self) -> bool {
        !self.patches().is_empty()
    }
}

#[derive(Debug, Clone, PartialEq)]
pub enum Method {
    Linear,
    Matched(Box<matched::MatchedOptions>),
    Paper(Locality, Spread),
}

pub struct Plan {
    pub method: Method,
    pub draws: usize,
    pub seed: u64,
}

impl Method {
    pub fn named(name: &str, spread: Spread) -> Option<Self> {
        Some(match name {
            "matched" => Self::Matched(Box::default()),
            "LI" => Self::Linear,
            "TL" => Self::Paper(Locality::Time, spread),
            "GL" => Self::Paper(Locality::Place, spread),
            "GLC" | "GLR" => Self::Paper(Locality::PlaceAndClock, spread),
            _ => return None,
        })
    }

    pub fn prepare<'a>(
        &'a self,
        trace: &'a Trace,
        clock: &'a Clock,
        seed: u64,
        control: &Control,
    ) -> Result<Box<dyn Imputer + 'a>, Cancelled> {
        Ok(match self {
            Self::Linear => Box::new(linear::Linear::new(trace)),
            Self::Matched(options) => {
                Box::new(matched::Matched::new(trace, clock, options, seed, control)?)
            }
            &Self::Paper(locality, spread) => {
                let donors = paper::donors::Donors::of(&trace.events, trace.surface);
                Box::new(paper::Paper::new(
                    trace, donors, locality, spread, clock, seed,
                ))
            }
        })
    }
}

/// A patch for each gap that is short enough to impute.
fn gap_patches(trace: &Trace) -> Vec<Range<usize>> {
    let gaps = (0..trace.events.len()).filter(|&index| trace.fillable(&trace.events[index]));
    gaps.map(|index| index..index + 1).collect()
}

/// Replaces `out` by one completed trace. With `parallel`, its gaps are spread over the threads.
pub fn complete(
    trace: &Trace,
    imputer: &dyn Imputer,
    draw: u64,
    parallel: bool,
    out: &mut Vec<Event>,
    control: &Control,
) -> Result<(), Cancelled> {
    const CHUNK: usize = 32;
    let (patches, extent) = (imputer.patches(), imputer.extent(trace));
    let done_before = |patch: usize| {
        patch
            .checked_sub(1)
            .map_or(extent.start, |last| patches[last].end)
    };
    let fill = |mut some: Range<usize>, out: &mut Vec<Event>| {
        some.try_for_each(|patch| {
            control.check()?;
            // The draw may be copied twice over as it is finished.
            if out.len() > out.capacity() / 8 * 7 {
                control.claim(4 * out.capacity() * size_of::<Event>())?;
                out.reserve(out.capacity());
            }
            out.extend_from_slice(&trace.events[done_before(patch)..patches[patch].start]);
            imputer.fill(patch, draw, out, control)
        })
    };
    out.clear();
    if parallel {
        let chunk = |first: usize| {
            let mut part = Vec::new();
            fill(first..patches.len().min(first + CHUNK), &mut part).map(|()| part)
        };
        let firsts = (0..patches.len()).into_par_iter().step_by(CHUNK);
        let parts: Vec<Vec<Event>> = firsts.map(chunk).collect::<Result<_, _>>()?;
        out.extend(parts.into_iter().flatten());
    } else {
        fill(0..patches.len(), out)?;
    }
    out.extend_from_slice(&trace.events[done_before(patches.len())..extent.end]);
    imputer.finish(draw, out, control)
}

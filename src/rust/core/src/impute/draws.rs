//! Completed traces. The draws take turns among the versions of the track.

use std::ops::Range;

use rayon::prelude::*;

use super::focus::{span_of, within_focus};
use super::{Figures, Imputer, corners};
use crate::control::{Cancelled, Control};
use crate::event::{Event, Span};
use crate::segment::Trace;

struct Version<'a> {
    trace: &'a Trace,
    imputer: Box<dyn Imputer + 'a>,
    /// Those of its patches and events that a draw is made of.
    patches: Range<usize>,
    events: Range<usize>,
}

/// A method of imputation, prepared for every version of one trace.
pub struct Draws<'a> {
    versions: Vec<Version<'a>>,
}

impl<'a> Draws<'a> {
    /// There is an imputer for each of the trace's first versions.
    pub fn new(trace: &'a Trace, imputers: Vec<Box<dyn Imputer + 'a>>) -> Self {
        let version = |(trace, imputer): (&'a Trace, Box<dyn Imputer + 'a>)| Version {
            patches: 0..imputer.patches().len(),
            events: 0..trace.events.len(),
            trace,
            imputer,
        };
        Self {
            versions: trace.versions().zip(imputers).map(version).collect(),
        }
    }

    /// The same, with only as much of the trace as `span` needs.
    pub fn focused(mut self, span: Span) -> Self {
        for own in &mut self.versions {
            (own.patches, own.events) = within_focus(own.imputer.patches(), own.trace, span);
        }
        self
    }

    /// The index of a draw's version of the track.
    pub fn version_of(&self, draw: u64) -> usize {
        draw as usize % self.versions.len()
    }

    /// What the user may need to know of the imputation, once its first draw is made.
    pub fn figures(&self) -> Figures {
        self.versions[0].imputer.figures()
    }

    /// How many of so many draws can differ. The rest repeat them in turn.
    pub fn distinct(&self, draws: usize) -> usize {
        match self.versions.iter().any(|own| own.imputer.is_random()) {
            true => draws,
            false => draws.min(self.versions.len()),
        }
    }

    /// Whether the draws may differ, from each other or from the best estimate, within `span`.
    pub fn vary_in(&self, span: Span) -> bool {
        let Version { trace, imputer, .. } = &self.versions[0];
        let patches = imputer.patches();
        let next = patches.partition_point(|patch| span_of(patch, trace).end < span.start);
        self.versions.len() > 1
            || patches
                .get(next)
                .is_some_and(|patch| span_of(patch, trace).start <= span.end)
    }

    /// Replaces `out` by one completed trace. With `parallel`, its gaps are spread over the threads.
    pub fn complete(
        &self,
        draw: u64,
        parallel: bool,
        out: &mut Vec<Event>,
        control: &Control,
    ) -> Result<(), Cancelled> {
        const CHUNK: usize = 32;
        let Version {
            trace,
            imputer,
            patches: own,
            events: extent,
        } = &self.versions[self.version_of(draw)];
        let patches = &imputer.patches()[own.clone()];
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
                imputer.fill(own.start + patch, draw, out, control)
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
        corners::shift(out, trace);
        imputer.finish(draw, out, control)
    }
}

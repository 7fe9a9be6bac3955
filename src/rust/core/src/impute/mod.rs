//! Fills the gaps of a trace.

mod corners;
mod draws;
pub mod focus;
pub mod linear;
pub mod matched;
pub mod paper;
#[cfg(test)]
mod tests;

pub use draws::Draws;

use std::ops::Range;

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
    ) -> Result<Draws<'a>, Cancelled> {
        let imputers: Vec<Box<dyn Imputer + 'a>> = match self {
            Self::Linear => vec![Box::new(linear::Linear::new(trace))],
            Self::Matched(options) => {
                let versions = matched::Matched::versions(trace, clock, options, seed, control)?;
                versions.into_iter().map(|one| Box::new(one) as _).collect()
            }
            &Self::Paper(locality, spread) => {
                let donors = paper::donors::Donors::of(&trace.events, trace.surface);
                vec![Box::new(paper::Paper::new(
                    trace, donors, locality, spread, clock, seed,
                ))]
            }
        };
        Ok(Draws::new(trace, imputers))
    }
}

/// A patch for each gap that is short enough to impute.
fn gap_patches(trace: &Trace) -> Vec<Range<usize>> {
    let gaps = (0..trace.events.len()).filter(|&index| trace.fillable(&trace.events[index]));
    gaps.map(|index| index..index + 1).collect()
}

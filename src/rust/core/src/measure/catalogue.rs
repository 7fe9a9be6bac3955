//! The list of measures. R takes their names, units and definitions from here, for results, for the
//! help and for the dictionary. A new measure is a module with a `Group`, and a line in `EXTRA`.

use ndarray::ArrayViewMut2;

use super::Context;
use super::Draw;
use super::window::{Slice, Window};
use crate::control::Cancelled;
use crate::event::Span;

/// The paper's 15.
pub const STANDARD: &[&Group] = &[
    &super::flights::STANDARD,
    &super::extent::STANDARD,
    &super::stays::STANDARD,
    &super::observation::STANDARD,
    &super::routine::STANDARD,
];

pub const EXTRA: &[&Group] = &[
    &super::flights::EXTRA,
    &super::pauses::EXTRA,
    &super::stays::EXTRA,
    &super::trips::EXTRA,
    &super::observation::EXTRA,
    &super::speed::EXTRA,
    &super::visits::EXTRA,
    &super::place_times::EXTRA,
    &super::day_place::EXTRA,
    &super::circadian::EXTRA,
    &super::mode_times::EXTRA,
    &super::activity_space::EXTRA,
    &super::life_space::EXTRA,
];

pub fn groups() -> impl Iterator<Item = &'static Group> {
    STANDARD.iter().chain(EXTRA).copied()
}

/// The names of the paper's 15.
pub fn standard_names() -> Vec<&'static str> {
    let measures = STANDARD.iter().flat_map(|group| group.measures);
    measures.map(|measure| measure.name).collect()
}

/// A column of results, in plain words.
pub struct Measure {
    pub name: &'static str,
    pub unit: &'static str,
    pub definition: &'static str,
}

/// Measures that share their work.
pub struct Group {
    pub measures: &'static [Measure],
    pub compute: Compute,
}

/// Fills a table of windows by measures from a whole trace.
type OfTrace = fn(Draw, &[Window], &Context, ArrayViewMut2<f64>) -> Result<(), Cancelled>;

/// A function writes its measures into `out`, which it finds full of NaN.
pub enum Compute {
    /// From when the phone was recording: known for every window, and the same in every draw.
    Observation(fn(Span, &Context, &mut [f64])),
    /// From the events of one window.
    Window(fn(&Slice, &Context, &mut [f64])),
    /// From the whole trace.
    Trace(OfTrace),
}

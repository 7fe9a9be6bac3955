//! Mobility measures of a completed trace, by window of time. NaN stands for `NA`.

pub mod extent;
pub mod flights;
pub mod observation;
pub mod pauses;
pub mod routine;
pub mod stays;
pub mod trips;
pub mod window;
pub mod zones;

use ndarray::ArrayViewMut2;

use crate::clock::Clock;
use crate::control::{Cancelled, Control};
use crate::event::{Event, Span};
use crate::geometry::Surface;
use crate::places::Places;
use window::{Slice, Window};
use zones::Zone;

/// What is the same in every draw.
#[derive(Clone, Copy)]
pub struct Context<'a> {
    pub surface: Surface,
    pub clock: &'a Clock,
    pub places: &'a Places,
    pub zones: &'a [Zone],
    pub observed: Option<&'a [Span]>,
    pub control: &'a Control,
}

/// Fills a table of windows by measures from a whole trace.
type OfTrace = fn(&[Event], &[Window], &Context, ArrayViewMut2<f64>) -> Result<(), Cancelled>;

/// A function writes its measures into `out`, which it finds full of NaN.
pub enum Compute {
    /// From when the phone was recording: known for every window, and the same in every draw.
    Observation(fn(Span, &Context, &mut [f64])),
    /// From the events of one window.
    Window(fn(&Slice, &Context, &mut [f64])),
    /// From the whole trace.
    Trace(OfTrace),
}

/// Measures that share their work.
pub struct Family {
    pub names: &'static [&'static str],
    pub compute: Compute,
}

/// The paper's 15.
const STANDARD: [&Family; 5] = [
    &flights::STANDARD,
    &extent::STANDARD,
    &stays::STANDARD,
    &observation::STANDARD,
    &routine::STANDARD,
];

const EXTRA: [&Family; 5] = [
    &flights::EXTRA,
    &pauses::EXTRA,
    &stays::EXTRA,
    &trips::EXTRA,
    &observation::EXTRA,
];

/// Measures a set of windows. The columns are the families' measures, then one for each zone.
pub struct Meter<'a> {
    pub context: Context<'a>,
    pub windows: &'a [Window],
    families: Vec<(&'static Family, std::ops::Range<usize>)>,
}

impl<'a> Meter<'a> {
    pub fn new(context: Context<'a>, windows: &'a [Window], extra: bool) -> Self {
        let mut used = 0;
        let families = STANDARD
            .into_iter()
            .chain(EXTRA.into_iter().filter(|_| extra))
            .map(|family| {
                used += family.names.len();
                (family, used - family.names.len()..used)
            });
        Self {
            context,
            windows,
            families: families.collect(),
        }
    }

    pub fn names(&self) -> Vec<String> {
        let fixed = self
            .families
            .iter()
            .flat_map(|(family, _)| family.names)
            .map(|name| name.to_string());
        fixed
            .chain(self.context.zones.iter().map(|zone| zone.name.clone()))
            .collect()
    }

    /// Writes into a window's row the measures that no draw can change.
    pub fn observe(&self, window: &Window, row: &mut [f64]) {
        for (family, columns) in &self.families {
            if let Compute::Observation(compute) = family.compute {
                compute(window.span, &self.context, &mut row[columns.clone()]);
            }
        }
    }

    /// Writes into a window's row the measures of its own events. `slice` is scratch space.
    pub fn measure_window(
        &self,
        events: &[Event],
        window: &Window,
        slice: &mut Slice,
        row: &mut [f64],
    ) {
        slice.cut(events, window.span, self.context.surface);
        if !window.blank && !slice.is_empty() {
            self.measure_slice(slice, row);
        }
    }

    /// Writes into a row the measures of the events in `slice`.
    pub fn measure_slice(&self, slice: &Slice, row: &mut [f64]) {
        for (family, columns) in &self.families {
            if let Compute::Window(compute) = family.compute {
                compute(slice, &self.context, &mut row[columns.clone()]);
            }
        }
        let first_zone = row.len() - self.context.zones.len();
        for (zone, value) in self.context.zones.iter().zip(&mut row[first_zone..]) {
            *value = zone.minutes_inside(slice);
        }
    }

    /// Writes into the table the measures that need the whole trace.
    pub fn measure_trace(
        &self,
        events: &[Event],
        mut table: ArrayViewMut2<f64>,
    ) -> Result<(), Cancelled> {
        for (family, columns) in &self.families {
            if let Compute::Trace(compute) = family.compute {
                compute(
                    events,
                    self.windows,
                    &self.context,
                    table.slice_mut(ndarray::s![.., columns.clone()]),
                )?;
            }
        }
        Ok(())
    }
}

/// The mean and sample standard deviation; 0 with too few values.
pub fn mean_and_sd(values: impl Iterator<Item = f64> + Clone) -> [f64; 2] {
    let (count, sum) = values.clone().fold((0.0f64, 0.0), |(count, sum), value| {
        (count + 1.0, sum + value)
    });
    let mean = sum / count.max(1.0);
    let squares = values.fold(0.0, |squares, value| squares + (value - mean).powi(2));
    [mean, (squares / (count - 1.0).max(1.0)).sqrt()]
}

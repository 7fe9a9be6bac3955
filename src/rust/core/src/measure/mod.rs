//! Mobility measures of a completed trace, by window of time. NaN stands for `NA`.

pub mod activity_space;
pub mod catalogue;
pub mod circadian;
pub mod day_place;
pub mod extent;
pub mod flights;
pub mod life_space;
pub mod mode_times;
pub mod modes;
pub mod observation;
pub mod pauses;
pub mod place_times;
pub mod routine;
pub mod speed;
pub mod stays;
pub mod trips;
pub mod visits;
pub mod window;
pub mod zones;

use ndarray::ArrayViewMut2;

use crate::clock::Clock;
use crate::control::{Cancelled, Control};
use crate::event::{Event, Span, during};
use crate::geometry::Surface;
use crate::places::Places;
use crate::places::episodes::Episode;
use catalogue::{Compute, Group, Measure};
use window::{Slice, Window};
use zones::Zones;

/// The events of a completed trace, and its table of stays and trips.
pub type Draw<'a> = (&'a [Event], &'a [Episode]);

/// What is the same in every draw.
#[derive(Clone, Copy)]
pub struct Context<'a> {
    pub surface: Surface,
    pub clock: &'a Clock,
    pub places: &'a Places,
    pub zones: &'a Zones,
    pub observed: Option<&'a [Span]>,
    /// For one window that is measured from its past alone, the days that it is compared with.
    pub earlier: Option<&'a routine::Days>,
    pub control: &'a Control,
}

/// Measures a set of windows. A row holds the measures of the groups, then one for each zone.
pub struct Meter<'a> {
    pub context: Context<'a>,
    pub windows: &'a [Window],
    /// The groups that have a wanted measure, and where they lie in a row.
    groups: Vec<(&'static Group, std::ops::Range<usize>)>,
    /// The name of each column of the result, and where it lies in a row.
    pub columns: Vec<(String, usize)>,
    /// The length of a row.
    pub width: usize,
}

impl<'a> Meter<'a> {
    /// The columns are the `wanted` measures that exist, in the catalogue's order, and the zones.
    pub fn new(context: Context<'a>, windows: &'a [Window], wanted: &[impl AsRef<str>]) -> Self {
        let is_wanted = |measure: &Measure| wanted.iter().any(|name| name.as_ref() == measure.name);
        let (mut groups, mut columns, mut used) = (Vec::new(), Vec::new(), 0);
        for group in catalogue::groups().filter(|group| group.measures.iter().any(is_wanted)) {
            let own = group
                .measures
                .iter()
                .zip(used..)
                .filter(|(measure, _)| is_wanted(measure));
            columns.extend(own.map(|(measure, index)| (measure.name.to_string(), index)));
            groups.push((group, used..used + group.measures.len()));
            used += group.measures.len();
        }
        columns.extend(context.zones.names.iter().cloned().zip(used..));
        Self {
            context,
            windows,
            groups,
            columns,
            width: used + context.zones.names.len(),
        }
    }

    /// Writes into a window's row the measures that no draw can change.
    pub fn observe(&self, window: &Window, row: &mut [f64]) {
        for (group, columns) in &self.groups {
            if let Compute::Observation(compute) = group.compute {
                compute(window.span, &self.context, &mut row[columns.clone()]);
            }
        }
    }

    /// Writes into a window's row the measures of its own events. `slice` is scratch space.
    pub fn measure_window(
        &self,
        (events, episodes): Draw,
        window: &Window,
        slice: &mut Slice,
        row: &mut [f64],
    ) {
        slice.cut(events, window.span, self.context.surface);
        during(episodes, window.span, |episode| episode.span).clone_into(&mut slice.episodes);
        if !window.blank && !slice.is_empty() {
            self.measure_slice(slice, row);
        }
    }

    /// Writes into a row the measures of the events in `slice`.
    pub fn measure_slice(&self, slice: &mut Slice, row: &mut [f64]) {
        slice.locate(self.context.places);
        for (group, columns) in &self.groups {
            if let Compute::Window(compute) = group.compute {
                compute(slice, &self.context, &mut row[columns.clone()]);
            }
        }
        let zones = self.context.zones;
        let columns = self.width - zones.names.len()..;
        zones.measure(slice, &self.context, &mut row[columns]);
    }

    /// Writes into the table the measures that need the whole trace.
    pub fn measure_trace(
        &self,
        draw: Draw,
        mut table: ArrayViewMut2<f64>,
    ) -> Result<(), Cancelled> {
        for (group, columns) in &self.groups {
            if let Compute::Trace(compute) = group.compute {
                compute(
                    draw,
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

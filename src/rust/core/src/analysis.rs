//! From a trace to the table of measures by draw and window.

use crate::addition::Addition;
use crate::bootstrap::{BootstrapError, Table, bootstrap, measure_each};
use crate::clock::Clock;
use crate::control::Control;
use crate::event::Event;
use crate::impute::{Figures, Plan};
use crate::measure::observation::{Quality, quality};
use crate::measure::routine::Days;
use crate::measure::window::Window;
use crate::measure::zones::Zones;
use crate::measure::{Context, Meter};
use crate::places::{HomeRule, PlaceRule, Places};
use crate::segment::Trace;

/// What is to be measured.
pub struct Analysis {
    pub clock: Clock,
    pub places: PlaceRule,
    pub homes: HomeRule,
    pub zones: Zones,
    /// The names of the measures.
    pub wanted: Vec<String>,
    pub additions: Vec<Box<dyn Addition>>,
}

pub struct Measured {
    pub table: Table,
    /// For each window.
    pub quality: Vec<Quality>,
    pub figures: Figures,
}

impl Analysis {
    /// For each version of the trace.
    pub fn find_places(&self, trace: &Trace) -> Vec<Places> {
        Places::of_versions(trace, &self.clock, self.places, &self.homes)
    }

    pub fn meters<'a>(
        &'a self,
        (trace, places): (&'a Trace, &'a [Places]),
        windows: &'a [Window],
        earlier: Option<&'a Days>,
        control: &'a Control,
    ) -> Vec<Meter<'a>> {
        let context = |places| Context {
            surface: trace.surface,
            clock: &self.clock,
            places,
            zones: &self.zones,
            observed: trace.observed.as_deref(),
            earlier,
            control,
        };
        let meter = |places| Meter::new(context(places), windows, &self.wanted);
        places.iter().map(meter).collect()
    }

    /// Imputes the trace by the `plan`, and measures each draw.
    pub fn of_draws(
        &self,
        (trace, places): (&Trace, &[Places]),
        windows: &[Window],
        plan: &Plan,
        control: &Control,
    ) -> Result<Measured, BootstrapError> {
        let meters = self.meters((trace, places), windows, None, control);
        let imputer = plan
            .method
            .prepare(trace, &self.clock, plan.seed, control)?;
        let table = bootstrap(trace, &imputer, &meters, &self.additions, plan.draws)?;
        Ok(Measured::new(table, trace, windows, imputer.figures()))
    }

    /// Measures draws of the trace that are already `completed`.
    pub fn of_completed(
        &self,
        (trace, places): (&Trace, &[Places]),
        windows: &[Window],
        completed: &[(usize, Vec<Event>)],
        control: &Control,
    ) -> Result<Measured, BootstrapError> {
        let meters = self.meters((trace, places), windows, None, control);
        Ok(Measured::new(
            measure_each(completed, &meters, &self.additions)?,
            trace,
            windows,
            Vec::new(),
        ))
    }
}

impl Measured {
    pub fn new(table: Table, trace: &Trace, windows: &[Window], figures: Figures) -> Self {
        let quality = windows
            .iter()
            .map(|window| quality(trace, window.span))
            .collect();
        Self {
            table,
            quality,
            figures,
        }
    }
}

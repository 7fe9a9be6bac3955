//! Repeats imputing and measuring. A draw is dropped as soon as it is measured.

use std::sync::{Mutex, PoisonError};

use ndarray::{ArrayViewMut2, ShapeError};
use rayon::prelude::*;

use crate::addition::{Added, Addition};
use crate::control::Cancelled;
use crate::event::Event;
use crate::impute::Draws;
use crate::measure::Meter;
use crate::measure::window::Slice;
use crate::places::episodes::episodes;
use crate::segment::Trace;

#[derive(Debug, thiserror::Error)]
pub enum BootstrapError {
    #[error(transparent)]
    Cancelled(#[from] Cancelled),
    #[error(transparent)]
    Shape(#[from] ShapeError),
}

/// A named column for each measure, with the windows of one draw after those of another. The
/// columns are apart so that each can be freed as soon as it is handed on.
pub type Table = Vec<(String, Vec<f64>)>;

/// The measures of each draw. There must be a draw, and a meter for each version of the trace.
pub fn bootstrap(
    trace: &Trace,
    imputed: &Draws,
    meters: &[Meter],
    additions: &[Box<dyn Addition>],
    draws: usize,
) -> Result<Table, BootstrapError> {
    let meter = &meters[0];
    let varies = Vec::from_iter(
        meter
            .windows
            .iter()
            .map(|window| imputed.vary_in(window.span)),
    );
    let fixed = measure_fixed(&trace.events, meter, &varies)?;
    let distinct = imputed.distinct(draws);
    let control = meter.context.control;
    control.expect(distinct);

    let table = empty_table(meter, draws);
    let added = Added::new(additions, draws * meter.windows.len());
    let few_draws = distinct < 2 * rayon::current_num_threads();
    let each = (0..distinct).into_par_iter().with_max_len(4);
    each.try_for_each_init(Default::default, |(events, rows), draw| {
        imputed.complete(draw as u64, few_draws, events, control)?;
        fixed.clone_into(rows);
        measure_varying(events, &meters[draw % meters.len()], &varies, rows)?;
        // A method without chance has one draw for each version, which stands for the rest.
        (draw..draws)
            .step_by(distinct)
            .for_each(|draw| store(rows, draw, meter, &table));
        let own = (&events[..], &meters[draw % meters.len()], draw);
        added.measure(own, (draw..draws).step_by(distinct))?;
        control.advance(1);
        Ok::<(), BootstrapError>(())
    })?;
    Ok(added.after(table))
}

/// The same of traces that are already completed, each with the number of its draw from 0.
pub fn measure_each(
    traces: &[(usize, Vec<Event>)],
    meters: &[Meter],
    additions: &[Box<dyn Addition>],
) -> Result<Table, BootstrapError> {
    let meter = &meters[0];
    let varies = vec![true; meter.windows.len()];
    let fixed = measure_fixed(&[], meter, &varies)?;
    let table = empty_table(meter, traces.len());
    let added = Added::new(additions, traces.len() * meter.windows.len());
    let each = traces.par_iter().enumerate();
    each.try_for_each(|(draw, (number, events))| {
        let own = (&events[..], &meters[number % meters.len()], *number);
        added.measure(own, draw..draw + 1)?;
        let mut rows = fixed.clone();
        measure_varying(events, &meters[number % meters.len()], &varies, &mut rows)
            .map(|()| store(&rows, draw, meter, &table))
    })?;
    Ok(added.after(table))
}

fn empty_table(meter: &Meter, draws: usize) -> Mutex<Table> {
    let column = |(name, _): &(String, _)| (name.clone(), vec![0.0; draws * meter.windows.len()]);
    Mutex::new(meter.columns.iter().map(column).collect())
}

/// Copies the rows of one draw into the table.
fn store(rows: &[f64], draw: usize, meter: &Meter, table: &Mutex<Table>) {
    let mut table = table.lock().unwrap_or_else(PoisonError::into_inner);
    for ((_, column), (_, index)) in table.iter_mut().zip(&meter.columns) {
        let values = column[draw * meter.windows.len()..].iter_mut();
        for (value, row) in values.zip(rows.chunks(meter.width)) {
            *value = row[*index];
        }
    }
}

/// The rows of one draw, with all that is the same in every draw filled in.
fn measure_fixed(events: &[Event], meter: &Meter, varies: &[bool]) -> Result<Vec<f64>, Cancelled> {
    let (width, episodes) = (meter.width, episodes(events, meter.context.places));
    let mut rows = vec![f64::NAN; varies.len() * width];
    let each = rows.par_chunks_mut(width).zip(meter.windows).zip(varies);
    each.try_for_each_init(Slice::default, |slice, ((row, window), &varies)| {
        meter.observe(window, row);
        if !varies {
            meter.measure_window((events, &episodes), window, slice, row);
        }
        meter.context.control.check()
    })?;
    Ok(rows)
}

fn measure_varying(
    events: &[Event],
    meter: &Meter,
    varies: &[bool],
    rows: &mut [f64],
) -> Result<(), BootstrapError> {
    let (width, mut slice) = (meter.width, Slice::default());
    let episodes = episodes(events, meter.context.places);
    for ((row, window), _) in rows
        .chunks_mut(width)
        .zip(meter.windows)
        .zip(varies)
        .filter(|(_, varies)| **varies)
    {
        meter.context.control.check()?;
        meter.measure_window((events, &episodes), window, &mut slice, row);
    }
    Ok(meter.measure_trace(
        (events, &episodes),
        ArrayViewMut2::from_shape((varies.len(), width), rows)?,
    )?)
}

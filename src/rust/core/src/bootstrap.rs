//! Repeats imputing and measuring. A draw is dropped as soon as it is measured.

use ndarray::ArrayViewMut2;
use ndarray::{Array3, ShapeError};
use rayon::prelude::*;

use crate::control::Cancelled;
use crate::event::{Event, Span};
use crate::impute::{Imputer, complete};
use crate::measure::Meter;
use crate::measure::window::Slice;
use crate::segment::Trace;

#[derive(Debug, thiserror::Error)]
pub enum BootstrapError {
    #[error(transparent)]
    Cancelled(#[from] Cancelled),
    #[error(transparent)]
    Shape(#[from] ShapeError),
}

/// The measures by draw, window and measure. There must be a draw.
pub fn bootstrap(
    trace: &Trace,
    imputer: &dyn Imputer,
    meter: &Meter,
    draws: usize,
) -> Result<Array3<f64>, BootstrapError> {
    let span = |patch: &std::ops::Range<usize>| Span {
        start: trace.events[patch.start].start,
        end: trace.events[patch.end - 1].end,
    };
    let patched: Vec<Span> = imputer.patches().iter().map(span).collect();
    let touches = |window: Span| {
        let next = patched.get(patched.partition_point(|patch| patch.end < window.start));
        next.is_some_and(|patch| patch.start <= window.end)
    };
    let varies: Vec<bool> = meter
        .windows
        .iter()
        .map(|window| touches(window.span))
        .collect();
    let fixed = measure_fixed(&trace.events, meter, &varies)?;
    let distinct = if imputer.is_random() { draws } else { 1 };
    let control = meter.context.control;
    control.expect(distinct);

    let mut table = fixed.repeat(draws);
    let size = fixed.len().max(1);
    let (computed, copies) = table.split_at_mut(distinct * fixed.len());
    let few_draws = distinct < 2 * rayon::current_num_threads();
    computed
        .par_chunks_mut(size)
        .enumerate()
        .with_max_len(4)
        .try_for_each_init(Vec::new, |events, (draw, rows)| {
            complete(trace, imputer, draw as u64, few_draws, events, control)?;
            measure_varying(events, meter, &varies, rows)?;
            control.advance(1);
            Ok::<(), BootstrapError>(())
        })?;
    copies
        .chunks_mut(size)
        .for_each(|rows| rows.copy_from_slice(computed));
    Ok(Array3::from_shape_vec(
        (draws, varies.len(), meter.names().len()),
        table,
    )?)
}

/// The measures of traces that are already completed, in the same shape.
pub fn measure_each(traces: &[Vec<Event>], meter: &Meter) -> Result<Array3<f64>, BootstrapError> {
    let varies = vec![true; meter.windows.len()];
    let fixed = measure_fixed(&[], meter, &varies)?;
    let mut table = fixed.repeat(traces.len());
    let each = table.par_chunks_mut(fixed.len().max(1)).zip(traces);
    each.try_for_each(|(rows, events)| measure_varying(events, meter, &varies, rows))?;
    Ok(Array3::from_shape_vec(
        (traces.len(), varies.len(), meter.names().len()),
        table,
    )?)
}

/// The rows of one draw, with all that is the same in every draw filled in.
fn measure_fixed(events: &[Event], meter: &Meter, varies: &[bool]) -> Result<Vec<f64>, Cancelled> {
    let width = meter.names().len();
    let mut rows = vec![f64::NAN; varies.len() * width];
    let each = rows.par_chunks_mut(width).zip(meter.windows).zip(varies);
    each.try_for_each_init(Slice::default, |slice, ((row, window), &varies)| {
        meter.observe(window, row);
        if !varies {
            meter.measure_window(events, window, slice, row);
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
    let (width, mut slice) = (rows.len() / varies.len(), Slice::default());
    for ((row, window), _) in rows
        .chunks_mut(width)
        .zip(meter.windows)
        .zip(varies)
        .filter(|(_, varies)| **varies)
    {
        meter.context.control.check()?;
        meter.measure_window(events, window, &mut slice, row);
    }
    Ok(meter.measure_trace(
        events,
        ArrayViewMut2::from_shape((varies.len(), width), rows)?,
    )?)
}

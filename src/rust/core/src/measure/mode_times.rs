//! Time and distance by travel mode.

use ndarray::ArrayViewMut2;

use super::modes::{Mode, movements};
use super::window::{Window, each_known};
use super::{Compute, Context, Draw, Group, Measure};
use crate::control::Cancelled;
use crate::event::during;

pub const EXTRA: Group = Group {
    measures: &[
        Measure {
            name: "WalkTime",
            unit: "min",
            definition: "Time moving on foot, without halts. Walking indoors is not seen.",
        },
        Measure {
            name: "CycleTime",
            unit: "min",
            definition: "Time moving by bicycle, without halts. It is unreliable: many rides are \
                taken for a vehicle's.",
        },
        Measure {
            name: "VehicleTime",
            unit: "min",
            definition: "Time moving by car, bus, train or another vehicle, without halts.",
        },
        Measure {
            name: "WalkDist",
            unit: "m",
            definition: "Distance covered on foot.",
        },
    ],
    compute: Compute::Trace(extra),
};

fn extra(
    (events, _): Draw,
    windows: &[Window],
    context: &Context,
    out: ArrayViewMut2<f64>,
) -> Result<(), Cancelled> {
    let movements = movements(events, context.surface, context.observed);
    each_known(events, windows, context.control, out, |window, mut row| {
        row.fill(0.0);
        for movement in during(&movements, window.span, |movement| movement.span) {
            let (seconds, metres) = movement.within(window.span);
            row[movement.mode as usize] += seconds / 60.0;
            if movement.mode == Mode::Walk {
                row[3] += metres;
            }
        }
    })
}

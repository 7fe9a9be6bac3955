//! How long the person stays at a place each time.

use ndarray::{ArrayViewMut2, aview1};

use super::window::{Window, each_known};
use super::{Compute, Context, Draw, Group, Measure, mean_and_sd};
use crate::constants::scale::STAY_DURATION;
use crate::control::Cancelled;
use crate::event::{Kind, during, shared_seconds};
use crate::places::episodes::Episode;

pub const EXTRA: Group = Group {
    measures: &[
        Measure {
            name: "AvgStayDur",
            unit: "min",
            definition: "Mean length of the stays at significant places; 0 without a stay.",
        },
        Measure {
            name: "StdStayDur",
            unit: "min",
            definition: "Sample SD of the length of those stays; 0 with fewer than two.",
        },
        Measure {
            name: "MaxStayDur",
            unit: "min",
            definition: "Length of the longest stay at a significant place; 0 without a stay.",
        },
    ],
    compute: Compute::Trace(extra),
};

/// The length of a stay is its pause time within the window.
fn extra(
    (events, episodes): Draw,
    windows: &[Window],
    context: &Context,
    out: ArrayViewMut2<f64>,
) -> Result<(), Cancelled> {
    each_known(events, windows, context.control, out, |window, mut row| {
        let paused = |stay: &Episode| -> f64 {
            let pauses = (events[stay.events.clone()].iter()).filter(|e| e.kind == Kind::Pause);
            pauses
                .map(|pause| shared_seconds(pause.span(), window.span))
                .sum()
        };
        let seconds = during(episodes, window.span, |stay| stay.span)
            .iter()
            .filter(|episode| episode.place().is_some())
            .map(paused);
        let minutes = seconds
            .filter(|&seconds| seconds >= STAY_DURATION)
            .map(|seconds| seconds / 60.0);
        let [mean, sd] = mean_and_sd(minutes.clone());
        row.assign(&aview1(&[mean, sd, minutes.fold(0.0, f64::max)]));
    })
}

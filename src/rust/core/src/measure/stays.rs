//! Time at home and at the other significant places.

use super::window::Slice;
use super::{Compute, Context, Group, Measure};
use crate::places::home::Home;

pub const STANDARD: Group = Group {
    measures: &[
        Measure {
            name: "Hometime",
            unit: "min",
            definition: "Pause time at the home of that time.",
        },
        Measure {
            name: "SigLocsVisited",
            unit: "count",
            definition: "Places with a stay of 10 min or more. For the paper's methods, significant \
                places at which some event or point starts.",
        },
        Measure {
            name: "SigLocEntropy",
            unit: "nats",
            definition: "Entropy of the proportions of pause time among significant places.",
        },
    ],
    compute: Compute::Window(standard),
};

pub const EXTRA: Group = Group {
    measures: &[
        Measure {
            name: "TimeAtTop1",
            unit: "min",
            definition: "Pause time at the window's most used place.",
        },
        Measure {
            name: "TimeAtTop2",
            unit: "min",
            definition: "Pause time at the window's second most used place.",
        },
        Measure {
            name: "TimeAtTop3",
            unit: "min",
            definition: "Pause time at the window's third most used place.",
        },
        Measure {
            name: "NormEntropy",
            unit: "0 to 1",
            definition: "SigLocEntropy over the log of the number of places used; 0 with one.",
        },
    ],
    compute: Compute::Window(extra),
};

fn standard(slice: &Slice, context: &Context, out: &mut [f64]) {
    out[0] = minutes_by_home(slice, context, |home| Some(home.place));
    out[1] = slice.visited.len() as f64;
    if !slice.events.is_empty() {
        out[2] = entropy(slice);
    }
}

fn extra(slice: &Slice, _: &Context, out: &mut [f64]) {
    if slice.events.is_empty() {
        return;
    }
    let mut times: Vec<f64> = slice.place_times().collect();
    times.sort_by(|a, b| b.total_cmp(a));
    for (rank, minutes) in out[..3].iter_mut().enumerate() {
        *minutes = times.get(rank).map_or(0.0, |time| time / 60.0);
    }
    out[3] = if times.len() > 1 {
        entropy(slice) / (times.len() as f64).ln()
    } else {
        0.0
    };
}

/// Pause time at the `place` that goes with the home of its time. NaN without events or a home.
pub fn minutes_by_home(
    slice: &Slice,
    context: &Context,
    place: impl Fn(&Home) -> Option<usize>,
) -> f64 {
    let mut seconds = None;
    slice.by_home(context, |home, part| {
        let there = (part.at_place.iter()).find(|entry| Some(entry.0) == place(home));
        *seconds.get_or_insert(0.0) += there.map_or(0.0, |entry| entry.1);
    });
    seconds.map_or(f64::NAN, |seconds| seconds / 60.0)
}

/// Nats.
fn entropy(slice: &Slice) -> f64 {
    let total: f64 = slice.place_times().sum();
    let shares = slice.place_times().map(|time| time / total);
    shares.fold(0.0, |entropy, share| entropy - share * share.ln())
}

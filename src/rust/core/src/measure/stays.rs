//! Time at home and at the other significant places.

use super::window::Slice;
use super::{Compute, Context, Family};
use crate::event::Kind;
use crate::places::Places;

pub const STANDARD: Family = Family {
    names: &["Hometime", "SigLocsVisited", "SigLocEntropy"],
    compute: Compute::Window(standard),
};

pub const EXTRA: Family = Family {
    names: &["TimeAtTop1", "TimeAtTop2", "TimeAtTop3", "NormEntropy"],
    compute: Compute::Window(extra),
};

fn standard(slice: &Slice, context: &Context, out: &mut [f64]) {
    let places = context.places;
    let mut visited = vec![false; places.places.len()];
    for at in slice
        .events
        .iter()
        .map(|event| event.from)
        .chain(slice.points.iter().copied())
    {
        places.at(at).for_each(|place| visited[place] = true);
    }
    out[1] = visited.iter().filter(|&&visited| visited).count() as f64;
    if !slice.events.is_empty() {
        let times = pause_times(slice, places);
        out[0] = places.home.map_or(f64::NAN, |home| times[home] / 60.0);
        out[2] = entropy(&times);
    }
}

fn extra(slice: &Slice, context: &Context, out: &mut [f64]) {
    if slice.events.is_empty() {
        return;
    }
    let mut times = pause_times(slice, context.places);
    times.retain(|&time| time > 0.0);
    times.sort_by(|a, b| b.total_cmp(a));
    for (rank, minutes) in out[..3].iter_mut().enumerate() {
        *minutes = times.get(rank).map_or(0.0, |time| time / 60.0);
    }
    out[3] = if times.len() > 1 {
        entropy(&times) / (times.len() as f64).ln()
    } else {
        0.0
    };
}

/// Seconds at each place.
fn pause_times(slice: &Slice, places: &Places) -> Vec<f64> {
    let mut times = vec![0.0; places.places.len()];
    for pause in slice.of_kind(Kind::Pause) {
        places
            .at(pause.from)
            .for_each(|place| times[place] += pause.duration());
    }
    times
}

/// Nats.
fn entropy(times: &[f64]) -> f64 {
    let total: f64 = times.iter().sum();
    let shares = times
        .iter()
        .filter(|&&time| time > 0.0)
        .map(|time| time / total);
    shares.fold(0.0, |entropy, share| entropy - share * share.ln())
}

//! Clusters silent stays into places: a Chinese restaurant process, sampled by algorithm 8 of Neal
//! (2000).
//!
//! In turn, each stay joins a place or opens a new one: by how often that place has stays of its
//! length and time of day, and by how likely its two edges are from there. Then each place is moved
//! by a Metropolis step.

use super::likelihood::Approach;
use crate::clock::DAY;
use crate::constants::silent_stays::*;
use crate::constants::versions::NIGHT_SPREAD;
use crate::control::{Cancelled, Control};
use crate::geometry::{Offset, Position, Surface};
use crate::random::{Stream, accumulate, normal, pick, stream, uniform};
use crate::sampling::edges::Edges;

const KINDS: usize = 9;

struct Customer {
    /// The one with the shorter lag first.
    approaches: [Approach; 2],
    near: Position,
    kind: usize,
    seconds: f64,
    /// The factor on the weight of a home. The longest stays are nights, which counts where the phone
    /// can sleep through the whole way home.
    homing: f64,
    table: Option<usize>,
}

#[derive(Clone, Copy, Default)]
struct SharedPlace {
    at: Position,
    by_kind: [f64; KINDS],
    count: f64,
    /// A home: it never closes.
    is_fixed: bool,
}

struct Chain {
    stays: Vec<Customer>,
    places: Vec<SharedPlace>,
    rng: Stream,
}

/// For each stay, its place in each sample. Each version of the track has a chain of its own, and
/// holds a home that was not given where that chain has it after the burn-in. No seed is taken, since
/// the trace must be the same in every run.
pub fn sample(
    stays: &[Edges],
    homes: &[Position],
    deviate: f64,
    control: &Control,
) -> Result<Vec<Vec<Position>>, Cancelled> {
    // Before any is seen, a home is expected to have some of the stays, and most of the long ones.
    let expected = HOME_SHARE * stays.len() as f64;
    let fixed = |&at: &Position| SharedPlace {
        at,
        by_kind: std::array::from_fn(|kind| expected * [0.0, 0.05, 0.28][kind / 3]),
        count: expected,
        is_fixed: true,
    };
    let (stays, rng) = (
        Vec::from_iter(stays.iter().map(|stay| Customer::new(stay, deviate))),
        &mut stream(0, &[deviate.to_bits()]),
    );
    let found = homes.is_empty().then(|| likeliest_home(&stays, rng));
    let mut chain = Chain {
        places: homes.iter().chain(&found).map(fixed).collect(),
        stays,
        rng: rng.clone(),
    };
    for _ in 0..BURN_IN {
        chain.sweep(found.is_some(), control)?;
    }
    let mut samples = vec![Vec::with_capacity(SAMPLES); chain.stays.len()];
    for _ in 0..SAMPLES {
        (0..2).try_for_each(|_| chain.sweep(false, control))?;
        for (own, stay) in samples.iter_mut().zip(&chain.stays) {
            own.extend(stay.table.map(|table| chain.places[table].at));
        }
    }
    Ok(samples)
}

impl Customer {
    fn new(edges: &Edges, deviate: f64) -> Self {
        let (span, mut both) = (edges.span(), edges.0);
        both.sort_by(|a, b| a.lag.total_cmp(&b.lag));
        let length = [SHORT_STAY, LONG_STAY].partition_point(|&limit| limit < span.duration());
        let nights = span.duration() / NIGHT_LENGTH * (NIGHT_SPREAD * deviate).exp();
        let third = 3.0 * (span.middle() / DAY).rem_euclid(1.0);
        Self {
            approaches: both.each_ref().map(Approach::new),
            near: both[0].sample.at,
            kind: 3 * length + third as usize % 3,
            seconds: span.duration(),
            homing: 1.0 + f64::from(both[0].driven > 0.0) * nights.powf(NIGHT_POWER),
            table: None,
        }
    }

    fn likelihood(&self, place: Position) -> f64 {
        self.approaches[0].density(place) * self.approaches[1].density(place)
    }
}

impl Chain {
    fn sweep(&mut self, moves_home: bool, control: &Control) -> Result<(), Cancelled> {
        control.check()?;
        (0..self.stays.len()).for_each(|stay| self.seat(stay));
        let mut members = vec![Vec::new(); self.places.len()];
        for stay in &self.stays {
            stay.table
                .into_iter()
                .for_each(|table| members[table].push(stay));
        }
        for (place, members) in self.places.iter_mut().zip(members) {
            if (moves_home || !place.is_fixed) && !members.is_empty() {
                place.at = metropolis(place.at, &members, &mut self.rng);
            }
        }
        Ok(())
    }

    fn seat(&mut self, index: usize) {
        let (stay, rng) = (&mut self.stays[index], &mut self.rng);
        let mut offered = [(); OFFERED].map(|()| stay.approaches[0].draw(rng));
        if let Some(own) = stay.table.map(|table| &mut self.places[table]) {
            own.count -= 1.0;
            own.by_kind[stay.kind] -= 1.0;
            offered[0] = if own.count == 0.0 { own.at } else { offered[0] };
        }
        let reach = (10.0 * stay.approaches[0].driven).powi(2);
        let old = self.places.iter().map(|place| {
            if place.count == 0.0 || place.at.chord_squared(stay.near) > reach {
                return 0.0;
            }
            let alike = KINDS as f64 * place.by_kind[stay.kind] + PRIOR_STAYS;
            place.count * alike / (place.count + PRIOR_STAYS)
                * stay.likelihood(place.at)
                * if place.is_fixed { stay.homing } else { 1.0 }
        });
        let new = offered.map(|at| NEW_PLACE / OFFERED as f64 * stay.approaches[1].density(at));
        let mut table = pick(&accumulate(old.chain(new)), rng);
        if let Some(at) = table.checked_sub(self.places.len()).map(|new| offered[new]) {
            let free = |place: &SharedPlace| place.count == 0.0 && !place.is_fixed;
            table = self
                .places
                .iter()
                .position(free)
                .unwrap_or(self.places.len());
            self.places
                .resize(self.places.len().max(table + 1), SharedPlace::default());
            self.places[table].at = at;
        }
        self.places[table].count += 1.0;
        self.places[table].by_kind[stay.kind] += 1.0;
        stay.table = Some(table);
    }
}

/// Where the chain starts the home: of positions drawn near the longest stays, the one that would
/// explain the most time.
fn likeliest_home(stays: &[Customer], rng: &mut Stream) -> Position {
    let mut longest: Vec<&Customer> = stays.iter().collect();
    longest.sort_by(|a, b| b.seconds.total_cmp(&a.seconds));
    longest.truncate(BURN_IN);
    let new: Vec<f64> = longest
        .iter()
        .map(|stay| {
            let offered = [(); 4 * OFFERED]
                .map(|()| stay.approaches[1].density(stay.approaches[0].draw(rng)));
            NEW_PLACE * offered.iter().sum::<f64>() / offered.len() as f64
        })
        .collect();
    let explained = |at: Position| -> f64 {
        let odds = |(stay, new): (&&Customer, &f64)| {
            stay.seconds * (stays.len() as f64 * stay.likelihood(at) / new).ln_1p()
        };
        longest.iter().zip(&new).map(odds).sum()
    };
    let offered = longest
        .iter()
        .flat_map(|stay| [(); OFFERED].map(|()| stay.approaches[0].draw(rng)));
    let scored = offered.map(|at| (explained(at), at));
    scored
        .max_by(|a, b| a.0.total_cmp(&b.0))
        .unwrap_or_default()
        .1
}

/// Three steps of a random walk, of a long, a middling and a short stride.
fn metropolis(mut at: Position, members: &[&Customer], rng: &mut Stream) -> Position {
    let log_likelihood = |at| -> f64 { members.iter().map(|stay| stay.likelihood(at).ln()).sum() };
    let precision: f64 = members
        .iter()
        .map(|stay| stay.approaches[0].lag.powi(-2))
        .sum();
    let mut here = log_likelihood(at);
    for stride in [1.0, 0.4, 0.15] {
        let step = Offset::new(normal(rng), normal(rng)) * (stride / precision.sqrt());
        let to = Surface::Sphere.frame(at).position(step);
        let there = log_likelihood(to);
        if uniform(rng).ln() < there - here {
            (at, here) = (to, there);
        }
    }
    at
}

//! Clusters silent stays into places: a Chinese restaurant process, sampled by algorithm 8 of Neal
//! (2000).
//!
//! In turn, each stay joins a place or opens a new one: by how often that place has stays of its
//! length and time of day, and by how likely its two edges are from there. Then each place is moved
//! by a Metropolis step.

use super::likelihood::Approach;
use crate::clock::{DAY, HOUR};
use crate::control::{Cancelled, Control};
use crate::geometry::{Offset, Position, Surface};
use crate::random::{Stream, accumulate, normal, pick, stream, uniform};
use crate::sampling::edges::Edges;

/// The samples that are kept, the sweeps between them, and the sweeps before the first.
const SAMPLES: usize = 50;
const THINNING: usize = 2;
const BURN_IN: usize = 60;
/// The weight of a new place, for each square metre in which it could lie.
const NEW_PLACE: f64 = 1e-6;
/// The share of the stays with which a given home begins.
const HOME_SHARE: f64 = 0.3;
/// The new places that are offered to each stay.
const OFFERED: usize = 4;
/// Stays are of three lengths, by these seconds, at three times of day.
const LENGTHS: [f64; 2] = [1.5 * HOUR, 7.0 * HOUR];
const KINDS: usize = 9;
/// The stays of no particular kind with which each place begins.
const PRIOR_STAYS: f64 = 4.0;

struct Customer {
    /// The one with the shorter lag first.
    approaches: [Approach; 2],
    near: Position,
    kind: usize,
    seconds: f64,
    table: Option<usize>,
}

#[derive(Clone, Copy, Default)]
struct SharedPlace {
    at: Position,
    by_kind: [f64; KINDS],
    count: f64,
    /// A home: it neither moves nor closes.
    is_fixed: bool,
}

struct Chain {
    stays: Vec<Customer>,
    places: Vec<SharedPlace>,
    rng: Stream,
}

/// For each stay, its place in each sample. No seed is taken, since the trace must be the same in
/// every run.
pub fn sample(
    stays: &[Edges],
    homes: &[Position],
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
    let mut chain = Chain {
        stays: stays.iter().map(Customer::new).collect(),
        places: homes.iter().map(fixed).collect(),
        rng: stream(0, &[]),
    };
    // Home must be the same in every draw, so the place of most time is held at its posterior mean.
    let mut home = Position::default();
    for sweep in 0..BURN_IN {
        chain.sweep(control)?;
        if sweep >= BURN_IN / 2 {
            home = home + chain.places[chain.longest()].at * (2.0 / BURN_IN as f64);
        }
    }
    let longest = chain.longest();
    if homes.is_empty() {
        let place = &mut chain.places[longest];
        if (home - place.at).norm() < chain.stays[0].approaches[0].lag {
            place.at = Surface::Sphere.settle(home);
        }
        place.is_fixed = true;
    }
    let mut samples = vec![Vec::with_capacity(SAMPLES); stays.len()];
    for _ in 0..SAMPLES {
        (0..THINNING).try_for_each(|_| chain.sweep(control))?;
        for (own, stay) in samples.iter_mut().zip(&chain.stays) {
            own.extend(stay.table.map(|table| chain.places[table].at));
        }
    }
    Ok(samples)
}

impl Customer {
    fn new(edges: &Edges) -> Self {
        let (span, mut both) = (edges.span(), edges.0);
        both.sort_by(|a, b| a.lag.total_cmp(&b.lag));
        let length = LENGTHS.partition_point(|&limit| limit < span.duration());
        let third = 3.0 * (span.middle() / DAY).rem_euclid(1.0);
        Self {
            approaches: both.each_ref().map(Approach::new),
            near: both[0].sample.at,
            kind: 3 * length + third as usize % 3,
            seconds: span.duration(),
            table: None,
        }
    }

    fn likelihood(&self, place: Position) -> f64 {
        self.approaches[0].density(place) * self.approaches[1].density(place)
    }
}

impl Chain {
    fn sweep(&mut self, control: &Control) -> Result<(), Cancelled> {
        control.check()?;
        (0..self.stays.len()).for_each(|stay| self.seat(stay));
        let mut members = vec![Vec::new(); self.places.len()];
        for stay in &self.stays {
            stay.table
                .into_iter()
                .for_each(|table| members[table].push(stay));
        }
        for (place, members) in self.places.iter_mut().zip(members) {
            if !place.is_fixed && !members.is_empty() {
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
        let reach = (10.0 * stay.approaches[0].lag).powi(2);
        let old = self.places.iter().map(|place| {
            if place.count == 0.0 || place.at.chord_squared(stay.near) > reach {
                return 0.0;
            }
            let alike = KINDS as f64 * place.by_kind[stay.kind] + PRIOR_STAYS;
            place.count * alike / (place.count + PRIOR_STAYS) * stay.likelihood(place.at)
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

    /// The place with the most time.
    fn longest(&self) -> usize {
        let mut seconds = vec![0.0; self.places.len()];
        for stay in &self.stays {
            stay.table
                .into_iter()
                .for_each(|table| seconds[table] += stay.seconds);
        }
        let by_time = |a: &usize, b: &usize| seconds[*a].total_cmp(&seconds[*b]);
        (0..seconds.len()).max_by(by_time).unwrap_or(0)
    }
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

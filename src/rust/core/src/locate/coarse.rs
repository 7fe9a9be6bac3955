//! Coarse fixes say less: they are averaged over longer bins, each a lone point between gaps.

use super::{Reading, VAGUE};
use crate::event::{Span, clipped};
use crate::fixes::Fixes;
use crate::geometry::{Position, Surface};

/// A coarse bin lasts as long as walking its accuracy would take, up to so many seconds.
const LONGEST_BIN: f64 = 300.0;

/// A coarse reading: the person was within `radius` metres of `at`.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Sighting {
    pub time: f64,
    pub at: Position,
    pub radius: f64,
}

impl Sighting {
    pub fn allows(&self, position: Position) -> bool {
        self.at.chord_squared(position) <= self.radius * self.radius
    }
}

/// Precision-weighted means of the `coarse` fixes, each with the fixes that it stands for. Those
/// within `margin` seconds of the time `observed` by accurate fixes add nothing to it.
pub fn readings(coarse: &Fixes, observed: &[Span], margin: f64) -> Vec<(Reading, Vec<usize>)> {
    let time = &coarse.time;
    let is_clear = |start: f64, end: f64| clipped(observed, Span { start, end }).next().is_none();
    let mut rest = (0..coarse.len())
        .filter(|&at| is_clear(time[at] - margin, time[at] + margin))
        .peekable();
    let mut readings = Vec::new();
    while let Some(first) = rest.next() {
        let (mut own, mut best) = (vec![first], coarse.accuracy[first]);
        while let Some(next) = rest.next_if(|&next| {
            time[next] - time[first] < best.clamp(1.0, LONGEST_BIN)
                && is_clear(time[first], time[next])
        }) {
            own.push(next);
            best = best.min(coarse.accuracy[next]);
        }
        let best = best.min(1e7);
        let (mut sum, mut late, mut total) = (Position::default(), 0.0, 0.0);
        for &at in &own {
            let weight = (best / coarse.accuracy[at].min(1e7)).powi(2);
            sum = sum + coarse.position(at) * weight;
            late += (time[at] - time[first]) * weight;
            total += weight;
        }
        let at = Surface::Sphere.settle(sum * (1.0 / total));
        readings.push((
            Reading::new(time[first] + late / total, at, best, None),
            own,
        ));
    }
    readings
}

/// Leaves out each vague reading that agrees with the much better one before or after it.
pub fn drop_uninformative(readings: &mut [Reading]) {
    fn sweep<'a>(readings: impl Iterator<Item = &'a mut Reading>) {
        let mut known: Option<Reading> = None;
        for reading in readings.filter(|reading| reading.is_used) {
            let agrees = |known: &Reading| (known.at - reading.at).norm() <= reading.radius;
            match known.filter(|known| !reading.tells(known.radius) && agrees(known)) {
                Some(_) => reading.is_used = false,
                None => known = Some(*reading),
            }
        }
    }
    if readings.iter().any(|reading| reading.accuracy > VAGUE) {
        sweep(readings.iter_mut());
        sweep(readings.iter_mut().rev());
    }
}

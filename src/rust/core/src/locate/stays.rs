//! Moving or still, decided against the phone's own noise by a CUSUM test (Page, 1954).
//!
//! A stay grows until the evidence of having left, summed over readings, passes a threshold. An
//! excursion that comes back before then was noise. Every reading of a stay is put at its centre.

use std::ops::Range;

use super::noise::{BEYOND, Noise};
use super::{Reading, VAGUE};
use crate::clock::DAY;
use crate::control::{Cancelled, Control};
use crate::geometry::{Position, Surface};

/// The excursions a day that noise may pass off as real.
const FALSE_ALARMS: f64 = 0.05;
/// Metres a second. A stay must last longer than strolling across its noise would.
const STROLL: f64 = 1.0;

#[derive(Clone)]
struct Stay {
    readings: Range<usize>,
    centre: Position,
    weight: f64,
    /// The radius of its best reading.
    radius: f64,
}

struct Detector<'a> {
    readings: &'a [Reading],
    noise: &'a Noise,
    /// The share of one independent error that each reading is.
    shares: Vec<f64>,
    threshold: f64,
    max_gap: f64,
}

/// Stays last at least `shortest` seconds, and have no silence of over `max_gap`.
pub fn settle(
    readings: &mut [Reading],
    noise: &Noise,
    [shortest, max_gap]: [f64; 2],
    control: &Control,
) -> Result<(), Cancelled> {
    let detector = Detector::new(readings, noise, max_gap);
    let (mut stays, mut first) = (Vec::<Stay>::new(), 0);
    while first < readings.len() {
        control.check()?;
        let stay = detector.grow(first);
        let own = stay.readings.clone();
        let seconds = readings[own.end - 1].time - readings[own.start].time;
        if seconds < shortest.max(2.0 * stay.radius / STROLL) {
            first += 1;
            continue;
        }
        first = own.end;
        match stays.last_mut() {
            Some(last) if last.goes_on_as(&stay) => {
                last.add(stay.centre, stay.weight);
                last.readings.end = own.end;
            }
            _ => stays.push(stay),
        }
    }
    for stay in stays {
        let centre = Surface::Sphere.settle(stay.centre);
        for reading in &mut readings[stay.readings] {
            reading.at = centre;
            reading.is_used = reading.tells(stay.radius);
        }
    }
    Ok(())
}

impl Reading {
    /// Whether it can confirm a position that is known to within `radius` metres.
    pub(super) fn tells(&self, radius: f64) -> bool {
        self.accuracy <= VAGUE || self.radius <= 2.0 * radius
    }
}

impl Stay {
    fn add(&mut self, at: Position, weight: f64) {
        self.weight += weight;
        self.centre = self.centre + (at - self.centre) * (weight / self.weight);
    }

    fn goes_on_as(&self, next: &Self) -> bool {
        self.readings.end == next.readings.start
            && (self.centre - next.centre).norm() <= self.radius.min(next.radius)
    }
}

impl<'a> Detector<'a> {
    fn new(readings: &'a [Reading], noise: &'a Noise, max_gap: f64) -> Self {
        let (mut early, mut late) = (0, 0);
        let share = |reading: &Reading| {
            let before = |limit: f64| move |other: &&Reading| other.time < limit;
            let (from, to) = (reading.time - noise.drift, reading.time + noise.drift);
            early += readings[early..].iter().take_while(before(from)).count();
            late += readings[late..].iter().take_while(before(to)).count();
            1.0 / (late - early) as f64
        };
        let shares: Vec<f64> = readings.iter().map(share).collect();
        // Errors a day, over the days on which the phone recorded.
        let steps = readings.windows(2).map(|pair| pair[1].time - pair[0].time);
        let seconds: f64 = steps.map(|step| step.min(DAY / 24.0)).sum();
        let errors = shares.iter().sum::<f64>() * DAY / seconds.max(DAY / 24.0);
        Self {
            readings,
            noise,
            shares,
            // Runs of lesser errors raise about as many alarms again as single ones do.
            threshold: (2.0 * BEYOND * errors / FALSE_ALARMS).ln(),
            max_gap,
        }
    }

    /// The stay that begins with a reading, however brief.
    fn grow(&self, first: usize) -> Stay {
        let (readings, seed) = (self.readings, self.readings[first]);
        let weight = |index: usize| self.shares[index] / readings[index].radius.powi(2);
        let mut stay = Stay {
            readings: first..first + 1,
            centre: seed.at,
            weight: weight(first),
            radius: seed.radius,
        };
        let mut evidence = 0.0f64;
        for (index, reading) in readings.iter().enumerate().skip(first + 1) {
            let radii = (reading.at - stay.centre).norm() / reading.radius.max(stay.radius);
            if radii > 1.0 || evidence > 0.0 {
                evidence += self.shares[index] * self.noise.surprise(radii.max(0.3));
                evidence = evidence.max(0.0);
            }
            // A reading that is much better than the first begins a stay of its own.
            if evidence > self.threshold
                || reading.time - readings[index - 1].time > self.max_gap
                || (radii <= 1.0 && !seed.tells(reading.radius))
            {
                break;
            }
            if radii <= 1.0 && reading.tells(stay.radius) {
                stay.add(reading.at, weight(index));
                stay.radius = stay.radius.min(reading.radius);
                stay.readings.end = index + 1;
            }
        }
        stay
    }
}

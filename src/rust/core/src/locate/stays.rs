//! Moving or still, decided against the phone's own noise by a CUSUM test (Page, 1954).
//!
//! A stay grows until the evidence of having left, summed over readings, passes a threshold. An
//! excursion that comes back before then was noise. Every reading of a stay is put at its centre.

use std::ops::Range;

use super::noise::Noise;
use super::{Reading, error};
use crate::clock::DAY;
use crate::constants::noise::*;
use crate::control::{Cancelled, Control};
use crate::geometry::{Position, Surface};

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
    let trimmed: Vec<Range<usize>> = stays.iter().map(|stay| stay.trimmed(readings)).collect();
    for (stay, own) in stays.iter().zip(trimmed) {
        let centre = Surface::Sphere.settle(stay.centre);
        for reading in &mut readings[own] {
            (reading.at, reading.is_in_stay) = (centre, true);
            reading.is_used = reading.tells(stay.radius);
        }
    }
    Ok(())
}

impl Reading {
    /// Whether it can confirm a position that is known to within `radius` metres.
    fn tells(&self, radius: f64) -> bool {
        self.accuracy <= VAGUE || self.radius <= 2.0 * radius
    }
}

impl Stay {
    fn add(&mut self, at: Position, weight: f64) {
        self.weight += weight;
        self.centre = self.centre + (at - self.centre) * (weight / self.weight);
    }

    /// Its readings without those at either end that are already on the way to the next one.
    fn trimmed(&self, readings: &[Reading]) -> Range<usize> {
        let (own, Range { start, end }) = (&readings[self.readings.clone()], self.readings.clone());
        let on_the_way = |beyond: Option<&Reading>, reading: &Reading| {
            beyond.is_some_and(|beyond| {
                let way = beyond.at - self.centre;
                beyond.run == reading.run
                    && (beyond.time - reading.time).abs() <= reading.radius / STROLL
                    && (reading.at - self.centre).dot(way) > SETTING_OUT * self.radius * way.norm()
            })
        };
        let early = own
            .iter()
            .take_while(|one| on_the_way(readings.get(start.wrapping_sub(1)), one));
        let late = own
            .iter()
            .rev()
            .take_while(|one| on_the_way(readings.get(end), one));
        let most = (own.len() - 1) / 2;
        start + early.take(most).count()..end - late.take(most).count()
    }

    fn goes_on_as(&self, next: &Self) -> bool {
        self.readings.end == next.readings.start
            && (self.centre - next.centre).norm() <= self.radius.min(next.radius)
    }
}

impl<'a> Detector<'a> {
    fn new(readings: &'a [Reading], noise: &'a Noise, max_gap: f64) -> Self {
        let reach = |reading: &Reading| noise.drift.max(error::lifetime(reading.accuracy));
        let shares = Vec::from_iter(error::neighbours(readings, reach).map(f64::recip));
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
        // The stay as it was before the readings began to lie off it, and the time of the first.
        let (mut evidence, mut before) = (0.0f64, None::<(Stay, f64)>);
        for (index, reading) in readings.iter().enumerate().skip(first + 1) {
            let metres = (reading.at - stay.centre).norm();
            if metres > OFF_STAY + ACCURACIES * reading.accuracy {
                let (earlier, since) = before.get_or_insert_with(|| (stay.clone(), reading.time));
                if reading.time - *since > LONGEST_ERROR {
                    return earlier.clone();
                }
            } else if metres <= OFF_STAY {
                before = None;
            }
            let radii = metres / reading.radius.max(stay.radius);
            if radii > 1.0 || evidence > 0.0 {
                evidence += self.shares[index] * self.noise.surprise(radii.max(CENTRAL));
                evidence = evidence.max(0.0);
            }
            // A reading that is much better than the first begins a stay of its own.
            if evidence > self.threshold
                || reading.time - readings[index - 1].time > self.max_gap
                || !seed.tells(reading.radius)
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

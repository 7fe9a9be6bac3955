//! The path between stays: a robust Kalman smoother (Rauch, Tung and Striebel, 1965).
//!
//! The velocity is an Ornstein-Uhlenbeck process, as in Johnson and others (2008), whose scale
//! follows the speed around it. Errors are Student-t. Both scales are found by iterative reweighting.

use super::Reading;
use super::error::{self, FixError};
use crate::constants::scale::STILL;
use crate::constants::smoother::*;
use crate::geometry::{Position, Surface};

/// The symmetric covariance of position and velocity, the same along every axis.
#[derive(Clone, Copy, Default)]
struct Covariance {
    position: f64,
    both: f64,
    velocity: f64,
}

#[derive(Clone, Copy, Default)]
struct State {
    at: Position,
    velocity: Position,
    covariance: Covariance,
}

/// How the state moves on from one reading to the next.
#[derive(Clone, Copy)]
struct Transition {
    seconds: f64,
    /// The share of the velocity that is left, and the seconds for which it carried the person on.
    decay: f64,
    carry: f64,
    /// The process noise, for a velocity of unit variance.
    noise: Covariance,
}

impl Transition {
    fn new(seconds: f64) -> Self {
        let memory = MEMORY + seconds;
        let (ratio, decay) = (seconds / memory, (-seconds / memory).exp());
        Self {
            seconds,
            decay,
            carry: memory * (1.0 - decay),
            noise: Covariance {
                position: memory * memory * (2.0 * ratio - (3.0 - decay) * (1.0 - decay)),
                both: memory * (1.0 - decay).powi(2),
                velocity: 1.0 - decay * decay,
            },
        }
    }

    fn predict(&self, from: &State, variance: f64) -> State {
        let (old, noise, carry) = (from.covariance, self.noise, self.carry);
        State {
            at: from.at + from.velocity * carry,
            velocity: from.velocity * self.decay,
            covariance: Covariance {
                position: old.position
                    + carry * (2.0 * old.both + carry * old.velocity)
                    + variance * noise.position,
                both: self.decay * (old.both + carry * old.velocity) + variance * noise.both,
                velocity: self.decay * self.decay * old.velocity + variance * noise.velocity,
            },
        }
    }

    /// Corrects the filtered `state` by how far the next one's `smoothed` is from its `predicted`.
    fn smooth(&self, state: &mut State, predicted: &State, smoothed: &State) {
        let (own, next) = (state.covariance, predicted.covariance);
        let determinant = (next.position * next.velocity - next.both * next.both).max(1e-300);
        let gain = |with_position: f64, with_velocity: f64| {
            let (a, b) = (
                with_position + self.carry * with_velocity,
                self.decay * with_velocity,
            );
            [
                a * next.velocity - b * next.both,
                b * next.position - a * next.both,
            ]
            .map(|value| value / determinant)
        };
        let gains = [gain(own.position, own.both), gain(own.both, own.velocity)];
        let shift = |[a, b]: [f64; 2]| {
            (smoothed.at - predicted.at) * a + (smoothed.velocity - predicted.velocity) * b
        };
        let learnt = |[a, b]: [f64; 2], [c, d]: [f64; 2]| {
            let after = smoothed.covariance;
            a * c * (after.position - next.position)
                + (a * d + b * c) * (after.both - next.both)
                + b * d * (after.velocity - next.velocity)
        };
        state.at = state.at + shift(gains[0]);
        state.velocity = state.velocity + shift(gains[1]);
        state.covariance = Covariance {
            position: (own.position + learnt(gains[0], gains[0])).max(0.0),
            both: own.both + learnt(gains[0], gains[1]),
            velocity: (own.velocity + learnt(gains[1], gains[1])).max(0.0),
        };
    }
}

impl State {
    fn observe(&self, at: Position, variance: f64) -> Self {
        let old = self.covariance;
        let (surprise, total) = (at - self.at, old.position + variance);
        Self {
            at: self.at + surprise * (old.position / total),
            velocity: self.velocity + surprise * (old.both / total),
            covariance: Covariance {
                position: old.position * variance / total,
                both: old.both * variance / total,
                velocity: old.velocity - old.both * old.both / total,
            },
        }
    }
}

/// Moves each reading outside the stays to its place on the path. `factor` is on all errors.
pub fn smooth(readings: &mut [Reading], factor: f64) {
    let mut first = 0;
    while let Some(start) = (first..readings.len()).find(|&index| !readings[index].is_in_stay) {
        let end = (start..readings.len()).find(|&index| readings[index].is_in_stay);
        first = end.map_or(readings.len(), |end| end + 1);
        smooth_trip(&mut readings[start.saturating_sub(1)..first], factor);
    }
}

/// The `readings` of one trip, with one of the stay at either end.
fn smooth_trip(readings: &mut [Reading], factor: f64) {
    let step = |pair: &[Reading]| Transition::new(pair[1].time - pair[0].time);
    let steps: Vec<Transition> = readings.windows(2).map(step).collect();
    let seconds = |index: usize| steps.get(index).map_or(f64::INFINITY, |step| step.seconds);
    let repeats = error::neighbours(readings, |one| error::lifetime(factor * one.accuracy) / 2.0);
    let error = |(reading, repeats): (&Reading, f64)| {
        let error = FixError::of(factor * reading.accuracy, f64::from(reading.jitter));
        // An error of under a metre is left as it is.
        let variance = repeats * (error.passing.powi(2) - 1.0) * f64::from(!reading.is_in_stay);
        (error, variance.max(1e-9))
    };
    let errors: Vec<(FixError, f64)> = readings.iter().zip(repeats).map(error).collect();
    let mut variances: Vec<f64> = errors.iter().map(|error| error.1).collect();
    let start = |reading: &Reading| State {
        at: reading.at,
        ..State::default()
    };
    let mut states: Vec<State> = readings.iter().map(start).collect();
    let (mut predicted, mut squares) = (states.clone(), vec![0.0; steps.len()]);
    for round in 0..ROUNDS {
        for (index, square) in squares.iter_mut().enumerate() {
            *square = states[index].at.chord_squared(states[index + 1].at) / seconds(index).powi(2);
        }
        let velocity_variance = |index: usize| {
            let around = &squares[index.saturating_sub(1)..squares.len().min(index + 2)];
            LEAST_SPEED.powi(2)
                + SPEED_FACTOR * around.iter().sum::<f64>() / around.len().max(1) as f64
        };
        for index in (0..readings.len()).filter(|_| round > 0) {
            let (error, variance) = errors[index];
            let square = states[index].at.chord_squared(readings[index].at) / error.whole().powi(2);
            variances[index] = variance * ((FREEDOM + square) / (FREEDOM + 2.0)).max(1.0);
        }
        states[0] = State {
            covariance: Covariance {
                position: variances[0],
                both: 0.0,
                velocity: velocity_variance(0),
            },
            ..start(&readings[0])
        };
        for (index, step) in steps.iter().enumerate() {
            predicted[index + 1] = step.predict(&states[index], velocity_variance(index));
            states[index + 1] =
                predicted[index + 1].observe(readings[index + 1].at, variances[index + 1]);
        }
        for (index, step) in steps.iter().enumerate().rev() {
            let smoothed = states[index + 1];
            step.smooth(&mut states[index], &predicted[index + 1], &smoothed);
        }
    }
    // The path keeps about as many points as the smoother has degrees of freedom: its leverages.
    let mut information = 0.0;
    for (index, reading) in readings
        .iter_mut()
        .enumerate()
        .filter(|one| !one.1.is_in_stay)
    {
        let variance = states[index].covariance.position;
        information += (variance + STILL.powi(2)) / variances[index];
        reading.at = Surface::Sphere.settle(states[index].at);
        reading.radius =
            variance.sqrt() + FixError::of(reading.accuracy, f64::from(reading.jitter)).lasting;
        reading.is_used = information >= LEAST_INFORMATION;
        information *= f64::from(!reading.is_used);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_step_as_long_as_the_memory_keeps_the_root_of_one_over_e() {
        let step = Transition::new(MEMORY);
        assert!((step.decay - 0.606531).abs() < 1e-6);
        // With 40 s of memory: 40 (1 - decay), and 1600 (1 - 3 + 4 decay - decay^2).
        assert!((step.carry - 15.738774).abs() < 1e-6);
        assert!((step.noise.position - 93.189).abs() < 1e-3);
    }

    #[test]
    fn a_reading_and_a_prediction_are_averaged_by_their_precisions() {
        let covariance = Covariance {
            position: 3.0,
            both: 1.0,
            velocity: 2.0,
        };
        let state = State {
            covariance,
            ..State::default()
        }
        .observe(Position::on_plane(8.0, 0.0), 1.0);
        assert_eq!((state.at.0[0], state.velocity.0[0]), (6.0, 2.0));
        assert_eq!(
            (state.covariance.position, state.covariance.velocity),
            (0.75, 1.75)
        );
    }
}

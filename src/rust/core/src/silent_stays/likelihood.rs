//! How likely a stay is to be at a position, given the fix at one edge of its silence.
//!
//! Its distance is about uniform up to the edge's lag, and falls off with the fourth power beyond.
//! The lag is a vehicle's now and then.
//! Its direction is wrapped Cauchy about the way that the person was going.

use std::f64::consts::{PI, SQRT_2, TAU};

use crate::constants::silent_stays::{DRIFTING, DRIVES, STRAIGHTNESS};
use crate::geometry::{Frame, Offset, Position, Surface};
use crate::random::{Stream, uniform};
use crate::sampling::edges::Edge;

pub struct Approach {
    frame: Frame,
    heading: Offset,
    straightness: f64,
    pub lag: f64,
    pub driven: f64,
    blur: f64,
}

impl Approach {
    pub fn new(edge: &Edge) -> Self {
        let frame = Surface::Sphere.frame(edge.sample.at);
        let velocity = frame.flatten(edge.sample.at + edge.velocity);
        Self {
            frame,
            heading: Offset::cis(velocity.arg()),
            straightness: STRAIGHTNESS * velocity.norm() / (velocity.norm() + DRIFTING),
            lag: edge.lag,
            driven: edge.driven.max(edge.lag),
            blur: edge.blur,
        }
    }

    /// Per square metre.
    pub fn density(&self, place: Position) -> f64 {
        let way = self.frame.offset(place);
        let (metres, rho) = (way.norm_sqr().sqrt(), self.straightness);
        let cos = (way * self.heading.conj()).re / (metres + self.blur / 4.0);
        let angular = (1.0 - rho * rho) / (TAU * (1.0 + rho * rho - 2.0 * rho * cos));
        let radial = |lag: f64| {
            2.0 * SQRT_2 / (PI * lag * (1.0 + (metres / lag).powi(4)))
                * (1.0 + 2.0 * self.blur / lag)
        };
        (angular * ((1.0 - DRIVES) * radial(self.lag) + DRIVES * radial(self.driven)))
            / (metres + self.blur)
    }

    /// A position from nearly that density.
    pub fn draw(&self, rng: &mut Stream) -> Position {
        let lags = loop {
            let lags = (PI / 2.0 * uniform(rng)).tan();
            if 1.21 * uniform(rng) * (1.0 + lags.powi(4)) < 1.0 + lags * lags {
                break lags;
            }
        };
        let spread = (1.0 - self.straightness) / (1.0 + self.straightness);
        let angle = 2.0 * (spread * (PI * (uniform(rng) - 0.5)).tan()).atan();
        let lag = if uniform(rng) < DRIVES {
            self.driven
        } else {
            self.lag
        };
        (self.frame).position(self.heading * Offset::from_polar(lags * lag, angle))
    }
}

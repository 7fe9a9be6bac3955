//! The weights of TL, GL and GLC.

use crate::clock::{Clock, DAY};
use crate::geometry::{Position, Surface};

/// The metres that count as one unit of distance, before `scale`.
const DISTANCE_UNIT: f64 = 50.0;

/// What makes a donor near.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Locality {
    Time,
    Place,
    PlaceAndClock,
}

/// The t kernel's parameters; both are positive.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Spread {
    pub scale: f64,
    pub df: f64,
}

/// A place, and a time as the locality sees it.
#[derive(Debug, Clone, Copy)]
pub struct Key {
    pub at: Position,
    pub time: f64,
}

impl Locality {
    #[inline]
    pub fn key(self, at: Position, time: f64, clock: &Clock) -> Key {
        match self {
            Self::Time => Key {
                at: Position::default(),
                time,
            },
            Self::Place => Key { at, time: 0.0 },
            Self::PlaceAndClock => Key {
                at,
                time: clock.time_of_day(time),
            },
        }
    }
}

/// The weight is `((1 + space * metres^2) * (1 + time * seconds^2))^-power`.
#[derive(Debug, Clone, Copy)]
pub struct Kernel {
    pub surface: Surface,
    pub space: f64,
    pub time: f64,
    /// The seconds after which time comes round again; infinite if it does not.
    pub period: f64,
    pub power: f64,
}

impl Kernel {
    /// For a gap of `gap` seconds.
    pub fn new(locality: Locality, spread: Spread, gap: f64, surface: Surface) -> Self {
        Self {
            surface,
            space: (spread.scale / DISTANCE_UNIT).powi(2) / spread.df,
            time: (spread.scale / gap).powi(2) / spread.df,
            period: if locality == Locality::PlaceAndClock {
                DAY
            } else {
                f64::INFINITY
            },
            power: (spread.df + 1.0) / 2.0,
        }
    }

    /// The weight to the power of `-1 / power`, less one.
    #[inline]
    fn remoteness(&self, a: Key, b: Key) -> f64 {
        let apart = (a.time - b.time).abs();
        let space = self.space * self.surface.distance(a.at, b.at).powi(2);
        let time = self.time * apart.min(self.period - apart).powi(2);
        space + time + space * time
    }

    #[inline]
    pub fn weight(&self, a: Key, b: Key) -> f64 {
        if self.power == 1.0 {
            1.0 / (1.0 + self.remoteness(a, b))
        } else {
            self.log_weight(a, b).exp()
        }
    }

    pub fn log_weight(&self, a: Key, b: Key) -> f64 {
        -self.power * self.remoteness(a, b).ln_1p()
    }
}

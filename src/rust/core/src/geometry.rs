//! Positions in three dimensions: Earth-centred on the sphere, flat (`z` = 0) on the plane.

use std::ops::{Add, Mul, Sub};

/// Metres.
pub const EARTH_RADIUS: f64 = 6_371_000.0;

/// Below this many metres, series replace trigonometry, with an error under a micrometre.
const SHORT: f64 = 10_000.0;

/// A displacement in metres east (`re`) and north (`im`).
pub type Offset = num_complex::Complex64;

#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Position(pub [f64; 3]);

impl Position {
    pub fn on_plane(x: f64, y: f64) -> Self {
        Self([x, y, 0.0])
    }

    pub fn from_degrees(latitude: f64, longitude: f64) -> Self {
        let (up, out) = latitude.to_radians().sin_cos();
        let (sin, cos) = longitude.to_radians().sin_cos();
        Self([out * cos, out * sin, up]) * EARTH_RADIUS
    }

    /// Latitude and longitude of a position on the sphere.
    pub fn degrees(self) -> (f64, f64) {
        let [x, y, z] = self.0;
        (z.atan2(x.hypot(y)).to_degrees(), y.atan2(x).to_degrees())
    }

    #[inline]
    pub fn dot(self, other: Self) -> f64 {
        self.0[0] * other.0[0] + self.0[1] * other.0[1] + self.0[2] * other.0[2]
    }

    #[inline]
    pub fn cross(self, other: Self) -> Self {
        let ([a, b, c], [x, y, z]) = (self.0, other.0);
        Self([b * z - c * y, c * x - a * z, a * y - b * x])
    }

    #[inline]
    pub fn norm(self) -> f64 {
        self.dot(self).sqrt()
    }

    /// The squared straight-line distance: it orders pairs as the true distance does.
    #[inline]
    pub fn chord_squared(self, other: Self) -> f64 {
        (self - other).dot(self - other)
    }
}

impl Add for Position {
    type Output = Self;
    #[inline]
    fn add(self, other: Self) -> Self {
        Self(std::array::from_fn(|i| self.0[i] + other.0[i]))
    }
}

impl Sub for Position {
    type Output = Self;
    #[inline]
    fn sub(self, other: Self) -> Self {
        Self(std::array::from_fn(|i| self.0[i] - other.0[i]))
    }
}

impl Mul<f64> for Position {
    type Output = Self;
    #[inline]
    fn mul(self, factor: f64) -> Self {
        Self(self.0.map(|value| value * factor))
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Surface {
    Sphere,
    Plane,
}

impl Surface {
    /// Metres along the surface.
    #[inline]
    pub fn distance(self, a: Position, b: Position) -> f64 {
        let chord = a.chord_squared(b).sqrt();
        match self {
            Self::Plane => chord,
            Self::Sphere if chord < SHORT => {
                chord * (1.0 + chord * chord * (1.0 / (24.0 * EARTH_RADIUS * EARTH_RADIUS)))
            }
            Self::Sphere => 2.0 * EARTH_RADIUS * (chord / (2.0 * EARTH_RADIUS)).min(1.0).asin(),
        }
    }

    /// The `chord_squared` of two positions that are `distance` metres apart.
    pub fn chord_squared_of(self, distance: f64) -> f64 {
        match self {
            Self::Plane => distance * distance,
            Self::Sphere => {
                let half_angle = (distance / (2.0 * EARTH_RADIUS)).min(std::f64::consts::FRAC_PI_2);
                (2.0 * EARTH_RADIUS * half_angle.sin()).powi(2)
            }
        }
    }

    /// Puts a mean of positions back on the surface.
    #[inline]
    pub fn settle(self, mean: Position) -> Position {
        let excess = mean.dot(mean) * (1.0 / (EARTH_RADIUS * EARTH_RADIUS)) - 1.0;
        match self {
            Self::Plane => mean,
            Self::Sphere if excess.abs() < 1e-5 => mean * (1.0 - excess * (0.5 - 0.375 * excess)),
            Self::Sphere if mean.norm() == 0.0 => Position([EARTH_RADIUS, 0.0, 0.0]),
            Self::Sphere => mean * (EARTH_RADIUS / mean.norm()),
        }
    }

    /// The position `share` of the way along the shortest path from `a` to `b`.
    #[inline]
    pub fn between(self, a: Position, b: Position, share: f64) -> Position {
        if share >= 1.0 {
            b
        } else if share <= 0.0 || a == b {
            a
        } else if self == Self::Plane || a.chord_squared(b) < SHORT * SHORT {
            self.settle(a + (b - a) * share)
        } else {
            let frame = self.frame(a);
            frame.position(frame.offset(b) * share)
        }
    }

    #[inline]
    pub fn up(self, at: Position) -> Position {
        match self {
            Self::Plane => Position([0.0, 0.0, 1.0]),
            Self::Sphere => at * (1.0 / EARTH_RADIUS),
        }
    }

    #[inline]
    pub fn frame(self, origin: Position) -> Frame {
        let [x, y, _] = origin.0;
        let east = match (self, (x * x + y * y).sqrt()) {
            (Self::Sphere, out) if out > 0.0 => Position([-y, x, 0.0]) * (1.0 / out),
            _ => Position([1.0, 0.0, 0.0]),
        };
        Frame {
            surface: self,
            origin,
            east,
            north: self.up(origin).cross(east),
        }
    }
}

/// Metres east and north of an origin, true in distance and bearing from it.
#[derive(Debug, Clone, Copy)]
pub struct Frame {
    surface: Surface,
    origin: Position,
    east: Position,
    north: Position,
}

impl Frame {
    /// The shadow of a position on the plane that touches the origin: no distance grows in it.
    #[inline]
    pub fn flatten(&self, at: Position) -> Offset {
        let chord = at - self.origin;
        Offset::new(chord.dot(self.east), chord.dot(self.north))
    }

    #[inline]
    pub fn offset(&self, to: Position) -> Offset {
        let flat = self.flatten(to);
        let (length, distance) = (
            flat.norm_sqr().sqrt(),
            self.surface.distance(self.origin, to),
        );
        if length > 0.0 {
            flat * (distance / length)
        } else {
            Offset::new(distance, 0.0)
        }
    }

    #[inline]
    pub fn position(&self, offset: Offset) -> Position {
        let flat = self.east * offset.re + self.north * offset.im;
        let angle_squared = offset.norm_sqr() * (1.0 / (EARTH_RADIUS * EARTH_RADIUS));
        match self.surface {
            Surface::Plane => self.origin + flat,
            Surface::Sphere if offset.norm_sqr() < SHORT * SHORT => {
                let cos = 1.0 - angle_squared * (0.5 - angle_squared * (1.0 / 24.0));
                self.origin * cos + flat * (1.0 - angle_squared * (1.0 / 6.0))
            }
            Surface::Sphere => {
                let angle = angle_squared.sqrt();
                self.origin * angle.cos() + flat * (angle.sin() / angle)
            }
        }
    }
}

/// The position with the least weighted sum of distances to some, by Weiszfeld's algorithm.
pub fn geometric_median(points: &[(Position, f64)]) -> Position {
    let origin = points[0].0;
    let mean = |factor: &dyn Fn(Position) -> f64| {
        let add = |(sum, total): (Position, f64), &(at, weight): &(Position, f64)| {
            let weight = weight * factor(at);
            (sum + (at - origin) * weight, total + weight)
        };
        let (sum, total) = points.iter().fold(Default::default(), add);
        origin + sum * (1.0 / total)
    };
    let step = |centre: Position, _| mean(&|at| 1.0 / (at - centre).norm().max(0.5));
    (0..12).fold(mean(&|_| 1.0), step)
}

/// The axis along which the positions spread most: the best one to sort them by.
pub fn widest_axis(positions: impl Iterator<Item = Position>) -> usize {
    let (mut low, mut high) = ([f64::INFINITY; 3], [f64::NEG_INFINITY; 3]);
    for Position(at) in positions {
        low = std::array::from_fn(|i| low[i].min(at[i]));
        high = std::array::from_fn(|i| high[i].max(at[i]));
    }
    (0..3)
        .max_by(|&a, &b| (high[a] - low[a]).total_cmp(&(high[b] - low[b])))
        .unwrap_or(0)
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::prelude::*;

    #[test]
    fn equator_to_pole_is_a_quarter_circle() {
        let (equator, pole) = (
            Position::from_degrees(0.0, 30.0),
            Position::from_degrees(90.0, 0.0),
        );
        let quarter = EARTH_RADIUS * std::f64::consts::FRAC_PI_2;
        assert!((Surface::Sphere.distance(equator, pole) - quarter).abs() < 1e-6);
        let (latitude, longitude) = Surface::Sphere.between(equator, pole, 1.0 / 3.0).degrees();
        assert!((latitude - 30.0).abs() < 1e-9 && (longitude - 30.0).abs() < 1e-9);
    }

    proptest! {
        #![proptest_config(crate::testing::seeded(256))]
        #[test]
        fn an_offset_comes_back(
            latitude in -90.0..=90.0, longitude in -180.0..180.0,
            log_length in 0.0..7.0f64, bearing in 0.0..6.3f64,
        ) {
            let frame = Surface::Sphere.frame(Position::from_degrees(latitude, longitude));
            let offset = Offset::from_polar(10f64.powf(log_length), bearing);
            let there = frame.position(offset);
            prop_assert!((there.norm() - EARTH_RADIUS).abs() < 1e-6);
            prop_assert!((frame.offset(there) - offset).norm() < 1e-5);
        }
    }
}

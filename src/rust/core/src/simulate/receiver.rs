//! The phone: errors that drift, an accuracy that goes with their size, and degrees.

use super::{Purpose, Scenario, stream_for};
use crate::fixes::Fixes;
use crate::random::{Stream, normal};

/// Metres.
const EARTH_RADIUS: f64 = 6_371_000.0;
/// Seconds in which the correlation of errors falls to 1/e.
const ERROR_MEMORY: f64 = 180.0;
/// The same for the quality of reception.
const RECEPTION_MEMORY: f64 = 1_200.0;

/// A standard normal value that forgets its past gradually.
struct Drift {
    value: f64,
    kept: f64,
}

impl Drift {
    fn next(&mut self, rng: &mut Stream) -> f64 {
        self.value = self.kept * self.value + (1.0 - self.kept * self.kept).sqrt() * normal(rng);
        self.value
    }
}

pub struct Receiver {
    home: [f64; 2],
    noise: f64,
    errors: [Drift; 2],
    reception: Drift,
    rng: Stream,
}

impl Receiver {
    pub fn new(scenario: &Scenario) -> Self {
        let mut rng = stream_for(scenario.seed, Purpose::Noise, 0);
        let mut drift = |memory: f64| Drift {
            value: normal(&mut rng),
            kept: (-scenario.interval / memory).exp(),
        };
        Self {
            home: scenario.home,
            noise: scenario.noise,
            errors: [drift(ERROR_MEMORY), drift(ERROR_MEMORY)],
            reception: drift(RECEPTION_MEMORY),
            rng,
        }
    }

    /// Adds the next fix, of a true position in metres east and north of home.
    pub fn record(&mut self, time: f64, position: [f64; 2], fixes: &mut Fixes) {
        let spread = self.noise * (0.3 * self.reception.next(&mut self.rng)).exp();
        let seen = [0, 1].map(|i| position[i] + spread * self.errors[i].next(&mut self.rng));
        let [latitude, longitude] = degrees(self.home, seen);
        let accuracy = ((3.0 + 1.5 * spread) * 10.0).round() / 10.0;
        fixes.push(time, latitude, longitude, accuracy);
    }
}

/// The point at that distance and bearing from home along a great circle; sound at the poles too.
fn degrees(home: [f64; 2], [east, north]: [f64; 2]) -> [f64; 2] {
    let metres = (east * east + north * north).sqrt();
    if metres == 0.0 {
        return home;
    }
    let (sin_arc, cos_arc) = (metres / EARTH_RADIUS).sin_cos();
    let (sin_home, cos_home) = home[0].to_radians().sin_cos();
    let (east, north) = (sin_arc * east / metres, sin_arc * north / metres);
    let outward = cos_arc * cos_home - north * sin_home;
    let upward = cos_arc * sin_home + north * cos_home;
    let latitude = upward.atan2((outward * outward + east * east).sqrt());
    let longitude = home[1] + east.atan2(outward).to_degrees();
    [
        latitude.to_degrees(),
        (longitude + 180.0).rem_euclid(360.0) - 180.0,
    ]
}

#[cfg(test)]
mod tests {
    use super::*;

    const DEGREE: f64 = EARTH_RADIUS * std::f64::consts::PI / 180.0;

    fn assert_near(found: [f64; 2], expected: [f64; 2]) {
        let error = (found[0] - expected[0]).hypot(found[1] - expected[1]);
        assert!(error < 1e-9, "{found:?}");
    }

    #[test]
    fn a_degree_east_crosses_the_180th_meridian() {
        assert_near(degrees([0.0, 179.5], [DEGREE, 0.0]), [0.0, -179.5]);
    }

    #[test]
    fn a_degree_north_crosses_the_pole() {
        assert_near(degrees([89.75, 10.0], [0.0, DEGREE]), [89.25, -170.0]);
    }
}

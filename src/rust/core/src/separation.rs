//! How far apart two fixes are.

use crate::constants::cleaning::ELSEWHERE;
use crate::fixes::Fixes;
use crate::geometry::{EARTH_RADIUS, Surface};

/// Metres between two fixes along the Earth.
pub fn distance(fixes: &Fixes, a: usize, b: usize) -> f64 {
    Surface::Sphere.distance(fixes.position(a), fixes.position(b))
}

/// Whether two fixes are more than `metres` apart. Nearly always a bound says no.
#[inline]
pub fn apart(fixes: &Fixes, a: usize, b: usize, metres: f64) -> bool {
    let north = (fixes.latitude[a] - fixes.latitude[b]).abs();
    let east = (fixes.longitude[a] - fixes.longitude[b]).abs();
    (north + east).to_radians() * EARTH_RADIUS > metres && distance(fixes, a, b) > metres
}

/// The fixes that are more than `metres` from the one before. Most blocks of them are passed at once.
pub fn long_steps(fixes: &Fixes, metres: f64) -> Vec<usize> {
    const BLOCK: usize = 16;
    let degrees = (metres / EARTH_RADIUS).to_degrees() * 0.999;
    let mut found = Vec::new();
    for first in (1..fixes.len()).step_by(BLOCK) {
        let end = fixes.len().min(first + BLOCK);
        let [north, east] = [&fixes.latitude, &fixes.longitude].map(|column| {
            let pairs = column[first..end].iter().zip(&column[first - 1..end - 1]);
            pairs.map(|(a, b)| (a - b).abs())
        });
        if north
            .zip(east)
            .fold(false, |any, (a, b)| any | (a + b > degrees))
        {
            found.extend((first..end).filter(|&at| apart(fixes, at - 1, at, metres)));
        }
    }
    found
}

/// Whether two fixes are surely at different places.
#[inline]
pub fn far_apart(fixes: &Fixes, a: usize, b: usize) -> bool {
    apart(fixes, a, b, ELSEWHERE) && distance(fixes, a, b) > ELSEWHERE + leeway(fixes, a, b)
}

/// Metres by which two fixes may be off, by their own account.
pub fn leeway(fixes: &Fixes, a: usize, b: usize) -> f64 {
    // `max` takes 0 for an unknown accuracy.
    fixes.accuracy[a].max(0.0) + fixes.accuracy[b].max(0.0)
}

//! From stays to the centres of places.

use super::Place;
use crate::constants::places::SPOT;
use crate::geometry::{Position, Surface};

/// Stays that count as one.
#[derive(Clone, Copy)]
struct Cluster {
    centre: Position,
    /// Weighted by `time`.
    mean: Position,
    time: f64,
    night_time: f64,
    /// The part of it that has the highest `rank`.
    anchor: Position,
    rank: f64,
}

impl Cluster {
    fn new(at: Position, time: f64, night_time: f64) -> Self {
        Self {
            centre: at,
            mean: at,
            time,
            night_time,
            anchor: at,
            rank: time,
        }
    }

    /// The centre is the mean, held within `leash` metres of the anchor.
    fn join(self, other: Self, leash: f64, surface: Surface) -> Self {
        let (main, minor) = if self.rank >= other.rank {
            (self, other)
        } else {
            (other, self)
        };
        let time = main.time + minor.time;
        let mean = surface.between(main.mean, minor.mean, minor.time / time);
        let centre = match surface.distance(main.anchor, mean) {
            away if away > leash => surface.between(main.anchor, mean, leash / away),
            _ => mean,
        };
        Self {
            centre,
            mean,
            time,
            night_time: main.night_time + minor.night_time,
            ..main
        }
    }
}

/// Takes the groups by rank, and joins any two whose centres come closer than `apart` metres.
fn merge(mut parts: Vec<Cluster>, apart: f64, leash: f64, surface: Surface) -> Vec<Cluster> {
    parts.sort_by(|a, b| b.rank.total_cmp(&a.rank));
    let (apart, mut groups) = (surface.chord_squared_of(apart), Vec::<Cluster>::new());
    for mut part in parts {
        while let Some((index, _)) = (groups.iter())
            .map(|group| group.centre.chord_squared(part.centre))
            .enumerate()
            .filter(|&(_, chord)| chord < apart)
            .min_by(|a, b| a.1.total_cmp(&b.1))
        {
            part = groups.swap_remove(index).join(part, leash, surface);
        }
        groups.push(part);
    }
    groups
}

/// Joins stays, each a position with its time and night time, into spots. No chance is involved.
pub fn spots(
    stays: impl Iterator<Item = (Position, f64, f64)>,
    radius: f64,
    surface: Surface,
) -> Vec<Place> {
    let stays = stays.map(|(at, time, night_time)| Cluster::new(at, time, night_time));
    let spot = |group: Cluster| Place {
        centre: group.centre,
        time: group.time,
        night_time: group.night_time,
        nights: 0,
    };
    let groups = merge(stays.collect(), SPOT * radius, f64::INFINITY, surface);
    groups.into_iter().map(spot).collect()
}

/// Joins spots into as many places as can have centres twice the `radius` apart.
///
/// On a campus, the mean of a dormitory and the buildings around it can lie outside the radius of
/// each. So a place keeps its main spot well inside: the one of the nights, or else its longest.
pub fn merged(spots: &[Place], radius: f64, surface: Surface) -> Vec<Position> {
    let group = |spot: &Place| Cluster::new(spot.centre, spot.time, spot.night_time);
    let mut spots: Vec<Cluster> = spots.iter().map(group).collect();
    let slept = spots.iter_mut().filter(|spot| spot.night_time > 0.0);
    if let Some(spot) = slept.min_by(|a, b| b.night_time.total_cmp(&a.night_time)) {
        spot.rank = f64::MAX;
    }
    let places = merge(spots, 2.0 * radius, 0.75 * radius, surface);
    places.into_iter().map(|place| place.centre).collect()
}

/// Adds to `centres` each position in turn that has none within `radius`.
pub fn cover(
    mut centres: Vec<Position>,
    positions: impl Iterator<Item = Position>,
    radius: f64,
    surface: Surface,
) -> Vec<Position> {
    let reach = surface.chord_squared_of(radius);
    for position in positions {
        if !centres.iter().any(|at| at.chord_squared(position) < reach) {
            centres.push(position);
        }
    }
    centres
}

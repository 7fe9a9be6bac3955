//! An app that fuzzes positions adds one offset to them all, and draws another when it is installed
//! again. The same places then recur elsewhere, which no real journey brings about.

use std::collections::BTreeMap;
use std::ops::Range;

use crate::clock::HOUR;
use crate::constants::cleaning::*;
use crate::fixes::Fixes;
use crate::geometry::Position;
use crate::locate::bins::wrap_degrees;
use crate::separation::long_steps;

/// Degrees: the side of the cells in which time is added up.
const CELL: f64 = 0.001;

/// Moves the fixes after each change of offset onto those before it, and counts them.
pub fn mend(fixes: &mut Fixes) -> usize {
    let (jumps, mut first_moved) = (long_steps(fixes, LEAP), fixes.len());
    for (index, &jump) in jumps.iter().enumerate() {
        let from = |seconds: f64| fixes.time.partition_point(|&time| time < seconds);
        let start = jumps.get(index.wrapping_sub(1)).copied().unwrap_or(0);
        let end = jumps.get(index + 1).copied().unwrap_or(fixes.len());
        let before = places(
            fixes,
            start.max(from(fixes.time[jump - 1] - OFFSET_WINDOW))..jump,
        );
        let after = places(fixes, jump..end.min(from(fixes.time[jump] + OFFSET_WINDOW)));
        let (Some(old), Some(new)) = (before.first(), after.first()) else {
            continue;
        };
        let back = |[north, east]: [f64; 2]| {
            [
                (north + old[0] - new[0]).clamp(-90.0, 90.0),
                wrap_degrees(east + wrap_degrees(old[1] - new[1])),
            ]
        };
        let recurs = |&place: &[f64; 2]| {
            before[1..]
                .iter()
                .any(|&other| apart(back(place), other) < OFFSET_MISS)
        };
        if (old[0] - new[0]).abs() > OFFSET_LATITUDES
            || apart(*old, *new) < LEAP
            || !after[1..].iter().any(recurs)
        {
            continue;
        }
        for at in jump..fixes.len() {
            [fixes.latitude[at], fixes.longitude[at]] =
                back([fixes.latitude[at], fixes.longitude[at]]);
        }
        for visit in fixes
            .visits
            .iter_mut()
            .filter(|visit| visit.start >= fixes.time[jump])
        {
            [visit.latitude, visit.longitude] = back([visit.latitude, visit.longitude]);
        }
        first_moved = first_moved.min(jump);
    }
    fixes.len() - first_moved
}

fn apart(a: [f64; 2], b: [f64; 2]) -> f64 {
    (Position::from_degrees(a[0], a[1]) - Position::from_degrees(b[0], b[1])).norm()
}

/// The latitude and longitude of the places with the most time, the longest first.
fn places(fixes: &Fixes, own: Range<usize>) -> Vec<[f64; 2]> {
    let mut cells = BTreeMap::<[i64; 2], [f64; 3]>::new();
    for at in own.skip(1) {
        let (north, east) = (fixes.latitude[at], fixes.longitude[at]);
        let seconds = (fixes.time[at] - fixes.time[at - 1]).min(HOUR);
        let sums = cells
            .entry([north, east].map(|degrees| (degrees / CELL).floor() as i64))
            .or_default();
        *sums = [
            sums[0] + seconds * north,
            sums[1] + seconds * east,
            sums[2] + seconds,
        ];
    }
    let mut cells = Vec::from_iter(cells.into_values().filter(|sums| sums[2] >= OFFSET_STAY));
    cells.sort_by(|a, b| b[2].total_cmp(&a[2]));
    let mut places: Vec<[f64; 2]> = Vec::new();
    for place in cells
        .iter()
        .map(|sums| [sums[0] / sums[2], sums[1] / sums[2]])
    {
        if places.len() < OFFSET_PLACES
            && places.iter().all(|&other| apart(place, other) > ELSEWHERE)
        {
            places.push(place);
        }
    }
    places
}

//! The devices of one account. While two are in use, only one is the person's at a time: the one
//! that moves more. They can be swapped only where both are, so each parting is judged by itself.

use std::collections::BTreeMap;
use std::ops::Range;

use crate::constants::cleaning::*;
use crate::event::Span;
use crate::fixes::Fixes;
use crate::separation::far_apart;

/// A column with more values than this does not name one person's devices.
const MOST_DEVICES: usize = 64;

/// A device's unbroken time of use.
struct Spell<'a> {
    device: u32,
    /// Indices of its fixes, and of those that lie far from where it last rested.
    fixes: &'a [u32],
    moves: Vec<u32>,
}

fn moves(fixes: &Fixes, own: impl Iterator<Item = u32>) -> Vec<u32> {
    let mut anchor = None;
    let moved = |&at: &u32| {
        let far = far_apart(fixes, *anchor.get_or_insert(at) as usize, at as usize);
        anchor = if far { Some(at) } else { anchor };
        far
    };
    own.filter(moved).collect()
}

/// The times from when two devices are far apart until they meet again. `both` are their fixes in
/// order, each with which of the two it is from.
fn partings(fixes: &Fixes, both: &[(u32, usize)]) -> Vec<Span> {
    let (mut found, mut latest, mut parted) = (Vec::<Span>::new(), [None; 2], false);
    for &(at, side) in both {
        let (at, end) = (at as usize, fixes.time[at as usize]);
        let apart = latest[1 - side].is_some_and(|other| far_apart(fixes, other, at));
        match found.last_mut() {
            Some(parting) if parted => parting.end = end,
            _ => found.extend(apart.then_some(Span { start: end, end })),
        }
        (latest[side], parted) = (Some(at), apart);
    }
    found
}

/// The fixes to set aside. Those of device 0, which is unknown, always stay.
pub fn find(fixes: &Fixes, device: &[u32]) -> Vec<Range<usize>> {
    let mut devices = BTreeMap::<u32, Vec<u32>>::new();
    for (at, &device) in (0..).zip(device).filter(|(_, device)| **device != 0) {
        devices.entry(device).or_default().push(at);
    }
    if !(2..=MOST_DEVICES).contains(&devices.len()) {
        return Vec::new();
    }
    let time = |at: &u32| fixes.time[*at as usize];
    let mut spells = Vec::new();
    for (&device, own) in &devices {
        for own in own.chunk_by(|a, b| time(b) - time(a) <= OUT_OF_USE) {
            spells.push(Spell {
                device,
                fixes: own,
                moves: moves(fixes, own.iter().copied()),
            });
        }
    }
    spells.sort_by_key(|spell| spell.fixes[0]);
    let within = |own: &[u32], from: f64, to: f64| {
        own.partition_point(|at| time(at) < from)..own.partition_point(|at| time(at) <= to)
    };
    let end = |spell: &Spell| time(&spell.fixes[spell.fixes.len() - 1]);
    let mut aside = vec![false; fixes.len()];
    for (next, first) in (1..).zip(&spells) {
        let overlaps = |second: &&Spell| time(&second.fixes[0]) < end(first);
        for second in spells[next..].iter().take_while(overlaps) {
            let (from, to) = (time(&second.fixes[0]), end(first).min(end(second)));
            let pair = [first, second];
            let count = |own| within(own, from - OVERLAP_MARGIN, to + OVERLAP_MARGIN).len();
            let merit = pair.map(|spell| (count(&spell.moves), count(spell.fixes), spell.device));
            let main = usize::from(merit[0] < merit[1]);
            let own = |side: usize| {
                let own = &pair[side].fixes[within(pair[side].fixes, from, to)];
                own.iter().map(move |&at| (at, side))
            };
            let mut both = Vec::from_iter(own(0).chain(own(1)));
            both.sort_unstable();
            let carrier = |span: Span| {
                let moves = pair.map(|spell| within(&spell.moves, span.start, span.end).len());
                // A brief jump out and back may be a false position, and decides nothing.
                let decides = moves[0] + moves[1] > 2 || span.duration() > PARTING;
                let swapped = moves[1 - main] > DEVICE_LEAD * moves[main];
                decides.then_some((span, main ^ usize::from(swapped)))
            };
            let carriers = Vec::from_iter(partings(fixes, &both).into_iter().filter_map(carrier));
            // The swap is put midway between two partings.
            let mut rest = &carriers[..];
            for (at, side) in both {
                while rest.len() > 1 && 2.0 * time(&at) > rest[0].0.end + rest[1].0.start {
                    rest = &rest[1..];
                }
                aside[at as usize] |= side != rest.first().map_or(main, |nearest| nearest.1);
            }
        }
    }
    // A device that mostly lost, and otherwise lay still, says nothing while the phone is off.
    let kept = |own: &[u32], aside: &[bool]| -> Vec<u32> {
        own.iter()
            .copied()
            .filter(|&at| !aside[at as usize])
            .collect()
    };
    let carried = |own: &Vec<u32>| moves(fixes, kept(own, &aside).into_iter()).len() > 1;
    let (carried, still): (Vec<_>, Vec<_>) = devices.values().partition(|own| carried(own));
    for own in still.into_iter().filter(|_| !carried.is_empty()) {
        if 2 * kept(own, &aside).len() < own.len() {
            own.iter().for_each(|&at| aside[at as usize] = true);
        }
    }
    let ranges = (0..aside.len()).filter(|&at| aside[at]);
    ranges.map(|at| at..at + 1).collect()
}

//! The devices of one account. While two are in use, only the one that moves more is the person's.

use std::collections::BTreeMap;
use std::ops::Range;

use crate::clock::DAY;
use crate::constants::cleaning::OUT_OF_USE;
use crate::fixes::Fixes;
use crate::separation::far_apart;

/// Seconds around an overlap that are compared too, lest a phone lose for being asleep.
const MARGIN: f64 = DAY / 2.0;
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
            let count = |own| within(own, from - MARGIN, to + MARGIN).len();
            let merit = [first, second]
                .map(|spell| (count(&spell.moves), count(spell.fixes), spell.device));
            let loser = if merit[0] < merit[1] { first } else { second };
            for &at in &loser.fixes[within(loser.fixes, from, to)] {
                aside[at as usize] = true;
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

//! How two sets of fixes lie to each other, as evidence of whether they are one person's.

use crate::clock::{DAY, HOUR};
use crate::fixes::Fixes;
use crate::separation::far_apart;

/// From surely two people to surely one.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Relation {
    /// They are in different places at the same time.
    Elsewhere,
    /// They have no main place in common.
    Unrelated,
    /// They were recorded at the same time, and share a main place.
    Concurrent,
    /// One follows the other, and begins within a day of its start.
    SameDay,
    /// They follow each other or take turns, and share a main place.
    SamePlace,
    /// One begins where the other ended, within the hour.
    Continues,
}

/// Fixes of each set that are looked at, evenly spread.
const SAMPLE: usize = 2000;

/// Appends a sample of `fixes` to `both` in order of time, and gives where it lies.
fn sample(fixes: &Fixes, both: &mut Fixes) -> Vec<usize> {
    let by_time = |a: &usize, b: &usize| fixes.time[*a].total_cmp(&fixes.time[*b]);
    let all = 0..fixes.len();
    let mut picked: Vec<usize> = all.clone().step_by(fixes.len() / SAMPLE + 1).collect();
    picked.extend(
        all.clone()
            .min_by(by_time)
            .into_iter()
            .chain(all.max_by(by_time)),
    );
    picked.sort_by(by_time);
    picked.dedup();
    let push = |at: usize| {
        both.push(
            fixes.time[at],
            fixes.latitude[at],
            fixes.longitude[at],
            fixes.accuracy[at],
        );
        both.len() - 1
    };
    picked.into_iter().map(push).collect()
}

/// The fix of median latitude, which lies at the place where most of them do, if there is one.
pub fn middle_fix(fixes: &Fixes, mut among: Vec<usize>) -> usize {
    let middle = among.len() / 2;
    *among
        .select_nth_unstable_by(middle, |&a, &b| {
            fixes.latitude[a].total_cmp(&fixes.latitude[b])
        })
        .1
}

/// How many of the fixes `b` were taken while `a` stayed somewhere, and how many of those elsewhere.
fn simultaneous(fixes: &Fixes, a: &[usize], b: &[usize]) -> (usize, usize) {
    let mut steps: Vec<f64> = a
        .windows(2)
        .map(|pair| fixes.time[pair[1]] - fixes.time[pair[0]])
        .collect();
    steps.sort_by(f64::total_cmp);
    let longest = steps
        .get(steps.len() / 2)
        .map_or(0.0, |usual| 2.0 * usual)
        .max(HOUR / 2.0);
    let is_far = |&at: &usize| {
        let next = a.partition_point(|&own| fixes.time[own] <= fixes.time[at]);
        let (before, after) = (*a.get(next.checked_sub(1)?)?, *a.get(next)?);
        let stayed =
            fixes.time[after] - fixes.time[before] <= longest && !far_apart(fixes, before, after);
        stayed.then(|| far_apart(fixes, before, at) && far_apart(fixes, after, at))
    };
    let compared: Vec<bool> = b.iter().filter_map(is_far).collect();
    (compared.len(), compared.iter().filter(|&&far| far).count())
}

/// The fixes may be in any order.
pub fn relation(a: &Fixes, b: &Fixes) -> Relation {
    let mut both = Fixes::default();
    let mut sets = [a, b].map(|fixes| sample(fixes, &mut both));
    if sets.iter().any(Vec::is_empty) {
        return Relation::Unrelated;
    }
    let (fixes, time) = (&both, &both.time);
    sets.sort_by(|a, b| time[a[0]].total_cmp(&time[b[0]]));
    let [a, b] = &sets;
    let (a_end, b_end) = (a[a.len() - 1], b[b.len() - 1]);
    let gap = time[b[0]] - time[a_end];
    let follows = -2.0 * gap < (time[a_end] - time[a[0]]).min(time[b_end] - time[b[0]]);
    let visits = |set: &[usize], other: &[usize]| {
        let middle = middle_fix(fixes, other.to_vec());
        10 * set
            .iter()
            .filter(|&&at| !far_apart(fixes, at, middle))
            .count()
            >= set.len()
    };
    let share_a_place = visits(a, b) || visits(b, a);
    let meetings = [simultaneous(fixes, a, b), simultaneous(fixes, b, a)];
    let take_turns =
        a.len().min(b.len()) >= 20 && 20 * (meetings[0].0 + meetings[1].0) < a.len().min(b.len());
    match follows {
        _ if meetings.iter().any(|&(all, far)| far > (all / 10).max(2)) => Relation::Elsewhere,
        true if gap <= HOUR && !far_apart(fixes, a_end, b[0]) => Relation::Continues,
        _ if share_a_place && (follows || take_turns) => Relation::SamePlace,
        true if time[b[0]] - time[a[0]] < DAY => Relation::SameDay,
        false if share_a_place => Relation::Concurrent,
        _ => Relation::Unrelated,
    }
}

//! A slow walk is movement, though its steps from bin to bin are lost in the noise.

use crate::constants::scale::{HALT, STILL};
use crate::event::Sample;

/// Leaves out bins where the person gets on steadily, but by under `STILL` in half a halt's time,
/// until the steps that are left are well over `least` metres: the least step that is movement.
pub fn lengthen_steps(run: &mut Vec<Sample>, least: f64) {
    let is_steady = |own: &Sample| {
        let at = |time: f64| {
            run.get(run.partition_point(|bin| bin.time < time))
                .map(|bin| bin.at)
        };
        let before = at(own.time - HALT / 2.0).map(|at| own.at - at);
        let after = at(own.time + HALT / 2.0).map(|at| at - own.at);
        before.zip(after).is_some_and(|(came, goes)| {
            [came, goes]
                .iter()
                .all(|way| (2.0 * least..STILL + least).contains(&way.norm()))
                && came.dot(goes) > 0.0
        })
    };
    let mut last = run[0].at;
    let is_kept = |own: &Sample| {
        let is_kept = own.at == last || (own.at - last).norm() >= 3.0 * least || !is_steady(own);
        last = if is_kept { own.at } else { last };
        is_kept
    };
    *run = run.iter().copied().filter(is_kept).collect();
}

//! Turns a path into positions at times, across its gap.

use super::donors::{StepDonors, Vector};
use super::paths::{Path, Paths};
use crate::event::Sample;
use crate::geometry::{Offset, Surface};
use crate::impute::matched::gap::Gap;
use crate::impute::matched::joins::Joiner;
use crate::random::Stream;

fn offset(vector: Vector) -> Offset {
    Offset::new(vector.re.into(), vector.im.into())
}

/// The seconds that a long gap's path leaves over, as stays before it, within it and after it.
/// They go where the person was seen, or is taken, to stay.
pub fn stays(gap: &Gap, path: Path, joiner: &Joiner, rng: &mut Stream) -> [f64; 3] {
    match path.halves.map(|half| half.wait > 0) {
        _ if gap.spare <= 0.0 => [0.0; 3],
        [true, true] => {
            let before = gap.wait(gap.spare, gap.travel(), joiner, rng);
            [before, 0.0, gap.spare - before]
        }
        [true, false] => [gap.spare, 0.0, 0.0],
        [false, true] => [0.0, 0.0, gap.spare],
        [false, false] => [0.0, gap.spare, 0.0],
    }
}

pub struct Layer<'a> {
    pub donors: &'a StepDonors,
    pub surface: Surface,
    /// Scratch space.
    pub steps: &'a mut Vec<(Vector, f32)>,
}

impl Layer<'_> {
    /// Appends the bins strictly inside the gap.
    ///
    /// The distance by which the halves miss each other is spread over their steps in proportion to
    /// length, so that straight stretches stay straight and stops stay still.
    pub fn lay(
        &mut self,
        gap: &Gap,
        paths: &Paths,
        path: Path,
        stays: [f64; 3],
        out: &mut Vec<Sample>,
    ) {
        self.steps.clear();
        for half in path.halves {
            self.steps.push((Vector::ZERO, 0.0));
            half.lay(&paths.links, self.donors, self.steps);
        }
        let (first, second) = self.steps.split_at(path.halves[0].moving as usize + 1);
        let (a, b) = (first[first.len() - 1], second[second.len() - 1]);
        let miss =
            (gap.way + offset(b.0) - offset(a.0)) / f64::from(a.1 + b.1).max(f64::MIN_POSITIVE);
        let (frame, step) = (
            self.surface.frame(gap.from.at),
            gap.travel() / f64::from(gap.steps),
        );
        let mut latest = gap.from.time;
        let mut add = |time: f64, at: Offset| {
            if time > latest + 1e-3 && time < gap.to.time - 1e-3 {
                latest = time;
                out.push(Sample {
                    time,
                    at: frame.position(at),
                });
            }
        };
        let leave = gap.from.time + stays[0] + step * f64::from(path.halves[0].wait);
        for (index, &(at, length)) in first.iter().enumerate() {
            add(
                leave + step * index as f64,
                offset(at) + miss * f64::from(length),
            );
        }
        let arrive = gap.to.time - stays[2] - step * f64::from(path.halves[1].wait);
        for (index, &(at, length)) in second.iter().enumerate().rev() {
            add(
                arrive - step * index as f64,
                gap.way + offset(at) - miss * f64::from(length),
            );
        }
    }
}

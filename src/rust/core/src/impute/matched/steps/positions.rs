//! Turns a path into positions at times, across its gap.

use super::donors::{StepDonors, Vector};
use super::paths::{Path, Paths};
use crate::event::Sample;
use crate::geometry::{Frame, Offset};
use crate::impute::matched::gap::Gap;

fn offset(vector: Vector) -> Offset {
    Offset::new(vector.re.into(), vector.im.into())
}

impl Paths {
    /// Appends the bins strictly inside the gap, with `stays` of so many seconds before the path,
    /// within it and after it. `steps` is scratch space.
    ///
    /// The distance by which the halves miss each other is spread over their steps in proportion to
    /// length, so that straight stretches stay straight and stops stay still.
    pub fn lay(
        &self,
        path: Path,
        (gap, frame): (&Gap, &Frame),
        stays: [f64; 3],
        donors: &StepDonors,
        (steps, out): (&mut Vec<(Vector, f32)>, &mut Vec<Sample>),
    ) {
        steps.clear();
        for half in path {
            steps.push((Vector::ZERO, 0.0));
            half.lay(&self.links, donors, steps);
        }
        let (first, second) = steps.split_at(path[0].moving as usize + 1);
        let (a, b) = (first[first.len() - 1], second[second.len() - 1]);
        let miss =
            (gap.way + offset(b.0) - offset(a.0)) / f64::from(a.1 + b.1).max(f64::MIN_POSITIVE);
        let step = gap.travel() / f64::from(gap.steps);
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
        let leave = gap.from.time + stays[0] + step * f64::from(path[0].wait);
        for (index, &(at, length)) in first.iter().enumerate() {
            add(
                leave + step * index as f64,
                offset(at) + miss * f64::from(length),
            );
        }
        let arrive = gap.to.time - stays[2] - step * f64::from(path[1].wait);
        for (index, &(at, length)) in second.iter().enumerate().rev() {
            add(
                arrive - step * index as f64,
                gap.way + offset(at) - miss * f64::from(length),
            );
        }
    }
}

//! Half of a path: a wait, a chain of blocks and a stop, leading into the gap from one end.

use rand::Rng;

use super::donors::{StepDonors, Vector};
use super::resample::Resample;
use crate::constants::imputation::Constants;
use crate::impute::matched::gap::Gap;
use crate::random::{Stream, chance, normal, uniform};

/// A block as it is laid down, or a fresh heading for the next. A long study keeps millions.
#[derive(Debug, Clone, Copy)]
pub struct Link(u32);

impl Link {
    fn block(index: u32, mirror: bool) -> Self {
        Self(index << 2 | u32::from(mirror) << 1)
    }

    fn heading(heading: Vector) -> Self {
        let [east, north] =
            [heading.re, heading.im].map(|part| u32::from((part * UNIT) as i16 as u16));
        Self(east << 16 | north | 1)
    }

    fn as_heading(self) -> Option<Vector> {
        let part = |bits: u32| f32::from(bits as i16) / UNIT;
        (self.0 & 1 == 1).then(|| Vector::new(part(self.0 >> 16), part(self.0)))
    }
}

const UNIT: f32 = 32_000.0;

/// What it takes to lay a half down again.
#[derive(Debug, Clone, Copy, Default)]
pub struct Recipe {
    /// Its first link, and the number of links, in the gap's list of them.
    pub first: u32,
    pub links: u32,
    /// Steps spent waiting at the gap's end, and moving. The rest of the half is a stop.
    pub wait: u32,
    pub moving: u32,
}

#[derive(Debug, Clone, Copy, Default)]
pub struct Half {
    pub recipe: Recipe,
    /// From its own end of the gap.
    pub reach: Vector,
    pub length: f32,
    pub breaks: u32,
    pub still: u32,
}

#[inline]
fn mirrored(vector: Vector, mirror: bool) -> Vector {
    Vector::new(
        vector.re,
        f32::from_bits(vector.im.to_bits() ^ u32::from(mirror) << 31),
    )
}

/// Makes halves from one end of a gap.
pub struct Maker<'a> {
    pub gap: &'a Gap,
    pub side: usize,
    pub steps: u32,
    pub resample: &'a Resample,
    pub donors: &'a StepDonors,
    pub constants: &'a Constants,
}

impl Maker<'_> {
    /// Makes one half, and appends its links to `links`.
    pub fn make(&self, links: &mut Vec<Link>, rng: &mut Stream) -> Half {
        let (flank, constants) = (self.gap.flanks[self.side], self.constants);
        let waits = uniform(rng) < chance((flank.still_for / constants.waiting_time).powi(2));
        let wait =
            ((f64::from(waits) * uniform(rng) * f64::from(self.gap.steps)) as u32).min(self.steps);
        // With the chance of a stop, this is uniform on 0 to 1, and otherwise 1.
        let moving = f64::from(self.steps - wait) * (uniform(rng) / constants.stop_chance).min(1.0);
        let recipe = Recipe {
            first: links.len() as u32,
            links: 0,
            wait,
            moving: moving as u32,
        };
        let heading = flank.heading.filter(|_| wait == 0);
        let target = self.gap.way_from(self.side);
        let aim = |from: Vector, rng: &mut Stream| {
            let (sin, cos) = ((constants.turn_spread * normal(rng)) as f32).sin_cos();
            let toward = target - from + Vector::new(1e-3, 0.0);
            toward * Vector::new(cos, sin) / toward.norm_sqr().sqrt().max(1e-6)
        };
        let steering = constants.steering_chance as f32;
        let turning = (self.donors.step / constants.turn_time) as f32;
        let mut half = Half {
            recipe,
            still: self.steps - recipe.moving,
            ..Half::default()
        };
        let mut heading = heading.unwrap_or_else(|| aim(Vector::ZERO, rng));
        links.push(Link::heading(heading));
        let mut left = recipe.moving;
        while left > 0 {
            let bits = rng.next_u64();
            let random = |index: u32| f32::from((bits >> (16 * index)) as u16) / 65_536.0;
            let block = self.resample[(random(0) * self.resample.len() as f32) as usize];
            let progress = self
                .donors
                .progress(self.donors.blocks[block as usize], left);
            let end = progress[progress.len() - 1];
            let lies_left = (heading.conj() * (target - half.reach)).im > 0.0;
            let mirror = if random(1) < steering {
                lies_left != (end.heading.im > 0.0)
            } else {
                random(2) < 0.5
            };
            links.push(Link::block(block, mirror));
            half.reach += heading * mirrored(end.at, mirror);
            heading *= mirrored(end.heading, mirror);
            half.length += end.length;
            half.breaks += u32::from(end.breaks);
            half.still += u32::from(end.still);
            left -= progress.len() as u32;
            if random(3) < turning * progress.len() as f32 {
                heading = aim(half.reach, rng);
                links.push(Link::heading(heading));
                half.breaks += 1;
            }
        }
        half.recipe.links = links.len() as u32 - recipe.first;
        half
    }
}

impl Recipe {
    pub fn links<'a>(&self, all: &'a [Link]) -> &'a [Link] {
        &all[self.first as usize..][..self.links as usize]
    }

    /// Appends, for each moving step, the offset from the half's own end and the metres moved so far.
    pub fn lay(&self, links: &[Link], donors: &StepDonors, out: &mut Vec<(Vector, f32)>) {
        let (mut reach, mut length, mut left) = (Vector::ZERO, 0.0, self.moving);
        let mut heading = Vector::ONE;
        for link in self.links(links) {
            if let Some(fresh) = link.as_heading() {
                heading = fresh;
                continue;
            }
            let mirror = link.0 & 2 == 2;
            let progress = donors.progress(donors.blocks[link.0 as usize >> 2], left);
            out.extend(progress.iter().map(|step| {
                (
                    reach + heading * mirrored(step.at, mirror),
                    length + step.length,
                )
            }));
            heading *= mirrored(progress[progress.len() - 1].heading, mirror);
            (reach, length) = out[out.len() - 1];
            left -= progress.len() as u32;
        }
    }
}

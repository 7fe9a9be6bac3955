//! The pieces of road on which the person was seen to travel.

use crate::constants::imputation::Constants;
use crate::constants::scale::{NEAR, STILL};
use crate::constants::sizes::{DONOR_STEPS, MOST_PIECES, ROAD_PIECES};
use crate::event::Sample;
use crate::geometry::{Frame, Position};
use crate::impute::matched::gap::Gap;
use crate::impute::matched::steps::donors::{Vector, log_speed, vector};
use crate::random::{Stream, cauchy, uniform};

struct RoadPiece {
    first: usize,
    steps: usize,
    middle: Sample,
    log_speed: f64,
}

#[derive(Default)]
pub struct Roads {
    /// In order of time.
    pieces: Vec<RoadPiece>,
    bins: Vec<Sample>,
}

/// A piece on the plane of one gap.
pub struct Line {
    pub piece: u32,
    pub steps: usize,
    pub points: [Vector; DONOR_STEPS + 1],
    /// The metres along it to each point.
    pub metres: [f32; DONOR_STEPS + 1],
    pub seconds: f32,
    /// From 0 to 1: how well its speed suits the gap.
    pub likeness: f32,
}

impl Roads {
    /// `runs` are the observed runs outside long pauses.
    pub fn new(runs: &[&[Sample]]) -> Self {
        let mut roads = Self::default();
        for run in runs.iter().filter(|run| run.len() > 2) {
            let steps = run.len() - 1;
            let size = steps.div_ceil(steps.div_ceil(DONOR_STEPS));
            for start in (0..steps).step_by(size) {
                let bins = &run[start..=steps.min(start + size)];
                let (first, last) = (bins[0], bins[bins.len() - 1]);
                let metres = (last.at - first.at).norm();
                if metres >= STILL {
                    roads.pieces.push(RoadPiece {
                        first: roads.bins.len(),
                        steps: bins.len() - 1,
                        middle: bins[bins.len() / 2],
                        log_speed: log_speed(metres / (last.time - first.time)),
                    });
                    roads.bins.extend_from_slice(bins);
                }
            }
        }
        roads
    }

    pub fn bins(&self, piece: u32) -> &[Sample] {
        let piece = &self.pieces[piece as usize];
        &self.bins[piece.first..=piece.first + piece.steps]
    }

    /// A sample of the pieces that lie on the way across `gap`, which favours those of a like speed
    /// and those near the straight line.
    pub fn on_the_way(
        &self,
        gap: &Gap,
        frame: &Frame,
        constants: &Constants,
        rng: &mut Stream,
    ) -> Vec<Line> {
        let next = (self.pieces).partition_point(|piece| piece.middle.time < gap.from.time);
        let direct = gap.way.norm_sqr().sqrt();
        let longest = constants.on_the_way * (direct + NEAR);
        let centre: Position = (gap.from.at + gap.to.at) * 0.5;
        let speeds = gap.log_speeds();
        let mut found: Vec<(f64, usize, f64)> = Vec::new();
        for index in next.saturating_sub(ROAD_PIECES)..self.pieces.len().min(next + ROAD_PIECES) {
            let piece = &self.pieces[index];
            if piece.middle.at.chord_squared(centre) > longest * longest / 4.0 {
                continue;
            }
            let by_way =
                (piece.middle.at - gap.from.at).norm() + (piece.middle.at - gap.to.at).norm();
            // The runs on either side of the gap lead to it, not across it.
            let bins = self.bins(index as u32);
            let is_own = bins[0].time == gap.to.time || bins[piece.steps].time == gap.from.time;
            if by_way <= longest && !is_own {
                let unlike = piece.log_speed - piece.log_speed.clamp(speeds[0], speeds[1]);
                let likeness = cauchy(unlike / constants.like_speed);
                let weight = likeness * (longest - by_way);
                found.push((uniform(rng) / weight, index, likeness));
            }
        }
        if found.len() > MOST_PIECES {
            found.select_nth_unstable_by(MOST_PIECES, |a, b| a.0.total_cmp(&b.0));
            found.truncate(MOST_PIECES);
        }
        let line = |&(_, index, likeness): &(f64, usize, f64)| {
            Line::new(
                index as u32,
                self.bins(index as u32),
                frame,
                likeness as f32,
            )
        };
        found.iter().map(line).collect()
    }
}

impl Line {
    fn new(piece: u32, bins: &[Sample], frame: &Frame, likeness: f32) -> Self {
        let steps = bins.len() - 1;
        let points = std::array::from_fn(|i| vector(frame.flatten(bins[i.min(steps)].at)));
        let mut metres = [0.0; DONOR_STEPS + 1];
        for i in 1..=DONOR_STEPS {
            let step: Vector = points[i] - points[i - 1];
            metres[i] = metres[i - 1] + step.norm_sqr().sqrt();
        }
        let seconds = (bins[steps].time - bins[0].time) as f32;
        Self {
            piece,
            steps,
            points,
            metres,
            seconds,
            likeness,
        }
    }

    /// The place on it nearest to `point`, in steps from its start.
    pub fn nearest(&self, point: Vector) -> f32 {
        let ends = [0, self.steps].map(|end| (end as f32, (self.points[end] - point).norm_sqr()));
        let mut best = if ends[0].1 <= ends[1].1 {
            ends[0]
        } else {
            ends[1]
        };
        if best.1 < self.metres[self.steps].powi(2) {
            for step in 0..self.steps {
                let (way, off) = (
                    self.points[step + 1] - self.points[step],
                    point - self.points[step],
                );
                let share = ((off * way.conj()).re / way.norm_sqr().max(1e-6)).clamp(0.0, 1.0);
                let squared = (off - way * share).norm_sqr();
                best = if squared < best.1 {
                    (step as f32 + share, squared)
                } else {
                    best
                };
            }
        }
        best.0
    }

    /// The point at a place, and the metres along it to there.
    pub fn at(&self, place: f32) -> (Vector, f32) {
        let step = (place as usize).min(self.steps - 1);
        let share = place - step as f32;
        (
            self.points[step] + (self.points[step + 1] - self.points[step]) * share,
            self.metres[step] + (self.metres[step + 1] - self.metres[step]) * share,
        )
    }
}

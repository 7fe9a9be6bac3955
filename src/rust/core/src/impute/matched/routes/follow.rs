//! Replays a route across its gap.
//!
//! The pieces give their own steps. Between them the path borrows the turns and stops of the path
//! that would otherwise have filled the gap, turned and scaled to fit.

use super::Route;
use super::roads::Roads;
use crate::constants::scale::{HALT, STAY_RADIUS};
use crate::event::Sample;
use crate::geometry::{Frame, Offset};
use crate::impute::matched::direct::Traveller;
use crate::impute::matched::gap::Gap;
use crate::random::Stream;

/// Seconds and a displacement.
pub type RouteStep = (f64, Offset);

pub struct Follower<'a> {
    pub roads: &'a Roads,
    pub traveller: &'a Traveller<'a>,
}

fn length(offset: Offset) -> f64 {
    offset.norm_sqr().sqrt()
}

impl Follower<'_> {
    /// Replaces the bins of `out` from `first` on, which lie strictly inside the gap.
    pub fn follow(
        &self,
        gap: &Gap,
        route: &Route,
        [spare, steps]: &mut [Vec<RouteStep>; 2],
        rng: &mut Stream,
        (out, first): (&mut Vec<Sample>, usize),
    ) {
        let frame = self.traveller.surface.frame(gap.from.at);
        out.push(gap.to);
        spare.clear();
        spare.extend(out[first - 1..].windows(2).map(|pair| {
            let offset = frame.flatten(pair[1].at) - frame.flatten(pair[0].at);
            (pair[1].time - pair[0].time, offset)
        }));
        // The gap's stays are set anew.
        spare.retain(|step| step.0 <= HALT || length(step.1) > 1.0);
        out.truncate(first);
        steps.clear();
        // Each leap borrows from the same stage of the journey.
        let stage = |at: Offset| {
            let (done, rest) = (length(at), length(gap.way - at));
            (spare.len() as f64 * done / (done + rest)) as usize
        };
        let mut at = Offset::default();
        for &(piece, places) in &route.legs {
            let [entry, exit] = places.map(|place| self.point(piece, place, &frame));
            leap(entry.1 - at, spare, stage(at), steps);
            let mut last = entry;
            let (low, high) = (places[0].min(places[1]), places[0].max(places[1]));
            // A sliver of a step at either end would pass for a stop.
            let inner = (low + 0.5).ceil() as usize..((high - 0.5).floor() + 1.0) as usize;
            for index in inner.clone() {
                let index = if places[0] == low {
                    index
                } else {
                    inner.start + inner.end - 1 - index
                };
                let point = self.point(piece, index as f32, &frame);
                steps.push(((point.0 - last.0).abs(), point.1 - last.1));
                last = point;
            }
            steps.push(((exit.0 - last.0).abs(), exit.1 - last.1));
            at = exit.1;
        }
        leap(frame.flatten(gap.to.at) - at, spare, stage(at), steps);
        steps.retain(|step| step.0 > 1e-3);
        self.lay(gap, steps, &frame, rng, out);
    }

    /// The time and offset at a place on a piece.
    fn point(&self, piece: u32, place: f32, frame: &Frame) -> RouteStep {
        let bins = self.roads.bins(piece);
        let step = (place as usize).min(bins.len() - 2);
        let (a, b, share) = (bins[step], bins[step + 1], f64::from(place) - step as f64);
        (
            a.time + (b.time - a.time) * share,
            frame.flatten(a.at + (b.at - a.at) * share),
        )
    }

    /// Fits the steps to the gap, in time and in place.
    fn lay(
        &self,
        gap: &Gap,
        steps: &[RouteStep],
        frame: &Frame,
        rng: &mut Stream,
        out: &mut Vec<Sample>,
    ) {
        let sum = |(seconds, metres, reach): (f64, f64, Offset), step: &RouteStep| {
            (seconds + step.0, metres + length(step.1), reach + step.1)
        };
        let (seconds, metres, reach) = steps.iter().fold(Default::default(), sum);
        let miss = (gap.way - reach) / metres.max(1e-6);
        let [before, _, after] = self.traveller.share_out(gap, seconds, rng);
        let pace = (gap.duration() - before - after) / seconds;
        let (mut time, mut at) = (gap.from.time, Offset::default());
        let mut add = |seconds: f64, offset: Offset| {
            (time, at) = (time + seconds, at + offset);
            if seconds > 1e-3 && time < gap.to.time - 1e-3 {
                let at = frame.position(at);
                out.push(Sample { time, at });
            }
        };
        add(before, Offset::default());
        for step in steps {
            add(pace * step.0, step.1 + miss * length(step.1));
        }
    }
}

/// Appends the `spare` steps from `next` on that get as far as `way`, turned and scaled onto it.
fn leap(way: Offset, spare: &[RouteStep], next: usize, out: &mut Vec<RouteStep>) {
    let wanted = length(way);
    // A shorter leap is only the difference between two passes, and is smoothed away.
    if wanted < STAY_RADIUS {
        return;
    }
    let (first, mut reach, mut reached) = (out.len(), Offset::default(), 0.0);
    for step in spare.iter().cycle().skip(next).take(2 * spare.len()) {
        let rest = wanted - reached;
        let share = match step.1.norm_sqr() > rest * rest {
            true => rest / length(step.1),
            false => 1.0,
        };
        out.push((step.0 * share, step.1 * share));
        reach += step.1 * share;
        reached = length(reach);
        if reached >= wanted - STAY_RADIUS / 2.0 {
            break;
        }
    }
    if reached > 0.0 {
        out[first..]
            .iter_mut()
            .for_each(|step| step.1 *= way / reach);
    }
}

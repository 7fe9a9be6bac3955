//! Chooses what fills a scheduled gap: each way is taken as often as its evidence warrants.

use std::sync::Arc;

use super::direct::Traveller;
use super::gap::Gap;
use super::habits::Ranks;
use super::routes::follow::{Follower, RouteStep};
use super::routes::{Routes, roads::Roads};
use super::steps::donors::{StepDonors, Vector};
use super::steps::paths::Paths;
use super::trip::Trip;
use crate::clock::HOUR;
use crate::constants::imputation::Constants;
use crate::constants::scale::{NEAR, STILL};
use crate::event::{Sample, Span};
use crate::random::{Stream, uniform};
use crate::sampling::{Sampling, period_of};
use crate::segment::Trace;

/// A gap, and what may fill it in any draw.
pub struct Prepared {
    pub gap: Gap,
    pub ways: Arc<Ways>,
}

/// The ways across a gap. The versions of a track share them where its ends agree.
#[derive(Default)]
pub struct Ways {
    pub paths: Paths,
    routes: Routes,
}

/// Space that one gap after another reuses.
#[derive(Default)]
pub struct Scratch {
    path: Vec<(Vector, f32)>,
    route: [Vec<RouteStep>; 2],
}

/// What the person has shown of how they travel.
pub struct Scheduled<'a> {
    trace: &'a Trace,
    constants: Constants,
    donors: StepDonors,
    roads: Roads,
}

impl<'a> Scheduled<'a> {
    pub fn new(trace: &'a Trace, trips: &[Trip], constants: Constants) -> Self {
        let gaps: usize = trips.iter().map(|trip| trip.settled.len()).sum();
        let runs = trips
            .iter()
            .flat_map(|trip| &trip.runs)
            .filter(|_| gaps > 0);
        let runs: Vec<&[Sample]> = runs.map(Vec::as_slice).collect();
        Self {
            trace,
            constants,
            donors: StepDonors::new(&runs, trace),
            roads: Roads::new(&runs),
        }
    }

    /// The gap after run `index` of the trip. `known` are those of the best estimate, in order.
    pub fn prepare(
        &self,
        trip: &Trip,
        index: usize,
        known: &[&Prepared],
        rng: &mut Stream,
    ) -> Prepared {
        let gap = Gap::of_trip(trip, index, self.donors.step, self.trace, &self.constants);
        let is_alike = |other: &&&Prepared| {
            (other.gap.duration() / gap.duration() - 1.0).abs() <= 0.1
                && (other.gap.way - gap.way).norm() <= 0.1 * gap.way.norm() + STILL
        };
        let middle = gap.from.time + gap.duration() / 2.0;
        let next = known.get(known.partition_point(|other| other.gap.to.time < middle));
        if let Some(other) = next
            .filter(|other| other.gap.from.time < middle)
            .filter(is_alike)
        {
            let (steps, ways) = (other.gap.steps, other.ways.clone());
            return Prepared {
                gap: Gap { steps, ..gap },
                ways,
            };
        }
        // Steps suit neither a short way beside a long stay, nor sparse fixes. And a distance filter
        // would have shown any wandering.
        let is_by_stay =
            gap.flanks.iter().any(|flank| flank.still_for > HOUR) && gap.way.norm() < NEAR;
        let period = period_of(&self.trace.periods, Span::of_run(&[gap.from, gap.to]));
        let mut ways = Ways::default();
        if !trip.settled[index] {
            ways.routes = Routes::new(&gap, &self.roads, &self.constants, self.trace.surface, rng);
            if !is_by_stay
                && !period
                    .is_some_and(|own| own.sampling == Sampling::Sparse || own.limit.metres > 0.0)
            {
                ways.paths = Paths::new(&gap, &self.donors, &self.constants, rng);
            }
        }
        Prepared {
            gap,
            ways: Arc::new(ways),
        }
    }

    /// Appends the bins within one gap to `bins`, which end where it begins. The uniform `moving`
    /// decide whether the person was moving at its ends.
    pub fn fill(
        &self,
        Prepared { gap, ways }: &Prepared,
        (moving, ranks): ([f64; 2], Ranks),
        traveller: &Traveller,
        rng: &mut Stream,
        scratch: &mut Scratch,
        bins: &mut Vec<Sample>,
    ) {
        let (mut gap, Ways { paths, routes }) = (*gap, &**ways);
        for (flank, uniform) in gap.flanks.iter_mut().zip(moving) {
            flank.moving = f64::from(uniform < flank.moving);
        }
        let gap = &gap;
        let first = bins.len();
        match paths.path(ranks).filter(|_| uniform(rng) < paths.trust) {
            Some(path) => {
                let stays =
                    traveller.divide(gap, gap.travel(), path.map(|half| half.wait > 0), rng);
                let frame = self.trace.surface.frame(gap.from.at);
                paths.lay(
                    path,
                    (gap, &frame),
                    stays,
                    &self.donors,
                    (&mut scratch.path, bins),
                );
            }
            None => traveller.fill(gap, ranks, rng, bins),
        }
        if let Some(route) = routes
            .route(ranks[2])
            .filter(|route| uniform(rng) < route.trust)
        {
            let roads = &self.roads;
            let follower = Follower { roads, traveller };
            follower.follow(gap, route, &mut scratch.route, rng, (bins, first));
        }
    }
}

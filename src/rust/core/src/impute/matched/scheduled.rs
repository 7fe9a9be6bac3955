//! Chooses what fills a scheduled gap: each way is taken as often as its evidence warrants.

use super::constants::Constants;
use super::departures::MOVED;
use super::gap::Gap;
use super::joins::Joiner;
use super::routes::follow::{Follower, RouteStep};
use super::routes::{Routes, roads::Roads};
use super::steps::donors::{StepDonors, Vector};
use super::steps::paths::Paths;
use super::steps::positions::{self, Layer};
use super::trip::Trip;
use super::{Ranks, direct};
use crate::clock::HOUR;
use crate::event::Sample;
use crate::random::{Stream, uniform};
use crate::segment::Trace;

/// A gap, and what may fill it in any draw.
pub struct Prepared {
    pub gap: Gap,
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
    /// The long pauses for each gap of a trip.
    stay_rate: f64,
}

impl<'a> Scheduled<'a> {
    pub fn new(trace: &'a Trace, trips: &[Trip], constants: Constants) -> Self {
        let gaps: usize = trips.iter().map(|trip| trip.settled.len()).sum();
        let runs = trips
            .iter()
            .flat_map(|trip| &trip.runs)
            .filter(|_| gaps > 0);
        let runs: Vec<&[Sample]> = runs.map(Vec::as_slice).collect();
        let stays = trips.iter().filter(|trip| trip.stays[1].is_some()).count();
        Self {
            trace,
            constants,
            donors: StepDonors::new(&runs, trace, &constants),
            roads: Roads::new(&runs),
            stay_rate: (stays as f64 + 1.0) / (gaps as f64 + 4.0),
        }
    }

    /// The gap after run `index` of the trip.
    pub fn prepare(&self, trip: &Trip, index: usize, rng: &mut Stream) -> Prepared {
        let gap = Gap::of_trip(trip, index, self.donors.step, self.trace, &self.constants);
        let (paths, routes) = match trip.settled[index] {
            true => Default::default(),
            false => (
                Paths::new(
                    &gap,
                    &self.donors,
                    &self.constants.suited_to(&gap, self.stay_rate),
                    rng,
                ),
                Routes::new(&gap, &self.roads, &self.constants, self.trace.surface, rng),
            ),
        };
        Prepared { gap, paths, routes }
    }

    /// Appends the bins within one gap to `bins`, which end where it begins. The uniform `lots`
    /// decide whether the person was moving at its ends.
    pub fn fill(
        &self,
        Prepared { gap, paths, routes }: &Prepared,
        (lots, ranks): ([f64; 2], Ranks),
        joiner: &Joiner,
        rng: &mut Stream,
        scratch: &mut Scratch,
        bins: &mut Vec<Sample>,
    ) {
        let mut gap = *gap;
        for (flank, lot) in gap.flanks.iter_mut().zip(lots) {
            flank.moving = f64::from(lot < flank.moving);
        }
        let gap = &gap;
        let (surface, first) = (self.trace.surface, bins.len());
        // A few steps beside a long stay are part of a journey only as often as the hour suggests.
        let is_by_stay = gap.flanks.iter().any(|flank| flank.still_for > HOUR);
        let trust = match is_by_stay && gap.way.norm_sqr() < MOVED * MOVED {
            true => {
                paths.trust
                    * self.constants.doorstep_trust
                    * joiner.departures.against_average(gap.from.time)
            }
            false => paths.trust,
        };
        match paths.path(ranks).filter(|_| uniform(rng) < trust) {
            Some(path) => {
                let stays = positions::stays(gap, path, joiner, rng);
                let (donors, steps) = (&self.donors, &mut scratch.path);
                Layer {
                    donors,
                    surface,
                    steps,
                }
                .lay(gap, paths, path, stays, bins);
            }
            None => direct::fill(gap, ranks, joiner, rng, bins),
        }
        if let Some(route) = routes
            .route(ranks[2])
            .filter(|route| uniform(rng) < route.trust)
        {
            let roads = &self.roads;
            let follower = Follower { roads, joiner };
            follower.follow(gap, route, &mut scratch.route, rng, (bins, first));
        }
    }
}

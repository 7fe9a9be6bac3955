//! The matched method: a hot deck of steps rather than flights, matched to both ends of a gap.
//!
//! `library` cuts the observed movement into blocks. For each gap (`site`), `deck` draws blocks,
//! `half` chains them from each end, and `pool` pairs the halves. A draw lays one path from each
//! pool (`lay`) and cuts the whole `trip` into events again.

pub mod constants;
mod deck;
mod departures;
mod half;
mod lay;
mod library;
mod pool;
mod site;
mod trip;

use std::cell::RefCell;
use std::ops::Range;

use rayon::prelude::*;

use super::{Imputer, stay_and_move};
use crate::clock::Clock;
use crate::control::{Cancelled, Control};
use crate::event::Event;
use crate::random::{Stream, stream, uniform};
use crate::segment::{Sample, Trace};
use constants::{Constants, chance};
use departures::Departures;
use lay::Layer;
use library::{Library, Vector};
use pool::Pool;
use site::{Flank, Site};
use trip::{Trip, trips};

/// Names the streams of the pools, apart from those of the draws.
const POOLS: u64 = u64::MAX;

#[derive(Default)]
struct Scratch {
    steps: Vec<(Vector, f32)>,
    bins: Vec<Sample>,
    events: Vec<Event>,
}

thread_local! {
    static SCRATCH: RefCell<Scratch> = RefCell::default();
}

pub struct Matched<'a> {
    trace: &'a Trace,
    constants: Constants,
    library: Library,
    departures: Departures<'a>,
    /// The trips that have gaps, with their places in the trace and what is known of each gap.
    trips: Vec<Trip>,
    patches: Vec<Range<usize>>,
    gaps: Vec<Vec<(Site, Pool)>>,
    seed: u64,
}

impl<'a> Matched<'a> {
    pub fn new(
        trace: &'a Trace,
        clock: &'a Clock,
        constants: Constants,
        seed: u64,
        control: &Control,
    ) -> Result<Self, Cancelled> {
        let mut trips = trips(trace);
        let gaps = trips.iter().map(|trip| trip.runs.len() - 1).sum::<usize>();
        let runs = trips
            .iter()
            .flat_map(|trip| &trip.runs)
            .filter(|_| gaps > 0);
        let library = Library::new(&runs.map(Vec::as_slice).collect::<Vec<_>>(), trace);
        trips.retain(|trip| trip.runs.len() > 1);
        let pools = |(patch, trip): (usize, &Trip)| {
            let pool = |gap: usize| {
                control.check()?;
                let site = site(trip, gap, &library, trace);
                if trip.settled[gap] {
                    return Ok((site, Pool::default()));
                }
                let mut rng = stream(seed, &[POOLS, patch as u64, gap as u64]);
                Ok((site, Pool::new(&site, &library, &constants, &mut rng)))
            };
            (0..trip.runs.len() - 1).into_par_iter().map(pool).collect()
        };
        let gaps = trips
            .par_iter()
            .enumerate()
            .map(pools)
            .collect::<Result<_, Cancelled>>()?;
        let patches = trips.iter().map(|trip| trip.events.clone()).collect();
        let departures = Departures::new(&trace.events, clock);
        Ok(Self {
            trace,
            constants,
            library,
            departures,
            trips,
            patches,
            gaps,
            seed,
        })
    }
}

fn site(trip: &Trip, gap: usize, library: &Library, trace: &Trace) -> Site {
    let (before, after) = (&trip.runs[gap], &trip.runs[gap + 1]);
    let stay = |side: usize, touches: bool| {
        trip.stays[side]
            .filter(|_| touches)
            .map_or(0.0, |stay| stay.duration())
    };
    let flanks = [
        Flank::new(before.iter(), stay(0, gap == 0), library.step, trace),
        Flank::new(
            after.iter().rev(),
            stay(1, gap + 2 == trip.runs.len()),
            library.step,
            trace,
        ),
    ];
    Site::new(before[before.len() - 1], after[0], flanks, library, trace)
}

/// Uniform ranks, each of which is the `shared` one at the given odds. What makes one gap's path
/// straighter or slower than we think tends to do so for its neighbours too; without this their
/// errors would cancel, and intervals be too narrow.
fn ranks(shared: [f64; 3], odds: f64, rng: &mut Stream) -> [f64; 3] {
    shared.map(|shared| {
        let own = uniform(rng);
        if uniform(rng) < chance(odds) {
            shared
        } else {
            own
        }
    })
}

impl Imputer for Matched<'_> {
    fn patches(&self) -> &[Range<usize>] {
        &self.patches
    }

    fn fill(
        &self,
        patch: usize,
        draw: u64,
        out: &mut Vec<Event>,
        control: &Control,
    ) -> Result<(), Cancelled> {
        let (trip, surface) = (&self.trips[patch], self.trace.surface);
        let of_draw = ranks([0.0; 3], 0.0, &mut stream(self.seed, &[draw]));
        let of_trip = ranks(
            of_draw,
            self.constants.person_odds,
            &mut stream(self.seed, &[draw, patch as u64]),
        );
        SCRATCH.with_borrow_mut(
            |Scratch {
                 steps,
                 bins,
                 events,
             }| {
                let mut layer = Layer {
                    library: &self.library,
                    surface,
                    steps,
                };
                bins.clone_from(&trip.runs[0]);
                for (gap, ((site, pool), run)) in
                    self.gaps[patch].iter().zip(&trip.runs[1..]).enumerate()
                {
                    let rng = &mut stream(self.seed, &[draw, patch as u64, gap as u64]);
                    if let Some(path) = pool.path(ranks(of_trip, self.constants.trip_odds, rng)) {
                        layer.lay(
                            site,
                            pool,
                            path,
                            lay::stays(site, path, &self.departures, rng),
                            bins,
                        );
                    } else {
                        events.clear();
                        let gap =
                            Event::gap(site.from.time, site.to.time, site.from.at, site.to.at);
                        stay_and_move::fill(&gap, surface, rng, events);
                        bins.extend(events.iter().skip(1).map(|event| Sample {
                            time: event.start,
                            at: event.from,
                        }));
                    }
                    bins.extend_from_slice(run);
                }
                trip.cut(bins, self.trace, events, out, control)
            },
        )
    }
}

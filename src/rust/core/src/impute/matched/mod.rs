//! The matched method, which is the default. What fills a gap depends on its kind:
//!
//! | gap | filled by |
//! |---|---|
//! | `scheduled`, on a trip | own `routes`, else own `steps`, else a `direct` move |
//! | scheduled, within a stay | the stay, and now and then one of the `errands` |
//! | an outage | the same hours of `donor_days` |
//! | a silence that means a stay | nothing: the trace already holds it as a pause |
//!
//! A draw fills each `gap` of a `trip` and cuts the trip into events again. Then it adds errands,
//! and last it fills the outages, which borrow from all that.

mod bridge;
mod departures;
pub mod direct;
mod donor_days;
mod errands;
pub(crate) mod gap;
pub mod habits;
mod routes;
mod scheduled;
mod silent_stays;
mod splice;
mod steps;
mod trip;

use std::cell::RefCell;
use std::ops::Range;
use std::sync::Arc;

use rayon::prelude::*;

use super::focus::{span_of, with_silences};
use super::{Figures, Imputer};
use crate::clock::Clock;
use crate::constants::imputation::Constants;
use crate::control::{Cancelled, Control};
use crate::event::{Event, Sample, Span};
use crate::random::{Stream, even_ranks, stream, uniform};
use crate::segment::Trace;
use crate::silent_stays::SilentStay;
use departures::Departures;
use direct::Traveller;
use donor_days::DonorDays;
use errands::Errands;
use habits::{Habits, Ranks};
use scheduled::{Prepared, Scheduled, Scratch};
use trip::{Trip, trips};

/// Name the streams that prepare the gaps, and those of errands, apart from the other streams.
const PREPARING: u64 = u64::MAX;
const ERRANDS: u64 = u64::MAX - 3;
const HABITS: u64 = u64::MAX - 4;

/// About what a prepared gap takes besides its paths, and an observed step as a donor and a road.
const BYTES_A_GAP: usize = 2000;
const BYTES_A_DONOR_STEP: usize = 500;

thread_local! {
    static SCRATCH: RefCell<(Scratch, Vec<Sample>, Vec<Event>)> = RefCell::default();
}

#[derive(Debug, Clone, PartialEq)]
pub struct MatchedOptions {
    pub constants: Constants,
    /// The factor on the odds of having stayed put in an outage.
    pub stay_odds: f64,
    /// The Unix seconds that no donor day crosses, ascending.
    pub breaks: Vec<f64>,
    /// Without paths, every scheduled gap gets a direct move, which is quick.
    pub with_paths: bool,
    /// The time that is to be imputed, and a completed trace from which its outages borrow.
    pub focus: Span,
    pub lender: Option<Vec<Event>>,
}

impl Default for MatchedOptions {
    fn default() -> Self {
        Self {
            constants: Constants::USUAL,
            stay_odds: 1.0,
            breaks: Vec::new(),
            with_paths: true,
            focus: Span::ALL,
            lender: None,
        }
    }
}

pub struct Matched<'a> {
    trace: &'a Trace,
    constants: Constants,
    departures: Departures<'a>,
    scheduled: Arc<Scheduled<'a>>,
    silent_stays: Vec<&'a SilentStay>,
    errands: Errands,
    donor_days: DonorDays<'a>,
    patches: Vec<Range<usize>>,
    /// For each patch, its trip and gaps; `None` for a stay that may get an outage or an errand.
    trips: Vec<Option<(Trip, Vec<Prepared>)>>,
    seed: u64,
}

impl<'a> Matched<'a> {
    /// One for each version of the trace. All borrow the steps and roads of the best estimate.
    pub fn versions(
        trace: &'a Trace,
        clock: &'a Clock,
        options: &'a MatchedOptions,
        seed: u64,
        control: &Control,
    ) -> Result<Vec<Self>, Cancelled> {
        let best = Self::new((trace, None), clock, options, seed, control)?;
        let other = |trace| Self::new((trace, Some(&best)), clock, options, seed, control);
        let others = trace.others.par_iter().filter(|_| options.with_paths);
        let mut all: Vec<Self> = others.map(other).collect::<Result<_, _>>()?;
        all.insert(0, best);
        Ok(all)
    }

    /// For the first outage: the start of each stretch that it may borrow, and its weight.
    pub fn donor_weights(&self) -> Vec<(f64, f32)> {
        let days = self
            .donor_days
            .outages
            .iter()
            .take(1)
            .flat_map(|outage| &outage.days);
        days.flat_map(|day| day.starts.into_iter().zip(day.weights.map(|both| both[0])))
            .collect()
    }

    fn gaps(&self) -> impl Iterator<Item = &Prepared> {
        self.trips.iter().flatten().flat_map(|(_, gaps)| gaps)
    }

    fn new(
        (trace, best): (&'a Trace, Option<&Self>),
        clock: &'a Clock,
        options: &'a MatchedOptions,
        seed: u64,
        control: &Control,
    ) -> Result<Self, Cancelled> {
        let constants = options.constants;
        let departures = Departures::new(&trace.events, clock, &constants);
        let bins = |runs: &[Vec<Sample>]| runs.iter().map(Vec::len).sum::<usize>();
        control
            .claim(bins(&trace.runs) * size_of::<Sample>() + trace.runs.len() * BYTES_A_GAP / 4)?;
        let mut trips = trips(trace);
        control
            .claim(trips.iter().map(|trip| bins(&trip.runs)).sum::<usize>() * BYTES_A_DONOR_STEP)?;
        let donors = if options.with_paths { &trips[..] } else { &[] };
        let scheduled = match best {
            Some(best) => best.scheduled.clone(),
            None => Arc::new(Scheduled::new(trace, donors, constants)),
        };
        let known: Vec<&Prepared> = best.into_iter().flat_map(Self::gaps).collect();
        trips.retain(|trip| trip.runs.len() > 1);
        let errands = Errands::new(trace, &trips, &departures, &constants, options.focus);
        let needed = with_silences(options.focus, trace);
        trips.retain(|trip| span_of(&trip.events, trace).touches(needed));
        let touches = |stay: &&SilentStay| stay.edges.span().touches(options.focus);
        let silent_stays: Vec<&SilentStay> = trace.silent_stays.iter().filter(touches).collect();
        let prepare = |trip: Trip| {
            // Streams are named by time, so that a change elsewhere in the trace leaves them alone.
            let one = |index: usize| {
                let rng = &mut stream(seed, &[PREPARING, trip.runs[index + 1][0].time.to_bits()]);
                let prepared = scheduled.prepare(&trip, index, &known, rng);
                control
                    .claim(BYTES_A_GAP + prepared.ways.paths.bytes())
                    .map(|()| prepared)
            };
            let gaps = (0..trip.settled.len()).into_par_iter().map(one);
            let gaps = gaps.collect::<Result<_, Cancelled>>()?;
            Ok((trip.events.clone(), Some((trip, gaps))))
        };
        let mut patches: Vec<_> = trips
            .into_par_iter()
            .map(prepare)
            .collect::<Result<_, _>>()?;
        let holder = |time: f64| trace.events.partition_point(|event| event.end <= time);
        let later = donor_days::outages(trace, options.focus)
            .map(|(span, _)| span.start)
            .chain(errands.openings.iter().map(|one| one.span.middle()))
            .chain(silent_stays.iter().map(|stay| stay.edges.span().middle()));
        patches.extend(later.map(holder).map(|index| (index..index + 1, None)));
        patches.sort_by_key(|(events, trip)| (events.start, trip.is_none()));
        patches.dedup_by(|next, last| next.0.start < last.0.end);
        let (patches, trips) = patches.into_iter().unzip();
        Ok(Self {
            trace,
            constants,
            donor_days: DonorDays::new(trace, clock, (options, &departures), seed, control)?,
            departures,
            scheduled,
            silent_stays,
            errands,
            patches,
            trips,
            seed,
        })
    }

    /// What all the gaps of a draw share: the person's habits, and ranks among the paths.
    fn shared(&self, draw: u64) -> (Traveller<'_>, Ranks) {
        let [habits @ .., turns, stops, length] =
            even_ranks(draw, &mut stream(self.seed, &[HABITS]));
        let traveller = Traveller {
            constants: &self.constants,
            departures: &self.departures,
            habits: Habits::at(habits, &self.constants),
            surface: self.trace.surface,
        };
        (traveller, [turns, stops, length])
    }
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
        let Some((trip, gaps)) = &self.trips[patch] else {
            out.extend_from_slice(&self.trace.events[self.patches[patch].clone()]);
            return Ok(());
        };
        let (traveller, shared) = self.shared(draw);
        SCRATCH.with_borrow_mut(|(scratch, bins, events)| {
            bins.clone_from(&trip.runs[0]);
            let mut moving = [0.0; 2];
            for (prepared, run) in gaps.iter().zip(&trip.runs[1..]) {
                let rng = &mut stream(self.seed, &[draw, prepared.gap.to.time.to_bits()]);
                // What makes one gap's path straighter or slower than we think tends to do so for
                // the others too. Without this their errors would cancel, and intervals be too narrow.
                let is_shared = |rng: &mut Stream| uniform(rng) < self.constants.shared_chance;
                let ranks = shared.map(|shared| if is_shared(rng) { shared } else { uniform(rng) });
                moving = [moving[1], uniform(rng)];
                (self.scheduled).fill(prepared, (moving, ranks), &traveller, rng, scratch, bins);
                bins.extend_from_slice(run);
            }
            trip.cut(bins, self.trace, events, out, control)
        })
    }

    fn finish(
        &self,
        draw: u64,
        events: &mut Vec<Event>,
        control: &Control,
    ) -> Result<(), Cancelled> {
        let (traveller, rng) = (
            self.shared(draw).0,
            &mut stream(self.seed, &[ERRANDS, draw]),
        );
        silent_stays::place(&self.silent_stays, events, &traveller, rng);
        self.errands.add(events, &traveller, rng);
        self.donor_days.fill(draw, events, &traveller, control)
    }

    fn figures(&self) -> Figures {
        let (mut all, mut direct) = (0.0, 0.0);
        for Prepared { gap, ways } in self.gaps() {
            all += gap.way.norm();
            direct += gap.way.norm() * (1.0 - ways.paths.trust);
        }
        vec![("gap_metres", all), ("direct_metres", direct)]
    }
}

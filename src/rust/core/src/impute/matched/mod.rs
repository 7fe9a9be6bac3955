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

pub mod constants;
mod departures;
mod direct;
mod donor_days;
mod errands;
mod gap;
mod habits;
mod joins;
mod routes;
mod scheduled;
mod steps;
mod trip;
mod unseen;

use std::cell::RefCell;
use std::ops::Range;

use rayon::prelude::*;

use super::focus::{span_of, with_silences};
use super::{Figures, Imputer};
use crate::clock::Clock;
use crate::control::{Cancelled, Control};
use crate::doors::UnseenStay;
use crate::event::{Event, Sample, Span};
use crate::random::{Stream, even_ranks, stream, uniform};
use crate::segment::Trace;
use constants::{Constants, chance};
use departures::Departures;
use donor_days::DonorDays;
use errands::Errands;
use habits::HabitModel;
use joins::Joiner;
use scheduled::{Prepared, Scheduled, Scratch};
use trip::{Trip, trips};

/// Name the streams that prepare the gaps, and those of errands, apart from the other streams.
const PREPARING: u64 = u64::MAX;
const ERRANDS: u64 = u64::MAX - 3;
const HABITS: u64 = u64::MAX - 4;

/// About what a prepared gap takes besides its paths, and an observed step as a donor and a road.
const BYTES_A_GAP: usize = 2000;
const BYTES_A_DONOR_STEP: usize = 500;

/// How a path ranks among those of its gap, from 0 to 1: in turns, in stops and in length.
type Ranks = [f64; 3];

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
            constants: Constants::FITTED,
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
    scheduled: Scheduled<'a>,
    habits: HabitModel,
    unseen: Vec<&'a UnseenStay>,
    errands: Errands,
    donor_days: DonorDays<'a>,
    patches: Vec<Range<usize>>,
    /// For each patch, its trip and gaps; `None` for a stay that may get an outage or an errand.
    trips: Vec<Option<(Trip, Vec<Prepared>)>>,
    seed: u64,
}

impl<'a> Matched<'a> {
    pub fn new(
        trace: &'a Trace,
        clock: &'a Clock,
        options: &'a MatchedOptions,
        seed: u64,
        control: &Control,
    ) -> Result<Self, Cancelled> {
        let constants = options.constants;
        let departures = Departures::new(&trace.events, trace.surface, clock);
        let bins = |runs: &[Vec<Sample>]| runs.iter().map(Vec::len).sum::<usize>();
        control
            .claim(bins(&trace.runs) * size_of::<Sample>() + trace.runs.len() * BYTES_A_GAP / 4)?;
        let mut trips = trips(trace);
        control
            .claim(trips.iter().map(|trip| bins(&trip.runs)).sum::<usize>() * BYTES_A_DONOR_STEP)?;
        let scheduled = Scheduled::new(
            trace,
            if options.with_paths { &trips } else { &[] },
            constants,
        );
        trips.retain(|trip| trip.runs.len() > 1);
        let habits = HabitModel::new(&trips, &constants);
        let errands = Errands::new(trace, &trips, &departures, options);
        let needed = with_silences(options.focus, trace);
        trips.retain(|trip| span_of(&trip.events, trace).touches(needed));
        let touches = |stay: &&UnseenStay| stay.edges.span().touches(options.focus);
        let unseen: Vec<&UnseenStay> = trace.unseen.iter().filter(touches).collect();
        let prepare = |trip: Trip| {
            // Streams are named by time, so that a change elsewhere in the trace leaves them alone.
            let one = |index: usize| {
                let rng = &mut stream(seed, &[PREPARING, trip.runs[index + 1][0].time.to_bits()]);
                let prepared = scheduled.prepare(&trip, index, rng);
                control
                    .claim(BYTES_A_GAP + prepared.paths.bytes())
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
            .chain(unseen.iter().map(|stay| stay.edges.span().middle()));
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
            habits,
            unseen,
            errands,
            patches,
            trips,
            seed,
        })
    }

    /// What all the gaps of a draw share: the person's habits, and ranks among the paths.
    fn shared(&self, draw: u64) -> (Joiner<'_>, Ranks) {
        let [habits @ .., turns, stops, length] =
            even_ranks(draw, &mut stream(self.seed, &[HABITS]));
        let joiner = Joiner {
            constants: &self.constants,
            departures: &self.departures,
            habits: self.habits.at(habits, &self.constants),
            surface: self.trace.surface,
        };
        (joiner, [turns, stops, length])
    }
}

/// Uniform ranks, each of which is the `shared` one at the given odds. What makes one gap's path
/// straighter or slower than we think tends to do so for its neighbours too; without this their
/// errors would cancel, and intervals be too narrow.
fn ranks(shared: Ranks, odds: f64, rng: &mut Stream) -> Ranks {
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
        let Some((trip, gaps)) = &self.trips[patch] else {
            out.extend_from_slice(&self.trace.events[self.patches[patch].clone()]);
            return Ok(());
        };
        let stream_of = |one: &Prepared, level: u64| {
            stream(self.seed, &[draw, one.gap.to.time.to_bits(), level])
        };
        let (joiner, of_draw) = self.shared(draw);
        let of_trip = ranks(
            of_draw,
            self.constants.person_odds,
            &mut stream_of(&gaps[0], 0),
        );
        SCRATCH.with_borrow_mut(|(scratch, bins, events)| {
            bins.clone_from(&trip.runs[0]);
            let mut lots = [0.0; 2];
            for (prepared, run) in gaps.iter().zip(&trip.runs[1..]) {
                let rng = &mut stream_of(prepared, 1);
                let ranks = ranks(of_trip, self.constants.trip_odds, rng);
                lots = [lots[1], uniform(rng)];
                self.scheduled
                    .fill(prepared, (lots, ranks), &joiner, rng, scratch, bins);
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
        let (joiner, rng) = (
            self.shared(draw).0,
            &mut stream(self.seed, &[ERRANDS, draw]),
        );
        unseen::place(&self.unseen, events, &joiner, rng);
        self.errands.add(events, &joiner, rng);
        self.donor_days.fill(draw, events, &joiner, control)
    }

    fn figures(&self) -> Figures {
        let (mut all, mut direct) = (0.0, 0.0);
        for Prepared { gap, paths, .. } in self.trips.iter().flatten().flat_map(|(_, gaps)| gaps) {
            all += gap.way.norm();
            direct += gap.way.norm() * (1.0 - paths.trust);
        }
        vec![("gap_metres", all), ("direct_metres", direct)]
    }
}

//! Donor days: fills an outage with the same hours of another of the person's days.
//!
//! `weights` finds the stretches of other days that an outage may borrow. Once a draw has filled
//! its scheduled gaps, each outage copies one of them, and joins the copy to both its ends.

mod activity;
mod joins;
mod weights;

use rand::RngExt;
use rand_distr::Exp1;
use rayon::prelude::*;

use super::MatchedOptions;
use super::departures::Departures;
use super::direct::Traveller;
use super::splice::{Splicer, cut_out, ends_of};
use crate::clock::{Clock, DAY};
use crate::constants::scale::PLACE_RADIUS;
use crate::control::{Cancelled, Control};
use crate::event::{Event, Kind, Sample, Span};
use crate::random::{Stream, stream, uniform};
use crate::sampling::Cause;
use crate::segment::Trace;
use crate::travel::plausible_duration;
use weights::{Choice, Outage, Weigher};

/// Name the streams of the days' weights and of the outages, apart from those of the gaps.
const DAYS: u64 = u64::MAX - 1;
const OUTAGES: u64 = u64::MAX - 2;

pub struct DonorDays<'a> {
    trace: &'a Trace,
    options: &'a MatchedOptions,
    pub outages: Vec<Outage>,
    seed: u64,
}

/// The outages in `focus` that are short enough to fill, with the chance that each was only a stay.
pub fn outages(trace: &Trace, focus: Span) -> impl Iterator<Item = (Span, f64)> {
    let max_gap = trace.rules.pauses.max_gap;
    trace
        .silences
        .iter()
        .filter_map(move |silence| match silence.cause {
            Cause::Outage { stay_chance }
                if silence.span.duration() <= max_gap && silence.span.touches(focus) =>
            {
                Some((silence.span, stay_chance))
            }
            _ => None,
        })
}

impl<'a> DonorDays<'a> {
    pub fn new(
        trace: &'a Trace,
        clock: &'a Clock,
        (options, departures): (&'a MatchedOptions, &Departures),
        seed: u64,
        control: &Control,
    ) -> Result<Self, Cancelled> {
        let weigher = std::sync::LazyLock::new(|| Weigher::new(trace, clock, options, departures));
        let outages: Vec<(Span, f64)> = outages(trace, options.focus).collect();
        let weigh = |&(span, stay_chance): &(Span, f64)| {
            control.check().map(|()| weigher.outage(span, stay_chance))
        };
        Ok(Self {
            trace,
            options,
            outages: outages.par_iter().map(weigh).collect::<Result<_, _>>()?,
            seed,
        })
    }

    /// Refills the outages in `events`: a draw in which each goes straight from end to end.
    pub fn fill(
        &self,
        draw: u64,
        events: &mut Vec<Event>,
        traveller: &Traveller,
        control: &Control,
    ) -> Result<(), Cancelled> {
        let all = &self.trace.events;
        let Some(last) = all.last().filter(|_| !self.outages.is_empty()) else {
            return Ok(());
        };
        // A Bayesian bootstrap of the days, which all the outages of the draw share.
        let mut rng = stream(self.seed, &[DAYS, draw]);
        let days = ((last.end - all[0].start) / DAY) as usize + 4;
        let days: Vec<f64> = (0..days).map(|_| rng.sample(Exp1)).collect();
        // A donor day's own outages are no evidence of staying, so a first round fills them.
        let round = |round: u64, source: &[Event]| {
            self.round([draw, round], events, source, (&days, traveller), control)
        };
        let lender = self.options.lender.as_ref();
        let first = if self.outages.len() > 1 && lender.is_none() {
            round(0, events)?
        } else {
            None
        };
        if let Some(filled) = round(1, lender.or(first.as_ref()).unwrap_or(events))? {
            *events = filled;
        }
        Ok(())
    }

    /// `straight`, with its outages filled from `source`; `None` if all of them go straight.
    fn round(
        &self,
        [draw, round]: [u64; 2],
        straight: &[Event],
        source: &[Event],
        (days, traveller): (&[f64], &Traveller),
        control: &Control,
    ) -> Result<Option<Vec<Event>>, Cancelled> {
        let surface = self.trace.surface;
        let (mut splicer, mut filled) = (Splicer::new(straight, surface), Vec::new());
        for (index, outage) in self.outages.iter().enumerate() {
            control.check()?;
            let rng = &mut stream(self.seed, &[OUTAGES, draw, round, index as u64]);
            let ends = ends_of(straight, outage.span, surface);
            // Rejecting the one kind or the other multiplies the odds of staying put exactly.
            let is_borrowed = loop {
                let is_borrowed =
                    self.borrow(outage, ends, source, (days, traveller), rng, &mut filled);
                let odds = match !is_borrowed || stays_put(&filled, ends) {
                    true => self.options.stay_odds,
                    false => 1.0 / self.options.stay_odds,
                };
                if odds >= 1.0 || uniform(rng) < odds {
                    break is_borrowed;
                }
            };
            if is_borrowed {
                splicer.replace(&filled);
            }
        }
        Ok(splicer.finish())
    }

    /// Draws the events of one outage. False if it goes straight from end to end after all.
    fn borrow(
        &self,
        outage: &Outage,
        ends: [Sample; 2],
        source: &[Event],
        (days, traveller): (&[f64], &Traveller),
        rng: &mut Stream,
        out: &mut Vec<Event>,
    ) -> bool {
        let (span, surface) = (outage.span, self.trace.surface);
        out.clear();
        match outage.choose(days, rng) {
            Choice::Straight => false,
            Choice::Day(start, moved) => {
                let end = start + span.duration();
                let copied = cut_out(source, Span { start, end }, surface);
                out.extend(copied.filter(|event| event.duration() > 0.0));
                if out.is_empty() || out.iter().any(|event| event.kind == Kind::Gap) {
                    return false;
                }
                let (there, here) = (surface.frame(out[0].from), surface.frame(ends[0].at));
                for event in out.iter_mut() {
                    event.start += span.start - start;
                    event.end += span.start - start;
                    if moved {
                        [event.from, event.to] =
                            [event.from, event.to].map(|at| here.position(there.offset(at)));
                    }
                }
                let last = out.len() - 1;
                (out[0].start, out[last].end) = (span.start, span.end);
                joins::join(out, ends.map(|end| end.at), outage.stays, traveller, rng)
            }
            Choice::Outing => {
                let at =
                    traveller.somewhere_near(ends[0].at, traveller.constants.outing_distance, rng);
                let [a, b] = [(); 2].map(|()| {
                    span.start
                        + traveller
                            .departures
                            .draw(span.start, span.duration(), 0.0, rng)
                });
                let away = [(a.min(b), 0), (a.max(b), 1)]
                    .map(|(time, side)| Sample { time, ..ends[side] });
                let [there, back] =
                    ends.map(|end| plausible_duration(surface.distance(end.at, at)));
                let stay = Span {
                    start: away[0].time + there,
                    end: away[1].time - back,
                };
                if stay.duration() > 0.0 {
                    out.push(Event::pause(span.start, away[0].time, ends[0].at));
                    out.extend(traveller.visit(away, (at, stay), rng));
                    out.push(Event::pause(away[1].time, span.end, ends[1].at));
                }
                !out.is_empty()
            }
        }
    }
}

/// Whether the person went no farther out of the way between the ends than half their distance and
/// across one place.
fn stays_put(events: &[Event], ends: [Sample; 2]) -> bool {
    let [from, to] = ends.map(|end| end.at);
    let longest = 1.5 * (to - from).norm() + 2.0 * PLACE_RADIUS;
    let by_way_of = |event: &Event| (event.to - from).norm() + (to - event.to).norm();
    events.iter().all(|event| by_way_of(event) <= longest)
}

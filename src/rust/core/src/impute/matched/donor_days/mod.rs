//! Donor days: fills an outage with the same hours of another of the person's days.
//!
//! `weights` finds the stretches of other days that an outage may borrow. Once a draw has filled
//! its scheduled gaps, each outage copies one of them, and joins the copy to both its ends.

mod activity;
mod weights;

use rand::RngExt;
use rand_distr::Exp1;
use rayon::prelude::*;

use super::MatchedOptions;
use super::departures::Departures;
use super::joins::{Joiner, Linger, Splicer, cut_out, position_at, somewhere_near};
use crate::clock::{Clock, DAY};
use crate::control::{Cancelled, Control};
use crate::event::{Event, Kind, Span};
use crate::geometry::Position;
use crate::random::{Stream, stream, uniform};
use crate::sampling::Cause;
use crate::segment::Trace;
use weights::{Choice, Outage, Weigher};

/// Name the streams of the days' weights and of the outages, apart from those of the gaps.
const DAYS: u64 = u64::MAX - 1;
const OUTAGES: u64 = u64::MAX - 2;
/// Metres out of the way between an outage's ends, beyond half their distance, that count as having
/// gone somewhere.
const OUT_OF_THE_WAY: f64 = 400.0;
/// The median metres of an outing in the population prior.
const OUTING: f64 = 1500.0;

pub struct DonorDays<'a> {
    trace: &'a Trace,
    options: &'a MatchedOptions,
    outages: Vec<Outage>,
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
        let weigher = Weigher::new(trace, clock, options, departures);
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
        joiner: &Joiner,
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
            self.round([draw, round], events, source, (&days, joiner), control)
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
        (days, joiner): (&[f64], &Joiner),
        control: &Control,
    ) -> Result<Option<Vec<Event>>, Cancelled> {
        let surface = self.trace.surface;
        let (mut splicer, mut filled) = (Splicer::new(straight, surface), Vec::new());
        for (index, outage) in self.outages.iter().enumerate() {
            control.check()?;
            let rng = &mut stream(self.seed, &[OUTAGES, draw, round, index as u64]);
            let ends = [outage.span.start, outage.span.end];
            let ends = ends.map(|time| position_at(straight, time, surface));
            // Rejecting the one kind or the other multiplies the odds of staying put exactly.
            let is_borrowed = loop {
                let is_borrowed =
                    self.borrow(outage, ends, source, (days, joiner), rng, &mut filled);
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
        ends: [Position; 2],
        source: &[Event],
        (days, joiner): (&[f64], &Joiner),
        rng: &mut Stream,
        out: &mut Vec<Event>,
    ) -> bool {
        let (span, surface) = (outage.span, self.trace.surface);
        let mut linger = outage
            .stays
            .map(|stay| Linger::About(joiner.constants.linger_factor * stay));
        out.clear();
        match outage.choose(days, rng) {
            Choice::Straight => return false,
            Choice::Day { start, moved } => {
                let end = start + span.duration();
                let copied = cut_out(source, Span { start, end }, surface);
                out.extend(copied.filter(|event| event.duration() > 0.0));
                if out.is_empty() || out.iter().any(|event| event.kind == Kind::Gap) {
                    return false;
                }
                let (there, here) = (surface.frame(out[0].from), surface.frame(ends[0]));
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
            }
            Choice::Outing => {
                let at = somewhere_near(ends[0], OUTING, surface, rng);
                out.push(Event::pause(span.start, span.end, at));
                let time = |()| {
                    joiner
                        .departures
                        .draw(span.start, span.duration(), 0.0, rng)
                };
                let [a, b] = [(); 2].map(time);
                linger = [a.min(b), span.duration() - a.max(b)].map(Linger::Exactly);
            }
        }
        joiner.join(out, ends, linger, rng)
    }
}

/// Whether the person went nowhere but from the one end to the other.
fn stays_put(events: &[Event], [from, to]: [Position; 2]) -> bool {
    let longest = 1.5 * (to - from).norm() + OUT_OF_THE_WAY;
    let by_way_of = |event: &Event| (event.to - from).norm() + (to - event.to).norm();
    events.iter().all(|event| by_way_of(event) <= longest)
}

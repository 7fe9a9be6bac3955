//! The hot deck's weights: how similar each other day is to that of an outage.

use super::activity::ActivityLevels;
use crate::clock::{Clock, DAY, is_weekend};
use crate::constants::imputation::Constants;
use crate::constants::scale::STAY_DURATION;
use crate::constants::sizes::{DONOR_DAYS, SHIFTS, SIGHTINGS};
use crate::event::{Kind, Span, clipped, seconds_in};
use crate::geometry::Position;
use crate::impute::matched::MatchedOptions;
use crate::impute::matched::departures::Departures;
use crate::impute::matched::splice::{event_at, position_at};
use crate::locate::Sighting;
use crate::random::{Stream, cauchy, uniform};
use crate::segment::Trace;

/// The same hours of one other day.
pub struct DonorDay {
    /// Counted from before the trace begins.
    day: usize,
    /// The Unix seconds at which each shift of it begins.
    pub starts: [f64; SHIFTS],
    /// The weight of each shift: as it was, and moved here.
    pub weights: [[f32; 2]; SHIFTS],
    total: f64,
}

pub struct Outage {
    pub span: Span,
    /// The seconds for which the person was at rest before it and after it.
    pub stays: [f64; 2],
    stay_chance: f64,
    /// The weights of going straight, and of an outing.
    general: [f64; 2],
    pub days: Vec<DonorDay>,
}

pub enum Choice {
    Straight,
    Outing,
    /// The stretch that begins at a time, and whether it is moved to where the outage begins.
    Day(f64, bool),
}

impl Outage {
    /// `days` are the draw's weights of all the days.
    pub fn choose(&self, days: &[f64], rng: &mut Stream) -> Choice {
        let factor = |donor: &DonorDay| days[donor.day.min(days.len() - 1)];
        let weight = |donor: &DonorDay| factor(donor) * donor.total;
        let total = self.general[0] + self.general[1] + self.days.iter().map(weight).sum::<f64>();
        let mut rest = uniform(rng) * total;
        if uniform(rng) < self.stay_chance {
            return Choice::Straight;
        }
        for donor in &self.days {
            if rest >= weight(donor) {
                rest -= weight(donor);
                continue;
            }
            for (index, &own) in donor.weights.as_flattened().iter().enumerate() {
                rest -= factor(donor) * f64::from(own);
                if rest < 0.0 {
                    return Choice::Day(donor.starts[index / 2], index % 2 == 1);
                }
            }
        }
        if rest < self.general[1] {
            Choice::Outing
        } else {
            Choice::Straight
        }
    }
}

pub struct Weigher<'a> {
    trace: &'a Trace,
    clock: &'a Clock,
    constants: &'a Constants,
    departures: &'a Departures<'a>,
    /// All the outages, however long.
    lost: Vec<Span>,
    /// The gaps that stay unfilled.
    unfilled: Vec<Span>,
    activity: ActivityLevels<'a>,
    /// The seconds and the weight of each shift. The weights add up to one.
    shifts: [(f64, f64); SHIFTS],
}

impl<'a> Weigher<'a> {
    /// The trace has an outage.
    pub fn new(
        trace: &'a Trace,
        clock: &'a Clock,
        options: &'a MatchedOptions,
        departures: &'a Departures,
    ) -> Self {
        let constants = &options.constants;
        let lost = trace.silences.iter().filter(|silence| silence.is_outage());
        let lost: Vec<Span> = lost.map(|silence| silence.span).collect();
        let unfilled = (trace.events.iter()).filter(|e| e.kind == Kind::Gap && !trace.fillable(e));
        // In steps of half an SD.
        let deviates: [f64; SHIFTS] =
            std::array::from_fn(|i| (i as f64 - (SHIFTS / 2) as f64) / 2.0);
        let density = |deviate: f64| (-0.5 * deviate * deviate).exp();
        let total: f64 = deviates.map(density).iter().sum();
        Self {
            trace,
            clock,
            constants,
            departures,
            activity: ActivityLevels::new(trace, &lost, departures, constants, &options.breaks),
            lost,
            unfilled: unfilled.map(|event| event.span()).collect(),
            shifts: deviates.map(|z| (z * constants.shift_scale, density(z) / total)),
        }
    }

    fn at(&self, time: f64) -> Position {
        position_at(&self.trace.events, time, self.trace.surface)
    }

    /// The factor for the sightings that do not agree.
    fn agreement(&self, sightings: &[&Sighting], agrees: impl Fn(&Sighting) -> bool) -> f64 {
        let against = sightings.iter().filter(|sighting| !agrees(sighting));
        self.constants.disagreement.powi(against.count() as i32)
    }

    pub fn outage(&self, span: Span, stay_chance: f64) -> Outage {
        let (all, constants) = (&self.trace.sightings, self.constants);
        let own = &all[all.partition_point(|one| one.time <= span.start)
            ..all.partition_point(|one| one.time < span.end)];
        let every = own.len().div_ceil(SIGHTINGS).max(1);
        let sightings = &Vec::from_iter(own.iter().skip(every / 2).step_by(every));
        let ends = [self.at(span.start), self.at(span.end)];
        let straight = self.agreement(sightings, |one| ends.iter().any(|&end| one.allows(end)));
        // `min` takes 1 for NaN.
        let mobility =
            (self.activity.level(span.middle()).exp() / constants.outing_distance).min(1.0);
        let outing = mobility
            * self.departures.waking_days(span)
            * self.agreement(sightings, |_| false).sqrt();
        let stay = |time: f64, edge: f64| match event_at(&self.trace.events, time) {
            flight if flight.kind == Kind::Flight => 0.0,
            pause if pause.kind == Kind::Pause => {
                let far_end = if time < edge { pause.start } else { pause.end };
                (far_end - edge).abs() + STAY_DURATION
            }
            _ => STAY_DURATION,
        };
        let donor_day = |apart: i32| self.donor_day(span, ends, sightings, apart);
        Outage {
            span,
            stays: [
                stay(span.start - 1e-3, span.start),
                stay(span.end + 1e-3, span.end),
            ],
            stay_chance,
            general: [
                constants.straight_weight * straight,
                constants.outing_weight * outing,
            ],
            days: (-DONOR_DAYS..=DONOR_DAYS).filter_map(donor_day).collect(),
        }
    }

    /// The factor for a day so many days after the outage.
    fn calendar(&self, span: Span, apart: i32) -> f64 {
        let (constants, later) = (self.constants, f64::from(apart) * DAY);
        let is_other = |time: &&f64| {
            is_weekend(self.clock.local(**time) + later) != is_weekend(self.clock.local(**time))
        };
        let others = [span.start, span.end].iter().filter(is_other).count();
        let levels = [0.0, later].map(|later| self.activity.level(span.middle() + later));
        constants.other_kind_factor.powf(others as f64 / 2.0)
            * if apart % 7 == 0 { constants.same_weekday_factor } else { 1.0 }
            * cauchy(f64::from(apart) / constants.date_scale)
            // `max` takes 0 for NaN.
            * cauchy((levels[0] - levels[1]).abs().max(0.0) / constants.activity_width).powi(2)
    }

    fn donor_day(
        &self,
        span: Span,
        ends: [Position; 2],
        sightings: &[&Sighting],
        apart: i32,
    ) -> Option<DonorDay> {
        let local = self.clock.local(span.start) + f64::from(apart) * DAY;
        let (unshifted, scale) = (self.clock.first_instant(local), self.constants.end_scale);
        let (calendar, spell) = (
            self.calendar(span, apart),
            self.activity.spell(span.middle()),
        );
        let near = |a: Position, b: Position, scale: f64| cauchy((a - b).norm() / scale);
        let weights = self.shifts.map(|(shift, weight)| {
            let (start, end) = (unshifted + shift, unshifted + shift + span.duration());
            let is_own = spell.start <= start && end <= spell.end;
            let Some(known) = self.known_share(Span { start, end }).filter(|_| is_own) else {
                return [0.0; 2];
            };
            let (from, to) = (self.at(start), self.at(end));
            let then = |sighting: &Sighting| self.at(sighting.time - span.start + start);
            let there = (near(from, ends[0], scale) * near(to, ends[1], scale)).sqrt()
                * self.agreement(sightings, |one| one.allows(then(one)));
            let moved = self.constants.moved_weight
                * near(from, to, scale + (ends[1] - ends[0]).norm() / 4.0)
                * self.agreement(sightings, |one| one.allows(ends[0] + (then(one) - from)));
            [there, moved].map(|place| (calendar * weight * known.powi(2) * place) as f32)
        });
        let total: f64 = weights
            .as_flattened()
            .iter()
            .map(|&weight| f64::from(weight))
            .sum();
        let first_day = (self.clock.local(self.trace.events[0].start) / DAY).floor();
        (total > 0.0).then(|| DonorDay {
            day: ((local / DAY).floor() - first_day + 1.0) as usize,
            starts: self.shifts.map(|shift| unshifted + shift.0),
            weights,
            total,
        })
    }

    /// The share of a stretch outside outages. `None` unless both its ends are known, and all of it
    /// gets filled.
    fn known_share(&self, span: Span) -> Option<f64> {
        let events = &self.trace.events;
        let is_known = span.start >= events[0].start
            && span.end <= events[events.len() - 1].end
            && clipped(&self.lost, span).all(|lost| lost.start > span.start && lost.end < span.end)
            && clipped(&self.unfilled, span).next().is_none();
        is_known.then(|| 1.0 - seconds_in(&self.lost, span) / span.duration())
    }
}

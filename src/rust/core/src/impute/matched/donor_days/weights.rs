//! The hot deck's weights: how similar each other day is to that of an outage.

use super::activity::ActivityLevels;
use crate::clock::{Clock, DAY, HOUR, is_weekend};
use crate::event::{Kind, Span, clipped, overlapping};
use crate::geometry::Position;
use crate::impute::matched::MatchedOptions;
use crate::impute::matched::constants::Constants;
use crate::impute::matched::departures::{Departures, WAKING};
use crate::impute::matched::joins::position_at;
use crate::locate::coarse::Sighting;
use crate::random::{Stream, uniform};
use crate::segment::Trace;

/// The days on either side that are weighed. It keeps the cost linear.
const REACH: i32 = 42;
/// A day is tried at this many shifts of its clock time, so many seconds apart.
const SHIFTS: usize = 13;
const SHIFT: f64 = HOUR / 2.0;
/// The most coarse fixes of an outage that are checked, and the factor for one that disagrees.
const SIGHTINGS: usize = 4;
const DISAGREES: f64 = 0.15;
/// Seconds. A person seen just once at a place is taken to have been there so long, and no longer
/// stay says more of how long they will stay on.
const STAY: (f64, f64) = (300.0, 4.0 * HOUR);

/// The same hours of one other day.
struct DonorDay {
    /// Counted from before the trace begins.
    day: usize,
    /// The Unix seconds of its earliest shift.
    earliest: f64,
    /// Running sums of the weights of its shifts: as they were, and then moved here.
    weights: [f32; 2 * SHIFTS],
}

pub struct Outage {
    pub span: Span,
    /// The seconds for which the person was at rest before it and after it.
    pub stays: [f64; 2],
    stay_chance: f64,
    /// The weights of going straight, and of an outing.
    general: [f64; 2],
    days: Vec<DonorDay>,
}

pub enum Choice {
    Straight,
    Outing,
    /// The stretch that begins at `start`; if `moved`, carried over to where the outage begins.
    Day {
        start: f64,
        moved: bool,
    },
}

impl Outage {
    /// `days` are the draw's weights of all the days.
    pub fn choose(&self, days: &[f64], rng: &mut Stream) -> Choice {
        let factor = |donor: &DonorDay| days[donor.day.min(days.len() - 1)];
        let weight = |donor: &DonorDay| factor(donor) * f64::from(donor.weights[2 * SHIFTS - 1]);
        let total = self.general[0] + self.general[1] + self.days.iter().map(weight).sum::<f64>();
        let mut rest = uniform(rng) * total;
        if uniform(rng) < self.stay_chance {
            return Choice::Straight;
        }
        for donor in &self.days {
            if rest < weight(donor) {
                let within = (rest / factor(donor)) as f32;
                let index = donor.weights.partition_point(|&sum| sum <= within);
                let index = index.min(2 * SHIFTS - 1);
                return Choice::Day {
                    start: donor.earliest + SHIFT * (index % SHIFTS) as f64,
                    moved: index >= SHIFTS,
                };
            }
            rest -= weight(donor);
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
    /// All the outages, however long.
    lost: Vec<Span>,
    /// The gaps that stay unfilled.
    unfilled: Vec<Span>,
    activity: ActivityLevels<'a>,
    /// The weight of each shift; they add up to one.
    shifts: [f64; SHIFTS],
}

impl<'a> Weigher<'a> {
    pub fn new(
        trace: &'a Trace,
        clock: &'a Clock,
        options: &'a MatchedOptions,
        departures: &Departures,
    ) -> Self {
        let constants = &options.constants;
        let lost = trace.silences.iter().filter(|silence| silence.is_outage());
        let lost: Vec<Span> = lost.map(|silence| silence.span).collect();
        let unfilled = (trace.events.iter()).filter(|e| e.kind == Kind::Gap && !trace.fillable(e));
        let shifts: [f64; SHIFTS] = std::array::from_fn(|index| {
            let shift = SHIFT * (index as f64 - (SHIFTS / 2) as f64);
            (-0.5 * (shift / constants.shift_scale).powi(2)).exp()
        });
        Self {
            trace,
            clock,
            constants,
            activity: ActivityLevels::new(
                trace,
                &lost,
                (departures, constants.activity_days),
                &options.breaks,
            ),
            lost,
            unfilled: unfilled.map(|event| event.span()).collect(),
            shifts: shifts.map(|weight| weight / shifts.iter().sum::<f64>()),
        }
    }

    fn at(&self, time: f64) -> Position {
        position_at(&self.trace.events, time, self.trace.surface)
    }

    pub fn outage(&self, span: Span, stay_chance: f64) -> Outage {
        let sightings = self.trace.sightings();
        let sightings =
            &sightings[sightings.partition_point(|sighting| sighting.time <= span.start)..];
        let sightings =
            &sightings[..sightings.partition_point(|sighting| sighting.time < span.end)];
        let every = sightings.len().div_ceil(SIGHTINGS).max(1);
        let sightings: Vec<Sighting> = sightings
            .iter()
            .skip(every / 2)
            .step_by(every)
            .copied()
            .collect();
        let ends = [self.at(span.start), self.at(span.end)];
        let waking = self.clock.seconds_between(span, WAKING.0, WAKING.1) / (WAKING.1 - WAKING.0);
        let straight = agreement(&sightings, |sighting| {
            ends.iter().any(|&end| sighting.allows(end))
        });
        let donor_day = |apart: i32| self.donor_day(span, ends, &sightings, apart);
        Outage {
            span,
            stays: self.stays(span),
            stay_chance,
            general: [
                self.constants.straight_weight * straight,
                self.constants.outing_weight
                    * self.activity.mobility(span.middle())
                    * waking
                    * agreement(&sightings, |_| false).sqrt(),
            ],
            days: (-REACH..=REACH).filter_map(donor_day).collect(),
        }
    }

    fn stays(&self, span: Span) -> [f64; 2] {
        let before = overlapping(
            &self.trace.events,
            Span {
                start: span.start - 1.0,
                end: span.start,
            },
        );
        let after = overlapping(
            &self.trace.events,
            Span {
                start: span.end,
                end: span.end + 1.0,
            },
        );
        let before = before
            .last()
            .map(|event| (event.kind, span.start - event.start));
        let after = after
            .first()
            .map(|event| (event.kind, event.end - span.end));
        [before, after].map(|beside| match beside {
            Some((Kind::Flight, _)) => 0.0,
            Some((Kind::Pause, seconds)) => (seconds + STAY.0).min(STAY.1),
            _ => STAY.0,
        })
    }

    fn donor_day(
        &self,
        span: Span,
        ends: [Position; 2],
        sightings: &[Sighting],
        apart: i32,
    ) -> Option<DonorDay> {
        let (constants, events) = (self.constants, &self.trace.events);
        let local = self.clock.local(span.start) + f64::from(apart) * DAY;
        let earliest = self.clock.first_instant(local) - SHIFT * (SHIFTS / 2) as f64;
        let kinds = [0.0, span.duration()].map(|later| {
            is_weekend(local + later) != is_weekend(self.clock.local(span.start) + later)
        });
        let calendar = constants
            .other_kind_factor
            .powf(f64::from(u8::from(kinds[0]) + u8::from(kinds[1])) / 2.0)
            * if apart % 7 == 0 {
                constants.same_weekday_factor
            } else {
                1.0
            }
            / (1.0 + (f64::from(apart) / constants.date_scale).powi(2));
        let levels =
            [0, apart].map(|days| self.activity.level(span.middle() + f64::from(days) * DAY));
        // `max` takes 0 for NaN.
        let unlike = ((levels[0] - levels[1]).abs() / constants.activity_width).max(0.0);
        let calendar = calendar / (1.0 + unlike * unlike).powi(2);
        let spell = self.activity.spell(span.middle());
        let near = |squared: f64, scale: f64| {
            (1.0 + squared / (scale * scale)).powf(-constants.end_power / 2.0)
        };
        let way = (ends[1] - ends[0]).norm();
        let mut weights = [0.0; 2 * SHIFTS];
        for (index, shift) in self.shifts.iter().enumerate() {
            let start = earliest + SHIFT * index as f64;
            let end = start + span.duration();
            let is_own = spell.start <= start && end <= spell.end;
            let Some(known) = self.known_share(Span { start, end }).filter(|_| is_own) else {
                continue;
            };
            let (from, to) = (self.at(start), self.at(end));
            let weight = calendar * shift * known.powi(2);
            let then = |sighting: &Sighting| self.at(sighting.time - span.start + start);
            weights[index] = (weight
                * near(from.chord_squared(ends[0]), constants.end_scale)
                * near(to.chord_squared(ends[1]), constants.end_scale)
                * agreement(sightings, |sighting| sighting.allows(then(sighting))))
                as f32;
            weights[SHIFTS + index] = (weight
                * constants.moved_weight
                * near(from.chord_squared(to), constants.end_scale + way / 4.0).powi(2)
                * agreement(sightings, |sighting| {
                    sighting.allows(ends[0] + (then(sighting) - from))
                })) as f32;
        }
        for index in 1..weights.len() {
            weights[index] += weights[index - 1];
        }
        (weights[2 * SHIFTS - 1] > 0.0).then(|| DonorDay {
            day: ((local / DAY).floor() - (self.clock.local(events[0].start) / DAY).floor() + 1.0)
                as usize,
            earliest,
            weights,
        })
    }

    /// The share of a stretch outside outages. `None` unless both its ends are known, and all of it
    /// gets filled.
    fn known_share(&self, span: Span) -> Option<f64> {
        let events = &self.trace.events;
        if span.start < events[0].start || span.end > events[events.len() - 1].end {
            return None;
        }
        let mut seconds = 0.0;
        for lost in clipped(&self.lost, span) {
            if lost.start <= span.start || lost.end >= span.end {
                return None;
            }
            seconds += lost.duration();
        }
        let is_filled = clipped(&self.unfilled, span).next().is_none();
        is_filled.then(|| 1.0 - seconds / span.duration())
    }
}

fn agreement(sightings: &[Sighting], agrees: impl Fn(&Sighting) -> bool) -> f64 {
    DISAGREES.powi(
        sightings
            .iter()
            .filter(|sighting| !agrees(sighting))
            .count() as i32,
    )
}

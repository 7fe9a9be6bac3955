//! Errands: short round trips from a stay that no fix would have seen.
//!
//! They are a Poisson process: in proportion to the trips that the person was seen to make, at the
//! hours when they move, and denser in short stays. So they add little distance, but a stay is not
//! taken for certain to be unbroken. Someone whose on-periods show no move in a whole day makes none.

use rand::RngExt;
use rand_distr::Exp1;

use super::departures::Departures;
use super::direct::Traveller;
use super::splice::{Splicer, event_at};
use super::trip::Trip;
use crate::clock::DAY;
use crate::constants::imputation::Constants;
use crate::constants::scale::{HALT, NEAR};
use crate::event::{Event, Kind, Sample, Span};
use crate::random::{Stream, accumulate, uniform};
use crate::sampling::{DetectionLimit, Sampling, period_of};
use crate::segment::Trace;
use crate::travel::plausible_duration;

/// Time within a stay in which an errand may begin.
pub struct Opening {
    pub span: Span,
    /// For a silent stay, what the phone would miss. Otherwise the errand must end in the opening.
    limit: Option<DetectionLimit>,
    /// The errands that would begin in it, if all its hours were the person's busiest.
    expected: f64,
}

pub struct Errands {
    pub openings: Vec<Opening>,
    cumulative: Vec<f64>,
}

fn between(pair: &[Vec<Sample>]) -> [Sample; 2] {
    [pair[0][pair[0].len() - 1], pair[1][0]]
}

/// The scheduled gaps within stays, and the silent stays, each with its weight.
fn openings(trace: &Trace, power: f64) -> impl Iterator<Item = Opening> {
    let scheduled = |pair: &[Vec<Sample>]| {
        let (span, silences) = (Span::of_run(&between(pair)), &trace.silences);
        let next = silences.get(silences.partition_point(|one| one.span.end <= span.start));
        let stay = event_at(&trace.events, span.middle());
        let is_open = match period_of(&trace.periods, span)?.sampling {
            Sampling::DutyCycle => stay.duration() < DAY,
            other => other == Sampling::Sparse,
        };
        let is_in_stay =
            stay.kind == Kind::Pause && stay.start <= span.start && stay.end >= span.end;
        (is_open && is_in_stay && next.is_none_or(|one| one.span.start >= span.end))
            .then_some((span, None))
    };
    let limit = |span: Span| {
        (
            span,
            period_of(&trace.periods, span).map(|period| period.limit),
        )
    };
    let silent = trace
        .silent_stays
        .iter()
        .map(move |stay| limit(stay.edges.span()));
    let all = trace.runs.windows(2).filter_map(scheduled).chain(silent);
    all.map(move |(span, limit)| Opening {
        span,
        limit,
        expected: span.duration()
            / event_at(&trace.events, span.middle())
                .duration()
                .max(1.0)
                .powf(power),
    })
}

impl Errands {
    /// `trips` are those that have gaps.
    pub fn new(
        trace: &Trace,
        trips: &[Trip],
        departures: &Departures,
        constants: &Constants,
        focus: Span,
    ) -> Self {
        let travels = |pair: &[Vec<Sample>]| {
            let [from, to] = between(pair);
            let period = period_of(&trace.periods, Span::of_run(&[from, to]));
            (to.at - from.at).norm() >= NEAR
                && period.is_some_and(|one| one.sampling != Sampling::Continuous)
        };
        let seen = trips
            .iter()
            .filter(|trip| trip.runs.windows(2).any(travels))
            .count();
        let mut openings =
            Vec::from_iter(openings(trace, constants.errand_stay_power).filter(|_| seen > 0));
        // A few short stays among many trips do not get the errands of them all.
        let errands = constants.errand_share * seen.min(2 * openings.len()) as f64;
        let seconds: f64 = openings.iter().map(|one| one.expected).sum();
        (openings.iter_mut()).for_each(|one| one.expected *= errands / seconds / departures.mean());
        openings.retain(|one| one.span.touches(focus));
        openings.sort_by(|a, b| a.span.start.total_cmp(&b.span.start));
        let cumulative = accumulate(openings.iter().map(|one| one.expected));
        Self {
            openings,
            cumulative,
        }
    }

    pub fn add(&self, events: &mut Vec<Event>, traveller: &Traveller, rng: &mut Stream) {
        let (mut splicer, mut reached) = (Splicer::new(events, traveller.surface), 0.0);
        loop {
            reached += rng.sample::<f64, _>(Exp1) / traveller.habits.errands;
            let next = self.cumulative.partition_point(|&sum| sum < reached);
            let Some(&Opening {
                span,
                limit,
                expected,
            }) = self.openings.get(next)
            else {
                break;
            };
            let start = span.end - span.duration() * (self.cumulative[next] - reached) / expected;
            let pause = event_at(events, start);
            let goal =
                traveller.somewhere_near(pause.from, traveller.constants.errand_distance, rng);
            let metres = (goal - pause.from).norm();
            let way = plausible_duration(metres).max(1.0);
            let end = start + 2.0 * way + HALT * rng.sample::<f64, _>(Exp1);
            let is_unseen = limit.map_or(end < span.end, |limit| {
                metres < limit.metres || end - start < limit.seconds * uniform(rng)
            });
            let fits = pause.kind == Kind::Pause && start > splicer.done && end < pause.end;
            if is_unseen && fits && metres >= NEAR && uniform(rng) < traveller.departures.at(start)
            {
                let ends = [start, end].map(|time| Sample {
                    time,
                    at: pause.from,
                });
                let stay = Span {
                    start: start + way,
                    end: end - way,
                };
                splicer.replace(&traveller.visit(ends, (goal, stay), rng));
            }
        }
        if let Some(spliced) = splicer.finish() {
            *events = spliced;
        }
    }
}

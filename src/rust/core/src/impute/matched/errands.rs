//! Errands: short round trips from a stay that fall wholly within a gap.
//!
//! They are a Poisson process: in proportion to the trips that the person was seen to make, at the
//! hours when they move, and denser in short stays than in long. One is kept only if no fix would
//! have seen it. So they add little distance, but a stay is not taken for certain to be unbroken.
//! The rate is updated by the round trips that the phone did catch.
//! Someone whose on-periods show no move in a whole day makes none; sparse fixes cannot show that.

use rand::RngExt;
use rand_distr::Exp1;

use super::MatchedOptions;
use super::constants::Constants;
use super::departures::{Departures, MOVED};
use super::joins::{Joiner, Linger, Splicer, somewhere_near};
use super::trip::Trip;
use crate::clock::{DAY, HOUR};
use crate::event::{Event, Kind, Sample, Span, overlapping};
use crate::random::{Stream, accumulate, uniform};
use crate::sampling::{Blind, Sampling, period_of};
use crate::segment::Trace;
use crate::travel::plausible_duration;

/// The mean seconds spent at an errand's goal.
const STOP: f64 = 120.0;

/// Time within a stay in which an errand may begin.
pub struct Opening {
    pub span: Span,
    /// For a part of a silent stay, what the phone would miss. Otherwise the errand must end in it.
    blind: Option<Blind>,
}

pub struct Errands {
    pub openings: Vec<Opening>,
    /// The running sum of the errands that are expected to begin in them.
    expected: Vec<f64>,
}

fn between(pair: &[Vec<Sample>]) -> [Sample; 2] {
    [pair[0][pair[0].len() - 1], pair[1][0]]
}

/// The scheduled gaps, and each hour of the stays whose doors were not seen.
fn openings(trace: &Trace) -> impl Iterator<Item = Opening> {
    let scheduled = |pair: &[Vec<Sample>]| {
        let (span, silences) = (Span::of_run(&between(pair)), &trace.silences);
        let next = silences.get(silences.partition_point(|one| one.span.end <= span.start));
        let sampling = period_of(&trace.periods, span)?.sampling;
        (matches!(sampling, Sampling::Sparse | Sampling::DutyCycle)
            && next.is_none_or(|one| one.span.start >= span.end))
        .then_some(Opening { span, blind: None })
    };
    let silent = trace.unseen.iter().flat_map(|stay| {
        let whole = stay.edges.span();
        let blind = period_of(&trace.periods, whole).map(|period| period.blind);
        (0..(whole.duration() / HOUR).ceil() as usize).map(move |hour| {
            let start = whole.start + HOUR * hour as f64;
            let end = whole.end.min(start + HOUR);
            Opening {
                span: Span { start, end },
                blind,
            }
        })
    });
    trace.runs.windows(2).filter_map(scheduled).chain(silent)
}

/// The posterior mean of the person's rate of errands over the prior's, which expects `errands`:
/// a gamma-Poisson model of the round trips that just one fix or on-period caught.
fn own_factor(
    trips: &[Trip],
    openings: &[(Opening, f64)],
    errands: f64,
    constants: &Constants,
) -> f64 {
    let is_caught = |trip: &&Trip| match trip.stays {
        [Some(from), Some(to)] => trip.runs.len() == 3 && (from.from - to.from).norm() < MOVED,
        _ => false,
    };
    let seconds = 2.0 * plausible_duration(constants.errand_distance) + STOP;
    let (mut caught, mut all) = (0.0, f64::MIN_POSITIVE);
    for (opening, weight) in openings.iter().filter(|one| one.0.blind.is_none()) {
        caught += weight * (seconds / opening.span.duration()).min(1.0);
        all += weight;
    }
    let shape = constants.person_errand_spread.powi(-2);
    (shape + trips.iter().filter(is_caught).count() as f64) / (shape + errands * caught / all)
}

impl Errands {
    /// `trips` are those that have gaps.
    pub fn new(
        trace: &Trace,
        trips: &[Trip],
        departures: &Departures,
        options: &MatchedOptions,
    ) -> Self {
        let constants = &options.constants;
        let travels = |pair: &[Vec<Sample>]| {
            let [from, to] = between(pair);
            let period = period_of(&trace.periods, Span::of_run(&[from, to]));
            (to.at - from.at).norm() >= MOVED
                && period.is_some_and(|p| p.sampling != Sampling::Continuous)
        };
        let seen = trips
            .iter()
            .filter(|trip| trip.runs.windows(2).any(travels))
            .count() as f64;
        let weighed = |opening: Opening| {
            let (span, middle) = (opening.span, opening.span.middle());
            let ([stay], Some(period)) = (
                overlapping(
                    &trace.events,
                    Span {
                        start: middle,
                        end: middle + 1e-3,
                    },
                ),
                period_of(&trace.periods, span),
            ) else {
                return None;
            };
            let is_open = stay.kind == Kind::Pause
                && (opening.blind.is_some() || (stay.start <= span.start && stay.end >= span.end))
                && (stay.duration() < DAY || period.sampling != Sampling::DutyCycle);
            let density = stay.duration().powf(-constants.errand_stay_power);
            (is_open && seen > 0.0).then(|| {
                (
                    opening,
                    span.duration() * departures.at(span.start) * density,
                )
            })
        };
        let mut weighed: Vec<(Opening, f64)> = openings(trace).filter_map(weighed).collect();
        weighed.sort_by(|a, b| a.0.span.start.total_cmp(&b.0.span.start));
        let total: f64 = weighed.iter().map(|one| one.1).sum();
        let count = weighed.len() as f64;
        let own = own_factor(trips, &weighed, constants.errand_share * seen, constants);
        weighed.retain(|one| one.0.span.touches(options.focus));
        let expected = accumulate(weighed.iter().map(|(opening, weight)| {
            let share = opening.blind.map_or(own * constants.errand_share, |_| {
                constants.silent_errand_share
            });
            // A few short stays among many trips do not get the errands of them all.
            (share * seen).min(count / 2.0) * weight / total
        }));
        let openings = weighed.into_iter().map(|one| one.0).collect();
        Self { openings, expected }
    }

    pub fn add(&self, events: &mut Vec<Event>, joiner: &Joiner, rng: &mut Stream) {
        let (mut errand, surface) = (Vec::new(), joiner.surface);
        let (mut splicer, mut reached) = (Splicer::new(events, surface), 0.0);
        loop {
            reached += rng.sample::<f64, _>(Exp1) / joiner.habits.errands;
            let next = self.expected.partition_point(|&sum| sum < reached);
            let Some(&Opening { span, blind }) = self.openings.get(next) else {
                break;
            };
            let start = span.start + span.duration() * uniform(rng);
            let Some(pause) = events.get(events.partition_point(|event| event.end <= start)) else {
                continue;
            };
            let goal = somewhere_near(pause.from, joiner.constants.errand_distance, surface, rng);
            let metres = surface.distance(pause.from, goal);
            let end = start
                + 2.0 * plausible_duration(metres).max(1.0)
                + STOP * rng.sample::<f64, _>(Exp1);
            let is_unseen = blind.map_or(end < span.end, |blind| {
                metres < blind.metres || end - start < blind.seconds * uniform(rng)
            });
            errand.clear();
            errand.push(Event::pause(start, end, goal));
            let fits = pause.kind == Kind::Pause && start > splicer.done && end < pause.end;
            let linger = [Linger::Exactly(0.0); 2];
            if is_unseen && fits && joiner.join(&mut errand, [pause.from; 2], linger, rng) {
                splicer.replace(&errand);
            }
        }
        if let Some(spliced) = splicer.finish() {
            *events = spliced;
        }
    }
}

//! Divides a trace by kind of sampling: the minimum-cost segmentation (Viterbi).
//!
//! Each turn has a cost under the kinds that would not have made it, and each change of kind has
//! one too. So a day's accident does not make a period.

use super::turns::{Turn, alike, turns};
use super::{DetectionLimit, Period, Sampling};
use crate::clock::HOUR;
use crate::constants::sampling::*;
use crate::event::Span;
use crate::locate::{Recording, Track};
use crate::order::median;

/// A kind of sampling, and its usual silence in seconds, or NaN.
type State = (Sampling, f64);

/// `interval` is the width of a bin. `forced` overrules the kind.
pub fn find_periods(
    (track, recording): (&Track, &Recording),
    [interval, max_gap]: [f64; 2],
    forced: Option<Sampling>,
) -> Vec<Period> {
    if track.runs.is_empty() {
        return Vec::new();
    }
    let turns = turns(&recording.bursts, &track.runs, interval / 2.0, max_gap);
    let mut states = states(&turns);
    states.retain(|state| forced.is_none_or(|kind| kind == state.0));
    if let (Some(kind), true) = (forced, states.is_empty()) {
        states.push((kind, f64::NAN));
    }
    let mut rest = &turns[..];
    let period = |same: &[usize]| {
        let own;
        (own, rest) = rest.split_at(same.len());
        let ((sampling, usual), last) = (states[same[0]], &own[own.len() - 1]);
        let scheduled = || own.iter().filter(|turn| alike(turn.silence, usual));
        // The last fix of a burst stands for one more step of recording.
        let step = recording.spacing * f64::from(sampling == Sampling::DutyCycle);
        Period {
            span: Span {
                start: own[0].burst.start,
                end: last.burst.end + last.silence,
            },
            sampling,
            on: median(scheduled().map(|turn| turn.burst.duration())) + step,
            off: median(scheduled().map(|turn| turn.silence)) - step,
            limit: limit(own, sampling),
        }
    };
    let chosen = viterbi(&turns, &states);
    chosen.chunk_by(usize::eq).map(period).collect()
}

/// Without a filter, the seconds are the mean length of the silence at a random moment of travel.
/// Sparse fixes show no approach to a door, and so get neither.
fn limit(turns: &[Turn], sampling: Sampling) -> DetectionLimit {
    let metres = match sampling {
        Sampling::Sparse => return DetectionLimit::default(),
        Sampling::OnMovement => median(turns.iter().map(|turn| turn.filter)),
        _ => 0.0,
    };
    let on_the_way = |turn: &&Turn| (turn.regular || !turn.idle) && turn.silence <= SHORTEST_OUTAGE;
    let silences = || turns.iter().filter(on_the_way).map(|turn| turn.silence);
    let recorded: f64 = turns.iter().map(|turn| turn.burst.duration()).sum();
    let squares: f64 = silences().map(|silence| silence * silence).sum();
    let seconds = squares / (recorded + silences().sum::<f64>()).max(1.0);
    DetectionLimit {
        metres,
        seconds: if metres > 0.0 { 0.0 } else { seconds },
    }
}

impl Turn {
    /// The kind of schedule that it would belong to.
    fn schedule(&self) -> Sampling {
        match self.burst.duration() >= SHORTEST_ON {
            true => Sampling::DutyCycle,
            false => Sampling::Sparse,
        }
    }

    fn emission_cost(&self, (sampling, usual): State) -> f64 {
        let (burst, silence) = (self.burst.duration() / HOUR, self.silence / HOUR);
        if sampling == Sampling::OnMovement {
            let rate = [RESTING_HOUR, SCHEDULED_HOUR][usize::from(self.regular)];
            // The small constant leaves a trace without silences continuous.
            return rate * self.resting / HOUR + 1e-3;
        }
        let fits = alike(self.silence, usual);
        let (unlike_burst, unlike_silence) = match sampling {
            Sampling::Continuous if self.regular => (0.0, self.silence > SPARSE / 2.0),
            Sampling::Continuous => (0.0, self.silence > SPARSE),
            _ if fits && sampling == self.schedule() => (0.0, false),
            _ if fits => (silence / 4.0, false),
            // Of two states without a fitting schedule, the one that claims none is nearer.
            Sampling::Sparse if usual.is_nan() && !self.regular => (burst, self.silence <= SPARSE),
            _ => (burst, true),
        };
        let is_brief = self.regular || self.silence <= SHORTEST_OUTAGE;
        let unlike = unlike_burst
            + if unlike_silence && is_brief {
                silence
            } else {
                0.0
            };
        let slept = self.returns && !self.regular && !fits;
        UNLIKE_HOUR * unlike
            + if slept {
                1.0 + SILENT_HOUR * silence
            } else {
                0.0
            }
    }
}

/// The states to choose among: those without a schedule, and the schedules that took most time.
fn states(turns: &[Turn]) -> Vec<State> {
    let mut found = Vec::from(
        [Sampling::Continuous, Sampling::OnMovement, Sampling::Sparse].map(|kind| (kind, f64::NAN)),
    );
    let regular = turns.iter().filter(|turn| turn.regular);
    let mut silences: Vec<f64> = regular.map(|turn| turn.silence).collect();
    silences.sort_by(f64::total_cmp);
    for _ in 0..MOST_SCHEDULES {
        let like = |centre: f64| {
            let up_to = |limit: f64| silences.partition_point(|&silence| silence <= limit);
            up_to((1.0 - ALIKE) * centre)..up_to((1.0 + ALIKE) * centre)
        };
        let time = |centre: f64| centre * like(centre).len() as f64;
        let Some(&centre) = silences
            .iter()
            .max_by(|&&a, &&b| time(a).total_cmp(&time(b)))
        else {
            break;
        };
        let usual = median(silences.drain(like(centre)));
        found.extend([(Sampling::DutyCycle, usual), (Sampling::Sparse, usual)]);
    }
    found
}

/// The index of each turn's state.
fn viterbi(turns: &[Turn], states: &[State]) -> Vec<usize> {
    let least = |costs: &[f64]| {
        let by_cost = |a: &usize, b: &usize| costs[*a].total_cmp(&costs[*b]);
        (0..costs.len()).min_by(by_cost).unwrap_or(0)
    };
    let mut costs = vec![0.0; states.len()];
    // For each turn: the best state before it, and as bits the states that would change from it.
    let mut changes = Vec::with_capacity(turns.len());
    for turn in turns {
        let best = least(&costs);
        let (changed, mut bits) = (costs[best] + CHANGE, 0u32);
        for (index, (cost, &state)) in costs.iter_mut().zip(states).enumerate() {
            bits |= u32::from(changed < *cost) << index;
            *cost = cost.min(changed) + turn.emission_cost(state);
        }
        changes.push((best, bits));
    }
    let (mut state, mut chosen) = (least(&costs), vec![0; turns.len()]);
    for (slot, &(best, bits)) in chosen.iter_mut().zip(&changes).rev() {
        *slot = state;
        state = if bits >> state & 1 == 1 { best } else { state };
    }
    chosen
}

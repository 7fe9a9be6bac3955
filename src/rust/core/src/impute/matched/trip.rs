//! The stretch between two long pauses: its bins and gaps, and cutting it again once it is filled.

use std::ops::Range;

use crate::clock::HOUR;
use crate::constants::scale::{HALT, STAY_RADIUS};
use crate::control::{Cancelled, Control};
use crate::event::{Event, Kind, Sample};
use crate::segment::Trace;
use crate::segment::long_pauses::meet_pauses;

pub struct Trip {
    /// Its events in the trace.
    pub events: Range<usize>,
    /// The bins between its gaps; none is empty.
    pub runs: Vec<Vec<Sample>>,
    /// For each gap, whether it is taken to be a stay.
    pub settled: Vec<bool>,
    /// The long pauses before and after it.
    pub stays: [Option<Event>; 2],
}

/// The trace between its stays and the gaps that stay unfilled. A pause of under an hour is in doubt
/// if it took in a gap beside which the person moved: a walk round a park also ends where it began.
pub fn trips(trace: &Trace) -> Vec<Trip> {
    let events = &trace.events;
    let is_stay = |event: &Event| {
        event.kind == Kind::Pause
            && event.duration() >= trace.rules.pauses.duration.max(HALT)
            && (event.duration() > HOUR || gaps_in(event, trace).all(|gap| gap.settled))
    };
    let divides =
        |event: &Event| is_stay(event) || (event.kind == Kind::Gap && !trace.fillable(event));
    let (mut trips, mut first) = (Vec::new(), 0);
    for part in events.split(divides) {
        let range = first..first + part.len();
        first = range.end + 1;
        if let Some((head, tail)) = part.first().zip(part.last()) {
            let gaps: Vec<Break> = part.iter().flat_map(|e| gaps_in(e, trace)).collect();
            let mut edges = vec![ends(head)[0]];
            edges.extend(gaps.iter().flat_map(|gap| gap.ends));
            edges.push(ends(tail)[1]);
            let beside = [range.start.wrapping_sub(1), range.end];
            let (mut runs, mut settled) = (Vec::new(), Vec::new());
            for (index, ends) in edges.chunks(2).enumerate() {
                // A long step is as unknown as a short gap, whichever side of `min_gap` it is on.
                let is_known = |a: &Sample, b: &Sample| {
                    b.time - a.time <= trace.longest_step + 1e-3
                        || a.at.chord_squared(b.at) < trace.rules.rectangle.width.powi(2)
                };
                let bins = bins_between(ends[0], ends[1], trace);
                runs.extend(bins.chunk_by(is_known).map(<[Sample]>::to_vec));
                settled.resize(runs.len() - 1, false);
                settled.extend(gaps.get(index).map(|gap| gap.settled));
            }
            trips.push(Trip {
                events: range,
                runs,
                settled,
                stays: beside.map(|index| events.get(index).copied().filter(is_stay)),
            });
        }
    }
    trips
}

struct Break {
    ends: [Sample; 2],
    settled: bool,
}

fn ends(event: &Event) -> [Sample; 2] {
    [(event.start, event.from), (event.end, event.to)].map(|(time, at)| Sample { time, at })
}

/// The event if it is a gap, or the gaps that it took in if it is a pause.
fn gaps_in<'a>(event: &'a Event, trace: &'a Trace) -> impl Iterator<Item = Break> + 'a {
    let itself = (event.kind == Kind::Gap).then(|| Break {
        ends: ends(event),
        settled: false,
    });
    let first = trace
        .runs
        .partition_point(|run| run[run.len() - 1].time < event.start);
    let pairs = trace.runs[first..].windows(2);
    let inside = pairs.take_while(|pair| event.kind == Kind::Pause && pair[1][0].time <= event.end);
    itself.into_iter().chain(inside.map(|pair| {
        let ends = [pair[0][pair[0].len() - 1], pair[1][0]];
        Break {
            ends,
            settled: keeps_near(ends[0], pair[0].iter().rev())
                && keeps_near(ends[1], pair[1].iter()),
        }
    }))
}

/// Whether the bins next to one end of a gap show no travel.
fn keeps_near<'a>(end: Sample, bins: impl Iterator<Item = &'a Sample>) -> bool {
    bins.take_while(|bin| (bin.time - end.time).abs() <= HALT)
        .all(|bin| bin.at.chord_squared(end.at) <= STAY_RADIUS.powi(2))
}

fn bins_between(from: Sample, to: Sample, trace: &Trace) -> Vec<Sample> {
    let first = trace
        .runs
        .partition_point(|run| run[run.len() - 1].time <= from.time);
    let mut bins = vec![from];
    for run in trace.runs[first..]
        .iter()
        .take_while(|run| run[0].time < to.time)
    {
        let after = &run[run.partition_point(|bin| bin.time <= from.time)..];
        bins.extend(after.iter().take_while(|bin| bin.time < to.time));
    }
    bins.extend((to.time > from.time).then_some(to));
    bins
}

impl Trip {
    /// Cuts the completed `bins` as observed ones are cut, and appends the events.
    pub fn cut(
        &self,
        bins: &[Sample],
        trace: &Trace,
        cut: &mut Vec<Event>,
        out: &mut Vec<Event>,
        control: &Control,
    ) -> Result<(), Cancelled> {
        let first = out.len();
        cut.clear();
        trace.rules.rectangle.cut(bins, trace.surface, cut);
        self.prolong_stays(cut, trace);
        trace.rules.pauses.infer(cut, trace.surface, out, control)?;
        if out.len() == first + 1 && self.stays.iter().all(Option::is_some) {
            // One pause cannot join two places.
            out.truncate(first);
            out.extend_from_slice(cut);
            if let [only] = &mut out[first..] {
                only.kind = Kind::Flight;
            }
        }
        let events = &mut out[first..];
        for (side, index) in [0, events.len() - 1].into_iter().enumerate() {
            let (Some(stay), event) = (self.stays[side], &mut events[index]) else {
                continue;
            };
            if side == 0 || event.kind == Kind::Pause {
                event.from = stay.from;
            }
            if side == 1 || event.kind == Kind::Pause {
                event.to = stay.from;
            }
        }
        meet_pauses(events);
        self.mark_imputed(events);
        Ok(())
    }

    /// Where a gap touches a long pause, what stays near that pause becomes more of it.
    fn prolong_stays(&self, events: &mut Vec<Event>, trace: &Trace) {
        let near = |stay: Event| {
            let within = move |at| stay.from.chord_squared(at) <= trace.rules.pauses.radius.powi(2);
            move |event: &&Event| within(event.from) && within(event.to)
        };
        let is_flight = |event: &Event| event.kind == Kind::Flight;
        if let Some(stay) = self.stays[0].filter(|_| self.runs[0].len() == 1) {
            let last_flight = events.iter().rposition(is_flight).unwrap_or(0);
            let count = events[..last_flight].iter().take_while(near(stay)).count();
            if count > 0 {
                events[count - 1] = Event::pause(events[0].start, events[count - 1].end, stay.from);
                events.drain(..count - 1);
            }
        }
        if let Some(stay) = self.stays[1].filter(|_| self.runs[self.runs.len() - 1].len() == 1) {
            let after_flight = events
                .iter()
                .position(is_flight)
                .map_or(events.len(), |index| index + 1);
            let kept = events.len()
                - events[after_flight..]
                    .iter()
                    .rev()
                    .take_while(near(stay))
                    .count();
            if kept < events.len() {
                events[kept] = Event::pause(events[kept].start, stay.start, stay.from);
                events.truncate(kept + 1);
            }
        }
        meet_pauses(events);
    }

    fn mark_imputed(&self, events: &mut [Event]) {
        let mut run = 0;
        for event in events {
            run += self.runs[run + 1..]
                .iter()
                .take_while(|next| next[0].time <= event.start)
                .count();
            event.imputed = event.end > self.runs[run][self.runs[run].len() - 1].time;
        }
    }
}

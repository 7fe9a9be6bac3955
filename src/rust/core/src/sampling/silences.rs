//! What each gap is: scheduled, an outage, or a stay.

use super::edges::Edges;
use super::mixture::stay_chances;
use super::{Cause, Period, Sampling, Silence, period_of};
use crate::constants::sampling::{SHORTEST_OUTAGE, SURE, WATCHED};
use crate::constants::scale::HALT;
use crate::constants::travel::IN_TOWN;
use crate::event::{Event, Kind, Span, within};
use crate::locate::Track;

/// The gaps that are not scheduled, in order of time. Unless the kind of sampling is `trusted`,
/// that is given by the user, a period's long silences may turn out to be stays whatever its kind.
pub fn find_silences(
    track: &Track,
    periods: &[Period],
    max_gap: f64,
    trusted: bool,
) -> Vec<Silence> {
    let (runs, mut silences) = (&track.runs, Vec::new());
    let mut outages: Vec<(&Period, Edges)> = Vec::new();
    for next in 1..runs.len() {
        let (start, end) = (Span::of_run(&runs[next - 1]).end, runs[next][0].time);
        let span = Span { start, end };
        let Some(period) = period_of(periods, span) else {
            break;
        };
        let is_long = span.duration() > period.longest_lapse();
        let was_on = is_long && longest_silence(track, span) <= period.longest_lapse();
        let woke = Span::of_run(&runs[next]).duration() >= HALT;
        let limit = period.limit;
        let may_be_stay = match period.sampling {
            Sampling::OnMovement => true,
            // Such a phone loses its signal in a shop, or rests between fixes until it is moved.
            Sampling::Continuous if !is_long => true,
            Sampling::Sparse if !is_long => woke,
            _ => was_on,
        };
        let edges = (may_be_stay || is_long).then(|| Edges::before(runs, next, limit));
        let Some(edges) = edges.flatten() else {
            continue;
        };
        let reach = match period.sampling {
            Sampling::OnMovement => 2.0 * edges.reach() + IN_TOWN * limit.seconds,
            _ => edges.reach(),
        };
        // A sleep of the usual length says nothing of a stay.
        let is_idle = edges.is_idle() && span.duration() > 1.5 * limit.seconds;
        let longest = max_gap
            * if edges.is_triggered(limit) {
                WATCHED
            } else {
                1.0
            };
        if may_be_stay && is_idle && edges.metres() <= reach && span.duration() <= longest {
            let cause = Cause::Stay;
            silences.push(Silence { span, cause });
        } else if is_long {
            outages.push((period, edges));
        }
    }
    let spans: Vec<Span> = outages.iter().map(|(_, gap)| gap.span()).collect();
    for own in outages.chunk_by(|a, b| std::ptr::eq(a.0, b.0)) {
        let gaps: Vec<Edges> = own.iter().map(|(_, gap)| *gap).collect();
        let chances = match trusted {
            true => vec![0.0; gaps.len()],
            false => stay_chances(&gaps, runs, &spans, max_gap),
        };
        silences.extend(gaps.iter().zip(chances).map(|(gap, stay_chance)| Silence {
            span: gap.span(),
            cause: match stay_chance >= SURE {
                true => Cause::Stay,
                false => Cause::Outage { stay_chance },
            },
        }));
    }
    silences.sort_by(|a, b| a.span.start.total_cmp(&b.span.start));
    silences
}

/// The longest part of a gap, in seconds, without even a false position.
fn longest_silence(track: &Track, gap: Span) -> f64 {
    let times = within(&track.false_times, gap).iter().copied();
    let longer = |(longest, last): (f64, f64), time: f64| (longest.max(time - last), time);
    times.chain([gap.end]).fold((0.0, gap.start), longer).0
}

/// The silences of a trace that was edited: the `known` ones that lie within a pause, and its gaps
/// that are too long to be scheduled.
pub fn of_events(events: &[Event], periods: &[Period], known: &[Silence]) -> Vec<Silence> {
    let mut silences = Vec::new();
    for event in events {
        let span = event.span();
        let later = &known[known.partition_point(|old| old.span.start < span.start)..];
        let inside = later.iter().take_while(|old| old.span.start < span.end);
        let longest = period_of(periods, span).map_or(SHORTEST_OUTAGE, Period::longest_lapse);
        if event.kind == Kind::Pause {
            silences.extend(inside.filter(|old| !old.is_outage() || old.span.end <= span.end));
        } else if event.kind == Kind::Gap && span.duration() > longest {
            let cause = Cause::Outage { stay_chance: 0.0 };
            silences.push(Silence { span, cause });
        }
    }
    silences
}

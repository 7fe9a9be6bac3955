//! Where each silent stay was spent.
//!
//! A phone that sleeps at rest may give its last fix well short of the door. The place of the stay
//! is then unknown too: `gibbs` draws it, from the `likelihood` of the fixes on either side.

mod gibbs;
mod likelihood;

use crate::constants::scale::{STAY_DURATION, STILL};
use crate::constants::silent_stays::MOST_STAYS;
use crate::control::{Cancelled, Control};
use crate::event::{Sample, Span};
use crate::geometry::Position;
use crate::sampling::edges::Edges;
use crate::sampling::{DetectionLimit, Period, Silence, period_of};

/// A silent stay whose place was not seen.
#[derive(Debug, Clone)]
pub struct SilentStay {
    pub edges: Edges,
    /// Its place in each posterior sample. All stays have the same number, and share each sample.
    pub places: Vec<Position>,
}

/// Holds the person in place through each silent stay, and leaves gaps for getting there and away.
/// An unseen place is taken to be the medoid of its samples. `homes` are places known beforehand.
pub fn add_stays(
    runs: &mut Vec<Vec<Sample>>,
    (periods, silences): (&[Period], &[Silence]),
    homes: &[Position],
    deviate: f64,
    control: &Control,
) -> Result<Vec<SilentStay>, Cancelled> {
    let next_run =
        |runs: &[Vec<Sample>], span: Span| runs.partition_point(|run| run[0].time < span.end);
    let edges = |stay: &Silence| {
        let limit =
            period_of(periods, stay.span).map_or(DetectionLimit::default(), |period| period.limit);
        Edges::before(runs, next_run(runs, stay.span), limit)
    };
    let stays = silences.iter().filter(|silence| !silence.is_outage());
    let (unseen, seen): (Vec<Edges>, Vec<Edges>) = stays
        .filter_map(edges)
        .partition(|edges| edges.0[0].lag > STILL && edges.span().duration() > 2.0 * STAY_DURATION);
    for edges in seen {
        let (at, last) = (edges.0[0].sample.at, next_run(runs, edges.span()) - 1);
        let time = stay_at(&edges, at, 1.0).end;
        runs[last].push(Sample { time, at });
    }
    let mut stays = Vec::new();
    for some in unseen.chunks(
        unseen
            .len()
            .div_ceil(unseen.len().div_ceil(MOST_STAYS).max(1))
            .max(1),
    ) {
        let places = gibbs::sample(some, homes, deviate, control)?;
        stays.extend(
            some.iter()
                .zip(places)
                .map(|(&edges, places)| SilentStay { edges, places }),
        );
    }
    runs.extend(stays.iter().map(|stay| {
        let at = medoid(&stay.places);
        let span = stay_at(&stay.edges, at, 1.0);
        Vec::from([span.start, span.end].map(|time| Sample { time, at }))
    }));
    runs.sort_by(|a, b| a[0].time.total_cmp(&b[0].time));
    Ok(stays)
}

/// The part of a gap that is left for a stay at a place, if getting there and away takes `factor`
/// times as long as a straight line at the speeds seen beside it.
pub fn stay_at(edges: &Edges, at: Position, factor: f64) -> Span {
    let gap = edges.span();
    let [there, away] = edges.0.map(|edge| {
        (factor * (edge.sample.at - at).norm() / edge.speed())
            .max(1.0)
            .min(0.45 * gap.duration())
    });
    Span {
        start: gap.start + there,
        end: gap.end - away,
    }
}

fn medoid(places: &[Position]) -> Position {
    let sum = |from: &Position| places.iter().map(|&to| (to - *from).norm()).sum::<f64>();
    let sums = places.iter().map(|at| (sum(at), *at));
    sums.min_by(|a, b| a.0.total_cmp(&b.0))
        .unwrap_or_default()
        .1
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::clock::DAY;
    use crate::geometry::Offset;
    use crate::testing::{Phone, commute, filtered, trace_of};

    #[test]
    fn nights_that_are_reached_from_all_sides_are_put_at_the_door() {
        // Each day's walk goes another way. The way back is bent, or the filter would retrace
        // its steps to the door.
        let bend = |time: f64| (600.0 - (time % DAY - 61_800.0).abs()).max(0.0);
        let path = |time: f64| {
            (commute(time) * 0.25 + Offset::new(0.0, 0.7 * bend(time)))
                * Offset::cis(2.4 * (time / DAY).floor())
        };
        let phone = Phone {
            every: 10.0,
            ..Phone::default()
        };
        let trace = trace_of(&filtered(&phone.record(20.0, path), 500.0, 300.0));
        let home = Position::from_degrees(phone.origin[0], phone.origin[1]);
        let is_night = |stay: &&SilentStay| stay.edges.span().duration() > DAY / 2.0;
        let nights: Vec<_> = trace.silent_stays.iter().filter(is_night).collect();
        assert_eq!(nights.len(), 19);
        let miss = |at: fn(&SilentStay) -> Position| {
            nights
                .iter()
                .map(|stay| (at(stay) - home).norm())
                .sum::<f64>()
                / 19.0
        };
        let drawn = miss(|stay| medoid(&stay.places));
        let last_seen = miss(|stay| stay.edges.0[0].sample.at);
        assert!(last_seen > 100.0, "{last_seen} m");
        assert!(drawn < 0.5 * last_seen, "{drawn} m against {last_seen} m");
    }
}

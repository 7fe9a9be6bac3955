//! How far the draws agree with each row of a diary.

use super::{DiaryRow, DrawDiary, are_alike};
use crate::control::{Cancelled, Control};
use crate::event::Span;
use crate::places::Places;
use crate::places::episodes::Activity;
use crate::summary::around;

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Certainty {
    /// The intervals of the row's start and of its end.
    pub start: [f64; 2],
    pub end: [f64; 2],
    /// The share of the draws that have such a stay or trip.
    pub support: f64,
}

/// A draw has a stay if it is at that site at some of its time. The intervals are over those draws.
/// A trip takes its intervals from the stays beside it, and a draw has it if it travels within them.
pub fn certainty(
    rows: &[DiaryRow],
    draws: &[DrawDiary],
    places: &Places,
    level: f64,
    control: &Control,
) -> Result<Vec<Certainty>, Cancelled> {
    let counterparts = |row: &DiaryRow, span: Span| -> Vec<Span> {
        let counterpart = |draw: &DrawDiary| {
            let mut alike =
                (draw.during(span).iter()).filter(|other| are_alike(row, other, places));
            let first = alike.next()?.span;
            Some(alike.next_back().map_or(first, |last| Span {
                end: last.span.end,
                ..first
            }))
        };
        draws.iter().filter_map(counterpart).collect()
    };
    let share = |found: Vec<Span>| found.len() as f64 / draws.len() as f64;
    let of_row = |row: &DiaryRow| {
        let found = counterparts(row, row.span);
        let interval = |edge: fn(&Span) -> f64| {
            let mut times = found.iter().map(edge).collect();
            let [_, lower, upper] = around(&mut times, level, |_| edge(&row.span));
            [lower, upper]
        };
        let (start, end) = (interval(|span| span.start), interval(|span| span.end));
        control.check().map(|()| Certainty {
            start,
            end,
            support: share(found),
        })
    };
    let mut all = rows.iter().map(of_row).collect::<Result<Vec<_>, _>>()?;
    for (i, trip) in rows
        .iter()
        .enumerate()
        .filter(|(_, row)| row.activity == Activity::Trip)
    {
        let start = i
            .checked_sub(1)
            .map_or(all[i].start, |before| all[before].end);
        let end = all.get(i + 1).map_or(all[i].end, |after| after.start);
        let widest = Span {
            start: start[0],
            end: end[1],
        };
        let support = share(counterparts(trip, widest));
        all[i] = Certainty {
            start,
            end,
            support,
        };
    }
    Ok(all)
}

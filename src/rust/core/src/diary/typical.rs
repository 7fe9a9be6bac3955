//! One diary that stands for all the draws.
//!
//! Wherever all draws have the person at one site, they can be cut and joined without a seam. Between
//! two such moments the diary is that of the most central draw, so every outing is one that a draw
//! has, and each is typical, as no single draw of many weeks would be.

use super::{DiaryRow, DrawDiary, are_alike};
use crate::control::{Cancelled, Control};
use crate::event::Span;
use crate::measure::episodes::Activity;
use crate::places::Places;
use crate::summary::summarise_by_median;

/// The figures by which draws are compared.
const FIGURES: usize = 8;
type Profile = [f64; FIGURES];

pub fn typical(
    draws: &[DrawDiary],
    places: &Places,
    control: &Control,
) -> Result<Vec<DiaryRow>, Cancelled> {
    let ends = || draws.iter().flat_map(|draw| &draw.rows).map(|row| row.span);
    let mut cuts = vec![ends().map(|span| span.start).fold(f64::INFINITY, f64::min)];
    cuts.extend(seams(draws, places, control)?);
    cuts.push(
        ends()
            .map(|span| span.end)
            .fold(f64::NEG_INFINITY, f64::max),
    );
    let mut rows: Vec<DiaryRow> = Vec::new();
    for pair in cuts.windows(2).filter(|pair| pair[0] < pair[1]) {
        control.check()?;
        let block = Span {
            start: pair[0],
            end: pair[1],
        };
        let profiles: Vec<Profile> = draws.iter().map(|draw| profile(draw, block)).collect();
        let mut part = draws[most_central(&profiles)].part(block);
        if let Some(last) = rows.last_mut() {
            part.next()
                .into_iter()
                .for_each(|rest| prolong(last, &rest));
        }
        rows.extend(part);
    }
    Ok(rows)
}

/// The middle of each stretch in which all draws stay at one site, or all are unknown.
fn seams(draws: &[DrawDiary], places: &Places, control: &Control) -> Result<Vec<f64>, Cancelled> {
    let Some((first, others)) = draws.split_first() else {
        return Ok(Vec::new());
    };
    let mut agreed = first.rows.clone();
    agreed.retain(|row| row.activity != Activity::Trip);
    for draw in others {
        control.check()?;
        let shared = |row: DiaryRow| {
            let alike = draw
                .part(row.span)
                .filter(move |other| are_alike(&row, other, places));
            alike.map(move |other| DiaryRow {
                span: other.span,
                ..row
            })
        };
        agreed = agreed.into_iter().flat_map(shared).collect();
    }
    agreed.retain(|row| row.span.duration() >= 1.0);
    Ok(agreed
        .iter()
        .map(|row| row.span.start.midpoint(row.span.end))
        .collect())
}

/// The trips, their distance, the time at home and by each mode, and the first and last time on a trip.
fn profile(draw: &DrawDiary, block: Span) -> Profile {
    let (mut trips, mut metres, mut home, mut seconds) = (0.0, 0.0, 0.0, [0.0; 3]);
    let mut out: Option<Span> = None;
    for row in draw.part(block) {
        metres += row.distance();
        seconds = std::array::from_fn(|mode| seconds[mode] + row.seconds[mode]);
        if row.activity == Activity::Trip {
            trips += 1.0;
            out.get_or_insert(row.span).end = row.span.end;
        } else if row.at_home {
            home += row.span.duration();
        }
    }
    let [first, last] = out.map_or([f64::NAN; 2], |span| [span.start, span.end]);
    let [walk, cycle, vehicle] = seconds;
    [trips, metres, home, walk, cycle, vehicle, first, last]
}

/// The draw nearest the medians, each figure in units of its mean absolute deviation. It has the
/// median number of trips, so that an errand which few draws make is not in the diary.
fn most_central(profiles: &[Profile]) -> usize {
    let mut costs = vec![0.0; profiles.len()];
    for figure in 0..FIGURES {
        let values = || profiles.iter().map(|profile| profile[figure]);
        let [median, ..] = summarise_by_median(&mut values().collect(), 0.0);
        // Without a value, or without a median, a draw is not told from the others.
        let deviations = || values().map(|value| (value - median).abs().max(0.0));
        let unit = (deviations().sum::<f64>() / profiles.len() as f64).max(1e-3);
        for (cost, deviation) in costs.iter_mut().zip(deviations()) {
            *cost += if figure == 0 && deviation > 0.0 {
                f64::INFINITY
            } else {
                deviation / unit
            };
        }
    }
    (0..costs.len())
        .min_by(|&a, &b| costs[a].total_cmp(&costs[b]))
        .unwrap_or(0)
}

fn prolong(row: &mut DiaryRow, rest: &DiaryRow) {
    row.span.end = rest.span.end;
    row.at_home |= rest.at_home;
    for mode in 0..3 {
        row.seconds[mode] += rest.seconds[mode];
        row.metres[mode] += rest.metres[mode];
    }
}

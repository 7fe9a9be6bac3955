//! One diary that stands for all the draws.
//!
//! Wherever all draws have the person at one site, they can be cut and joined without a seam. Between
//! two such moments the diary is that of the most central draw, so every outing is one that a draw
//! has, and each is typical, as no single draw of many weeks would be.

use super::{DiaryRow, DrawDiary, are_alike};
use crate::control::{Cancelled, Control};
use crate::event::Span;
use crate::event::during;
use crate::measure::modes::Movement;
use crate::places::Places;
use crate::places::episodes::Activity;
use crate::summary::summarise_by_median;

/// The figures by which draws are compared, besides each day's distance.
const FIGURES: usize = 7;

/// Metres. Draws whose distances differ by much less than this are alike.
const DISTANCE_RESOLUTION: f64 = 100.0;

/// What one draw does between two seams.
struct Profile {
    travels: bool,
    /// The metres on each day.
    distances: Vec<f64>,
    /// The trips, the time at home and by each mode, and the first and last time on a trip.
    figures: [f64; FIGURES],
}

/// `days` are those with which the draws' diaries were made.
pub fn typical(
    draws: &[DrawDiary],
    places: &Places,
    days: &[Span],
    control: &Control,
) -> Result<DrawDiary, Cancelled> {
    let ends = || draws.iter().flat_map(|draw| &draw.rows).map(|row| row.span);
    let mut cuts = vec![ends().map(|span| span.start).fold(f64::INFINITY, f64::min)];
    cuts.extend(seams(draws, places, control)?);
    cuts.push(
        ends()
            .map(|span| span.end)
            .fold(f64::NEG_INFINITY, f64::max),
    );
    let mut diary = DrawDiary::default();
    for pair in cuts.windows(2).filter(|pair| pair[0] < pair[1]) {
        control.check()?;
        let block = Span {
            start: pair[0],
            end: pair[1],
        };
        let days = during(days, block, |day| *day);
        let profiles: Vec<Profile> = draws
            .iter()
            .map(|draw| profile(draw, block, days))
            .collect();
        let central = &draws[most_central(&profiles)];
        let mut part = central.part(block);
        if let Some(last) = diary.rows.last_mut() {
            part.next()
                .into_iter()
                .for_each(|rest| prolong(last, &rest));
        }
        diary.rows.extend(part);
        let movements = during(&central.divisible, block, |movement| movement.span);
        diary
            .divisible
            .extend(movements.iter().map(|whole| Movement {
                span: overlap(whole.span, block),
                metres: whole.within(block).1,
                ..*whole
            }));
    }
    Ok(diary)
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

fn overlap(a: Span, b: Span) -> Span {
    Span {
        start: a.start.max(b.start),
        end: a.end.min(b.end),
    }
}

fn profile(draw: &DrawDiary, block: Span, days: &[Span]) -> Profile {
    let (mut trips, mut home, mut seconds) = (0.0, 0.0, [0.0; 3]);
    let mut out: Option<Span> = None;
    for row in draw.part(block) {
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
    let distance = |day: &Span| {
        draw.part(overlap(*day, block))
            .map(|row| row.distance())
            .sum()
    };
    Profile {
        travels: out.is_some(),
        distances: days.iter().map(distance).collect(),
        figures: [trips, home, walk, cycle, vehicle, first, last],
    }
}

/// The draw nearest the medians. It travels only if the median draw does, so that an errand which
/// few draws make is not in the diary. Readers compare a diary with the day's distance, so each
/// day's distance weighs as much as the other figures together.
fn most_central(profiles: &[Profile]) -> usize {
    let travels = profiles.iter().map(|profile| f64::from(profile.travels));
    let barred = |deviation: f64| if deviation > 0.0 { f64::INFINITY } else { 0.0 };
    let mut costs: Vec<f64> = deviations(travels, 1.0).into_iter().map(barred).collect();
    let mut add = |deviations: Vec<f64>, weight: f64| {
        for (cost, deviation) in costs.iter_mut().zip(deviations) {
            *cost += weight * deviation;
        }
    };
    for figure in 0..FIGURES {
        let values = profiles.iter().map(|profile| profile.figures[figure]);
        add(deviations(values, 1e-3), 1.0);
    }
    for day in 0..profiles[0].distances.len() {
        let values = profiles.iter().map(|profile| profile.distances[day]);
        add(deviations(values, DISTANCE_RESOLUTION), FIGURES as f64);
    }
    (0..costs.len())
        .min_by(|&a, &b| costs[a].total_cmp(&costs[b]))
        .unwrap_or(0)
}

/// How far each value is from the median, in units of the mean absolute deviation, which is taken
/// to be at least `least_unit`.
fn deviations(values: impl Iterator<Item = f64> + Clone, least_unit: f64) -> Vec<f64> {
    let [median, ..] = summarise_by_median(&mut values.clone().collect(), 0.0);
    // Without a value, or without a median, a draw is not told from the others.
    let apart: Vec<f64> = values
        .map(|value| (value - median).abs().max(0.0))
        .collect();
    let unit = (apart.iter().sum::<f64>() / apart.len() as f64).max(least_unit);
    apart.iter().map(|deviation| deviation / unit).collect()
}

fn prolong(row: &mut DiaryRow, rest: &DiaryRow) {
    row.span.end = rest.span.end;
    row.at_home |= rest.at_home;
    for mode in 0..3 {
        row.seconds[mode] += rest.seconds[mode];
        row.metres[mode] += rest.metres[mode];
    }
}

//! Lasting changes of home.

use std::ops::Range;

use super::hours::{Occupancy, PlaceHour, days, night_of};
use crate::constants::places::{LASTING_HOME, LEAST_NIGHTS, STILL_THERE_HOURS, STILL_THERE_NIGHTS};

#[derive(Debug, Clone)]
pub struct Residence {
    pub home: usize,
    pub entries: Range<usize>,
}

impl Residence {
    /// With the home that these entries speak for, if they have any time at night.
    pub fn over(all: &[PlaceHour], entries: Range<usize>) -> Option<Self> {
        let home = Occupancy::new(&all[entries.clone()]).home()?;
        Some(Self { home, entries })
    }

    /// Seconds from the first stay at its home to the last.
    fn length(&self, all: &[PlaceHour]) -> f64 {
        let entries = all[self.entries.clone()].iter();
        let mut own = entries.filter(|entry| entry.place == Some(self.home));
        let ends = own.next().zip(own.next_back());
        ends.map_or(0.0, |(first, last)| last.start + last.seconds - first.start)
    }

    fn still_lives_at(&self, place: usize, all: &[PlaceHour]) -> bool {
        let tally = Occupancy::new(&all[self.entries.clone()]);
        let (used, nights) = (tally.of(place), tally.nights.len() as f64);
        used.hours >= STILL_THERE_HOURS || used.nights as f64 >= STILL_THERE_NIGHTS * nights
    }
}

/// The periods between moves, which cover all entries; none if the person does not move.
pub fn periods(entries: &[PlaceHour]) -> Vec<Residence> {
    let mut runs = runs(entries);
    loop {
        runs = join(runs);
        if runs.len() < 2 {
            return Vec::new();
        }
        let periods = meet(&runs, entries);
        let lengths = periods.iter().map(|period| period.length(entries));
        let brief = lengths
            .enumerate()
            .filter(|&(_, length)| length < LASTING_HOME);
        if let Some((index, _)) = brief.min_by(|a, b| a.1.total_cmp(&b.1)) {
            runs.remove(index);
            continue;
        }
        let keeps_both = |pair: &[Residence]| {
            pair[0].still_lives_at(pair[1].home, entries)
                || pair[1].still_lives_at(pair[0].home, entries)
        };
        let Some(index) = periods.windows(2).position(keeps_both) else {
            return periods;
        };
        let both = periods[index].entries.start..periods[index + 1].entries.end;
        runs.splice(index..index + 2, Residence::over(entries, both));
    }
}

/// Gives each night the home of the 13 nights around it, and keeps the long runs of one home.
fn runs(entries: &[PlaceHour]) -> Vec<Residence> {
    let (mut nights, mut end) = (Vec::new(), 0);
    for day in days(entries) {
        end += day.len();
        nights.extend(night_of(day).map(|_| end - day.len()..end));
    }
    let with_home = |index: usize| {
        let first = &nights[index.saturating_sub(LEAST_NIGHTS - 1)];
        let last = &nights[(index + LEAST_NIGHTS).min(nights.len()) - 1];
        Some(Residence {
            entries: nights[index].clone(),
            ..Residence::over(entries, first.start..last.end)?
        })
    };
    let each: Vec<Residence> = (0..nights.len()).filter_map(with_home).collect();
    let runs = each.chunk_by(|a, b| a.home == b.home);
    let long = runs.filter(|run| run.len() >= LEAST_NIGHTS);
    long.flatten().cloned().collect()
}

/// Makes one of neighbours that have the same home.
fn join(mut runs: Vec<Residence>) -> Vec<Residence> {
    runs.dedup_by(|next, run| {
        let same = next.home == run.home;
        if same {
            run.entries.end = next.entries.end;
        }
        same
    });
    runs
}

/// Stretches the runs until they meet. A move is put at the arrival that leaves the most time at
/// the old home before it, and at the new one after it.
fn meet(runs: &[Residence], entries: &[PlaceHour]) -> Vec<Residence> {
    let mut cuts = vec![0];
    for pair in runs.windows(2) {
        let first = pair[0].entries.start.max(cuts[cuts.len() - 1]);
        let (mut lead, mut best) = (0.0, (f64::NEG_INFINITY, first));
        for (entry, index) in entries[..pair[1].entries.end].iter().zip(0..).skip(first) {
            if entry.place == Some(pair[0].home) {
                lead += entry.seconds;
            } else if entry.place == Some(pair[1].home) {
                if lead > best.0 {
                    best = (lead, index);
                }
                lead -= entry.seconds;
            }
        }
        cuts.push(best.1);
    }
    cuts.push(entries.len());
    let period = |(run, cut): (&Residence, &[usize])| Residence {
        home: run.home,
        entries: cut[0]..cut[1],
    };
    runs.iter().zip(cuts.windows(2)).map(period).collect()
}

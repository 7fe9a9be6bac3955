//! GPS fixes: what reading gives and segmenting takes.

use crate::event::Span;
use crate::geometry::Position;

/// One person's fixes, column-wise and sorted by time. Times and coordinates are finite.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Fixes {
    /// Unix seconds.
    pub time: Vec<f64>,
    /// Degrees, -90 to 90.
    pub latitude: Vec<f64>,
    /// Degrees, -180 to 180.
    pub longitude: Vec<f64>,
    /// Metres; NaN where unknown.
    pub accuracy: Vec<f64>,
    /// The stays that the source states, in order and without overlap. Each starts with a fix at its
    /// place, and there is a fix at the time of its end.
    pub visits: Vec<Visit>,
    /// A number for each fix's device, while the choice among them is yet to be made. It may end
    /// early: the rest is 0, which is unknown.
    pub device: Vec<u32>,
}

/// A stay at one place that the source states, as Google's exports do.
#[derive(Debug, Clone, Copy, PartialEq, serde::Serialize, serde::Deserialize)]
pub struct Visit {
    /// Unix seconds.
    pub start: f64,
    pub end: f64,
    /// Degrees.
    pub latitude: f64,
    pub longitude: f64,
}

impl Fixes {
    pub fn len(&self) -> usize {
        self.time.len()
    }

    pub fn is_empty(&self) -> bool {
        self.time.is_empty()
    }

    pub fn push(&mut self, time: f64, latitude: f64, longitude: f64, accuracy: f64) {
        self.time.push(time);
        self.latitude.push(latitude);
        self.longitude.push(longitude);
        self.accuracy.push(accuracy);
    }

    pub fn position(&self, at: usize) -> Position {
        Position::from_degrees(self.latitude[at], self.longitude[at])
    }

    /// Whether a fix's stated accuracy is under `limit` metres, or unknown.
    pub fn is_better_than(&self, at: usize, limit: f64) -> bool {
        self.accuracy[at] < limit || self.accuracy[at].is_nan()
    }

    /// The fixes and visits of a span, with both its ends.
    pub fn within(&self, span: Span) -> Self {
        let rows = self.time.partition_point(|&time| time < span.start)
            ..self.time.partition_point(|&time| time <= span.end);
        let begun = |visit: &&Visit| (span.start..span.end).contains(&visit.start);
        let cut = |&visit: &Visit| Visit {
            end: visit.end.min(span.end),
            ..visit
        };
        Self {
            time: self.time[rows.clone()].to_vec(),
            latitude: self.latitude[rows.clone()].to_vec(),
            longitude: self.longitude[rows.clone()].to_vec(),
            accuracy: self.accuracy[rows.clone()].to_vec(),
            device: Vec::from_iter(self.device.iter().take(rows.end).skip(rows.start).copied()),
            visits: self.visits.iter().filter(begun).map(cut).collect(),
        }
    }

    /// Some of the fixes, without the visits.
    pub fn select(&self, indices: &[usize]) -> Self {
        let pick = |column: &[f64]| indices.iter().map(|&at| column[at]).collect();
        Self {
            time: pick(&self.time),
            latitude: pick(&self.latitude),
            longitude: pick(&self.longitude),
            accuracy: pick(&self.accuracy),
            ..Self::default()
        }
    }

    /// A visit that starts with the fix `at`.
    pub fn visit_from(&self, at: usize, end: f64) -> Visit {
        Visit {
            start: self.time[at],
            end,
            latitude: self.latitude[at],
            longitude: self.longitude[at],
        }
    }

    /// For each fix, the end of the visit that starts with it, or NaN.
    pub fn stay_until(&self) -> impl Iterator<Item = f64> {
        let mut visits = self.visits.iter().peekable();
        (0..self.len()).map(move |at| {
            let visit = visits.next_if(|visit| **visit == self.visit_from(at, visit.end));
            visit.map_or(f64::NAN, |visit| visit.end)
        })
    }

    pub fn columns_mut(&mut self) -> [&mut Vec<f64>; 4] {
        [
            &mut self.time,
            &mut self.latitude,
            &mut self.longitude,
            &mut self.accuracy,
        ]
    }
}

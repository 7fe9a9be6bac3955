//! The diary of a whole trace, or of each day from its own past.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use mobimpute_core::control::Control;
use mobimpute_core::diary::certainty::{Certainty, certainty};
use mobimpute_core::diary::typical::typical;
use mobimpute_core::diary::{DiaryRow, DrawDiary};
use mobimpute_core::event::{Event, Span, clipped, overlapping};
use mobimpute_core::impute::Draws;
use mobimpute_core::past::Origin;
use mobimpute_core::places::Places;
use mobimpute_core::places::episodes::Activity;
use mobimpute_core::segment::Trace;
use rayon::prelude::*;

use crate::convert::{Outcome, room_for};

#[derive(Default)]
pub struct Written {
    /// The rows of the typical diary, or else those of each draw.
    pub diaries: Vec<Vec<DiaryRow>>,
    pub certainty: Vec<Certainty>,
    /// The typical diary's rows, cut at the edges of the days.
    pub parts: Vec<DiaryRow>,
    /// The events of the first draws.
    pub sample: Vec<Vec<Event>>,
    /// Of a diary from the past: what each day knew to be observed, to be outages, and to be without
    /// a home.
    pub spans: [Vec<Span>; 3],
}

pub struct Writer<'a> {
    /// NaN for the diary of every draw.
    pub level: f64,
    pub draws: usize,
    /// How many draws' events are wanted.
    pub sampled: usize,
    pub bytes: AtomicUsize,
    pub control: &'a Control,
}

/// A trace, the places of each of its versions, and the days at whose edges rows may be cut.
pub type Setting<'a> = (&'a Trace, &'a [Places], &'a [Span]);

impl Writer<'_> {
    pub fn one(
        &self,
        (trace, versions, days): Setting,
        draw: usize,
        events: &[Event],
    ) -> Outcome<DrawDiary> {
        let (places, observed) = (&versions[draw % versions.len()], trace.observed.as_deref());
        let diary =
            DrawDiary::of(events, trace.surface, places, observed, days).numbered_as(&versions[0]);
        let before = self.bytes.fetch_add(diary.size(), Relaxed);
        if before >> 22 != (before + diary.size()) >> 22 {
            // They may yet be joined, and copied into R's columns.
            room_for(3 * (before + diary.size()))?;
        }
        Ok(diary)
    }

    /// The diary of each draw, and the sample of events.
    pub fn all(
        &self,
        setting: Setting,
        imputer: &Draws,
    ) -> Outcome<(Vec<DrawDiary>, Vec<Vec<Event>>)> {
        self.control.expect(self.draws);
        let mut sample = vec![Vec::new(); self.sampled.min(self.draws)];
        for (events, draw) in sample.iter_mut().zip(0..) {
            imputer.complete(draw, true, events, self.control)?;
        }
        let draw = |events: &mut Vec<Event>, draw: usize| {
            imputer.complete(draw as u64, false, events, self.control)?;
            self.control.advance(1);
            self.one(setting, draw, events)
        };
        let each = (0..self.draws).into_par_iter().map_init(Vec::new, draw);
        Ok((each.collect::<Outcome<_>>()?, sample))
    }

    /// With its rows cut to `span`.
    pub fn write(
        &self,
        draws: &[DrawDiary],
        (_, versions, days): Setting,
        span: Span,
    ) -> Outcome<Written> {
        let mut written = Written::default();
        if self.level.is_nan() {
            written
                .diaries
                .extend(draws.iter().map(|draw| draw.part(span).collect()));
        } else {
            let diary = typical(draws, &versions[0], days, self.control)?;
            let rows = Vec::from_iter(diary.part(span));
            let level = self.level.clamp(0.0, 1.0);
            written.certainty = certainty(&rows, draws, &versions[0], level, self.control)?;
            written.parts.extend(
                clipped(days, span)
                    .filter(|day| day.duration() > 0.0)
                    .flat_map(|day| diary.part(day)),
            );
            written.diaries.push(rows);
        }
        Ok(written)
    }

    /// One `day` of the whole trace's `range`. The time beyond what it knew is unknown.
    pub fn day(&self, origin: Origin, day: Span, range: Span) -> Outcome<Written> {
        let Origin { trace, places, .. } = origin;
        let edges = [f64::NEG_INFINITY, day.start, day.end, f64::INFINITY];
        let days = [0, 1, 2].map(|at| Span {
            start: edges[at],
            end: edges[at + 1],
        });
        let (draws, sample) = self.all((trace, places, &days), origin.draws)?;
        let mut written = self.write(&draws, (trace, places, &days[1..2]), day)?;
        self.bytes
            .fetch_sub(draws.iter().map(DrawDiary::size).sum(), Relaxed);
        room_for(
            3 * self.bytes.fetch_add(
                written
                    .diaries
                    .iter()
                    .map(|rows| size_of_val(&rows[..]))
                    .sum(),
                Relaxed,
            ),
        )?;

        let cut = |event: &Event| event.within(day, trace.surface);
        let of_day = |events: &Vec<Event>| overlapping(events, day).iter().map(cut).collect();
        written.sample = sample.iter().map(of_day).collect();
        let whole = Span {
            start: day.start.max(range.start),
            end: day.end.min(range.end),
        };
        for rows in &mut written.diaries {
            let (start, end) = (
                rows.first().map_or(whole.end, |row| row.span.start),
                rows.last().map_or(whole.end, |row| row.span.end),
            );
            for (at, span) in [
                (
                    rows.len(),
                    Span {
                        start: end,
                        ..whole
                    },
                ),
                (
                    0,
                    Span {
                        end: start,
                        ..whole
                    },
                ),
            ] {
                // The events may fall a moment short of the fixes.
                if span.duration() > trace.rules.interval {
                    rows.insert(at, unknown(span));
                    if !self.level.is_nan() {
                        let [start, end] = [[span.start; 2], [span.end; 2]];
                        written.certainty.insert(
                            at,
                            Certainty {
                                start,
                                end,
                                support: 1.0,
                            },
                        );
                    }
                }
            }
        }
        for sure in &mut written.certainty {
            for bound in sure.start.iter_mut().chain(&mut sure.end) {
                *bound = bound.clamp(day.start, day.end);
            }
        }
        let outages = trace.silences.iter().filter(|silence| silence.is_outage());
        written.spans = [
            clipped(trace.observed.as_deref().unwrap_or_default(), day).collect(),
            clipped(&Vec::from_iter(outages.map(|outage| outage.span)), day).collect(),
            Vec::from_iter(places[0].homes.is_empty().then_some(day)),
        ];
        Ok(written)
    }
}

fn unknown(span: Span) -> DiaryRow {
    DiaryRow {
        activity: Activity::Unknown,
        span,
        at_home: false,
        ends: Default::default(),
        seconds: [0.0; 3],
        metres: [0.0; 3],
    }
}

impl Written {
    /// With the `next` day after it.
    pub fn then(mut self, next: Self) -> Self {
        append_each(&mut self.diaries, next.diaries);
        append_each(&mut self.sample, next.sample);
        append_each(&mut self.spans, next.spans);
        self.certainty.extend(next.certainty);
        self.parts.extend(next.parts);
        self
    }
}

fn append_each<T>(lists: &mut [Vec<T>], more: impl IntoIterator<Item = Vec<T>>) {
    lists
        .iter_mut()
        .zip(more)
        .for_each(|(list, more)| list.extend(more));
}

//! The phone's schedule, and the missing time that it does not explain.

use super::{Period, Silence, period_of};
use crate::constants::sampling::ALIKE;
use crate::event::Span;
use crate::locate::{Burst, Recording};
use crate::order::median;

pub struct Coverage {
    /// Seconds; NaN without a schedule.
    pub on: f64,
    pub off: f64,
    pub unexplained: Vec<Span>,
}

impl Coverage {
    /// The schedule that held for longest, and each outage less the off-period that began it.
    pub fn found(periods: &[Period], silences: &[Silence]) -> Self {
        let scheduled = periods.iter().filter(|period| period.off.is_finite());
        let main = scheduled.max_by(|a, b| a.span.duration().total_cmp(&b.span.duration()));
        let rest = |&Silence { span, .. }: &Silence| Span {
            start: span.start + period_of(periods, span).map_or(0.0, |own| own.off.max(0.0)),
            ..span
        };
        Self {
            on: main.map_or(f64::NAN, |period| period.on),
            off: main.map_or(f64::NAN, |period| period.off),
            unexplained: silences
                .iter()
                .filter(|one| one.is_outage())
                .map(rest)
                .collect(),
        }
    }

    /// Against a schedule that the user knows to sleep for `off` seconds: all that overruns it, but
    /// for stays.
    pub fn given(off: f64, recording: &Recording, silences: &[Silence]) -> Self {
        let wakes = |a: &Burst, b: &Burst| b.span.start - a.span.end;
        let turns: Vec<&[Burst]> = recording
            .bursts
            .chunk_by(|a, b| wakes(a, b) < (1.0 - ALIKE) * off)
            .collect();
        let whole = turns
            .get(1..turns.len().saturating_sub(1))
            .unwrap_or_default();
        let on =
            |own: &&[Burst]| own[own.len() - 1].span.end - own[0].span.start + recording.spacing;
        let overrun = |pair: &[Burst]| {
            let (start, end) = (pair[0].span.end, pair[1].span.start);
            let next =
                silences.get(silences.partition_point(|one| one.span.end <= (start + end) / 2.0));
            let is_stay =
                next.is_some_and(|one| !one.is_outage() && one.span.start < (start + end) / 2.0);
            let is_long = end - start > off + recording.min_gap * f64::from(off > 0.0);
            (is_long && !is_stay).then_some(Span {
                start: start + off,
                end,
            })
        };
        Self {
            on: if off > 0.0 {
                median(whole.iter().map(on))
            } else {
                f64::NAN
            },
            off,
            unexplained: recording.bursts.windows(2).filter_map(overrun).collect(),
        }
    }
}

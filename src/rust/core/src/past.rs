//! Takes each window from its own past: a rolling-origin analysis.
//!
//! The fixes up to the one that closes the window's last gap are cleaned, and every later stage runs
//! on those from `LOOK_BACK` before it. That history is completed once, to lend donor days and to be
//! compared with, and only the window itself is drawn many times.

use std::collections::BTreeMap;

use rayon::prelude::*;

use crate::analysis::{Analysis, Measured};
use crate::bootstrap::{BootstrapError, Table, bootstrap};
use crate::clean::{CleaningRules, SourcedFixes, clean};
use crate::clock::{Clock, DAY};
use crate::constants::past::{CLOSING, LOOK_AHEAD, LOOK_BACK};
use crate::constants::places::SETTLING_NIGHTS;
use crate::control::{Cancelled, Control};
use crate::event::{Event, Span, within};
use crate::fixes::Fixes;
use crate::geometry::Position;
use crate::impute::{Draws, Method, Plan};
use crate::measure::routine::Days;
use crate::measure::window::Window;
use crate::places::{HomeRule, PlaceRule, Places};
use crate::segment::Trace;
use crate::segment::from_fixes::TraceRules;

/// One person's data before any stage that looks ahead.
pub struct Past {
    pub fixes: Fixes,
    pub cleaning: CleaningRules,
    /// Of the cleaned fixes, only those in this time are used.
    pub period: Span,
    pub rules: TraceRules,
}

/// What is known when a window ends.
pub struct Origin<'a> {
    pub trace: &'a Trace,
    /// For each version of the trace.
    pub places: &'a [Places],
    /// One completion of the whole trace.
    pub history: &'a [Event],
    /// The draws of the window alone.
    pub draws: &'a Draws<'a>,
}

/// What a window was measured against.
pub struct Basis {
    pub home: Option<Position>,
    /// The time that its trace covers.
    pub known: Option<Span>,
}

/// The time of the last fix that a window may know: each device may close its own last gap.
fn horizon(fixes: &Fixes, end: f64) -> f64 {
    let next = fixes.time.partition_point(|&time| time < end);
    let (mut first, limit) = (BTreeMap::new(), end + LOOK_AHEAD);
    for (at, &time) in (next..).zip(within(
        &fixes.time,
        Span {
            start: end,
            end: limit,
        },
    )) {
        first
            .entry(fixes.device.get(at).copied().unwrap_or(0))
            .or_insert(time);
    }
    let closing = first.into_values().reduce(f64::max);
    closing.map_or(limit, |time| limit.min(time + CLOSING))
}

impl Past {
    fn trace(&self, window: Span, control: &Control) -> Result<Trace, Cancelled> {
        // A copy of the fixes, and as much again to sort them.
        control.claim(80 * self.fixes.len())?;
        let end = horizon(&self.fixes, window.end);
        let mut known = SourcedFixes::of_file(0, self.fixes.within(Span { end, ..Span::ALL }), &[]);
        known.device = std::mem::take(&mut known.fixes.device);
        clean(&mut known, &self.cleaning, control)?;
        let fixes = known.fixes.within(Span {
            start: self.period.start.max(window.start - LOOK_BACK),
            end: self.period.end.min(horizon(&known.fixes, window.end)),
        });
        drop(known);
        Trace::from_fixes(&fixes, &self.rules, control)
    }

    /// The one home, and from when it is known. It is looked for each week, and is the first to have
    /// `SETTLING_NIGHTS`, or else the first that is found once `LOOK_BACK` has passed.
    fn one_home(
        &self,
        (clock, rule): (&Clock, PlaceRule),
        control: &Control,
    ) -> Result<Option<(f64, Position)>, Cancelled> {
        let times = within(&self.fixes.time, self.period);
        let Some((first, last)) = times.first().zip(times.last()) else {
            return Ok(None);
        };
        let weeks = (2..).map(|week| first + f64::from(week) * 7.0 * DAY);
        for end in weeks.take_while(|&end| end < last + LOOK_BACK) {
            let trace = self.trace(Span { start: end, end }, control)?;
            let found = Places::find(&trace.events, trace.surface, clock, rule, &HomeRule::Single);
            let is_late = end >= first + LOOK_BACK;
            let mut homes = found.homes.iter();
            if let Some(home) = homes.find(|home| is_late || home.nights >= SETTLING_NIGHTS) {
                return Ok(Some((end, found.places[home.place].centre)));
            }
        }
        Ok(None)
    }

    /// Does some `work` on each of the `windows`, given its index and what was then known.
    pub fn each<T: Send, E: From<Cancelled> + Send>(
        &self,
        (clock, rule, homes): (&Clock, PlaceRule, &HomeRule),
        (windows, plan): (&[Span], &Plan),
        control: &Control,
        work: impl Fn(usize, Origin) -> Result<T, E> + Sync,
    ) -> Result<Vec<T>, E> {
        let settled = match homes {
            HomeRule::Single => self.one_home((clock, rule), control)?,
            _ => None,
        };
        let one = |(index, &window): (usize, &Span)| {
            let trace = &self.trace(window, control)?;
            let settled = settled.filter(|&(since, _)| since <= window.end);
            let given = settled.map(|home| HomeRule::Given(vec![home]));
            let places = &Places::of_versions(trace, clock, rule, given.as_ref().unwrap_or(homes));

            let (mut method, mut history) = (plan.method.clone(), Vec::new());
            if let Method::Matched(options) = &mut method {
                options.with_paths = false;
            }
            let lender = method.prepare(trace, clock, plan.seed, control)?;
            lender.complete(0, false, &mut history, control)?;
            drop(lender);
            if let Method::Matched(options) = &mut method {
                (options.with_paths, options.focus, options.lender) =
                    (true, window, Some(history.clone()));
            }
            let draws = &method
                .prepare(trace, clock, plan.seed, control)?
                .focused(window);
            work(
                index,
                Origin {
                    trace,
                    places,
                    history: &history,
                    draws,
                },
            )
        };
        windows.par_iter().enumerate().map(one).collect()
    }
}

impl Origin<'_> {
    /// The time that the trace covers.
    pub fn known(&self) -> Option<Span> {
        let ends = self.trace.events.first().zip(self.trace.events.last());
        ends.map(|(first, last)| Span {
            start: first.start,
            end: last.end,
        })
    }
}

impl Analysis {
    pub fn of_past(
        &self,
        past: &Past,
        windows: &[Window],
        plan: &Plan,
        control: &Control,
    ) -> Result<(Measured, Vec<Basis>), BootstrapError> {
        let one = |index: usize, origin: Origin| {
            let Origin { trace, places, .. } = origin;
            let windows = [Window::new(windows[index].span, windows[index].day, trace)];
            let earlier = Days::before(&windows[0], origin.history, trace, &self.clock);
            let meters = self.meters((trace, places), &windows, Some(&earlier), control);
            let table = bootstrap(trace, origin.draws, &meters, &self.additions, plan.draws)?;
            let home = places[0].home_at(windows[0].span.end - 1e-3);
            let basis = Basis {
                home: home.map(|home| places[0].places[home.place].centre),
                known: origin.known(),
            };
            Ok::<_, BootstrapError>((Measured::new(table, trace, &windows, Vec::new()), basis))
        };
        let spans = Vec::from_iter(windows.iter().map(|window| window.span));
        let rules = (&self.clock, self.places, &self.homes);
        let each = past.each(rules, (&spans, plan), control, one)?;
        let (rows, bases): (Vec<Measured>, _) = each.into_iter().unzip();
        let column = |(index, (name, _)): (usize, &(String, _))| {
            let of_draw = |draw: usize| rows.iter().map(move |row| row.table[index].1[draw]);
            (name.clone(), (0..plan.draws).flat_map(of_draw).collect())
        };
        let table: Table = rows
            .iter()
            .take(1)
            .flat_map(|row| row.table.iter().enumerate())
            .map(column)
            .collect();
        let quality = rows.iter().map(|row| row.quality[0]).collect();
        let figures = Vec::new();
        Ok((
            Measured {
                table,
                quality,
                figures,
            },
            bases,
        ))
    }
}

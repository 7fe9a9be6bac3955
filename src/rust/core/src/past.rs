//! Measures each window from its own past: a rolling-origin analysis.
//!
//! Every stage runs on the fixes from `LOOK_BACK` before the window to the one that closes its last
//! gap. That history is completed once, to lend donor days and to be compared with, and only the
//! window itself is drawn many times. So the work for a day does not grow with the study.

use rayon::prelude::*;

use crate::analysis::{Analysis, Measured};
use crate::bootstrap::{BootstrapError, Table, bootstrap};
use crate::clock::{DAY, HOUR};
use crate::control::Control;
use crate::event::Span;
use crate::fixes::Fixes;
use crate::impute::{Method, Plan};
use crate::measure::routine::Days;
use crate::measure::window::Window;
use crate::segment::Trace;
use crate::segment::from_fixes::TraceRules;

/// Seconds before a window's start from which fixes are used.
pub const LOOK_BACK: f64 = 28.0 * DAY;
/// The most seconds after its end in which a fix may close its last gap.
pub const LOOK_AHEAD: f64 = 18.0 * HOUR;
/// The seconds after that fix which show whether it is true, and where the person was going.
const CLOSING: f64 = 120.0;

/// The fixes that a window may know.
fn known(fixes: &Fixes, window: Span) -> Fixes {
    let next = fixes
        .time
        .get(fixes.time.partition_point(|&time| time < window.end));
    let closed = next.map_or(f64::INFINITY, |time| time + CLOSING);
    fixes.within(Span {
        start: window.start - LOOK_BACK,
        end: closed.min(window.end + LOOK_AHEAD),
    })
}

impl Analysis {
    pub fn of_past(
        &self,
        (fixes, rules): (&Fixes, &TraceRules),
        windows: &[Window],
        plan: &Plan,
        control: &Control,
    ) -> Result<Measured, BootstrapError> {
        let one = |window: &Window| {
            let trace = Trace::from_fixes(&known(fixes, window.span), rules, control)?;
            self.of_window(
                &trace,
                Window::new(window.span, window.day, &trace),
                plan,
                control,
            )
        };
        let rows: Vec<Measured> = windows.par_iter().map(one).collect::<Result<_, _>>()?;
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
        Ok(Measured {
            table,
            quality,
            figures: Vec::new(),
        })
    }

    fn of_window(
        &self,
        trace: &Trace,
        window: Window,
        plan: &Plan,
        control: &Control,
    ) -> Result<Measured, BootstrapError> {
        let (mut method, mut history) = (plan.method.clone(), Vec::new());
        if let Method::Matched(options) = &mut method {
            options.with_paths = false;
        }
        let lender = method.prepare(trace, &self.clock, plan.seed, control)?;
        lender.complete(0, false, &mut history, control)?;
        drop(lender);

        let places = self.find_places(trace);
        let earlier = Days::before(&window, &history, trace, &self.clock);
        if let Method::Matched(options) = &mut method {
            (options.with_paths, options.focus, options.lender) =
                (true, window.span, Some(history));
        }
        let imputer = method.prepare(trace, &self.clock, plan.seed, control)?;
        let windows = [window];
        let meters = self.meters((trace, &places), &windows, Some(&earlier), control);
        let table = bootstrap(trace, &imputer.focused(window.span), &meters, plan.draws)?;
        Ok(Measured::new(table, trace, &windows, Vec::new()))
    }
}

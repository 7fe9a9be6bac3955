//! The stages from one person's fixes to their trace, in order.

use super::long_pauses::PauseRule;
use super::rectangle::Rectangle;
use super::{EventRules, Trace, cut_runs};
use crate::clock::DAY;
use crate::control::{Cancelled, Control};
use crate::doors::add_stays;
use crate::fixes::Fixes;
use crate::geometry::{Position, Surface};
use crate::locate::bins::{GapRule, UNKNOWN_ACCURACY};
use crate::locate::{LocateRules, Track};
use crate::sampling::{Sampling, find_periods, find_silences};

/// All that decides a trace, besides the fixes.
#[derive(Debug, Clone, PartialEq)]
pub struct TraceRules {
    pub locate: LocateRules,
    /// Sides of the rectangle that are NaN get their usual values.
    pub events: EventRules,
    /// `None` lets the data decide.
    pub sampling: Option<Sampling>,
    /// The homes that the user gave.
    pub homes: Vec<Position>,
}

/// The defaults of R's `mobility_trace()`, for the engine's tests and benchmarks.
impl Default for TraceRules {
    fn default() -> Self {
        Self {
            locate: LocateRules {
                interval: 10.0,
                accuracy_limit: 51.0,
                gap: GapRule::BySpacing,
                max_bounce: 300.0,
                stay: [300.0, DAY],
                published: false,
            },
            events: EventRules {
                interval: 10.0,
                rectangle: Rectangle {
                    step: f64::NAN,
                    width: f64::NAN,
                    closed: true,
                },
                pauses: PauseRule {
                    radius: 60.0,
                    duration: 300.0,
                    max_gap: DAY,
                },
            },
            sampling: None,
            homes: Vec::new(),
        }
    }
}

impl Trace {
    /// On the sphere.
    pub fn from_fixes(
        fixes: &Fixes,
        rules: &TraceRules,
        control: &Control,
    ) -> Result<Self, Cancelled> {
        let track = Track::new(fixes, &rules.locate, control)?;
        let (published, max_gap) = (rules.locate.published, rules.events.pauses.max_gap);
        // The paper widens a flight with the stated accuracy, so that it differs between phones.
        let accuracy = [UNKNOWN_ACCURACY, track.recording.mean_accuracy][usize::from(published)];
        let event_rules = rules.events.with_usual_rectangle(accuracy);

        let periods = find_periods(&track, [event_rules.interval, max_gap], rules.sampling);
        let silences = find_silences(&track, &periods, max_gap, rules.sampling.is_some());
        let (mut runs, mut recording) = (track.as_recorded.unwrap_or(track.runs), track.recording);
        let unseen = match published {
            true => Vec::new(),
            false => add_stays(&mut runs, (&periods, &silences), &rules.homes, control)?,
        };

        let (surface, mut events) = (Surface::Sphere, Vec::new());
        let cut = cut_runs(&runs, surface, event_rules.rectangle, control)?;
        event_rules
            .pauses
            .infer(&cut, surface, &mut events, control)?;
        Ok(Self {
            surface,
            rules: event_rules,
            runs,
            events,
            observed: Some(std::mem::take(&mut recording.observed)),
            longest_step: match rules.locate.gap {
                GapRule::Silence(seconds) => seconds,
                _ => super::longest_step(event_rules.interval),
            },
            recording: Some(recording),
            periods,
            silences,
            unseen,
        })
    }
}

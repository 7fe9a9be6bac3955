//! The stages from one person's fixes to their trace, in order.

use std::f64::consts::{FRAC_1_SQRT_2, SQRT_2};

use rayon::prelude::*;

use super::long_pauses::PauseRule;
use super::rectangle::Rectangle;
use super::{EventRules, Trace, cut_runs};
use crate::clock::DAY;
use crate::constants::noise::UNKNOWN_ACCURACY;
use crate::constants::scale::{STAY_DURATION, STAY_RADIUS};
use crate::control::{Cancelled, Control};
use crate::event::{Sample, Span};
use crate::fixes::Fixes;
use crate::geometry::{Position, Surface};
use crate::locate::{LocateRules, Locator, Recording, Track};
use crate::sampling::{Sampling, find_periods, find_silences};
use crate::silent_stays::add_stays;

/// The standard normal deviates of the versions of a track, after the best estimate at 0. With it,
/// they have a mean of 0 and a variance of 1.
const DEVIATES: [f64; 4] = [-SQRT_2, SQRT_2, -FRAC_1_SQRT_2, FRAC_1_SQRT_2];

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
                accuracy_limit: f64::INFINITY,
                min_gap: f64::NAN,
                max_bounce: 300.0,
                stay: [STAY_DURATION, DAY],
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
                    radius: STAY_RADIUS,
                    duration: STAY_DURATION,
                    max_gap: DAY,
                    spares_drift: true,
                },
            },
            sampling: None,
            homes: Vec::new(),
        }
    }
}

impl Trace {
    /// On the sphere. For the default method it has its other `versions`.
    pub fn from_fixes(
        fixes: &Fixes,
        rules: &TraceRules,
        control: &Control,
    ) -> Result<Self, Cancelled> {
        let (mut locator, track) = Locator::new(fixes, &rules.locate, control)?;
        let as_recorded = rules
            .locate
            .published
            .then(|| locator.as_recorded(control))
            .transpose()?;
        let version = |&deviate: &f64| {
            let track = locator.version(deviate, control)?;
            Self::from_track((track, None), deviate, &locator.recording, rules, control)
        };
        let others = if rules.locate.published {
            &[][..]
        } else {
            &DEVIATES
        };
        let (best, others) = rayon::join(
            || {
                Self::from_track(
                    (track, as_recorded),
                    0.0,
                    &locator.recording,
                    rules,
                    control,
                )
            },
            || others.par_iter().map(version).collect::<Result<_, _>>(),
        );
        Ok(Self {
            others: others?,
            recording: Some(locator.recording),
            ..best?
        })
    }

    fn from_track(
        (track, as_recorded): (Track, Option<Vec<Vec<Sample>>>),
        deviate: f64,
        recording: &Recording,
        rules: &TraceRules,
        control: &Control,
    ) -> Result<Self, Cancelled> {
        let (published, max_gap) = (rules.locate.published, rules.events.pauses.max_gap);
        // The paper widens a flight with the stated accuracy, so that it differs between phones.
        let accuracy = [UNKNOWN_ACCURACY, recording.mean_accuracy][usize::from(published)];
        let mut event_rules = rules.events.with_usual_rectangle(accuracy);
        event_rules.pauses.spares_drift = !published;

        let periods = find_periods(
            (&track, recording),
            [event_rules.interval, max_gap],
            rules.sampling,
        );
        let silences = find_silences(&track, &periods, max_gap, rules.sampling.is_some());
        let mut runs = as_recorded.unwrap_or(track.runs);
        let observed = runs.iter().map(|run| Span::of_run(run)).collect();
        let silent_stays = match published {
            true => Vec::new(),
            false => add_stays(
                &mut runs,
                (&periods, &silences),
                &rules.homes,
                deviate,
                control,
            )?,
        };

        for run in runs.iter_mut().filter(|_| !published) {
            super::slow::lengthen_steps(run, event_rules.rectangle.step);
        }
        let (surface, mut events) = (Surface::Sphere, Vec::new());
        let cut = cut_runs(&runs, surface, event_rules.rectangle, control)?;
        (event_rules.pauses).infer(&cut, surface, &mut events, control)?;
        Ok(Self {
            surface,
            rules: event_rules,
            runs,
            events,
            observed: Some(observed),
            longest_step: match rules.locate.min_gap.is_nan() {
                true => super::longest_step(event_rules.interval),
                false => rules.locate.min_gap,
            },
            recording: None,
            periods,
            silences,
            silent_stays,
            sightings: track.sightings,
            errors: track.errors,
            deviate,
            others: Vec::new(),
        })
    }
}

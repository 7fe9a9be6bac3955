//! From fixes to a trace of events.

pub mod from_fixes;
pub mod long_pauses;
pub mod rectangle;
mod slow;

use crate::constants::sampling::LEAST_GAP;
use crate::control::{Cancelled, Control};
use crate::event::{Event, Kind, Sample, Span};
use crate::geometry::Surface;
use crate::locate::{Recording, Sighting};
use crate::sampling::{self, Period, Silence};
use crate::silent_stays::SilentStay;
use long_pauses::PauseRule;
use rectangle::Rectangle;

/// Seconds. Three bins hide hardly any detour or stop, and a longer step gradually more.
fn longest_step(interval: f64) -> f64 {
    (3.0 * interval).max(LEAST_GAP)
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct EventRules {
    /// The width of a bin, in seconds.
    pub interval: f64,
    pub rectangle: Rectangle,
    pub pauses: PauseRule,
}

impl EventRules {
    /// Gives the rectangle's sides that are NaN their usual values, from the mean accuracy in metres.
    pub fn with_usual_rectangle(self, mean_accuracy: f64) -> Self {
        let or = |given: f64, usual: f64| if given.is_nan() { usual } else { given };
        let rectangle = Rectangle {
            step: or(self.rectangle.step, self.interval.sqrt()),
            width: or(self.rectangle.width, mean_accuracy + self.interval),
            ..self.rectangle
        };
        Self { rectangle, ..self }
    }
}

/// One person's observed movement.
#[derive(Debug, Clone)]
pub struct Trace {
    pub surface: Surface,
    pub rules: EventRules,
    /// The positions of each run between gaps.
    pub runs: Vec<Vec<Sample>>,
    /// In order of time, with long pauses inferred.
    pub events: Vec<Event>,
    /// The time really observed, which long pauses hide; `None` where that is not known.
    pub observed: Option<Vec<Span>>,
    /// The seconds of the longest step in a run that the default method takes as it stands.
    pub longest_step: f64,
    /// What became of the fixes; `None` for a trace that was made from events, or another's version.
    pub recording: Option<Recording>,
    /// How the phone sampled, in order of time; empty where that is not known.
    pub periods: Vec<Period>,
    /// The gaps that are not scheduled, in order of time. Long pauses may have taken them in.
    pub silences: Vec<Silence>,
    /// The silent stays whose places each draw takes anew.
    pub silent_stays: Vec<SilentStay>,
    /// The coarse readings in its gaps, in order of time.
    pub sightings: Vec<Sighting>,
    /// The time of each position on a trip, and the SD of its error in metres.
    pub errors: Vec<(f64, f64)>,
    /// The SDs by which it takes the fixes to be worse than we think: 0 for the best estimate.
    pub deviate: f64,
    /// The same fixes at other deviates. The draws take turns among the best estimate and these.
    pub others: Vec<Trace>,
}

impl Trace {
    /// From events that were cut elsewhere, in order of time. Their corners stand in for the bins.
    pub fn from_events(
        events: Vec<Event>,
        surface: Surface,
        rules: EventRules,
        observed: Option<Vec<Span>>,
    ) -> Self {
        let resample = |run: &[Event]| {
            let mut samples = vec![Sample {
                time: run[0].start,
                at: run[0].from,
            }];
            for event in run.iter().filter(|event| event.lasts()) {
                let steps = (event.duration() / rules.interval)
                    .round()
                    .clamp(1.0, 360.0);
                samples.extend((1..=steps as usize).map(|step| {
                    let time = event.start + event.duration() * step as f64 / steps;
                    Sample {
                        time,
                        at: event.position_at(time, surface),
                    }
                }));
            }
            samples
        };
        let runs = events.split(|event| event.kind == Kind::Gap);
        let runs = runs.filter(|run| !run.is_empty()).map(resample).collect();
        Self {
            surface,
            rules,
            runs,
            silences: sampling::of_events(&events, &[], &[]),
            events,
            observed,
            longest_step: f64::INFINITY,
            recording: None,
            periods: Vec::new(),
            silent_stays: Vec::new(),
            sightings: Vec::new(),
            errors: Vec::new(),
            deviate: 0.0,
            others: Vec::new(),
        }
    }

    /// Takes over what was known of the sampling before the events were edited.
    pub fn remembering(self, periods: Vec<Period>, silences: &[Silence]) -> Self {
        Self {
            silences: sampling::of_events(&self.events, &periods, silences),
            periods,
            ..self
        }
    }

    /// Whether anything shows where the person was within `span`: a bin, a sighting or a stay.
    pub fn has_run_in(&self, span: Span) -> bool {
        let next = (self.runs).partition_point(|run| run[run.len() - 1].time < span.start);
        self.runs
            .get(next)
            .is_some_and(|run| run[0].time < span.end)
    }

    /// The best estimate, and then the others.
    pub fn versions(&self) -> impl Iterator<Item = &Self> {
        std::iter::once(self).chain(&self.others)
    }

    /// The times of the fixes that were used, if they are known.
    pub fn fix_times(&self) -> Option<&[f64]> {
        Some(&self.recording.as_ref()?.fix_times)
    }

    /// Whether `event` is a gap short enough to impute.
    pub fn fillable(&self, event: &Event) -> bool {
        event.kind == Kind::Gap && event.duration() <= self.rules.pauses.max_gap
    }
}

/// Moves the ends of the gaps onto their neighbours, which an imputation may have moved.
pub fn span_gaps(events: &mut [Event]) {
    for i in 1..events.len() {
        if events[i].kind == Kind::Gap {
            events[i].from = events[i - 1].to;
        } else if events[i - 1].kind == Kind::Gap {
            events[i - 1].to = events[i].from;
        }
    }
}

/// The events of each run, with a gap between runs: the trace before long pauses are inferred.
pub fn cut_runs(
    runs: &[Vec<Sample>],
    surface: Surface,
    rectangle: Rectangle,
    control: &Control,
) -> Result<Vec<Event>, Cancelled> {
    let mut events: Vec<Event> = Vec::new();
    for run in runs.iter().filter(|run| !run.is_empty()) {
        control.check()?;
        if let Some(&last) = events.last() {
            events.push(Event::gap(last.end, run[0].time, last.to, run[0].at));
        }
        rectangle.cut(run, surface, &mut events);
    }
    Ok(events)
}

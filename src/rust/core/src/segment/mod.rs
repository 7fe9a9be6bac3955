//! From fixes to a trace of events.

pub mod bins;
pub mod long_pauses;
pub mod rectangle;

use crate::control::{Cancelled, Control};
use crate::event::{Event, Kind, Span};
use crate::geometry::{Position, Surface};
use bins::Binned;
use long_pauses::PauseRule;
use rectangle::Rectangle;

/// A position at a time: a bin on the surface.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Sample {
    pub time: f64,
    pub at: Position,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Rules {
    /// The width of a bin, in seconds.
    pub interval: f64,
    pub rectangle: Rectangle,
    pub pauses: PauseRule,
}

impl Rules {
    /// Gives the rectangle's sides that are NaN their usual values, from the mean accuracy in metres.
    pub fn with_usual_rectangle(self, mean_accuracy: f64) -> Self {
        let or = |given: f64, usual: f64| if given.is_nan() { usual } else { given };
        let rectangle = Rectangle {
            step: or(self.rectangle.step, self.interval.sqrt()),
            width: or(self.rectangle.width, mean_accuracy + self.interval),
        };
        Self { rectangle, ..self }
    }
}

/// One person's observed movement.
#[derive(Debug, Clone)]
pub struct Trace {
    pub surface: Surface,
    pub rules: Rules,
    /// The bins of each run between gaps.
    pub runs: Vec<Vec<Sample>>,
    /// In order of time, with long pauses inferred.
    pub events: Vec<Event>,
    /// The time really observed, which long pauses hide; `None` where that is not known.
    pub observed: Option<Vec<Span>>,
    /// The times of the fixes that were used; `None` where they are not known.
    pub fix_times: Option<Vec<f64>>,
}

impl Trace {
    /// On the sphere. Sides of the rectangle that are NaN get their usual values.
    pub fn from_bins(binned: Binned, rules: Rules, control: &Control) -> Result<Self, Cancelled> {
        let surface = Surface::Sphere;
        let rules = rules.with_usual_rectangle(binned.mean_accuracy);
        let runs = binned.samples(Position::from_degrees);
        let cut = cut_runs(&runs, surface, rules.rectangle, control)?;
        let mut events = Vec::new();
        rules.pauses.infer(&cut, surface, &mut events, control)?;
        let span = |run: &Vec<Sample>| Span {
            start: run[0].time,
            end: run[run.len() - 1].time,
        };
        let observed = Some(runs.iter().map(span).collect());
        Ok(Self {
            surface,
            rules,
            runs,
            events,
            observed,
            fix_times: Some(binned.fix_times),
        })
    }

    /// From events that were cut elsewhere, in order of time. Their corners stand in for the bins.
    pub fn from_events(
        events: Vec<Event>,
        surface: Surface,
        rules: Rules,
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
            events,
            observed,
            fix_times: None,
        }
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

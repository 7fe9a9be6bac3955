//! Windows of time, and the events inside them.

use ndarray::{ArrayViewMut1, ArrayViewMut2};

use super::Context;
use crate::clock::HOUR;
use crate::control::{Cancelled, Control};
use crate::event::{Event, Kind, Span, clipped, during, overlapping, within};
use crate::geometry::{Position, Surface};
use crate::places::Places;
use crate::places::episodes::Episode;
use crate::places::home::Home;
use crate::segment::Trace;

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Window {
    pub span: Span,
    /// For a day, the local time at which it nominally begins.
    pub day: Option<f64>,
    /// True for a day, or a window as long, without a fix: its movement is not reported.
    pub blank: bool,
}

impl Window {
    pub fn new(span: Span, day: Option<f64>, trace: &Trace) -> Self {
        let has_fix = match (trace.fix_times(), &trace.observed) {
            (Some(times), _) => !within(times, span).is_empty() || trace.has_run_in(span),
            (None, Some(observed)) => clipped(observed, span).next().is_some(),
            (None, None) => overlapping(&trace.events, span)
                .iter()
                .any(|event| event.kind != Kind::Gap),
        };
        Self {
            span,
            day,
            blank: !has_fix && (day.is_some() || span.duration() >= 23.0 * HOUR),
        }
    }
}

/// Calls `measure` with the row of each window of whose stays and trips anything is known.
pub fn each_known(
    events: &[Event],
    windows: &[Window],
    control: &Control,
    mut table: ArrayViewMut2<f64>,
    mut measure: impl FnMut(&Window, ArrayViewMut1<f64>),
) -> Result<(), Cancelled> {
    for (window, row) in windows.iter().zip(table.rows_mut()) {
        control.check()?;
        if !window.blank && overlapping(events, window.span).iter().any(Event::lasts) {
            measure(window, row);
        }
    }
    Ok(())
}

/// What lies in one window.
#[derive(Debug, Default)]
pub struct Slice {
    /// Flights and pauses.
    pub events: Vec<Event>,
    pub points: Vec<Position>,
    /// The length of each flight, in metres.
    pub lengths: Vec<f64>,
    /// The starts of events, and where the known trace breaks off or the window ends.
    pub positions: Vec<Position>,
    /// The rows of the draw's table of stays and trips that reach into it, whole.
    pub episodes: Vec<Episode>,
    /// After `locate`: each place that was used, with the seconds of pause there, and those of
    /// them that were visited.
    pub at_place: Vec<(usize, f64)>,
    pub visited: Vec<usize>,
}

impl Slice {
    /// Refills the slice with the events cut, in proportion, at the edges of `span`.
    pub fn cut(&mut self, events: &[Event], span: Span, surface: Surface) {
        self.events.clear();
        self.points.clear();
        self.lengths.clear();
        self.positions.clear();
        for whole in overlapping(events, span) {
            let event = whole.within(span, surface);
            if event.kind == Kind::Gap {
                self.close();
            }
            self.push(event, surface);
        }
        self.close();
    }

    /// Adds an event as it is.
    #[inline]
    pub fn push(&mut self, event: Event, surface: Surface) {
        if event.kind == Kind::Flight {
            self.lengths.push(surface.distance(event.from, event.to));
        }
        if event.lasts() {
            self.positions.push(event.from);
            self.events.push(event);
        } else if event.kind == Kind::Point {
            self.points.push(event.from);
        }
    }

    /// Looks up the places of the events and points, once for all measures.
    pub fn locate(&mut self, places: &Places) {
        self.at_place.clear();
        let Some(shortest) = places.shortest_visit else {
            let seconds = |event: &Event| event.duration() * f64::from(event.kind == Kind::Pause);
            let points = self.points.iter().map(|&at| (at, 0.0));
            for (at, seconds) in self
                .events
                .iter()
                .map(|e| (e.from, seconds(e)))
                .chain(points)
            {
                places.each_at(at, |place| add_time(&mut self.at_place, place, seconds));
            }
            self.visited = self.at_place.iter().map(|entry| entry.0).collect();
            return;
        };
        let (mut visited, mut new, mut rest) = (Vec::new(), Vec::new(), &self.events[..]);
        for episode in &self.episodes {
            let own;
            (own, rest) =
                rest.split_at(rest.partition_point(|event| event.start < episode.span.end));
            // A long stay at no known place makes a place of this draw and window.
            let visit = episode
                .site()
                .filter(|_| episode.span.duration() >= shortest);
            let visit = visit.map(|site| {
                site.place
                    .unwrap_or_else(|| places.among_new(site.at, &mut new))
            });
            visited.extend(visit.filter(|place| !visited.contains(place)));
            for pause in own.iter().filter(|event| event.kind == Kind::Pause) {
                if let Some(place) = visit.or_else(|| places.at(pause.from)) {
                    add_time(&mut self.at_place, place, pause.duration());
                }
            }
        }
        self.at_place
            .retain(|(place, _)| visited.contains(place) || places.is_home(*place));
        self.visited = visited;
    }

    /// The seconds of pause at each place that has any.
    pub fn place_times(&self) -> impl Iterator<Item = f64> + Clone {
        let times = self.at_place.iter().map(|entry| entry.1);
        times.filter(|&seconds| seconds > 0.0)
    }

    /// Calls `measure` with each home and the events of its time, if there are any.
    pub fn by_home(&self, context: &Context, mut measure: impl FnMut(&Home, &Slice)) {
        let Some((first, last)) = self.events.first().zip(self.events.last()) else {
            return;
        };
        for home in &context.places.homes {
            if home.span.start <= first.start && last.end <= home.span.end {
                measure(home, self);
            } else if !overlapping(&self.events, home.span).is_empty() {
                let mut part = Slice::default();
                part.cut(&self.events, home.span, context.surface);
                part.episodes = during(&self.episodes, home.span, |episode| episode.span).to_vec();
                part.locate(context.places);
                measure(home, &part);
            }
        }
    }

    fn close(&mut self) {
        self.positions
            .extend(self.events.last().map(|event| event.to));
    }

    pub fn is_empty(&self) -> bool {
        self.events.is_empty() && self.points.is_empty()
    }

    pub fn of_kind(&self, kind: Kind) -> impl Iterator<Item = &Event> + Clone {
        self.events.iter().filter(move |event| event.kind == kind)
    }

    /// Seconds.
    pub fn time_in(&self, kind: Kind) -> f64 {
        self.of_kind(kind)
            .fold(0.0, |sum, event| sum + event.duration())
    }

    /// Metres.
    pub fn distance(&self) -> f64 {
        self.lengths.iter().fold(0.0, |sum, length| sum + length)
    }
}

fn add_time(at_place: &mut Vec<(usize, f64)>, place: usize, seconds: f64) {
    match at_place.binary_search_by_key(&place, |entry| entry.0) {
        Ok(index) => at_place[index].1 += seconds,
        Err(index) => at_place.insert(index, (place, seconds)),
    }
}

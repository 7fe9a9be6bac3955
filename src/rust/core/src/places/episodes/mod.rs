//! The table of stays and trips. Places, the diary and the measures all take them from here.

use std::ops::Range;

use crate::constants::scale::STAY_DURATION;
use crate::event::{Event, Kind, Span};
use crate::geometry::Position;
use crate::places::Places;

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Activity {
    Stay(Site),
    Trip,
    /// A gap that was left open.
    Unknown,
}

/// Where a stay is.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Site {
    pub place: Option<usize>,
    /// The centre of the place, or without one the position of the stay's first pause.
    pub at: Position,
}

impl Site {
    pub fn of(at: Position, places: &Places) -> Self {
        let place = places.at(at);
        let at = place.map_or(at, |place| places.places[place].centre);
        Self { place, at }
    }

    fn reaches(&self, position: Position, places: &Places) -> bool {
        self.at.chord_squared(position) < places.radius.powi(2)
    }

    /// Whether both are at one place, or are at none and within a place's radius of each other.
    pub fn is_same(&self, other: &Self, places: &Places) -> bool {
        self.place == other.place && self.reaches(other.at, places)
    }
}

#[derive(Debug, Clone, PartialEq)]
pub struct Episode {
    pub activity: Activity,
    pub span: Span,
    /// Its events in the trace.
    pub events: Range<usize>,
}

impl Episode {
    pub fn site(&self) -> Option<Site> {
        match self.activity {
            Activity::Stay(site) => Some(site),
            _ => None,
        }
    }

    /// The significant place, if it is a stay at one.
    pub fn place(&self) -> Option<usize> {
        self.site()?.place
    }

    /// Whether it is a stay at the place that is home when it begins or ends.
    pub fn is_at_home(&self, places: &Places) -> bool {
        let home = |time| places.home_at(time).map(|home| home.place);
        self.place().is_some()
            && [home(self.span.start), home(self.span.end)].contains(&self.place())
    }
}

/// Divides a completed trace, without holes, into stays, the trips between them, and unknown time.
///
/// A stay is a pause of `STAY_DURATION` or more, or one at a place that unknown time may have cut short.
/// Moving about without leaving the place does not end it.
pub fn episodes(events: &[Event], places: &Places) -> Vec<Episode> {
    let mut parts: Vec<(Activity, Range<usize>)> = Vec::new();
    let is_gap = |event: &Event| event.kind == Kind::Gap;
    for range in runs(events, 0..events.len(), |a, b| is_gap(a) == is_gap(b)) {
        if events[range.clone()].iter().any(Event::lasts) {
            divide(events, range, places, &mut parts);
        } else if let Some((Activity::Unknown, last)) = parts.last_mut() {
            last.end = range.end;
        } else {
            parts.push((Activity::Unknown, range));
        }
    }
    let episode = |(activity, range): (Activity, Range<usize>)| Episode {
        activity,
        span: span_of(&events[range.clone()]),
        events: range,
    };
    let all = parts.into_iter().map(episode);
    all.filter(|episode| episode.span.duration() > 0.0)
        .collect()
}

/// Appends the stays and trips of the `known` events, among which is no gap.
fn divide(
    events: &[Event],
    known: Range<usize>,
    places: &Places,
    parts: &mut Vec<(Activity, Range<usize>)>,
) {
    let keeps_to = |site: &Site, range: Range<usize>| {
        let within =
            |event: &Event| site.reaches(event.from, places) && site.reaches(event.to, places);
        events[range].iter().all(within)
    };
    let mut done = known.start;
    for (site, pause) in long_pauses(events, known.clone(), places) {
        let between = done..pause.start;
        done = pause.end;
        match parts.last_mut() {
            Some((Activity::Stay(last), range))
                if last.is_same(&site, places) && keeps_to(last, between.clone()) =>
            {
                range.end = pause.end;
            }
            _ if between.start == known.start && keeps_to(&site, between.clone()) => {
                parts.push((Activity::Stay(site), known.start..pause.end));
            }
            _ => {
                parts.extend((!between.is_empty()).then_some((Activity::Trip, between)));
                parts.push((Activity::Stay(site), pause));
            }
        }
    }
    match parts.last_mut() {
        Some((Activity::Stay(last), range)) if keeps_to(last, done..known.end) => {
            range.end = known.end;
        }
        _ => parts.push((Activity::Trip, done..known.end)),
    }
}

/// The pauses that make stays. One that was partly imputed may be several events.
fn long_pauses<'a>(
    events: &'a [Event],
    known: Range<usize>,
    places: &'a Places,
) -> impl Iterator<Item = (Site, Range<usize>)> + 'a {
    let rests = |event: &Event| event.kind != Kind::Flight;
    let one_pause =
        move |a: &Event, b: &Event| rests(a) && rests(b) && places.at(a.from) == places.at(b.from);
    runs(events, known.clone(), one_pause).filter_map(move |range| {
        let (first, seconds) = (
            &events[range.start],
            span_of(&events[range.clone()]).duration(),
        );
        let cut_short = range.start == known.start || range.end == known.end;
        if !rests(first) || seconds <= 0.0 || (seconds < STAY_DURATION && !cut_short) {
            return None;
        }
        let site = Site::of(first.from, places);
        (seconds >= STAY_DURATION || site.place.is_some() || range == known)
            .then_some((site, range))
    })
}

/// The ranges of the `slice::chunk_by` of the events `within`.
fn runs<'a>(
    events: &'a [Event],
    within: Range<usize>,
    together: impl FnMut(&Event, &Event) -> bool + 'a,
) -> impl Iterator<Item = Range<usize>> + 'a {
    let chunks = events[within.clone()].chunk_by(together);
    chunks.scan(within.start, |end, chunk| {
        *end += chunk.len();
        Some(*end - chunk.len()..*end)
    })
}

fn span_of(events: &[Event]) -> Span {
    Span {
        start: events[0].start,
        end: events[events.len() - 1].end,
    }
}

#[cfg(test)]
mod tests;

//! What Forest and RAPIDS define otherwise than the catalogue. `vignette("exposure")` has their
//! definitions. Metres and seconds.

use super::{Addition, Rows};
use crate::control::Cancelled;
use crate::event::{Event, Kind};
use crate::geometry::{Position, Surface};
use crate::measure::window::{Slice, Window};
use crate::measure::{Context, Meter, mean_and_sd};

const NAMES: [&str; 12] = [
    "near_home",
    "mean_radius",
    "degree_variance",
    "places",
    "entropy",
    "shortest",
    "longest",
    "mean_stay",
    "sd_stay",
    "top1",
    "top2",
    "top3",
];

pub struct Peer {
    /// Metres from its centre within which a position is at home or at a place.
    pub radius: f64,
    /// The seconds of pause in a window that make a place.
    pub least: f64,
}

impl Addition for Peer {
    fn names(&self) -> Vec<String> {
        NAMES.map(String::from).into()
    }

    fn measure(&self, events: &[Event], meter: &Meter, _: usize) -> Result<Rows, Cancelled> {
        let (context, mut slice) = (&meter.context, Slice::default());
        let row = |window: &Window| {
            context.control.check()?;
            slice.cut(events, window.span, context.surface);
            Ok(match window.blank || slice.events.is_empty() {
                true => Vec::new(),
                false => self.row(&slice.events, context),
            })
        };
        meter.windows.iter().map(row).collect()
    }
}

/// Positions, each with its seconds.
type Weighted = Vec<(Position, f64)>;

impl Peer {
    fn row(&self, events: &[Event], context: &Context) -> Vec<f64> {
        let pauses = events.iter().filter(|event| event.kind == Kind::Pause);
        let pauses: Weighted = pauses.map(|e| (e.from, e.duration())).collect();
        let times = self.place_times(&pauses, context.surface);
        let total: f64 = times.iter().sum();
        let entropy =
            (times.iter()).fold(0.0, |sum, time| sum + time / total * (total / time).ln());
        let extreme = |pick: fn(f64, f64) -> f64| times.iter().copied().reduce(pick).unwrap_or(0.0);
        // The places of the whole record are in order of their time.
        let at_rank = |rank| {
            let own = (pauses.iter()).filter(|pause| context.places.at(pause.0) == Some(rank));
            own.fold(0.0, |sum, pause| sum + pause.1)
        };
        let mut row = vec![self.near_home(events, context)];
        row.extend(spread(&pauses, context.surface));
        row.extend([times.len() as f64, entropy]);
        row.extend([extreme(f64::min), extreme(f64::max)]);
        row.extend(mean_and_sd(times.iter().copied()));
        row.extend([0, 1, 2].map(at_rank));
        row
    }

    /// The time of the pauses and flights whose middles lie near home. NaN without a home.
    fn near_home(&self, events: &[Event], context: &Context) -> f64 {
        let (places, surface) = (context.places, context.surface);
        let seconds = |event: &Event| {
            let home = places.places[places.home_at(event.start)?.place].centre;
            let distance = surface.distance(home, surface.between(event.from, event.to, 0.5));
            Some(event.duration() * f64::from(distance <= self.radius))
        };
        let all: Option<f64> = events.iter().map(seconds).sum();
        all.unwrap_or(f64::NAN)
    }

    /// The seconds at each place, by the leader algorithm with running centres.
    fn place_times(&self, pauses: &Weighted, surface: Surface) -> Vec<f64> {
        let mut places = Weighted::new();
        for &(at, seconds) in pauses.iter().filter(|pause| pause.1 > 0.0) {
            match (places.iter_mut()).find(|place| surface.distance(place.0, at) <= self.radius) {
                Some((centre, time)) => {
                    *time += seconds;
                    *centre = surface.between(*centre, at, seconds / *time);
                }
                None => places.push((at, seconds)),
            }
        }
        let times = places.iter().map(|place| place.1);
        times.filter(|&time| time >= self.least).collect()
    }
}

/// Weighted by time: the mean distance from the centroid, and the sum of the variances of latitude
/// and longitude, in square degrees. NaN without a pause.
fn spread(pauses: &Weighted, surface: Surface) -> [f64; 2] {
    let Some(&(origin, _)) = pauses.first() else {
        return [f64::NAN; 2];
    };
    let total: f64 = pauses.iter().map(|pause| pause.1).sum();
    let mean = |value: &dyn Fn(Position) -> f64| {
        pauses.iter().map(|&(at, w)| w * value(at)).sum::<f64>() / total
    };
    let offset = Position([0, 1, 2].map(|axis| mean(&|at| (at - origin).0[axis])));
    let centre = match offset == Position::default() {
        true => origin,
        false => surface.settle(origin + offset),
    };
    let (latitude, longitude) = centre.degrees();
    let square_degrees = |at: Position| {
        let east = (at.degrees().1 - longitude + 180.0).rem_euclid(360.0) - 180.0;
        (at.degrees().0 - latitude).powi(2) + east.powi(2)
    };
    [
        mean(&|at| surface.distance(at, centre)),
        mean(&square_degrees),
    ]
}

//! Time-weighted means of fields along a path, by the midpoint rule.

use std::sync::Arc;

use super::{Addition, Rows};
use crate::control::{Cancelled, Control};
use crate::event::{Event, Kind, Span, overlapping};
use crate::fixes::Fixes;
use crate::geometry::{Offset, Position, Surface};
use crate::measure::Meter;
use crate::random::{even_ranks, normal, stream, uniform};

/// Seconds between the points of a flight, and of a pause. Both grids are cut at every quarter of
/// an hour, so a field that steps with a local clock is integrated exactly.
const FLIGHT_STEP: f64 = 30.0;
const PAUSE_STEP: f64 = 900.0;
/// The seconds before and after an instant of a stay in which a fix may stand for it.
const REACH: f64 = 600.0;
/// Metres: the SD, east and north, of a person's distance from the centre of a stay without fixes.
const UNSEEN_SCATTER: f64 = 10.0;
/// Tells these random streams from those of the imputation.
const STREAM: u64 = 0x0e8905;

/// The columns of each field, before its name.
pub const PREFIXES: [&str; 4] = [
    "Exposure_",
    "ExposureAway_",
    "ExposureHome_",
    "ExposureMissing_",
];

/// A short stretch of time at one position.
#[derive(Debug, Clone, Copy)]
pub struct Piece {
    pub span: Span,
    pub at: Position,
    is_away: bool,
}

/// Gives each field's value in each piece, NaN where it has none.
pub type Fields = dyn Fn(&[Piece], &Control) -> Result<Vec<Vec<f64>>, Cancelled> + Send + Sync;

pub struct Exposures {
    pub names: Vec<String>,
    pub fields: Box<Fields>,
    /// They show how the person may have moved about in a stay. Without them a stay is one point.
    pub fixes: Option<Arc<Fixes>>,
    /// The metres from its centre within which a fix belongs to a stay.
    pub pause_radius: f64,
    pub seed: u64,
}

impl Addition for Exposures {
    fn names(&self) -> Vec<String> {
        let columns = |name| PREFIXES.map(|prefix| format!("{prefix}{name}"));
        self.names.iter().flat_map(columns).collect()
    }

    fn measure(&self, events: &[Event], meter: &Meter, draw: usize) -> Result<Rows, Cancelled> {
        let mut pieces = self.pieces(events, meter, draw as u64)?;
        let count = pieces.len();
        pieces.extend(at_home(&pieces, meter));
        let values = (self.fields)(&pieces, meter.context.control)?;
        let (path, home) = pieces.split_at(count);
        let mut rows = vec![Vec::new(); meter.windows.len()];
        for (window, row) in meter.windows.iter().zip(&mut rows) {
            for field in values.iter().filter(|_| !window.blank) {
                let (on_path, at_home) = field.split_at(count);
                let [all, missing] = mean(path, on_path, window.span, |_| true);
                let [away, _] = mean(path, on_path, window.span, |piece| piece.is_away);
                let [home, _] = mean(home, at_home, window.span, |_| true);
                row.extend([all, away, home, missing]);
            }
        }
        Ok(rows)
    }
}

impl Exposures {
    /// The known time in order, cut at the grids and wherever a window or a home begins or ends.
    fn pieces(&self, events: &[Event], meter: &Meter, draw: u64) -> Result<Vec<Piece>, Cancelled> {
        let (places, surface) = (meter.context.places, meter.context.surface);
        // The scatter of a stay's fixes may be movement or the phone's error, and nothing tells
        // which. A third of the draws take it for each, and the rest for a mixture.
        let rank = even_ranks(draw, &mut stream(self.seed, &[STREAM]))[0];
        let movement = (3.0 * rank - 1.0).clamp(0.0, 1.0);
        let mut pieces = Vec::new();
        for span in between_edges(meter) {
            let home = places.home_at(span.middle()).map(|home| home.place);
            let before = pieces.len();
            for event in overlapping(events, span).iter().filter(|e| e.lasts()) {
                let is_pause = event.kind == Kind::Pause;
                let is_away = home.is_some() && !(is_pause && places.at(event.from) == home);
                let step = if is_pause { PAUSE_STEP } else { FLIGHT_STEP };
                let (mut start, last) = (event.start.max(span.start), event.end.min(span.end));
                while start < last {
                    let end = last.min(((start / step).floor() + 1.0) * step);
                    let span = Span { start, end };
                    let at = if is_pause {
                        self.in_pause(event, span.middle(), (draw, movement), surface)
                    } else {
                        event.position_at(span.middle(), surface)
                    };
                    pieces.push(Piece { span, at, is_away });
                    start = end;
                }
            }
            (meter.context.control).claim(4 * (pieces.len() - before) * size_of::<Piece>())?;
        }
        Ok(pieces)
    }

    /// Where the person is in a pause: the share `movement` of the way from its centre to one of its
    /// fixes near this time, at random. Without such fixes it is one point for the whole pause, from a prior.
    fn in_pause(
        &self,
        pause: &Event,
        time: f64,
        (draw, movement): (u64, f64),
        surface: Surface,
    ) -> Position {
        let Some(fixes) = &self.fixes else {
            return pause.from;
        };
        let random = |time: f64| stream(self.seed, &[STREAM, draw, time.to_bits()]);
        let index = |time: f64| fixes.time.partition_point(|&own| own < time);
        let near = index(pause.start.max(time - REACH))..index(pause.end.min(time + REACH));
        if near.is_empty() {
            let mut rng = random(pause.start);
            let offset = Offset::new(normal(&mut rng), normal(&mut rng)) * UNSEEN_SCATTER;
            return surface.frame(pause.from).position(offset);
        }
        let rank = uniform(&mut random(time));
        let at = fixes.position(near.start + (rank * near.len() as f64) as usize);
        let belongs = at.chord_squared(pause.from) <= self.pause_radius.powi(2);
        surface.between(pause.from, at, movement * f64::from(belongs))
    }
}

/// The spans between the edges of the windows and of the homes that lie in any window.
fn between_edges(meter: &Meter) -> Vec<Span> {
    let windows = (meter.windows.iter()).flat_map(|w| [(w.span.start, 1), (w.span.end, -1)]);
    let homes = meter.context.places.homes.iter();
    let mut edges = Vec::from_iter(windows.chain(homes.map(|home| (home.span.end, 0))));
    edges.sort_by(|a, b| a.0.total_cmp(&b.0));
    let mut open = 0;
    let span = |pair: &[(f64, i32)]| {
        let (start, end) = (pair[0].0, pair[1].0);
        open += pair[0].1;
        (open > 0 && start < end).then_some(Span { start, end })
    };
    edges.windows(2).filter_map(span).collect()
}

/// The same time at the home of that time, on the grid of a pause.
fn at_home(path: &[Piece], meter: &Meter) -> Vec<Piece> {
    let (places, mut pieces) = (meter.context.places, Vec::new());
    let cell = |piece: &Piece| (piece.span.start / PAUSE_STEP).floor();
    let is_joined = |a: &Piece, b: &Piece| b.span.start - a.span.end < 1e-3 && cell(a) == cell(b);
    for span in between_edges(meter) {
        let Some(home) = places.home_at(span.middle()) else {
            continue;
        };
        for run in path[indices(path, span)].chunk_by(is_joined) {
            let mut piece = run[0];
            (piece.span.end, piece.at) = (
                run[run.len() - 1].span.end,
                places.places[home.place].centre,
            );
            pieces.push(piece);
        }
    }
    pieces
}

fn indices(pieces: &[Piece], span: Span) -> std::ops::Range<usize> {
    let index = |time: f64| pieces.partition_point(|piece| piece.span.start < time);
    index(span.start)..index(span.end)
}

/// Over the pieces in `span` that count: the mean of their values, and the proportion of their
/// time without one.
fn mean(pieces: &[Piece], values: &[f64], span: Span, counts: fn(&Piece) -> bool) -> [f64; 2] {
    let own = indices(pieces, span);
    let each = pieces[own.clone()].iter().zip(&values[own]);
    // Summing differences keeps the mean of a constant field exact.
    let (mut first, mut sum, mut known, mut missing) = (None, 0.0, 0.0, 0.0);
    for (piece, &value) in each.filter(|(piece, _)| counts(piece)) {
        let seconds = piece.span.duration();
        if value.is_nan() {
            missing += seconds;
        } else {
            sum += seconds * (value - *first.get_or_insert(value));
            known += seconds;
        }
    }
    let mean = first.map_or(f64::NAN, |first| first + sum / known);
    [mean, missing / (known + missing)]
}

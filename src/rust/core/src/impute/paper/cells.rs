//! Donors in cells of near neighbours, with bounds on the weight of each cell and each donor.
//!
//! Cells divide a flat chart: of the ground, or for TL of time. Flattening only shortens distances,
//! so bounds hold around the globe. For GLC, a cell's bound for place is multiplied by the summed
//! bounds of its donors for the clock, which are worked out once for each minute of the day.

use std::sync::OnceLock;

use super::kernel::{Kernel, Key, Locality};
use super::lanes::{Lanes, Sums, WIDTH, lanes, positive_part};
use crate::clock::DAY;
use crate::geometry::{Frame, Offset, Position, Surface};

const MINUTES: usize = 1440;
/// With this many donors, cells grow from one row to two; after that, as the square root.
const DEPTH_DONORS: usize = 4096;
/// Kernels share their bounds for the clock when their coefficients agree but for this many bits.
const SHARED_BITS: u32 = 21;
/// Twice the relative rounding error of single precision.
const ROUNDING: f64 = f32::EPSILON as f64;

/// Sixteen donors, column-wise. `present` is 0 in the unused lanes of the last cell.
#[derive(Clone, Default)]
#[repr(C, align(64))]
struct Members {
    at: [Lanes; 2],
    clock: Lanes,
    present: Lanes,
}

/// Sixteen cells, column-wise.
#[derive(Clone, Default)]
#[repr(C, align(64))]
struct Boxes {
    centre: [Lanes; 2],
    half: [Lanes; 2],
}

type Lazy<T> = Box<[OnceLock<T>]>;

fn lazy<T>(count: usize) -> Lazy<T> {
    (0..count).map(|_| OnceLock::new()).collect()
}

pub struct Cells {
    locality: Locality,
    chart: (Frame, f64),
    /// The largest coordinate of a donor on the chart.
    extent: f64,
    /// The rows of `members` in a cell.
    pub depth: usize,
    members: Vec<Members>,
    boxes: Vec<Boxes>,
    counts: Vec<Lanes>,
    /// By kernel and minute, each cell's bound for the clock.
    by_clock: Lazy<Lazy<Vec<Lanes>>>,
}

/// A key and a kernel, in single precision.
pub struct Query {
    at: [f32; 2],
    clock: f32,
    coefficients: [f32; 2],
    power: f32,
    /// The factor by which rounding may have lowered a bound.
    pub slack: f64,
}

impl Query {
    #[inline(always)]
    fn raised(&self, weights: Lanes) -> Lanes {
        if self.power == 1.0 {
            weights
        } else {
            weights.map(|weight| weight.powf(self.power))
        }
    }

    #[inline(always)]
    fn for_place(&self, x: f32, y: f32) -> f32 {
        1.0 + self.coefficients[0] * (x * x + y * y)
    }

    /// For a donor at `clock`, taken to be `leeway` seconds nearer.
    #[inline(always)]
    fn for_clock(&self, clock: f32, leeway: f32) -> f32 {
        let apart = (clock - self.clock).abs();
        let round = DAY as f32 - apart;
        let apart = positive_part(if round < apart { round } else { apart } - leeway);
        1.0 + self.coefficients[1] * (apart * apart)
    }
}

impl Cells {
    /// Puts the donors in the order of the cells.
    pub fn new<T>(donors: &mut [(Key, T)], locality: Locality, surface: Surface) -> Self {
        let origin = donors.get(donors.len() / 2).map(|donor| donor.0);
        let origin = origin.map_or((Position::default(), 0.0), |key| (key.at, key.time));
        // This balances the scan of the cells against the scans inside them.
        let depth = 1 + (donors.len() / DEPTH_DONORS).isqrt();
        let rows = donors.len().div_ceil(depth * WIDTH * WIDTH);
        let mut cells = Self {
            locality,
            chart: (surface.frame(origin.0), origin.1),
            extent: 0.0,
            depth,
            members: vec![Members::default(); rows * WIDTH * depth],
            boxes: vec![Boxes::default(); rows],
            counts: vec![[0.0; WIDTH]; rows],
            by_clock: lazy(1 << (31 - SHARED_BITS)),
        };
        cells.divide(donors);
        for (cell, donors) in donors.chunks(depth * WIDTH).enumerate() {
            cells.add(cell, donors);
        }
        cells
    }

    #[inline(always)]
    fn on_chart(&self, key: Key) -> [f64; 2] {
        if self.locality == Locality::Time {
            return [key.time - self.chart.1, 0.0];
        }
        let Offset { re, im } = self.chart.0.flatten(key.at);
        [re, im]
    }

    /// The lowest and highest coordinates on each axis.
    fn ranges<T>(&self, donors: &[(Key, T)]) -> [(f64, f64); 2] {
        let widen = |ranges: [(f64, f64); 2], donor: &(Key, T)| {
            let at = self.on_chart(donor.0);
            [0, 1].map(|i| (ranges[i].0.min(at[i]), ranges[i].1.max(at[i])))
        };
        donors.iter().fold([(f64::MAX, f64::MIN); 2], widen)
    }

    fn divide<T>(&self, donors: &mut [(Key, T)]) {
        let size = self.depth * WIDTH;
        if donors.len() > size {
            let [x, y] = self.ranges(donors);
            let axis = usize::from(y.1 - y.0 > x.1 - x.0);
            let along = |donor: &(Key, T)| self.on_chart(donor.0)[axis];
            let middle = donors.len().div_ceil(2 * size) * size;
            donors.select_nth_unstable_by(middle, |a, b| along(a).total_cmp(&along(b)));
            let (low, high) = donors.split_at_mut(middle);
            self.divide(low);
            self.divide(high);
        }
    }

    fn add<T>(&mut self, cell: usize, donors: &[(Key, T)]) {
        let (row, lane) = (cell / WIDTH, cell % WIDTH);
        for (axis, (low, high)) in self.ranges(donors).into_iter().enumerate() {
            let reach = high.max(-low);
            self.extent = self.extent.max(reach);
            self.boxes[row].centre[axis][lane] = ((low + high) / 2.0) as f32;
            self.boxes[row].half[axis][lane] = ((high - low) / 2.0 + 4.0 * ROUNDING * reach) as f32;
        }
        self.counts[row][lane] = donors.len() as f32;
        for (index, &(key, _)) in donors.iter().enumerate() {
            let [x, y] = self.on_chart(key);
            let (row, lane) = (
                &mut self.members[cell * self.depth + index / WIDTH],
                index % WIDTH,
            );
            (row.at[0][lane], row.at[1][lane]) = (x as f32, y as f32);
            (row.clock[lane], row.present[lane]) = (key.time as f32, 1.0);
        }
    }

    #[inline(always)]
    pub fn query(&self, key: Key, kernel: &Kernel) -> Query {
        let coefficients = match self.locality {
            Locality::Time => [kernel.time, 0.0],
            Locality::Place => [kernel.space, 0.0],
            Locality::PlaceAndClock => [kernel.space, kernel.time],
        };
        // An error of `e` kernel widths changes 1 + z^2 by a factor of at most 1 + e + e^2.
        let factor = |e_squared: f64| 1.0 + 1e-5 + e_squared.sqrt() + e_squared;
        let slack = factor(coefficients[0] * (2.0 * ROUNDING * self.extent).powi(2))
            * factor(coefficients[1] * (2.0 * ROUNDING * DAY).powi(2));
        let [x, y] = self.on_chart(key);
        Query {
            at: [x as f32, y as f32],
            clock: key.time as f32,
            coefficients: coefficients.map(|value| value as f32),
            power: kernel.power as f32,
            slack: if kernel.power == 1.0 {
                slack
            } else {
                slack.powf(kernel.power)
            },
        }
    }

    /// Replaces `out` by a bound on the summed weight of each cell.
    #[inline(always)]
    pub fn bound_cells(&self, query: &Query, out: &mut Vec<Lanes>) {
        let counts = match self.locality {
            Locality::PlaceAndClock => self.for_minute(query),
            _ => &self.counts,
        };
        out.resize(self.boxes.len(), [0.0; WIDTH]);
        for ((boxes, counts), out) in self.boxes.iter().zip(counts).zip(out) {
            let beyond = |axis: usize, lane: usize| {
                let apart = (query.at[axis] - boxes.centre[axis][lane]).abs();
                positive_part(apart - boxes.half[axis][lane])
            };
            let most = query.raised(lanes(|i| 1.0 / query.for_place(beyond(0, i), beyond(1, i))));
            *out = lanes(|lane| most[lane] * counts[lane]);
        }
    }

    /// Replaces `out` by a bound on the weight of each donor in a cell.
    #[inline(always)]
    pub fn bound_members(&self, cell: usize, query: &Query, out: &mut Vec<Lanes>) {
        out.resize(self.depth, [0.0; WIDTH]);
        for (row, out) in self.members[cell * self.depth..].iter().zip(out) {
            *out = query.raised(lanes(|i| {
                let place = query.for_place(row.at[0][i] - query.at[0], row.at[1][i] - query.at[1]);
                row.present[i] / (place * query.for_clock(row.clock[i], 0.0))
            }));
        }
    }

    #[inline(always)]
    fn for_minute(&self, query: &Query) -> &[Lanes] {
        let kernel = query.coefficients[1].to_bits() >> SHARED_BITS;
        let minute = ((query.clock * (1.0 / 60.0)) as usize).min(MINUTES - 1);
        let minutes =
            self.by_clock[kernel as usize % self.by_clock.len()].get_or_init(|| lazy(MINUTES));
        minutes[minute].get_or_init(|| {
            let middle = Query {
                clock: 60.0 * minute as f32 + 30.0,
                coefficients: [0.0, f32::from_bits(kernel << SHARED_BITS)],
                ..*query
            };
            let mut sums = vec![[0.0; WIDTH]; self.boxes.len()];
            for (index, row) in self.members.iter().enumerate() {
                let most = lanes(|i| row.present[i] / middle.for_clock(row.clock[i], 30.1));
                sums.as_flattened_mut()[index / self.depth] +=
                    Sums::of(&[middle.raised(most)]).total;
            }
            sums
        })
    }
}

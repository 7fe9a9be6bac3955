//! Weights in rows of sixteen, in single precision. Every sum has a fixed order that vector
//! instructions can keep, so they change no result.

pub const WIDTH: usize = 16;
pub type Lanes = [f32; WIDTH];

#[inline(always)]
pub fn lanes(value: impl Fn(usize) -> f32) -> Lanes {
    let mut row = [0.0; WIDTH];
    for (lane, out) in row.iter_mut().enumerate() {
        *out = value(lane);
    }
    row
}

#[inline(always)]
pub fn positive_part(value: f32) -> f32 {
    if value > 0.0 { value } else { 0.0 }
}

/// The sums of some rows, down each lane and then in fours.
pub struct Sums {
    lanes: Lanes,
    quarters: [f32; 4],
    pub total: f32,
}

impl Sums {
    #[inline(always)]
    pub fn of(rows: &[Lanes]) -> Self {
        let mut sums = [0.0; WIDTH];
        for row in rows {
            sums = lanes(|lane| sums[lane] + row[lane]);
        }
        let quarter = |i: usize| (sums[i] + sums[i + 8]) + (sums[i + 4] + sums[i + 12]);
        let quarters = [quarter(0), quarter(1), quarter(2), quarter(3)];
        Self {
            lanes: sums,
            quarters,
            total: (quarters[0] + quarters[1]) + (quarters[2] + quarters[3]),
        }
    }

    /// The index of the weight that a dart from 0 to `total` falls in, and how far into it.
    /// Rounding may carry a dart past the end of that weight.
    #[inline(always)]
    pub fn locate(&self, rows: &[Lanes], dart: f32) -> (usize, f32) {
        let (quarter, dart) = among_four(self.quarters, dart);
        let of_quarter = |i: usize| self.lanes[(4 * i + quarter) % WIDTH];
        let (within, dart) = among_four([0, 1, 2, 3].map(of_quarter), dart);
        let lane = (4 * within + quarter) % WIDTH;
        let (mut row, mut edge, mut passed) = (0, 0.0f32, 0);
        for weights in &rows[..rows.len() - 1] {
            edge += weights[lane];
            // Sums are not negative, so their bits order as they do, and integers need no branch.
            let reached = u32::from(edge.to_bits() <= dart.to_bits());
            row += reached as usize;
            passed = passed.max(edge.to_bits() & reached.wrapping_neg());
        }
        (row * WIDTH + lane, dart - f32::from_bits(passed))
    }
}

#[inline(always)]
fn among_four([a, b, c, _]: [f32; 4], dart: f32) -> (usize, f32) {
    let edges = [0.0, a, a + b, a + b + c];
    let passed = |i: usize| usize::from(edges[i] <= dart);
    let index = passed(1) + passed(2) + passed(3);
    (index, dart - edges[index & 3])
}

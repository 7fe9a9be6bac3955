//! How far apart in time the fixes are, and so which silences are gaps.

use super::bins::ROUNDING;
use crate::constants::sampling::*;
use crate::event::Span;
use crate::fixes::Fixes;
use crate::order::quantile;

/// Fixes with no gap between them, whether believed or not: the phone was on.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Burst {
    pub span: Span,
    /// From the last fix of the burst before to its first, as recorded.
    pub metres: f64,
}

/// The median seconds between two of the `times`, among steps of up to `longest`; 0 without any.
pub fn spacing(times: &[f64], longest: f64) -> f64 {
    // A stride that is prime to a burst's length takes each of its steps alike.
    let stride = [1, 7, 97, 997]
        .into_iter()
        .rfind(|stride| times.len() / stride >= 5000);
    let steps = (times.windows(2).step_by(stride.unwrap_or(1))).map(|pair| pair[1] - pair[0]);
    let mut steps: Vec<f64> = steps
        .filter(|step| (ECHO..=longest + ROUNDING).contains(step))
        .collect();
    quantile(&mut steps, 0.5).max(0.0)
}

/// The longest silence that is not a gap. It keeps clear of the multiples of the spacing, where
/// milliseconds would decide.
pub fn usual_min_gap(times: &[f64]) -> f64 {
    let spacing = spacing(times, f64::INFINITY);
    match spacing * MISSED_TURNS > SPARSE {
        true if spacing > (1.0 + ALIKE) * SPARSE => SPARSE,
        true => (MISSED_TURNS - 1.0) * spacing,
        false => LEAST_GAP.max(spacing * MISSED_TURNS),
    }
}

pub fn bursts(fixes: &Fixes, min_gap: f64) -> Vec<Burst> {
    let mut first = 0;
    let burst = |times: &[f64]| {
        let step = fixes.position(first) - fixes.position(first.saturating_sub(1));
        first += times.len();
        Burst {
            span: Span {
                start: times[0],
                end: times[times.len() - 1],
            },
            metres: step.norm(),
        }
    };
    let times = fixes.time.chunk_by(|a, b| b - a <= min_gap + ROUNDING);
    times.map(burst).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn every(seconds: f64) -> f64 {
        usual_min_gap(&[0.0, seconds, 2.0 * seconds])
    }

    #[test]
    fn the_gap_follows_the_spacing_and_ignores_echoes() {
        let echoed = [0.0, 0.003, 60.0, 60.003, 120.0, 120.003];
        assert_eq!(usual_min_gap(&echoed).round(), 150.0);
        assert_eq!(
            [every(1.0), every(1200.0), usual_min_gap(&[0.0])],
            [30.0, 300.0, 30.0]
        );
    }

    #[test]
    fn no_multiple_of_a_usual_spacing_is_on_the_edge() {
        assert_eq!(
            [every(150.0), every(180.0), every(300.0)],
            [225.0, 270.0, 450.0]
        );
    }
}

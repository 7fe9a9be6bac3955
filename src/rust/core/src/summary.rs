//! From draws to an estimate and an interval.

/// The mean and the central `level` interval of the values that are not NaN, which it reorders.
/// All three are NaN unless at least half the draws have a value.
///
/// The quantiles are R's type 6. One more draw falls below the k-th of n with probability
/// k / (n + 1), so that these bounds hold it as often as `level` says. R's default is too narrow.
///
/// A few draws far from all the rest can pull the mean past a quantile. The interval is then
/// widened to hold the mean.
pub fn summarise(draws: &mut Vec<f64>, level: f64) -> [f64; 3] {
    // Summing differences keeps the mean of equal draws exact.
    around(draws, level, |sorted| {
        sorted[0] + sorted.iter().map(|value| value - sorted[0]).sum::<f64>() / sorted.len() as f64
    })
}

/// As `summarise`, with the median. Of two middle draws it is the lower, so that it is always a
/// value that some draw has.
pub fn summarise_by_median(draws: &mut Vec<f64>, level: f64) -> [f64; 3] {
    around(draws, level, |sorted| sorted[(sorted.len() - 1) / 2])
}

/// As `summarise`, with any `estimate` from the sorted values.
pub fn around(draws: &mut Vec<f64>, level: f64, estimate: impl Fn(&[f64]) -> f64) -> [f64; 3] {
    let all = draws.len();
    draws.retain(|value| !value.is_nan());
    if draws.is_empty() || 2 * draws.len() < all {
        return [f64::NAN; 3];
    }
    draws.sort_unstable_by(f64::total_cmp);
    let count = draws.len() as f64;
    let quantile = |probability: f64| {
        let rank = (probability * (count + 1.0)).clamp(1.0, count) - 1.0;
        let (low, high) = (draws[rank.floor() as usize], draws[rank.ceil() as usize]);
        low + rank.fract() * (high - low)
    };
    let estimate = estimate(draws);
    [
        estimate,
        quantile((1.0 - level) / 2.0).min(estimate),
        quantile((1.0 + level) / 2.0).max(estimate),
    ]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn quantiles_interpolate_and_missing_draws_are_left_out() {
        assert_eq!(
            summarise(&mut vec![8.0, f64::NAN, 0.0, 1.0], 0.25),
            [3.0, 0.5, 4.5]
        );
        assert_eq!(summarise(&mut vec![3.0, 1.0], 0.95), [2.0, 1.0, 3.0]);
        assert!(summarise(&mut vec![1.0, f64::NAN, f64::NAN], 0.5)[0].is_nan());
    }

    #[test]
    fn the_interval_holds_a_mean_that_one_draw_pulls_away() {
        let with = |odd: f64| summarise(&mut [vec![10.0; 99], vec![odd]].concat(), 0.95);
        assert_eq!(with(110.0), [11.0, 10.0, 11.0]);
        assert_eq!(with(-90.0), [9.0, 9.0, 10.0]);
    }

    #[test]
    fn the_median_is_one_of_the_draws() {
        let mut hours = vec![14.0, 2.0, f64::NAN, 15.0, 3.0];
        assert_eq!(summarise_by_median(&mut hours, 0.95), [3.0, 2.0, 15.0]);
    }
}

//! Order statistics.

/// The value with `share` of the others below it, without interpolation; NaN if there is none. It
/// reorders the values.
pub fn quantile(values: &mut [f64], share: f64) -> f64 {
    match values.len().checked_sub(1) {
        Some(last) => {
            let rank = ((share * values.len() as f64) as usize).min(last);
            *values.select_nth_unstable_by(rank, f64::total_cmp).1
        }
        None => f64::NAN,
    }
}

pub fn median(values: impl Iterator<Item = f64>) -> f64 {
    quantile(&mut values.collect::<Vec<_>>(), 0.5)
}

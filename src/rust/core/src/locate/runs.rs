//! From the readings that are used to the runs of a track.

use super::Reading;
use crate::constants::sampling::SPARSE;
use crate::constants::scale::HALT;
use crate::event::Sample;

/// Readings of `limit` metres or worse make no flight. They become lone points, as far apart in time
/// as walking their accuracy would take.
pub fn keep_apart(readings: &mut [Reading], limit: f64) {
    let (mut last, mut run) = (None::<Reading>, 0);
    for index in 0..readings.len() {
        let own = readings[index];
        let is_coarse = own.accuracy >= limit;
        if is_coarse {
            let is_clear =
                |other: &Reading| (other.time - own.time).abs() >= own.accuracy.min(SPARSE);
            let mut soon = readings[index + 1..]
                .iter()
                .take_while(|next| !is_clear(next));
            readings[index].is_used &=
                last.as_ref().is_none_or(is_clear) && soon.all(|next| next.accuracy >= limit);
        }
        if readings[index].is_used {
            run += u32::from(
                is_coarse || last.is_some_and(|last| last.run != own.run || last.accuracy >= limit),
            );
            (readings[index].run, last) = (run, Some(own));
        }
    }
}

/// The readings that are used, cut at the gaps and at steps of over `longest` seconds.
pub fn cut(readings: &[Reading], longest: f64) -> Vec<Vec<Sample>> {
    let (mut runs, mut last) = (Vec::<Vec<Sample>>::new(), None::<&Reading>);
    for reading in readings.iter().filter(|reading| reading.is_used) {
        let sample = Sample {
            time: reading.time,
            at: reading.at,
        };
        let goes_on =
            |last: &Reading| last.run == reading.run && reading.time - last.time <= longest;
        match runs.last_mut().filter(|_| last.is_some_and(goes_on)) {
            Some(run) => {
                if matches!(run[..], [.., a, b] if a.at == b.at && b.at == sample.at && sample.time - a.time <= HALT)
                {
                    run.pop();
                }
                run.push(sample);
            }
            None => runs.push(vec![sample]),
        }
        last = Some(reading);
    }
    runs
}

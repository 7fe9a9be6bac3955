//! The fixes of one file, by person, in the file's order.

use super::{Problem, limits};
use crate::clean::Reason;
use crate::fixes::Fixes;

#[derive(Debug, Default)]
pub struct Batch {
    pub parts: Vec<Part>,
    /// Some times were read on the local clock.
    pub local_times: bool,
}

impl Batch {
    /// Where most positions are impossible, the others are on the globe only by chance.
    pub fn check_range(&self) -> Result<(), Problem> {
        let dropped = self.parts.iter().flat_map(|part| &part.dropped);
        let impossible = dropped.filter(|(reason, _)| *reason == Reason::OutOfRange);
        let impossible: u64 = impossible.map(|(_, count)| count).sum();
        let others: u64 = self.parts.iter().map(|part| part.fixes.len() as u64).sum();
        if impossible < 10 || impossible <= others {
            return Ok(());
        }
        Err(Problem::Damaged(format!(
            "{impossible} of its {} positions lie off the globe, so none can be trusted; latitude \
             and longitude may be swapped, or not in degrees",
            impossible + others
        )))
    }

    pub fn same_times(&self, other: &Self) -> bool {
        let theirs = other.parts.iter().map(|part| &part.fixes.time);
        self.parts.iter().map(|part| &part.fixes.time).eq(theirs)
    }
}

#[derive(Debug, Default)]
pub struct Part {
    /// From a column of the file.
    pub id: Option<String>,
    pub fixes: Fixes,
    pub dropped: Vec<(Reason, u64)>,
    /// Fixes in an hour that the clock showed twice: each one's index and its later instant.
    pub twofold: Vec<(usize, f64)>,
}

impl Part {
    pub fn count_dropped(&mut self, reason: Reason) {
        match self.dropped.iter_mut().find(|(known, _)| *known == reason) {
            Some((_, count)) => *count += 1,
            None => self.dropped.push((reason, 1)),
        }
    }

    /// Places the fixes of a repeated hour by the one step back that their clock takes. Without
    /// such a step they could be on either side, and are dropped.
    pub fn settle_repeated_hours(&mut self) {
        let twofold = std::mem::take(&mut self.twofold);
        if twofold.is_empty() {
            return;
        }
        let time = &mut self.fixes.time;
        let newest_first = time.first() > time.last();
        for run in twofold.chunk_by(|a, b| b.0 == a.0 + 1 && (b.1 - a.1).abs() < 86_400.0) {
            let back = |&at: &usize| match newest_first {
                true => run[at].1 > run[at - 1].1,
                false => run[at].1 < run[at - 1].1,
            };
            match (1..run.len()).filter(back).collect::<Vec<_>>()[..] {
                [step] => {
                    let later = if newest_first {
                        &run[..step]
                    } else {
                        &run[step..]
                    };
                    later
                        .iter()
                        .for_each(|&(index, instant)| time[index] = instant);
                }
                _ => run.iter().for_each(|&(index, _)| time[index] = f64::NAN),
            }
        }
        let known: Vec<bool> = time.iter().map(|time| !time.is_nan()).collect();
        for column in self.fixes.columns_mut() {
            let mut known = known.iter();
            column.retain(|_| known.next() == Some(&true));
        }
        (self.fixes.len()..known.len()).for_each(|_| self.count_dropped(Reason::ClockChange));
    }
}

/// Makes room for `more` fixes. Running out of memory any other way would end the R session.
pub fn reserve(fixes: &mut Fixes, more: usize) -> Result<(), Problem> {
    if fixes.len() + more > limits::FIXES {
        return Err(limits::exceeded("one person has more than 500 million fixes").into());
    }
    let mut columns = fixes.columns_mut().into_iter();
    let room = columns.try_for_each(|column| column.try_reserve(more));
    room.map_err(|_| Problem::damaged("there is not enough memory for its fixes"))
}

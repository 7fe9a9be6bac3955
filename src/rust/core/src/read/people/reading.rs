//! What reading gives: the people, and an account of all else.

use crate::clean::{Findings, Reason};
use crate::fixes::Fixes;
use crate::read::problem::Notice;

#[derive(Debug, Default)]
pub struct PeopleRead {
    /// Those with at least one fix, in the order of their ids' bytes.
    pub people: Vec<PersonFixes>,
    /// Those of whom no fix is left.
    pub emptied: Vec<String>,
    pub dropped: Vec<Dropped>,
    pub skipped: Vec<Skipped>,
    /// Some times were read on the local clock.
    pub local_times: bool,
    pub assumed: std::collections::BTreeSet<crate::read::Assumption>,
    pub guesses: Vec<Guess>,
    /// Files, each with an unused column that splits it into separate traces.
    pub candidate_id_columns: Vec<(String, String)>,
}

/// Who was taken for whom, where that is unsure.
#[derive(Debug, Clone, PartialEq)]
pub struct Guess {
    pub kind: GuessKind,
    pub id: Option<String>,
    /// Of files or folders.
    pub names: Vec<String>,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum GuessKind {
    /// They were read as one person.
    Joined,
    /// They were read as several, but could be one.
    Apart,
    /// Their names are like dates or counters. They were joined, but have no home in common.
    Doubted,
    /// So are theirs, but they are in different places at once.
    Split,
    /// Their records give them one id, but they are in different places at once.
    Contradicted,
    /// They look like ids, but the records state others.
    Overruled,
}

impl Guess {
    /// Whether it still holds once the records have had their say.
    pub fn concerns(&self, is_person: impl Fn(&str) -> bool) -> bool {
        self.kind != GuessKind::Joined || self.id.as_deref().is_none_or(is_person)
    }
}

#[derive(Debug)]
pub struct PersonFixes {
    pub id: Option<String>,
    pub fixes: Fixes,
    pub findings: Findings,
}

#[derive(Debug, PartialEq, Eq)]
pub struct Dropped {
    pub file: String,
    pub reason: Reason,
    pub count: u64,
}

/// A file that was not read, or not all of it.
#[derive(Debug)]
pub struct Skipped {
    pub file: String,
    pub notice: Notice,
    pub cause: String,
}

impl Skipped {
    pub fn new(file: String, notice: Notice, cause: impl ToString) -> Self {
        Self {
            file,
            notice,
            cause: cause.to_string(),
        }
    }
}

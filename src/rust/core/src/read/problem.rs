//! Why a file, or a whole read, gave no fixes.

use crate::control::Cancelled;

/// What is wrong with one file. Each text follows the file's name and a colon.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
pub enum Problem {
    #[error("{0}")]
    NotGps(String),
    #[error("{0}")]
    Damaged(String),
    #[error("it has coordinates but no column of times; name one with `columns = c(time = ...)`")]
    NoTime,
    /// Another column of times may do better.
    #[error("{0}")]
    BadTimes(String),
    #[error(
        "its times, such as {0:?}, do not say their time zone; give it as `tz`, \
         which is \"UTC\" if they are not local times"
    )]
    NeedsZone(String),
    #[error(
        "day and month could be swapped in dates such as {0:?}; \
         give read_gps() a `date_order` of \"dmy\", \"mdy\" or \"ymd\""
    )]
    NeedsDateOrder(String),
    /// The column `id` numbers rows, not people.
    #[error("its ids differ in every row")]
    RowLabels,
    /// A look at the start of the file found a fix.
    #[error("only its start was read")]
    Peeked,
}

impl Problem {
    pub(super) fn damaged(cause: impl ToString) -> Self {
        Self::Damaged(cause.to_string())
    }

    /// The file is sound, and an argument would have it read: skipping it would lose good data.
    pub(super) fn needs_argument(&self) -> bool {
        matches!(self, Self::NeedsZone(_) | Self::NeedsDateOrder(_))
    }
}

impl From<std::io::Error> for Problem {
    fn from(error: std::io::Error) -> Self {
        Self::damaged(error)
    }
}

#[derive(Debug, Clone, PartialEq, thiserror::Error)]
pub enum ReadError {
    /// The name is empty for a data frame.
    #[error("cannot read {0}: {1}")]
    File(String, Problem),
    #[error("the input holds several people")]
    SeveralPeople(Vec<String>),
    #[error("the input does not hold that person")]
    UnknownPerson(Vec<String>),
    #[error(transparent)]
    Cancelled(#[from] Cancelled),
}

//! Why a file, or a whole read, gave no fixes.

use serde::{Deserialize, Serialize};

use crate::control::Cancelled;

/// How the user hears of a file that gave no fixes. All are listed by `dropped_fixes()`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub enum Notice {
    /// Nobody would expect it to be read.
    Quiet,
    /// It was looked into, and is of another kind.
    NotGps,
    /// It may hold fixes, but was not read, or not all of it.
    Unread,
    Damaged,
}

/// What the start of a file says of whose it is.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct FirstFix {
    /// Seconds since 1970, on any clock; NaN if unclear.
    pub time: f64,
    /// Something in the file could name people.
    pub names_people: bool,
    /// From a column that is named for a person.
    pub person: Option<String>,
    /// From a column such as `device_id` or `id`, which several people may share.
    pub device: Option<String>,
}

/// What is wrong with one file. Each text follows the file's name and a colon.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
pub enum Problem {
    #[error("{0}")]
    NotGps(String),
    #[error("{0}")]
    Damaged(String),
    #[error(
        "it has coordinates but no column of times; if one holds a time for each position, name \
         it with `columns = c(time = ...)`, and name the ends of any visits as `stay_until`"
    )]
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
    /// The column `study_id` has one value, so it names the study.
    #[error("its ids are the same in every row")]
    StudyLabel,
    /// The starts and ends in its rows are those of something else.
    #[error("its rows are no visits")]
    NoVisits,
    /// Shorter ones have then lost their leading zeros.
    #[error("its times of day are written as hhmmss")]
    SixDigitTimes,
    /// The column of ids has no values, and there is another to try.
    #[error("its ids are empty")]
    EmptyIds,
    /// A look at the start of the file found a fix.
    #[error("only its start was read")]
    Peeked(Box<FirstFix>),
    #[error("{1}")]
    LeftOut(Notice, String),
    /// Memory or temporary space ran out, which is no fault of the file.
    #[error("{0}")]
    NoRoom(String),
}

impl Problem {
    pub(super) fn damaged(cause: impl ToString) -> Self {
        Self::Damaged(cause.to_string())
    }

    /// The file is sound, and an argument would have it read.
    pub(super) fn needs_argument(&self) -> bool {
        matches!(self, Self::NeedsZone(_) | Self::NeedsDateOrder(_))
    }

    /// To skip the file would lose good data.
    pub(super) fn stops_reading(&self) -> bool {
        self.needs_argument() || matches!(self, Self::NoRoom(_))
    }

    /// A file is `expected` if it ought to hold fixes.
    pub(super) fn notice(&self, expected: bool) -> Notice {
        match self {
            Self::LeftOut(Notice::Quiet, _) => Notice::Quiet,
            _ if expected => Notice::Damaged,
            Self::LeftOut(notice, _) => *notice,
            Self::NotGps(_) => Notice::NotGps,
            _ => Notice::Damaged,
        }
    }
}

impl From<std::io::Error> for Problem {
    fn from(error: std::io::Error) -> Self {
        match error.kind() {
            std::io::ErrorKind::OutOfMemory => Self::NoRoom(crate::memory::SHORTAGE.into()),
            _ => Self::damaged(error),
        }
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

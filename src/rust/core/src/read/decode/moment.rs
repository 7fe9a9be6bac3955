//! What a cell of time can turn out to be.

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum DateOrder {
    Dmy,
    Mdy,
    Ymd,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Time {
    /// Unix seconds, from a time that says its offset.
    Instant(f64),
    /// Unix seconds, from a bare number.
    Count(f64),
    Wall(Wall),
}

impl Time {
    /// Seconds since 1970, on whichever clock it was written.
    pub fn seconds(self) -> f64 {
        match self {
            Self::Instant(time) | Self::Count(time) => time,
            Self::Wall(wall) => wall.with_seconds(wall.seconds),
        }
    }
}

/// What a clock in an unstated zone showed.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Wall {
    /// Whole seconds since 1970 on that clock.
    pub seconds: f64,
    pub micros: f64,
    pub date_only: bool,
}

impl Wall {
    /// Rounded once, so that every spelling of a time gives the same number.
    pub fn with_seconds(self, seconds: f64) -> f64 {
        (seconds * 1e6 + self.micros) / 1e6
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Fault {
    Missing,
    Unreadable,
    /// A spreadsheet kept only the first digits.
    Rounded,
    NeedsOrder,
    WrongOrder,
}

/// How a column writes its dates.
#[derive(Debug, Clone, Copy, Default)]
pub struct Spelling {
    pub order: Option<DateOrder>,
    /// Early Beiwe servers wrote 12 ms as `.12`.
    pub unpadded_millis: bool,
}

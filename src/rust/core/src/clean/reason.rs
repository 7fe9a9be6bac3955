//! The reasons for dropping a row.

/// Why a row is not among the fixes.
#[derive(
    Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, serde::Serialize, serde::Deserialize,
)]
pub enum Reason {
    Unreadable,
    NoId,
    NoTime,
    ClockChange,
    NoCoordinates,
    OutOfRange,
    AtZero,
    NegativeAccuracy,
    MarkedOutlier,
    MarkedInvalid,
    MarkedMock,
    InnerVisit,
    OtherDevice,
    StrayClock,
    Repeat,
    Spike,
}

impl Reason {
    /// As users see it in `dropped_fixes()`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Unreadable => "unreadable",
            Self::NoId => "no id",
            Self::NoTime => "no time",
            Self::ClockChange => "unclear local time",
            Self::NoCoordinates => "no coordinates",
            Self::OutOfRange => "out of range",
            Self::AtZero => "at (0, 0)",
            Self::NegativeAccuracy => "negative accuracy",
            Self::MarkedOutlier => "marked as outlier",
            Self::MarkedInvalid => "marked as no fix or invalid",
            Self::MarkedMock => "marked as mock",
            Self::InnerVisit => "visit within a visit",
            Self::OtherDevice => "other device",
            Self::StrayClock => "stray clock",
            Self::Repeat => "repeat",
            Self::Spike => "spike",
        }
    }
}

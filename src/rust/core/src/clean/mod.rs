//! Sorts one person's fixes and drops those that cannot be true. Cleaning twice changes nothing.

mod clocks;
mod devices;
mod findings;
mod repeats;
mod spikes;
mod trace;
mod visits;

pub use findings::{Alternation, Findings, Jump};
pub use trace::{SourcedFixes, apart, cut, distance, far_apart, leeway, long_steps};
pub use visits::settle as settle_visits;

use crate::control::{Cancelled, Control};

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct CleaningRules {
    /// Drop fixes at (0, 0), with a negative accuracy, or marked as outliers.
    pub invalid: bool,
    pub repeats: bool,
    /// Metres a second; infinite to keep spikes.
    pub max_speed: f64,
    /// Seconds that a spike may last.
    pub max_spike: f64,
    /// Seconds of silence beyond which a few fixes have a wrong clock; infinite to keep them.
    pub stray_gap: f64,
    /// Of devices in use at once, keep one.
    pub devices: bool,
}

impl CleaningRules {
    pub const NONE: Self = Self {
        invalid: false,
        repeats: false,
        max_speed: f64::INFINITY,
        max_spike: 0.0,
        stray_gap: f64::INFINITY,
        devices: false,
    };
}

/// R states the rules that users get.
impl Default for CleaningRules {
    fn default() -> Self {
        Self::NONE
    }
}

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
            Self::InnerVisit => "visit within a visit",
            Self::OtherDevice => "other device",
            Self::StrayClock => "stray clock",
            Self::Repeat => "repeat",
            Self::Spike => "spike",
        }
    }
}

/// Dropping one fix can lay bare another. Real traces settle in two or three rounds.
const MOST_ROUNDS: usize = 50;

pub fn clean(
    trace: &mut SourcedFixes,
    rules: &CleaningRules,
    control: &Control,
) -> Result<Findings, Cancelled> {
    trace.sort(rules.repeats);
    let device = std::mem::take(&mut trace.device);
    if rules.devices {
        trace.remove(&devices::find(&trace.fixes, &device), Reason::OtherDevice);
    }
    if !trace.fixes.visits.is_empty() {
        visits::add_missing_ends(trace);
        trace.sort(rules.repeats);
    }
    let mut findings = Findings::default();
    for round in 0..MOST_ROUNDS {
        let before = trace.fixes.len();
        control.check()?;
        if rules.repeats {
            trace.remove(&repeats::find(&trace.fixes), Reason::Repeat);
        }
        trace.remove(
            &clocks::find(&trace.fixes.time, rules.stray_gap),
            Reason::StrayClock,
        );
        let moved = clocks::mend_rollover(&mut trace.fixes, rules.stray_gap);
        if moved > 0 {
            findings.rolled_over += moved;
            trace.sort(rules.repeats);
        }
        control.check()?;
        if rules.max_speed.is_finite() {
            // Dropping spikes would hide a second person.
            if round == 0 {
                let leaps = findings::leaps(&trace.fixes);
                findings.interleaved = findings::interleaved(trace, &leaps);
                findings.doubled = findings::doubled(&trace.fixes, &leaps);
            }
            trace.remove(&spikes::find(&trace.fixes, rules), Reason::Spike);
        }
        if trace.fixes.len() == before && moved == 0 {
            break;
        }
    }
    visits::settle(&mut trace.fixes);
    findings.jumps = findings::jumps(&trace.fixes, rules);
    Ok(findings)
}

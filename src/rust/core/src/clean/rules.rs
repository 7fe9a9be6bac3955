//! Which fixes the user wants dropped.

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct CleaningRules {
    /// Drop fixes at (0, 0), with a negative accuracy, or that their source marks as false.
    pub invalid: bool,
    pub repeats: bool,
    /// Metres a second; infinite to keep spikes.
    pub max_speed: f64,
    /// Seconds that a spike may last; 0 to keep spikes.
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

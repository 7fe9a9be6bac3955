//! Own steps: a hot deck of the person's observed steps, matched to both ends of a gap.
//!
//! `donors` cuts the observed movement into blocks of steps. For each gap, `resample` draws blocks
//! that suit it, `half_paths` chains them from each end, and `paths` pairs the halves that meet.
//! A draw turns one of those paths into `positions`.

pub mod donors;
mod half_paths;
pub mod paths;
mod positions;
mod resample;

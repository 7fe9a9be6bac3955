//! The engine of mobimpute: read, segment, impute, measure. Metres and seconds throughout.

pub mod clock;
pub mod control;
pub mod fixes;
pub mod random;
pub mod simulate;

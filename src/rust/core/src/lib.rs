//! The engine of mobimpute: read, segment, impute, measure. Metres and seconds throughout.

pub mod addition;
pub mod analysis;
pub mod bootstrap;
pub mod clean;
pub mod clock;
pub mod constants;
pub mod control;
pub mod diary;
pub mod event;
pub mod false_positions;
pub mod fixes;
pub mod geometry;
pub mod impute;
pub mod locate;
pub mod measure;
pub mod memory;
pub mod order;
pub mod past;
pub mod places;
pub mod positions;
pub mod random;
pub mod read;
pub mod sampling;
pub mod segment;
pub mod separation;
pub mod silent_stays;
pub mod simulate;
pub mod summary;
pub mod trapezoid;
pub mod travel;

#[cfg(test)]
mod testing;

//! The one table of the method's constants. The manual's appendix is made from it.
//!
//! A row is a constant's meaning, name, value, unit and origin. The scores of the travel modes are
//! a fitted model of their own, in `measure/modes/model.rs`.

#[derive(Debug, Clone, Copy)]
pub enum Origin {
    /// To data with a known truth.
    Fitted,
    /// Taken from the paper, or from what phones and apps are documented to do.
    Source,
    Chosen,
}

pub struct Row {
    pub stage: &'static str,
    pub name: &'static str,
    pub value: f64,
    pub unit: &'static str,
    pub meaning: &'static str,
    pub origin: Origin,
}

macro_rules! row {
    ($stage:literal, $name:ident, $value:expr, $unit:literal, $origin:ident, $($doc:literal)+) => {
        Row {
            stage: $stage,
            name: stringify!($name),
            value: $value as f64,
            unit: $unit,
            meaning: concat!($($doc),+),
            origin: Origin::$origin,
        }
    };
}

macro_rules! stage {
    ($module:ident, $stage:literal;
     $($(#[doc = $doc:literal])+ $name:ident: $type:ty = $value:expr, $unit:literal, $origin:ident;)+) => {
        pub mod $module {
            use crate::constants::*;

            $($(#[doc = $doc])+ pub const $name: $type = $value;)+

            pub const ROWS: &[Row] = &[$(row!($stage, $name, $name, $unit, $origin, $($doc)+),)+];
        }
    };
}

mod gaps;
pub mod imputation;
mod path;

use crate::clock::{DAY, HOUR};
pub use gaps::*;
pub use path::*;

/// In the order in which the stages run.
pub fn table() -> impl Iterator<Item = &'static Row> {
    [
        scale::ROWS,
        travel::ROWS,
        cleaning::ROWS,
        false_positions::ROWS,
        noise::ROWS,
        smoother::ROWS,
        versions::ROWS,
        sampling::ROWS,
        silent_stays::ROWS,
        imputation::ROWS,
        sizes::ROWS,
        places::ROWS,
        modes::ROWS,
        past::ROWS,
    ]
    .into_iter()
    .flatten()
}

//! From bytes to text, and from text to numbers and times.

pub mod cell;
pub mod date;
pub mod id;
pub mod moment;
pub mod point;
pub mod text;
pub mod time;

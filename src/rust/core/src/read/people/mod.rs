//! Assigns files and rows to people: by the ids that the records state, then by folder, then by the
//! part of the files' names that varies.
//!
//! `labels` says what one name means, `paths` chooses among the names on a path, and `owners` does so
//! for all `groups` of files, with the `evidence` of their fixes. `stated` weighs that against the
//! records, and `join` makes the traces of a `reading`.
//! For a study, `catalog` lists everyone once, and hands each worker one person's `share`.

pub mod catalog;
mod evidence;
mod groups;
pub mod join;
mod labels;
pub mod owners;
pub mod paths;
pub mod reading;
pub mod share;
pub mod stated;
#[cfg(test)]
mod tests;

//! What the user may say about the input.

use std::sync::Arc;

use super::id_pattern::IdPattern;
use crate::clean::CleaningRules;
use crate::clock::Clock;
use crate::read::decode::moment::DateOrder;
use crate::read::spool::Spool;

#[derive(Debug, Clone, Default)]
pub struct Options {
    pub columns: Columns,
    /// For times written without an offset.
    pub clock: Option<Clock>,
    pub date_order: Option<DateOrder>,
    pub rules: CleaningRules,
    /// A damaged file is an error, instead of being skipped.
    pub strict: bool,
    /// Read this person only.
    pub id: Option<String>,
    /// Ids that the user or their store already has for people, who are therefore not joined.
    pub named: Vec<String>,
    /// Everything is one person's, whatever paths and columns say.
    pub one_person: bool,
    /// The paths name people by this rule, whatever columns say.
    pub id_pattern: Option<IdPattern>,
    /// Several people are an error.
    pub only_one: bool,
    /// Where parsed rows wait while a study is listed. Their local times wait there too, since each
    /// person may have a clock of their own.
    pub spool: Option<Arc<Spool>>,
}

impl Options {
    /// Whether the user has said who is who, so that the records' ids do not count.
    pub fn ignores_ids(&self) -> bool {
        self.one_person || self.id_pattern.is_some()
    }
}

#[derive(Debug, Clone, Default, PartialEq)]
pub struct Columns {
    pub time: ColumnChoice,
    pub date: ColumnChoice,
    pub latitude: ColumnChoice,
    pub longitude: ColumnChoice,
    pub accuracy: ColumnChoice,
    pub id: ColumnChoice,
    /// The end of a visit.
    pub stay_until: ColumnChoice,
}

#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub enum ColumnChoice {
    /// Find the column by its usual names.
    #[default]
    Usual,
    Named(String),
    Ignored,
}

impl ColumnChoice {
    pub fn is(&self, name: &str) -> bool {
        matches!(self, Self::Named(own) if own == name)
    }
}

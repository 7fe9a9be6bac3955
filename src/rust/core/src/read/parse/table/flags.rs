//! Columns in which a row says that it is no true fix.

use super::header::Header;
use super::names::{FIX_CODE, FIX_STATUS, MOCK, MOVEBANK, OUTLIER, VALID, listed};
use super::row::Row;
use crate::clean::Reason;
use crate::read::decode::cell::Cell;

/// NMEA's void status and its modes without a measurement, as loggers spell them out.
const NO_FIX: [&str; 15] = [
    "v",
    "void",
    "invalid",
    "not valid",
    "no fix",
    "nofix",
    "no_fix",
    "no-fix",
    "fix not available",
    "estimated",
    "estimated mode",
    "manual input mode",
    "simulation mode",
    "simulator mode",
    "unknown mode",
];

/// How a column marks a row.
#[derive(Debug, Clone, Copy, PartialEq)]
enum FlagColumn {
    /// A word of `NO_FIX`.
    Status,
    /// That, or false.
    Valid,
    /// That, or 0 or GPX's "none".
    FixCode,
    /// Only status A of an e-obs tag has a valid position.
    Eobs,
    Mock,
    /// Movebank's marks. `DeclaredValid` overrules `Outlier`.
    Visible,
    Outlier,
    DeclaredValid,
}

#[derive(Debug, Clone)]
pub struct RowFlags(Vec<(usize, FlagColumn)>);

impl RowFlags {
    pub fn find(header: &Header) -> Self {
        let is_movebank = [OUTLIER, MOVEBANK]
            .iter()
            .any(|list| header.names.iter().any(|name| name.is_among(list)));
        let kind = |column: usize| {
            let name = &header.names[column];
            let has_key = |list| listed(list, &name.key).is_some();
            Some(match &*name.key {
                _ if has_key(FIX_STATUS) => match name.has("eobs") {
                    true => FlagColumn::Eobs,
                    false => FlagColumn::Status,
                },
                _ if has_key(VALID) => FlagColumn::Valid,
                _ if has_key(FIX_CODE) => FlagColumn::FixCode,
                _ if has_key(MOCK) => FlagColumn::Mock,
                _ if has_key(OUTLIER) => FlagColumn::Outlier,
                "visible" if is_movebank => FlagColumn::Visible,
                "manuallymarkedvalid" => FlagColumn::DeclaredValid,
                _ => return None,
            })
        };
        let columns = (0..header.names.len()).filter_map(|column| Some((column, kind(column)?)));
        Self(columns.collect())
    }

    /// Why the row is to be set aside, if it is.
    #[inline]
    pub fn reason<R: Row + ?Sized>(&self, row: &R) -> Option<Reason> {
        let declared_valid = |&(column, kind): &(usize, FlagColumn)| {
            kind == FlagColumn::DeclaredValid && row.cell(column).flag() == Some(true)
        };
        self.0.iter().find_map(|&(column, kind)| {
            let reason = kind.reason(row.cell(column))?;
            (kind != FlagColumn::Outlier || !self.0.iter().any(declared_valid)).then_some(reason)
        })
    }
}

impl FlagColumn {
    fn reason(self, cell: Cell) -> Option<Reason> {
        let invalid = match self {
            Self::Status => cell.is_any(&NO_FIX),
            Self::Valid => cell.is_any(&NO_FIX) || cell.flag() == Some(false),
            Self::FixCode => cell.is_any(&NO_FIX) || cell.is_any(&["0", "none", "false"]),
            Self::Eobs => cell.is_any(&["b", "c", "d"]),
            Self::Mock => return cell.flag()?.then_some(Reason::MarkedMock),
            Self::Visible => return (!cell.flag()?).then_some(Reason::MarkedOutlier),
            Self::Outlier => return cell.flag()?.then_some(Reason::MarkedOutlier),
            Self::DeclaredValid => false,
        };
        invalid.then_some(Reason::MarkedInvalid)
    }
}

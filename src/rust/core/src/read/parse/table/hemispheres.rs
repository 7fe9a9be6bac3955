//! The side of the globe, where it stands in columns of its own.

use super::header::Header;
use super::names::{EAST_WEST, NORTH_SOUTH};
use super::row::Row;
use crate::read::decode::cell::Cell;
use crate::read::parse::rows::Coordinates;

fn among<'a>(header: &'a Header, list: &'a str) -> impl Iterator<Item = usize> + 'a {
    (0..header.names.len()).filter(move |&column| header.names[column].is_among(list))
}

/// Loggers write unsigned degrees, and the side of the globe in columns of their own.
#[derive(Debug, Clone, Copy)]
pub enum Hemispheres {
    Named([Option<usize>; 2]),
    /// A pair of columns beside the coordinates, whatever their names, if both hold such letters.
    Beside([[usize; 2]; 3]),
}

const SIDES: [[&str; 2]; 2] = [["north", "south"], ["east", "west"]];

/// Whether the cell names the negative one of `sides`; `None` if it names neither.
#[inline]
fn is_negative(cell: Cell, sides: [&str; 2]) -> Option<bool> {
    let Cell::Text(text @ [b'A'..=b'z', ..]) = cell else {
        return None;
    };
    let names = |side: &&str| {
        [&side[..1], side]
            .iter()
            .any(|word| text.eq_ignore_ascii_case(word.as_bytes()))
    };
    Some(sides.iter().position(names)? == 1)
}

impl Hemispheres {
    pub fn find(header: &Header, coordinates: [usize; 2]) -> Self {
        let column = |list| among(header, list).find(|column| !coordinates.contains(column));
        match [NORTH_SOUTH, EAST_WEST].map(column) {
            [None, None] => Self::Beside(Self::beside(coordinates)),
            named => Self::Named(named),
        }
    }

    /// After each coordinate, before each, and after both.
    pub fn beside([y, x]: [usize; 2]) -> [[usize; 2]; 3] {
        let before = [y, x].map(|column| column.saturating_sub(1));
        [[y + 1, x + 1], before, [y + 2, x + 2]]
    }

    pub fn named(self) -> impl Iterator<Item = usize> {
        let columns = if let Self::Named(columns) = self {
            columns
        } else {
            [None; 2]
        };
        columns.into_iter().flatten()
    }

    /// Degrees that already have a minus sign keep it.
    #[inline]
    pub fn signed<'a, R: Row + ?Sized>(
        self,
        mut position: [f64; 3],
        row: &'a R,
    ) -> Coordinates<'a> {
        let side = |axis: usize, column| is_negative(row.cell(column), SIDES[axis]);
        let columns = match self {
            Self::Named(columns) => columns,
            Self::Beside(_) if position[0] < 0.0 || position[1] < 0.0 => return Ok(position),
            Self::Beside(pairs) => {
                let lettered = |&[y, x]: &[usize; 2]| side(0, y).is_some() && side(1, x).is_some();
                match pairs.into_iter().find(lettered) {
                    Some(pair) => pair.map(Some),
                    None => return Ok(position),
                }
            }
        };
        for (axis, column) in columns.into_iter().enumerate() {
            match column.map(|column| (side(axis, column), row.cell(column))) {
                Some((Some(true), _)) => position[axis] = -position[axis].abs(),
                Some((None, cell)) if position[axis] > 0.0 => return Err(cell),
                _ => {}
            }
        }
        Ok(position)
    }
}

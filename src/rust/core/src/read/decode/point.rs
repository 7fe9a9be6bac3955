//! Both coordinates in one cell, as spatial databases write them.

use super::cell::Cell;
use super::text::plain;

/// The latitude and longitude of a point in well-known text (WKT), or in the hexadecimal
/// well-known binary of PostGIS. Both put the longitude first. An empty point gives NaN.
pub fn point(cell: Cell) -> Option<[f64; 2]> {
    match cell {
        Cell::Text(text @ [b'0', b'1', b'0', b'1', ..]) => binary(text),
        Cell::Text(text @ [b'P' | b'p' | b'S' | 0xc2, .., b')' | b'Y' | 0xa0]) => {
            well_known(plain(text).trim())
        }
        _ => None,
    }
}

fn well_known(text: &str) -> Option<[f64; 2]> {
    let text = match text.strip_prefix("SRID=") {
        Some(rest) => rest.split_once(';')?.1,
        None => text,
    };
    let (word, rest) = text.split_at_checked(5)?;
    let rest = rest.trim_start_matches([' ', 'Z', 'M']);
    if !word.eq_ignore_ascii_case("point") {
        return None;
    } else if rest == "EMPTY" {
        return Some([f64::NAN; 2]);
    }
    let mut numbers = rest
        .strip_prefix('(')?
        .strip_suffix(')')?
        .split_whitespace();
    let mut next = || fast_float2::parse(numbers.next()?).ok();
    let (longitude, latitude) = (next()?, next()?);
    Some([latitude, longitude])
}

/// Little-endian: a byte for that, four for the type, and four for an SRID if the type says so.
fn binary(hex: &[u8]) -> Option<[f64; 2]> {
    let bytes = |at: usize, count: usize| {
        let digits = std::str::from_utf8(hex.get(2 * at..2 * (at + count))?).ok()?;
        Some(u64::from_str_radix(digits, 16).ok()?.swap_bytes() >> (64 - 8 * count))
    };
    let kind = bytes(1, 4).filter(|kind| kind & 0x1fff_ffff == 1)?;
    let at = if kind & 0x2000_0000 == 0 { 5 } else { 9 };
    Some([bytes(at + 8, 8)?, bytes(at, 8)?].map(f64::from_bits))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_point_in_every_spelling() {
        for text in [
            "POINT (1 2)",
            "Point(1.0 2e0)",
            "POINT\u{a0}(1\u{a0}2)\u{a0}",
            "POINT Z (1 2 30)",
            "SRID=4326;POINT(1 2)",
            "0101000000000000000000F03F0000000000000040",
            "0101000020E6100000000000000000F03F0000000000000040",
        ] {
            assert_eq!(point(Cell::of(text)), Some([2.0, 1.0]), "{text}");
        }
        for text in [
            "Point Reyes",
            "POINT (1)",
            "LINESTRING (1 2, 3 4)",
            "0101",
            "P",
        ] {
            assert_eq!(point(Cell::of(text)), None, "{text}");
        }
    }
}

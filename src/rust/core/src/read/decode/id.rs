//! Ids as text.

use std::collections::HashMap;

use unicode_normalization::UnicodeNormalization;

/// Whether two ids differ at most in how their accents are encoded. A Mac decomposes them.
pub fn same_id(a: &str, b: &str) -> bool {
    a == b || (!a.is_ascii() && a.nfc().eq(b.nfc()))
}

/// Gives an id that is there in several encodings the composed one (NFC).
pub fn unify_ids<'a>(ids: impl Iterator<Item = &'a mut String>) {
    let mut spellings = HashMap::<String, Vec<&mut String>>::new();
    for id in ids.filter(|id| !id.is_ascii()) {
        spellings.entry(id.nfc().collect()).or_default().push(id);
    }
    for (composed, ids) in spellings {
        if ids.iter().any(|id| **id != *ids[0]) {
            ids.into_iter().for_each(|id| composed.clone_into(id));
        }
    }
}

/// Whether it is how a spreadsheet labels a row of totals.
pub fn is_summary(id: &[u8]) -> bool {
    let word = id.rsplit(|&byte| byte == b' ').next().unwrap_or(id);
    let word = word.strip_suffix(b":").unwrap_or(word);
    [
        "total", "totals", "subtotal", "sum", "mean", "average", "count", "summe", "gesamt",
    ]
    .iter()
    .any(|known| word.eq_ignore_ascii_case(known.as_bytes()))
}

//! Cells, and the numbers in them as people spell them.

use std::borrow::Cow;

use super::text::{decode, plain};

#[derive(Debug, Clone, Copy)]
pub enum Cell<'a> {
    /// Without surrounding blanks.
    Text(&'a [u8]),
    /// NaN where missing.
    Number(f64),
    /// Unix seconds that need no interpreting.
    Instant(f64),
}

const MISSING: [&str; 12] = [
    "", "na", "n/a", "#n/a", "<na>", "nan", "null", "none", "nil", "\\n", "-", ".",
];

impl<'a> Cell<'a> {
    pub const EMPTY: Self = Self::Text(b"");

    pub fn of(text: &'a (impl AsRef<[u8]> + ?Sized)) -> Self {
        // Loggers pad their fields with NUL as well as with spaces.
        let mut text = text.as_ref();
        while let [..=b' ', rest @ ..] | [rest @ .., ..=b' '] = text {
            text = rest;
        }
        Self::Text(text)
    }

    pub fn text(self) -> Cow<'a, str> {
        match self {
            Self::Text(bytes) => decode(bytes),
            Self::Number(value) | Self::Instant(value) if value.is_nan() => "".into(),
            Self::Number(value) | Self::Instant(value) => value.to_string().into(),
        }
    }

    /// The start of the cell, for a message.
    pub fn excerpt(self) -> String {
        self.text().chars().take(60).collect()
    }

    pub fn is_blank(self) -> bool {
        matches!(self, Self::Text([]))
    }

    pub fn is_missing(self) -> bool {
        match self {
            Self::Text(bytes) => MISSING
                .iter()
                .any(|word| bytes.eq_ignore_ascii_case(word.as_bytes())),
            Self::Number(value) | Self::Instant(value) => value.is_nan(),
        }
    }

    /// Whether it is one of `words`, in any letter case.
    pub fn is_any(self, words: &[&str]) -> bool {
        let text = self.text();
        words.iter().any(|word| word.eq_ignore_ascii_case(&text))
    }

    /// A flag as programs write it.
    pub fn flag(self) -> Option<bool> {
        let is_true = self.is_any(&["true", "t", "1", "1.0", "yes", "y"]);
        (is_true || self.is_any(&["false", "f", "0", "0.0", "no", "n"])).then_some(is_true)
    }

    pub fn has_comma(self) -> bool {
        matches!(self, Self::Text(bytes) if bytes.contains(&b','))
    }

    /// NaN where missing, `None` where unreadable. `spelled` gets what is not a plain number.
    #[inline]
    fn number(self, spelled: impl FnOnce(&str) -> Option<f64>) -> Option<f64> {
        match self {
            Self::Text(bytes) => fast_float2::parse(bytes).ok().or_else(|| {
                (self.is_missing().then_some(f64::NAN)).or_else(|| spelled(&plain(bytes)))
            }),
            Self::Number(value) => Some(value),
            Self::Instant(_) => None,
        }
    }

    /// Degrees. `hemispheres` are the letters of the positive and the negative side.
    #[inline]
    pub fn degrees(self, hemispheres: [char; 2]) -> Option<f64> {
        self.number(|text| spelled_degrees(text, hemispheres))
    }

    /// A length. "1.426" is over a thousand only in a row that has decimal commas.
    #[inline]
    pub fn length(self, decimal_comma: bool) -> Option<f64> {
        let spelled = |text: &str| {
            let (sign, text) = signed(text.trim_start_matches('±').trim_end_matches('m').trim());
            let group = if decimal_comma { '.' } else { ',' };
            Some(sign * grouped(text, &[group, ' ', '\'']).or_else(|| decimal(text))?)
        };
        match self {
            Self::Text(bytes) if decimal_comma && bytes.contains(&b'.') && !self.is_missing() => {
                spelled(&plain(bytes))
            }
            _ => self.number(spelled),
        }
    }

    /// A number of ten digits or more, in which one comma cannot mark thousands.
    pub fn large_number(self) -> Option<f64> {
        self.number(|text| decimal(text).or_else(|| grouped(text, &[',', '.', ' ', '\''])))
    }
}

/// Digits without the ".0" that pandas writes after them in a column with missing values.
pub fn without_zero_fraction(text: &str) -> &str {
    let is_digits = |whole: &&str| whole.bytes().all(|byte| byte.is_ascii_digit());
    text.strip_suffix(".0").filter(is_digits).unwrap_or(text)
}

/// Degrees from Google's units of 1e-7. Some exports hold negative ones as unsigned 32-bit numbers.
pub fn from_e7(value: f64) -> f64 {
    (if value > 1.8e9 {
        value - 2_f64.powi(32)
    } else {
        value
    }) / 1e7
}

fn signed(text: &str) -> (f64, &str) {
    let bracketed = || text.strip_prefix('(')?.strip_suffix(')');
    let negative = (text.strip_prefix('-').or(text.strip_suffix('-'))).or_else(bracketed);
    negative.map_or((1.0, text), |rest| (-1.0, rest.trim()))
}

/// With a decimal point or comma.
fn decimal(text: &str) -> Option<f64> {
    fast_float2::parse(text.replacen(',', ".", 1)).ok()
}

/// With its digits in threes, separated by one of `marks`.
fn grouped(text: &str, marks: &[char]) -> Option<f64> {
    let first = text.find(|letter: char| !letter.is_ascii_digit())?;
    let mark = text[first..].chars().next().filter(|c| marks.contains(c))?;
    let whole = text
        .split(|c: char| c != mark && !c.is_ascii_digit())
        .next()?;
    let in_threes = whole.split(mark).skip(1).all(|group| group.len() == 3);
    let sound = in_threes && (1..=3).contains(&first) && !text.starts_with('0');
    decimal(&(whole.replace(mark, "") + &text[whole.len()..])).filter(|_| sound)
}

/// Such as `41,31`, `72.95° W` or `41°18'54" N`.
fn spelled_degrees(text: &str, [positive, negative]: [char; 2]) -> Option<f64> {
    let side = |letter: char| {
        let either = [letter, letter.to_ascii_lowercase()];
        text.strip_suffix(either).or(text.strip_prefix(either))
    };
    let (sign, text) = match (side(positive), side(negative)) {
        (Some(rest), _) => (1.0, rest),
        (_, Some(rest)) => (-1.0, rest),
        _ => signed(text),
    };
    let text = text.trim().trim_end_matches("deg");
    let parts = text.split(['°', 'º', '\'', '"', '\u{2033}']).map(str::trim);
    let mut degrees = None;
    for (index, part) in parts.filter(|part| !part.is_empty()).enumerate() {
        let most = *[f64::MAX, 60.0, 60.0].get(index)?;
        let value = decimal(part).filter(|value| (0.0..most).contains(value))?;
        degrees = Some(degrees.unwrap_or(0.0) + value / 60_f64.powi(index as i32));
    }
    Some(sign * degrees?)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn degrees_in_every_spelling() {
        let west = [
            "-72.5",
            "-72,5",
            "\u{2212}72.5",
            "72.5-",
            "(72.5)",
            "72.5° W",
            "W72.5",
            "72°30'W",
            "-72°30'0\"",
            "-7.25E1",
            "-72.5\u{a0}",
        ];
        for text in west {
            assert_eq!(Cell::of(text).degrees(['E', 'W']), Some(-72.5), "{text}");
        }
        for text in ["72.5 N", "-72.5 W", "72.512.345", "72°61'", "x", "°"] {
            assert_eq!(Cell::of(text).degrees(['E', 'W']), None, "{text}");
        }
    }

    #[test]
    fn the_coordinates_decide_what_marks_thousands() {
        assert_eq!(Cell::of("1,426").length(false), Some(1426.0));
        assert_eq!(Cell::of("1,426").length(true), Some(1.426));
        assert_eq!(Cell::of("1.426").length(false), Some(1.426));
        assert_eq!(Cell::of("1.426").length(true), Some(1426.0));
        assert_eq!(Cell::of("1 426,5 m").length(true), Some(1426.5));
        assert_eq!(Cell::of("79,5").length(false), Some(79.5));
        assert_eq!(Cell::of("12 ft").length(false), None);
    }
}

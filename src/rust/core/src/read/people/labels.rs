//! What one name of a file or folder says about whose it is.

use crate::read::decode::date::MONTHS;
use crate::read::file_names::{is_in, is_random};

/// Words that go with any person's data.
const GENERAL: &str = "gps location locations trajectory track tracks trace raw data export \
    download downloads phone sensing sensor records timeline history copy route activity run \
    walk ride hike drive morning lunch afternoon evening night takeout semantic edits routes \
    workout activities baseline followup follow up monday tuesday wednesday thursday friday \
    saturday sunday";
/// Words whose number counts the pieces of one person's data.
const COUNTERS: &str = "day week month hour part chunk piece file page batch track trip segment \
    export download copy wave visit session ses";
/// Words whose number counts people, and words for several people.
const PERSONS: &str = "u p s id pid pt sub subj subject user participant patient person";
const SITES: &str = "site center centre clinic cohort arm group";

/// A run of letters or of digits, with the punctuation before it.
type Token<'a> = (&'a str, &'a str);

fn tokens(mut text: &str) -> Vec<Token<'_>> {
    let mut tokens = Vec::new();
    while let Some(start) = text.find(char::is_alphanumeric) {
        let (before, rest) = text.split_at(start);
        let ends = |c: char| !c.is_alphanumeric() || c.is_ascii_digit() != is_number(rest);
        let (token, after) = rest.split_at(rest.find(ends).unwrap_or(rest.len()));
        tokens.push((before, token));
        text = after;
    }
    tokens
}

fn is_number(token: &str) -> bool {
    token.starts_with(|c: char| c.is_ascii_digit())
}

/// A token as one letter: a whole `D`ate, a `Y`ear, a month's `N`ame, a `m`onth's number, another
/// `s`hort number, a `l`ong one that could be a time, `A`m or pm, a `Z`one or ISO 8601's T, or `-`.
fn shape(&(before, token): &Token) -> char {
    let number = |from, to| {
        token
            .get(from..to)
            .and_then(|part| part.parse().ok())
            .unwrap_or(0)
    };
    let (year, month) = ((1970..2100).contains(&number(0, 4)), |at| {
        (1..=12).contains(&number(at, at + 2))
    });
    let is_month =
        |name: &&str| token.eq_ignore_ascii_case(name) || token.eq_ignore_ascii_case(&name[..3]);
    match if is_number(token) { token.len() } else { 0 } {
        0 if MONTHS.iter().any(is_month) => 'N',
        0 if is_in("am pm", token) => 'A',
        0 if is_in("utc", token) || matches!((before, token), ("", "T" | "Z")) => 'Z',
        8 | 12 | 14 if year && month(4) && (1..=31).contains(&number(6, 8)) => 'D',
        10 | 13 if token.starts_with('1') => 'D',
        4 if year && !before.ends_with('+') => 'Y',
        2 if month(0) => 'm',
        1 | 2 => 's',
        3 if before == "." => 'l',
        0 | 3 | 5 => '-',
        _ => 'l',
    }
}

/// The shapes of dates, longest first, and of a clock time alone.
const DATES: &str = "D Ymm Yms Ym YNm YNs YN mNY sNY mmY msY smY ssY NmY NsY NY mmA msA smA ssA";

/// How many tokens a date at the start of `shapes` takes, alone and with the time that follows it.
fn date_length(shapes: &str) -> Option<(usize, usize)> {
    let date = DATES
        .split(' ')
        .find(|date| shapes.starts_with(date))?
        .len();
    Some((
        date,
        shapes[date..]
            .find(['-', 'N'])
            .map_or(shapes.len(), |time| date + time),
    ))
}

/// The part of a name that could be a person's: "gps_u01" of "gps_u01_2024-03-01", and nothing
/// of "2024-03-01 17_00_00", "day2" or "Morning_Run". Also a number after a date that could be an id
/// as well as a time, as in "2024-06-30_1001". With `number_is_id` it is part of the label.
pub fn label(name: &str, number_is_id: bool) -> (String, Option<String>) {
    if is_random(name) {
        return (name.into(), None);
    }
    let tokens = tokens(name);
    let shapes: String = tokens.iter().map(shape).collect();
    let (mut kept, mut unclear, mut at) = (Vec::new(), None, 0);
    while let Some(&(before, token)) = tokens.get(at) {
        // The digits of an id such as U1234567890 or a3day4 are neither a date nor a counter.
        let starts_word = at == 0 || !before.is_empty() || is_in(GENERAL, tokens[at - 1].1);
        // Few count to a thousand, whereas ids often start there.
        let is_count = |next: &Token| next.1.parse::<u32>().is_ok_and(|count| count < 1000);
        at += match date_length(&shapes[at..]).filter(|_| starts_word) {
            Some((date, whole)) => {
                let (mark, last) = tokens[at + whole - 1];
                let shortest = if whole == date + 1 { 2 } else { 4 };
                let is_unclear = whole > date
                    && !matches!(mark, "" | "+" | ".")
                    && last.len() >= shortest
                    && is_number(last);
                unclear = is_unclear.then_some(last).or(unclear);
                kept.extend((is_unclear && number_is_id).then_some((mark, last)));
                whole
            }
            None if starts_word
                && is_in(COUNTERS, token)
                && tokens.get(at + 1).is_some_and(is_count) =>
            {
                2
            }
            None => {
                kept.push((before, token));
                1
            }
        };
    }
    // Alone, "AM" may be someone's initials. Google numbers the parts of a download after its date.
    let is_general = |(at, token): (usize, &Token)| {
        is_in(GENERAL, token.1) || (at > 0 && is_in("am pm", token.1))
    };
    let text = match kept[..] {
        [(_, "takeout"), ("-", _)] if tokens.len() > 2 => String::new(),
        _ if kept.iter().enumerate().all(is_general) => String::new(),
        _ if kept.len() == tokens.len() => name.into(),
        _ => kept
            .iter()
            .flat_map(|token| [token.0, token.1])
            .skip(1)
            .collect(),
    };
    (text, unclear.map(String::from))
}

/// Recent enough to be a year of recording; 2001 is more often a participant.
pub fn is_year(name: &str) -> bool {
    name.len() == 4 && ("2005".."2040").contains(&name) && name.parse::<u16>().is_ok()
}

/// How much a label looks like a person's id, from least to most.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Likeness {
    /// Such as "site2" or "2023".
    Site,
    Word,
    /// Such as "007".
    Number,
    /// Such as "gps_u01" or "participant-7".
    Person,
}

pub fn likeness(label: &str) -> Likeness {
    let tokens = tokens(label);
    // In a random code such as "a3p7xk2q", "p7" is chance.
    let is_person = |(at, pair): (usize, &[Token])| {
        (at == 0 || !pair[0].0.is_empty()) && is_in(PERSONS, pair[0].1) && is_number(pair[1].1)
    };
    let is_site = |word: &str| {
        is_in(SITES, word)
            || word
                .strip_suffix(char::is_uppercase)
                .is_some_and(|rest| is_in(SITES, rest))
    };
    match tokens[..] {
        _ if tokens.windows(2).enumerate().any(is_person) => Likeness::Person,
        [(_, word)] | [(_, word), _] if is_site(word) || is_year(label) => Likeness::Site,
        [(_, number)] if is_number(number) && (2..=6).contains(&number.len()) => Likeness::Number,
        _ => Likeness::Word,
    }
}

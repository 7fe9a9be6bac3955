//! What the name of a file or folder says about whose it is: all but its dates and counters.

use crate::read::decode::date::MONTHS;
use crate::read::file_names::is_in;

/// Words that go with any person's data.
const GENERIC: &str = "gps location locations trajectory track tracks trace raw data export \
    download downloads phone sensing sensor records timeline history copy route activity run \
    walk ride hike drive morning lunch afternoon evening night takeout semantic edits routes \
    workout activities baseline followup follow up monday tuesday wednesday thursday friday \
    saturday sunday";
/// Words whose number counts the pieces of one person's data.
const COUNTERS: &str = "day week month hour part chunk piece file page batch track trip segment \
    export download copy wave visit session ses";
/// Words whose number counts people.
const PERSONS: &str = "u p s id pid pt sub subj subject user participant patient person";
/// Words that begin the name of several people.
const GROUPS: &str = "site center centre clinic cohort arm group";

/// Runs of letters and runs of digits, each with the punctuation before it.
fn tokens(mut text: &str) -> Vec<(&str, &str)> {
    let mut tokens = Vec::new();
    while let Some(start) = text.find(char::is_alphanumeric) {
        let (before, rest) = text.split_at(start);
        let digits = is_number(rest);
        let ends = |c: char| !c.is_alphanumeric() || c.is_ascii_digit() != digits;
        let (token, after) = rest.split_at(rest.find(ends).unwrap_or(rest.len()));
        tokens.push((before, token));
        text = after;
    }
    tokens
}

fn is_number(token: &str) -> bool {
    token.starts_with(|c: char| c.is_ascii_digit())
}

/// In full, or its first three letters.
fn is_month(token: &str) -> bool {
    MONTHS.iter().any(|month| {
        [month, &month[..3]]
            .iter()
            .any(|name| name.eq_ignore_ascii_case(token))
    })
}

/// How many tokens a date at their start takes, with the time and counter that follow it.
fn date_length(tokens: &[(&str, &str)]) -> usize {
    let within = |text: Option<&str>, low: u32, high: u32| {
        text.and_then(|text| text.parse().ok())
            .is_some_and(|n| (low..=high).contains(&n))
    };
    let token = |at: usize| tokens.get(at).map(|token| token.1);
    let width = |at| token(at).map_or(0, str::len);
    let month = |at| token(at).is_some_and(is_month);
    let first = tokens[0].1;
    let year = within(first.get(..4), 1970, 2099);
    let dated = match first.len() {
        4 => year && ((width(1) == 2 && within(token(1), 1, 12)) || month(1)),
        1 | 2 if month(1) => is_number(first) && within(token(2), 1970, 2099),
        _ if month(0) => within(token(1), 1970, 2099) && !tokens[1].0.is_empty(),
        8 | 12 | 14 if year => within(first.get(4..6), 1, 12) && within(first.get(6..8), 1, 31),
        10 | 13 => first.starts_with('1'),
        1 | 2 => is_number(first) && within(token(1), 1, 31) && within(token(2), 1970, 2099),
        _ => false,
    };
    let half_day = |at: usize| token(at).is_some_and(|token| is_in("am pm", token));
    let clock =
        within(Some(first), 1, 12) && width(1) == 2 && is_number(tokens[1].1) && half_day(2);
    let goes_on = |&at: &usize| match token(at) {
        Some("T" | "Z") => tokens[at].0.is_empty(),
        Some(token) if is_in("am pm utc", token) || (at == 1 && month(1)) => true,
        // A number of three digits or five is no part of a time, so it may be a person's.
        Some(token) => is_number(token) && !matches!(token.len(), 3 | 5),
        None => false,
    };
    if dated || clock {
        1 + (1..).take_while(goes_on).count()
    } else {
        0
    }
}

/// The part of a name that could be a person's: "gps_u01" of "gps_u01_2024-03-01", and nothing
/// of "2024-03-01 17_00_00", "day2" or "Morning_Run".
pub fn label(name: &str) -> String {
    let tokens = tokens(name);
    let (mut kept, mut at) = (Vec::new(), 0);
    while at < tokens.len() {
        let (before, token) = tokens[at];
        // The digits of an id such as U1234567890 or a3day4 are neither a date nor a counter.
        let starts_word = at == 0 || !before.is_empty();
        // Few count to a thousand, whereas ids often start there.
        let is_count = |next: &(&str, &str)| next.1.parse::<u32>().is_ok_and(|count| count < 1000);
        let next = tokens.get(at + 1);
        let counted = is_in(COUNTERS, token) && next.is_some_and(is_count);
        at += match (starts_word || is_in(GENERIC, tokens[at - 1].1))
            .then(|| date_length(&tokens[at..]))
        {
            Some(length @ 1..) => length,
            Some(_) if counted => 2,
            _ => {
                kept.push((before, token));
                1
            }
        };
    }
    // Google numbers the parts of a download after its date.
    let is_part = matches!(kept[..], [(_, "takeout"), ("-", _)]) && tokens.len() > 2;
    // Alone, "AM" may be someone's initials.
    let is_generic = |(at, (_, token)): (usize, &(&str, &str))| {
        is_in(GENERIC, token) || (at > 0 && is_in("am pm", token))
    };
    if is_part || kept.iter().enumerate().all(is_generic) {
        return String::new();
    }
    if kept.len() == tokens.len() {
        return name.into();
    }
    let joined: String = kept
        .iter()
        .flat_map(|&(before, token)| [before, token])
        .collect();
    joined[kept[0].0.len()..].into()
}

/// Recent enough to be a year of recording; 2001 is more often a participant.
pub fn is_year(name: &str) -> bool {
    name.len() == 4
        && name
            .parse()
            .is_ok_and(|year: u16| (2005..2040).contains(&year))
}

/// Whether the name below a folder `year` is a month, or a date in that year.
pub fn continues_year(year: &str, below: &str, is_folder: bool) -> bool {
    let month = below.len() == 2
        && below
            .parse()
            .is_ok_and(|month: u8| (1..=12).contains(&month));
    (is_folder && month) || (below.contains(year) && !label(below).contains(year))
}

/// How much a label looks like a person's id, from least to most.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Likeness {
    /// Such as "site2" or "2023".
    Group,
    Other,
    /// Such as "007".
    Number,
    /// Such as "gps_u01" or "participant-7".
    Person,
}

pub fn likeness(label: &str) -> Likeness {
    let numbered = |pair: &[(&str, &str)]| is_in(PERSONS, pair[0].1) && is_number(pair[1].1);
    let group = |word: &str| {
        is_in(
            GROUPS,
            word.strip_suffix(char::is_uppercase)
                .filter(|rest| is_in(GROUPS, rest))
                .unwrap_or(word),
        )
    };
    match &tokens(label)[..] {
        // In a random code such as "a3p7xk2q", "p7" is chance.
        tokens
            if (0..tokens.len().saturating_sub(1))
                .any(|at| (at == 0 || !tokens[at].0.is_empty()) && numbered(&tokens[at..])) =>
        {
            Likeness::Person
        }
        _ if is_year(label) => Likeness::Group,
        [(_, word)] | [(_, word), _] if group(word) => Likeness::Group,
        [(_, number)] if is_number(number) && (2..=6).contains(&number.len()) => Likeness::Number,
        _ => Likeness::Other,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::read::file_names::stem;

    #[test]
    fn dates_and_counters_name_nobody() {
        for name in [
            "2018-06-15 17_00_00.csv",
            "2018-06-15 17_00_00+00_00_2.csv.zst",
            "2018-06-15 17_00_00.csv(2)",
            "1444362737012.csv",
            "20081023025304.plt",
            "20170708-154835-Run.gpx.gz",
            "2024-03.rec",
            "gps_20240301T101500Z.json",
            "01.03.2024.csv",
            "day 2.csv",
            "route_2024-05-06_5.12pm.gpx",
            "8.00am.gpx",
            "walk_pm.gpx",
            "Monday.gpx",
            "2023_NOVEMBER.json",
            "6 May 2024.csv",
            "takeout-20231114T090000Z-001.zip",
            "Morning_Run (1).gpx",
        ] {
            assert_eq!(label(stem(name)), "", "{name}");
        }
    }

    #[test]
    fn the_rest_of_a_name_may_be_a_person() {
        for (name, expected) in [
            ("gps_u00.csv.gz", "gps_u00"),
            ("007.csv", "007"),
            ("2001.csv", "2001"),
            ("U1234567890.json", "U1234567890"),
            ("ann_2024-03-01.csv", "ann"),
            ("2024-03-01_007.csv", "007"),
            ("p7_day2.csv", "p7"),
            ("AM.csv", "AM"),
            ("export_1001.csv", "export_1001"),
        ] {
            assert_eq!(label(stem(name)), expected);
        }
    }
}

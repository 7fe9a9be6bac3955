//! What the name of a file or folder says about whose it is: all but its dates and counters.

/// Words that go with any person's data.
const GENERIC: &str = "gps location locations trajectory track tracks trace raw data export \
    download downloads phone sensing sensor records timeline history copy route activity run \
    walk ride hike drive morning lunch afternoon evening night";
/// Words whose number counts the pieces of one person's data.
const COUNTERS: &str = "day week month hour part chunk piece file page batch track trip segment \
    export download copy";
/// Words whose number counts people.
const PERSONS: &str = "u p s id pid pt sub subj subject user participant patient person";

fn is_in(list: &str, word: &str) -> bool {
    list.split(' ')
        .any(|known| known.eq_ignore_ascii_case(word))
}

/// Without the endings of compression, encryption and name collisions, as in `.csv(2).zst`.
fn unwrapped(mut name: &str) -> &str {
    loop {
        let packed = |(_, end): &(&str, &str)| is_in("gz zst lock", end);
        let numbered = name
            .strip_suffix(')')
            .and_then(|rest| rest.rsplit_once('('));
        let numbered = numbered.filter(|(_, count)| count.parse::<u8>().is_ok());
        match name.rsplit_once('.').filter(packed).or(numbered) {
            Some((rest, _)) => name = rest.trim_end(),
            None => return name,
        }
    }
}

fn split_extension(name: &str) -> (&str, &str) {
    let name = unwrapped(name);
    name.rsplit_once('.').unwrap_or((name, ""))
}

pub fn stem(name: &str) -> &str {
    unwrapped(split_extension(name).0)
}

/// In lower case.
pub fn extension(name: &str) -> String {
    split_extension(name).1.to_ascii_lowercase()
}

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

/// How many tokens a date at their start takes, with the time and counter that follow it.
fn date_length(tokens: &[(&str, &str)]) -> usize {
    let within = |text: Option<&str>, low: u32, high: u32| {
        text.and_then(|text| text.parse().ok())
            .is_some_and(|n| (low..=high).contains(&n))
    };
    let token = |at: usize| tokens.get(at).map(|token| token.1);
    let width = |at| token(at).map_or(0, str::len);
    let first = tokens[0].1;
    let year = within(first.get(..4), 1970, 2099);
    let dated = match first.len() {
        4 => year && width(1) == 2 && within(token(1), 1, 12),
        8 | 12 | 14 if year => within(first.get(4..6), 1, 12) && within(first.get(6..8), 1, 31),
        10 | 13 => first.starts_with('1'),
        1 | 2 => is_number(first) && within(token(1), 1, 31) && within(token(2), 1970, 2099),
        _ => false,
    };
    let goes_on = |&at: &usize| match token(at) {
        Some("T" | "Z") => tokens[at].0.is_empty(),
        // A number of three digits or five is no part of a time, so it may be a person's.
        Some(token) => is_number(token) && !matches!(token.len(), 3 | 5),
        None => false,
    };
    if dated {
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
        let counted = is_in(COUNTERS, token) && tokens.get(at + 1).is_some_and(|t| is_number(t.1));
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
    if kept.iter().all(|(_, token)| is_in(GENERIC, token)) {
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

/// Such as "gps_u01" or "participant-7".
pub fn numbers_a_person(label: &str) -> bool {
    let numbered = |pair: &[(&str, &str)]| is_in(PERSONS, pair[0].1) && is_number(pair[1].1);
    tokens(label).windows(2).any(numbered)
}

#[cfg(test)]
mod tests {
    use super::*;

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
        ] {
            assert_eq!(label(stem(name)), expected);
        }
    }
}

//! What the readers give to R. What went wrong comes back as data, for R to word.

use extendr_api::prelude::*;
use mobimpute_core::read::{
    Assumption, Guess, GuessKind, Notice, PeopleRead, PersonFixes, Problem, ReadError, Skipped,
};

use crate::convert::{doubles, strings, to_handle};

pub fn refusal(error: ReadError) -> Robj {
    let (kind, cause) = (|kind: &str| strings([kind]), |text: String| strings([text]));
    match error {
        ReadError::File(file, problem) => {
            let zone = matches!(problem, Problem::NeedsZone(_));
            let kind = kind(if zone { "zone" } else { "file" });
            list!(
                refusal = kind,
                file = strings([file]),
                cause = cause(problem.to_string())
            )
        }
        ReadError::SeveralPeople(ids) => list!(refusal = kind("several"), ids = strings(ids)),
        ReadError::UnknownPerson(ids) => list!(refusal = kind("unknown"), ids = strings(ids)),
        ReadError::Cancelled(_) => list!(native_failure = cause(error.to_string())),
    }
    .into()
}

pub fn skipped(files: &[Skipped]) -> List {
    let notice = |file: &Skipped| match file.notice {
        Notice::Quiet => "quiet",
        Notice::NotGps => "other",
        Notice::Unread => "unread",
        Notice::Damaged => "damaged",
    };
    list!(
        file = strings(files.iter().map(|skip| &skip.file)),
        cause = strings(files.iter().map(|skip| &skip.cause)),
        notice = strings(files.iter().map(notice))
    )
}

pub fn guesses(guesses: &[Guess]) -> List {
    let describe = |guess: &Guess| {
        let kind = match guess.kind {
            GuessKind::Joined => "joined",
            GuessKind::Apart => "apart",
            GuessKind::Doubted => "doubted",
            GuessKind::Split => "split",
            GuessKind::Contradicted => "contradicted",
            GuessKind::Overruled => "overruled",
        };
        list!(
            kind = kind,
            id = strings(&guess.id),
            names = strings(&guess.names)
        )
    };
    List::from_values(guesses.iter().map(describe))
}

pub fn reading(reading: PeopleRead) -> Robj {
    let (dropped, candidates) = (&reading.dropped, &reading.candidate_id_columns);
    list!(
        dropped = list!(
            file = strings(dropped.iter().map(|rows| &rows.file)),
            reason = strings(dropped.iter().map(|rows| rows.reason.name())),
            n = doubles(dropped.iter().map(|rows| rows.count as f64))
        ),
        skipped = skipped(&reading.skipped),
        guesses = guesses(&reading.guesses),
        emptied = strings(&reading.emptied),
        candidate_id_columns = list!(
            file = strings(candidates.iter().map(|(file, _)| file)),
            column = strings(candidates.iter().map(|(_, column)| column))
        ),
        local_times = reading.local_times,
        assumed_utc = reading.assumed.contains(&Assumption::Utc),
        assumed_garmin = reading.assumed.contains(&Assumption::GarminEpoch),
        people = List::from_values(reading.people.into_iter().map(person))
    )
    .into()
}

fn person(person: PersonFixes) -> List {
    let jumps = &person.findings.jumps;
    list!(
        id = strings(person.id),
        n = person.fixes.len() as f64,
        interleaved = person.findings.interleaved,
        doubled = doubles(person.findings.doubled.into_iter()),
        rolled_over = person.findings.rolled_over as f64,
        offset = person.findings.offset as f64,
        middle = person.fixes.time[person.fixes.len() / 2],
        jumps = list!(
            from = doubles(jumps.iter().map(|jump| jump.from)),
            to = doubles(jumps.iter().map(|jump| jump.to)),
            metres = doubles(jumps.iter().map(|jump| jump.metres))
        ),
        handle = to_handle(person.fixes)
    )
}

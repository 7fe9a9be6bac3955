//! Reading. What went wrong comes back as data, for R to word.

use extendr_api::prelude::*;
use mobimpute_core::read::{self, Person, Problem, ReadError, Reading, Stamp};

use crate::convert::{doubles, respond, to_handle};
use crate::job::start;
use crate::read_input::{texts, to_frame, to_options, to_paths};

#[extendr]
fn rs_read_paths(paths: List, options: List, threads: i32) -> Robj {
    respond(|| {
        let (paths, options) = (to_paths(&paths)?, to_options(&options)?);
        let work = move |control: &_| Ok(read::read_paths(&paths, &options, control));
        start(threads, work, |read| read.map_or_else(refusal, reading))
    })
}

#[extendr]
fn rs_read_frame(frame: List, options: List, threads: i32) -> Robj {
    respond(|| {
        let (frame, options) = (to_frame(&frame)?, to_options(&options)?);
        let work = move |control: &_| Ok(read::read_frame(&frame, &options, control));
        start(threads, work, |read| read.map_or_else(refusal, reading))
    })
}

#[extendr]
fn rs_read_people(paths: List, options: List, threads: i32) -> Robj {
    respond(|| {
        let (paths, options) = (to_paths(&paths)?, to_options(&options)?);
        let work = move |control: &_| Ok(read::list_people(&paths, &options, control));
        start(threads, work, |people| {
            people.map_or_else(refusal, |people| {
                let ids = strings(people.keys().map(|id| id.as_deref().unwrap_or("")));
                let files = List::from_values(people.values().map(|files| stamps(files)));
                list!(ids = ids, files = files).into()
            })
        })
    })
}

#[extendr]
fn rs_read_useful(frame: List, options: List) -> Robj {
    respond(|| {
        let columns = to_options(&options)?.columns;
        Ok(read::useful_columns(&texts(&frame, "names")?, &columns))
    })
}

/// R's strings cannot hold a NUL.
fn strings<T: ToString>(values: impl IntoIterator<Item = T>) -> Strings {
    let safe = |value: T| value.to_string().replace('\0', " ");
    Strings::from_values(values.into_iter().map(safe).collect::<Vec<_>>())
}

fn refusal(error: ReadError) -> Robj {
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

fn reading(reading: Reading) -> Robj {
    let (dropped, skipped) = (&reading.dropped, &reading.skipped);
    list!(
        dropped = list!(
            file = strings(dropped.iter().map(|rows| &rows.file)),
            reason = strings(dropped.iter().map(|rows| rows.reason.name())),
            n = doubles(dropped.iter().map(|rows| rows.count as f64))
        ),
        skipped = list!(
            file = strings(skipped.iter().map(|skip| &skip.file)),
            cause = strings(skipped.iter().map(|skip| &skip.problem)),
            damaged = skipped.iter().map(|skip| skip.damaged).collect::<Vec<_>>()
        ),
        local_times = reading.local_times,
        people = List::from_values(reading.people.into_iter().map(person))
    )
    .into()
}

fn person(person: Person) -> List {
    let jumps = &person.findings.jumps;
    list!(
        id = strings(person.id),
        n = person.fixes.len() as f64,
        interleaved = person.findings.interleaved,
        jumps = list!(
            from = doubles(jumps.iter().map(|jump| jump.from)),
            to = doubles(jumps.iter().map(|jump| jump.to)),
            metres = doubles(jumps.iter().map(|jump| jump.metres))
        ),
        handle = to_handle(person.fixes)
    )
}

fn stamps(files: &[Stamp]) -> List {
    list!(
        file = strings(files.iter().map(|stamp| &stamp.file)),
        size = doubles(files.iter().map(|stamp| stamp.size)),
        modified = doubles(files.iter().map(|stamp| stamp.modified)),
        crc = doubles(files.iter().map(|stamp| stamp.crc))
    )
}

extendr_module! {
    mod read;
    fn rs_read_paths;
    fn rs_read_frame;
    fn rs_read_people;
    fn rs_read_useful;
}

//! Joins the files' fixes into one cleaned trace a person.

use std::collections::{BTreeMap, BTreeSet};

use rayon::prelude::*;

use super::groups::is_expected;
use super::reading::{Dropped, PeopleRead, PersonFixes, Skipped};
use super::stated::{Claim, Id, Owner, resolve};
use crate::clean::{self, Reason, SourcedFixes};
use crate::control::Control;
use crate::memory;
use crate::read::decode::id::same_id;
use crate::read::entry::FoundFile;
use crate::read::options::Options;
use crate::read::parse;
use crate::read::parse::parsed::{Parsed, append};
use crate::read::problem::{Notice, Problem, ReadError};
use crate::read::unpack::{PROGRESS_PER_FILE, each_file};

pub struct Assembler<'a> {
    options: &'a Options,
    files: Vec<String>,
    traces: BTreeMap<Claim, SourcedFixes>,
    /// Those with a file that gave no rows.
    rowless: BTreeSet<Owner>,
    reading: PeopleRead,
}

impl<'a> Assembler<'a> {
    pub fn new(options: &'a Options) -> Self {
        Self {
            options,
            files: Vec::new(),
            traces: BTreeMap::new(),
            rowless: BTreeSet::new(),
            reading: PeopleRead::default(),
        }
    }

    pub fn add_files<'b>(
        &mut self,
        files: impl Iterator<Item = (&'b FoundFile, &'b Owner)>,
        control: &Control,
    ) -> Result<(), ReadError> {
        let (entries, owners): (Vec<_>, Vec<_>) = files.unzip();
        control.expect(entries.len() * PROGRESS_PER_FILE);
        let options = self.options;
        let work = |entry: &FoundFile| parse::file(entry, options, control, false);
        each_file(&entries, control, work, |at, parsed| {
            self.add(
                entries[at].shown(),
                owners[at],
                is_expected(entries[at]),
                parsed,
            )
        })
    }

    /// Takes one file. It is `expected` if it ought to hold fixes.
    pub fn add(
        &mut self,
        name: String,
        owner: &Owner,
        expected: bool,
        parsed: Result<Parsed, Problem>,
    ) -> Result<(), ReadError> {
        let parsed = match parsed {
            Ok(parsed) => parsed,
            Err(problem) => return self.skip(name, problem.notice(expected), problem),
        };
        if parsed.parts.is_empty() {
            self.rowless.insert(owner.clone());
        }
        let file = self.files.len() as u32;
        let reading = &mut self.reading;
        reading.local_times |= parsed.local_times;
        reading.assumed.extend(parsed.assumed);
        reading.candidate_id_columns.extend(
            parsed
                .candidate_id_column
                .map(|column| (name.clone(), column)),
        );
        reading.skipped.extend(
            parsed
                .remarks
                .iter()
                .map(|remark| Skipped::new(name.clone(), Notice::Unread, remark)),
        );
        let wanted = self.options.id.as_deref();
        for part in parsed.parts {
            // Other people's rows are not held, but their ids still count.
            let ids = [part.id.as_deref(), owner.id.as_deref()];
            let is_own = |id| ids.iter().flatten().any(|own| same_id(own, id));
            let is_other = part.id.is_some() && !wanted.is_none_or(is_own);
            let claim = (owner.clone(), part.id.map(|id| (parsed.ids, id)));
            let trace = self.traces.entry(claim).or_default();
            if is_other {
                continue;
            }
            let mut part = SourcedFixes {
                device: part.device,
                ..SourcedFixes::of_file(file, part.fixes, &part.dropped)
            };
            if parsed.shared_ends && self.options.rules.repeats {
                clean::merge_shared_ends(&mut part);
            }
            join(trace, part).map_err(|problem| ReadError::File(name.clone(), problem))?;
        }
        self.files.push(name);
        Ok(())
    }

    fn skip(&mut self, name: String, notice: Notice, problem: Problem) -> Result<(), ReadError> {
        if problem.stops_reading() || (notice == Notice::Damaged && self.options.strict) {
            return Err(ReadError::File(name, problem));
        }
        self.reading
            .skipped
            .push(Skipped::new(name, notice, problem));
        Ok(())
    }

    fn by_person(&mut self) -> Result<BTreeMap<Id, SourcedFixes>, ReadError> {
        let failed = |problem| ReadError::File(String::new(), problem);
        let traces = std::mem::take(&mut self.traces);
        traces
            .keys()
            .for_each(|(owner, _)| _ = self.rowless.remove(owner));
        let wanted = &self.options.id;
        let is_wanted =
            |owner: &Owner| wanted.is_some() && owner.id.as_deref() == wanted.as_deref();
        let ids = resolve(
            traces.keys(),
            traces.keys().all(|(owner, _)| is_wanted(owner)),
        );
        // A person can be asked for by their path even if their records call them otherwise.
        let by_path = wanted.is_some() && !ids.contains(wanted);
        let (mut people, mut others) = (BTreeMap::<Id, SourcedFixes>::new(), BTreeSet::new());
        for (id, ((owner, _), trace)) in ids.into_iter().zip(traces) {
            match wanted.is_none() || id == *wanted || (by_path && is_wanted(&owner)) {
                true => join(people.entry(id).or_default(), trace).map_err(failed)?,
                false => _ = others.insert(id),
            }
        }
        if people.is_empty() && !others.is_empty() {
            return Err(ReadError::UnknownPerson(
                others.into_iter().flatten().collect(),
            ));
        } else if by_path && people.len() == 1 {
            people = people
                .into_values()
                .map(|trace| (wanted.clone(), trace))
                .collect();
        }
        if let Some(trace) = (people.len() > 1).then(|| people.get_mut(&None)).flatten() {
            trace.remove(std::slice::from_ref(&(0..trace.fixes.len())), Reason::NoId);
        }
        // Sorting needs an order and one more column.
        let needs = |trace: &SourcedFixes| 16 * trace.fixes.len() + memory::PERSON;
        memory::check(people.values().map(needs).sum()).map_err(|error| failed(error.into()))?;
        Ok(people)
    }

    pub fn finish(mut self, control: &Control) -> Result<PeopleRead, ReadError> {
        let mut people = self.by_person()?;
        let ids: Vec<String> = people.keys().flatten().cloned().collect();
        if self.options.only_one && ids.len() > 1 {
            return Err(ReadError::SeveralPeople(ids));
        }
        let clean = |(_, trace)| clean::clean(trace, &self.options.rules, control);
        let findings: Vec<_> = people.par_iter_mut().map(clean).collect::<Result<_, _>>()?;
        let mut dropped = BTreeMap::<_, u64>::new();
        for ((id, trace), findings) in people.into_iter().zip(findings) {
            for (key, count) in trace.dropped {
                *dropped.entry(key).or_default() += count;
            }
            let fixes = trace.fixes;
            if !fixes.is_empty() {
                self.reading.people.push(PersonFixes {
                    id,
                    fixes,
                    findings,
                });
            } else {
                self.reading.emptied.extend(id);
            }
        }
        let rowless = self.rowless.iter().filter_map(|owner| owner.id.as_deref());
        self.reading.emptied.extend(
            rowless
                .filter(|_| self.options.id.is_none())
                .map(String::from),
        );
        let describe = |((file, reason), count): ((u32, Reason), u64)| Dropped {
            file: self.files[file as usize].clone(),
            reason,
            count,
        };
        self.reading.dropped = dropped.into_iter().map(describe).collect();
        Ok(self.reading)
    }
}

fn join(trace: &mut SourcedFixes, mut more: SourcedFixes) -> Result<(), Problem> {
    for (key, count) in more.dropped {
        *trace.dropped.entry(key).or_default() += count;
    }
    if !more.device.is_empty() {
        trace.device.resize(trace.fixes.len(), 0);
        trace.device.append(&mut more.device);
    }
    append(&mut trace.fixes, &mut more.fixes)?;
    trace.file.append(&mut more.file);
    Ok(())
}

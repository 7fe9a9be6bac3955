//! Joins the files' fixes into one cleaned trace a person.

use std::collections::{BTreeMap, BTreeSet};

use rayon::prelude::*;

use super::batch::{Batch, reserve};
use super::{Options, Problem, ReadError};
use crate::clean::{self, Findings, Reason, Trace};
use crate::control::Control;
use crate::fixes::Fixes;

#[derive(Debug, Default)]
pub struct Reading {
    /// Those with at least one fix, in the order of their ids' bytes.
    pub people: Vec<Person>,
    pub dropped: Vec<Dropped>,
    pub skipped: Vec<Skipped>,
    /// Some times were read on the local clock.
    pub local_times: bool,
}

#[derive(Debug)]
pub struct Person {
    pub id: Option<String>,
    pub fixes: Fixes,
    pub findings: Findings,
}

#[derive(Debug, PartialEq, Eq)]
pub struct Dropped {
    pub file: String,
    pub reason: Reason,
    pub count: u64,
}

#[derive(Debug)]
pub struct Skipped {
    pub file: String,
    pub problem: Problem,
    /// Otherwise it is merely a file of another kind.
    pub damaged: bool,
}

type Id = Option<String>;

pub struct Gatherer<'a> {
    options: &'a Options,
    files: Vec<String>,
    /// By the id that the path gives and the id that a column gives.
    traces: BTreeMap<(Id, Id), Trace>,
    /// People other than the one wanted.
    others: BTreeSet<Id>,
    reading: Reading,
}

impl<'a> Gatherer<'a> {
    pub fn new(options: &'a Options) -> Self {
        Self {
            options,
            files: Vec::new(),
            traces: BTreeMap::new(),
            others: BTreeSet::new(),
            reading: Reading::default(),
        }
    }

    /// Takes one file. It is `expected` if it ought to hold fixes.
    pub fn add(
        &mut self,
        name: &str,
        owner: Option<&str>,
        expected: bool,
        batch: Result<Batch, Problem>,
    ) -> Result<(), ReadError> {
        let batch = match batch {
            Ok(batch) => batch,
            Err(problem) => return self.skip(name, expected, problem),
        };
        let file = self.files.len() as u32;
        self.files.push(name.into());
        self.reading.local_times |= batch.local_times;
        let wanted = self.options.id.as_deref();
        let by_column = wanted.is_some() && wanted != owner;
        for part in batch.parts {
            if by_column && part.id.as_deref() != wanted {
                self.others.insert(owner.map(String::from).or(part.id));
                continue;
            }
            let owner = owner.filter(|_| !by_column).map(String::from);
            let trace = self.traces.entry((owner, part.id)).or_default();
            let part = Trace::of_file(file, part.fixes, &part.dropped);
            join(trace, part).map_err(|problem| ReadError::File(name.into(), problem))?;
        }
        Ok(())
    }

    fn skip(&mut self, name: &str, expected: bool, problem: Problem) -> Result<(), ReadError> {
        let damaged = expected || !matches!(problem, Problem::NotGps(_));
        if problem.needs_argument() || (damaged && self.options.strict) {
            return Err(ReadError::File(name.into(), problem));
        }
        self.reading.skipped.push(Skipped {
            file: name.into(),
            problem,
            damaged,
        });
        Ok(())
    }

    /// Paths name people, unless a column shows that one path stands for several.
    fn by_person(&mut self) -> Result<BTreeMap<Id, Trace>, Problem> {
        let traces = std::mem::take(&mut self.traces);
        let named: Vec<_> = traces.keys().filter(|key| key.1.is_some()).collect();
        let columns_decide = named.windows(2).any(|pair| pair[0].0 == pair[1].0);
        let with_column: BTreeSet<Id> = named.iter().map(|key| key.0.clone()).collect();
        let mut people = BTreeMap::<Id, Trace>::new();
        for ((owner, column), trace) in traces {
            let by_column = with_column.contains(&owner) && (columns_decide || owner.is_none());
            let id = if by_column { column } else { owner };
            join(people.entry(id).or_default(), trace)?;
        }
        if let Some(trace) = (people.len() > 1).then(|| people.get_mut(&None)).flatten() {
            trace.remove(std::slice::from_ref(&(0..trace.fixes.len())), Reason::NoId);
        }
        Ok(people)
    }

    pub fn finish(mut self, control: &Control) -> Result<Reading, ReadError> {
        let people = self.by_person();
        let mut people = people.map_err(|problem| ReadError::File(String::new(), problem))?;
        if people.is_empty() && !self.others.is_empty() {
            let ids = self.others.into_iter().flatten().collect();
            return Err(ReadError::UnknownPerson(ids));
        }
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
                self.reading.people.push(Person {
                    id,
                    fixes,
                    findings,
                });
            }
        }
        let describe = |((file, reason), count): ((u32, Reason), u64)| Dropped {
            file: self.files[file as usize].clone(),
            reason,
            count,
        };
        self.reading.dropped = dropped.into_iter().map(describe).collect();
        Ok(self.reading)
    }
}

/// Moves `more` to the end of `trace`, a column at a time, so that no fix is held twice for long.
fn join(trace: &mut Trace, mut more: Trace) -> Result<(), Problem> {
    for (key, count) in std::mem::take(&mut more.dropped) {
        *trace.dropped.entry(key).or_default() += count;
    }
    if trace.fixes.is_empty() {
        (trace.fixes, trace.file) = (more.fixes, more.file);
        return Ok(());
    }
    reserve(&mut trace.fixes, more.fixes.len())?;
    for (column, tail) in trace
        .fixes
        .columns_mut()
        .into_iter()
        .zip(more.fixes.columns_mut())
    {
        column.extend(std::mem::take(tail));
    }
    trace.file.extend(more.file);
    Ok(())
}

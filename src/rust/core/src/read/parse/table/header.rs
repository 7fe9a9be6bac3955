//! Which column holds what.

use super::edges::Edge;
use super::names::{self, Name, listed};
use super::visits;
use crate::read::options::{ColumnChoice, Columns};
use crate::read::problem::Problem;

pub struct Header<'a> {
    pub texts: &'a [String],
    pub names: Vec<Name>,
}

impl<'a> Header<'a> {
    pub fn new(texts: &'a [String]) -> Self {
        let names = texts.iter().map(|text| Name::new(text)).collect();
        Self { texts, names }
    }

    /// The columns that fit a choice, best first.
    pub fn all(&self, choice: &ColumnChoice, usual: &str) -> Vec<usize> {
        let chosen = match choice {
            ColumnChoice::Named(text) => Some((text, Name::new(text))),
            ColumnChoice::Usual => None,
            ColumnChoice::Ignored => return Vec::new(),
        };
        let rank = |(column, name): (usize, &Name)| match &chosen {
            Some((text, _)) if self.texts[column] == **text => Some((0, 0, column)),
            Some((_, wanted)) => name.same_words(wanted).then_some((1, 0, column)),
            None => Some((listed(usual, &name.key)?, name.qualifiers, column)),
        };
        let mut ranked: Vec<_> = self.names.iter().enumerate().filter_map(rank).collect();
        ranked.sort_unstable();
        ranked.into_iter().map(|(_, _, column)| column).collect()
    }

    /// The best column. One that the user named must be there, and twins leave it open.
    pub fn one(&self, choice: &ColumnChoice, usual: &str) -> Result<Option<usize>, Problem> {
        self.first(&self.all(choice, usual), choice)
    }

    pub fn first(&self, found: &[usize], choice: &ColumnChoice) -> Result<Option<usize>, Problem> {
        match (found, choice) {
            ([], ColumnChoice::Named(name)) => Err(absent(name)),
            (&[a, b, ..], _) if self.texts[a] == self.texts[b] => Err(Problem::Damaged(format!(
                "it has two columns named {:?}",
                self.texts[a]
            ))),
            (found, _) => Ok(found.first().copied()),
        }
    }

    pub fn position(&self, joined: &str) -> Option<usize> {
        self.names.iter().position(|name| name.is(joined))
    }

    /// The columns that may name people, best first.
    pub fn people(&self, columns: &Columns) -> Vec<usize> {
        if columns.id != ColumnChoice::Usual {
            return self.all(&columns.id, "");
        }
        let rank =
            |(column, name): (usize, &Name)| Some((name.person_rank()?, name.qualifiers, column));
        let mut ranked: Vec<_> = self.names.iter().enumerate().filter_map(rank).collect();
        ranked.sort_unstable();
        ranked.into_iter().map(|(_, _, column)| column).collect()
    }

    /// Whether each column has a name that some reading would use.
    pub fn readable(&self, columns: &Columns) -> Vec<bool> {
        let mut readable: Vec<bool> = self.names.iter().map(Name::is_mark).collect();
        let roles = [
            (&columns.time, names::TIME),
            (&columns.time, names::OTHER_TIME),
            (&columns.date, names::DATE),
            (&columns.latitude, names::LATITUDE),
            (&columns.longitude, names::LONGITUDE),
            (&columns.accuracy, names::ACCURACY),
            (&ColumnChoice::Usual, names::DEVICE),
        ];
        let found = roles
            .into_iter()
            .flat_map(|(choice, usual)| self.all(choice, usual));
        found
            .chain(self.people(columns))
            .chain(visits::useful(self, columns))
            .chain(self.reuse(columns).into_iter().flatten())
            .for_each(|column| readable[column] = true);
        readable
    }

    /// The column that may hold each reading as JSON.
    pub fn json(&self) -> Option<usize> {
        names::JSON.split(' ').find_map(|name| self.position(name))
    }

    /// Ethica's `provider` and `record_time`, unless the user chose the times.
    pub fn reuse(&self, columns: &Columns) -> Option<[usize; 2]> {
        let found = [self.position("provider")?, self.position("recordtime")?];
        (columns.time == ColumnChoice::Usual).then_some(found)
    }

    /// Each way to get a time: a column, with a column of dates or without.
    pub fn times(&self, columns: &Columns) -> Result<Vec<(usize, Option<usize>)>, Problem> {
        let mut times = self.all(&columns.time, names::TIME);
        let mut dates = self.all(&columns.date, names::DATE);
        if times.is_empty() && columns.time == ColumnChoice::Usual {
            times = self.all(&columns.time, names::OTHER_TIME);
        }
        let (start_dates, starts) = Edge::Start.columns(self);
        let by_start = times.is_empty()
            && columns.time == ColumnChoice::Usual
            && visits::has_end(self, columns);
        if by_start {
            times.clone_from(&starts);
        }
        if (by_start || times.iter().any(|time| starts.contains(time)))
            && !matches!(columns.date, ColumnChoice::Named(_))
        {
            dates.splice(..0, start_dates);
        }
        for (choice, found) in [(&columns.time, &times), (&columns.date, &dates)] {
            if let (ColumnChoice::Named(name), []) = (choice, &found[..]) {
                return Err(absent(name));
            }
        }
        times.sort_by_key(|&column| self.names[column].has("local"));
        dates.retain(|date| !times.contains(date));
        let alike = |a: usize, b: usize| {
            let (a, b) = (&self.names[a], &self.names[b]);
            (
                a.says_utc() != b.says_utc(),
                a.has("local") != b.has("local"),
            )
        };
        let date_of = |time| dates.iter().copied().min_by_key(|&date| alike(date, time));
        let alone = times.iter().map(|&time| (time, None));
        let paired = times
            .iter()
            .filter_map(|&time| Some((time, Some(date_of(time)?))));
        let dated = dates.iter().map(|&date| (date, None));
        Ok(match (&columns.time, &columns.date) {
            (_, ColumnChoice::Named(_)) if !times.is_empty() => paired.collect(),
            (ColumnChoice::Named(_), _) => alone.chain(paired).collect(),
            _ => alone.chain(paired).chain(dated).take(12).collect(),
        })
    }
}

fn absent(name: &str) -> Problem {
    Problem::Damaged(format!("it has no column {name:?}, which `columns` names"))
}

//! Which column holds what.

use super::names::{self, Name, listed};
use crate::read::attempt::Attempt;
use crate::read::collect::Times;
use crate::read::{Choice, Columns, Problem};

#[derive(Debug, Clone, Copy)]
pub struct Layout {
    pub time: usize,
    /// Where `time` holds only the time of day.
    pub date: Option<usize>,
    pub times: Times,
    pub latitude: usize,
    pub longitude: usize,
    pub accuracy: Option<usize>,
    pub id: Option<usize>,
    pub id_may_label_rows: bool,
    /// Movebank's mark for outliers.
    pub visible: Option<usize>,
    /// Beiwe's `UTC time`.
    pub beiwe_time: Option<usize>,
    /// Coordinates are in units of 1e-7 degrees, as Google's are.
    scaled: bool,
    metres_per_unit: f64,
}

struct Header<'a> {
    texts: &'a [String],
    names: Vec<Name>,
}

impl<'a> Header<'a> {
    fn new(texts: &'a [String]) -> Self {
        let names = texts.iter().map(|text| Name::new(text)).collect();
        Self { texts, names }
    }

    /// The columns that fit a choice, best first.
    fn all(&self, choice: &Choice, usual: &str) -> Vec<usize> {
        let chosen = match choice {
            Choice::Named(text) => Some((text, Name::new(text))),
            Choice::Usual => None,
            Choice::Ignored => return Vec::new(),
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
    fn one(&self, choice: &Choice, usual: &str) -> Result<Option<usize>, Problem> {
        match (&self.all(choice, usual)[..], choice) {
            ([], Choice::Named(name)) => Err(absent(name)),
            (&[a, b, ..], _) if self.texts[a] == self.texts[b] => Err(Problem::Damaged(format!(
                "it has two columns named {:?}",
                self.texts[a]
            ))),
            (found, _) => Ok(found.first().copied()),
        }
    }

    fn position(&self, joined: &str) -> Option<usize> {
        self.names.iter().position(|name| name.is(joined))
    }

    /// Each way to get a time: a column, with a column of dates or without.
    fn times(&self, columns: &Columns) -> Result<Vec<(usize, Option<usize>)>, Problem> {
        let mut times = self.all(&columns.time, names::TIME);
        let mut dates = self.all(&columns.date, names::DATE);
        if times.is_empty() && columns.time == Choice::Usual {
            times = self.all(&columns.time, names::OTHER_TIME);
        }
        for (choice, found) in [(&columns.time, &times), (&columns.date, &dates)] {
            if let (Choice::Named(name), []) = (choice, &found[..]) {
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
            (_, Choice::Named(_)) if !times.is_empty() => paired.collect(),
            (Choice::Named(_), _) => alone.chain(paired).collect(),
            _ => alone.chain(paired).chain(dated).take(12).collect(),
        })
    }
}

fn absent(name: &str) -> Problem {
    Problem::Damaged(format!("it has no column {name:?}, which `columns` names"))
}

impl Layout {
    /// `None` unless there are columns of latitude and longitude.
    pub fn find(
        texts: &[String],
        columns: &Columns,
        attempt: Attempt,
    ) -> Result<Option<Self>, Problem> {
        let header = Header::new(texts);
        let coordinates = (
            header.one(&columns.latitude, names::LATITUDE),
            header.one(&columns.longitude, names::LONGITUDE),
        );
        let (latitude, longitude) = match coordinates {
            (Ok(Some(latitude)), Ok(Some(longitude))) => (latitude, longitude),
            (Err(problem), Ok(Some(_))) | (Ok(Some(_)), Err(problem)) => return Err(problem),
            _ => return Ok(None),
        };
        let &(time, date) = header
            .times(columns)?
            .get(attempt.time)
            .ok_or(Problem::NoTime)?;
        let accuracy = header.one(&columns.accuracy, names::ACCURACY)?;
        let id = match (attempt.ignore_id, attempt.row_labels) {
            (true, _) => None,
            (false, 0) => header.one(&columns.id, names::PERSON)?,
            (false, next) => header.all(&columns.id, names::PERSON).get(next).copied(),
        };
        let name = |column: usize| &header.names[column];
        let movebank = name(longitude).is("locationlong") && name(latitude).is("locationlat");
        let beiwe_time = header.position("timestamp").and(header.position("utctime"));
        let unit = |(word, metres)| name(accuracy?).has(word).then_some(metres);
        let units = [
            ("ft", 0.3048),
            ("feet", 0.3048),
            ("km", 1000.0),
            ("cm", 0.01),
        ];
        let labels_rows = |id| listed(names::ROW_LABEL, &name(id).key).is_some();
        Ok(Some(Self {
            time,
            date,
            times: Times {
                utc: name(time).says_utc()
                    || date.is_some_and(|date| name(date).says_utc())
                    || (movebank && name(time).is("timestamp")),
                unpadded_millis: beiwe_time == Some(time),
            },
            latitude,
            longitude,
            accuracy,
            id,
            id_may_label_rows: columns.id == Choice::Usual && id.is_some_and(labels_rows),
            visible: header.position("visible").filter(|_| movebank),
            beiwe_time,
            scaled: name(latitude).has("e7") || name(latitude).is("latitudee7"),
            metres_per_unit: units.into_iter().find_map(unit).unwrap_or(1.0),
        }))
    }

    /// From the table's units to degrees and metres.
    #[inline]
    pub fn in_units(&self, [latitude, longitude, accuracy]: [f64; 3]) -> [f64; 3] {
        // Some of Google's exports hold negative coordinates as unsigned 32-bit numbers.
        let degrees = |value: f64| match self.scaled {
            true if value > 1.8e9 => (value - 2_f64.powi(32)) / 1e7,
            true => value / 1e7,
            false => value,
        };
        [
            degrees(latitude),
            degrees(longitude),
            accuracy * self.metres_per_unit,
        ]
    }

    /// The last column that is read.
    pub fn last(&self) -> usize {
        let optional = [self.date, self.accuracy, self.id].into_iter().flatten();
        optional.fold(self.time.max(self.latitude).max(self.longitude), usize::max)
    }
}

/// Whether each column could be read, so that a data frame's others need not be copied.
pub fn useful_columns(texts: &[String], columns: &Columns) -> Vec<bool> {
    let header = Header::new(texts);
    let mut useful: Vec<bool> = header.names.iter().map(|name| name.is("visible")).collect();
    for (choice, usual) in [
        (&columns.time, names::TIME),
        (&columns.time, names::OTHER_TIME),
        (&columns.date, names::DATE),
        (&columns.latitude, names::LATITUDE),
        (&columns.longitude, names::LONGITUDE),
        (&columns.accuracy, names::ACCURACY),
        (&columns.id, names::PERSON),
    ] {
        header
            .all(choice, usual)
            .into_iter()
            .for_each(|column| useful[column] = true);
    }
    useful
}

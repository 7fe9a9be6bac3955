//! The columns of one table that are read, and in which units.

use std::cell::RefCell;

use super::flags::RowFlags;
use super::header::Header;
use super::hemispheres::Hemispheres;
use super::names::{self, listed};
use super::visits::VisitColumns;
use crate::read::decode::cell::from_e7;
use crate::read::decode::moment::DateOrder;
use crate::read::options::{ColumnChoice, Columns};
use crate::read::parse::parsed::IdKind;
use crate::read::parse::retry::Attempt;
use crate::read::parse::times::Times;
use crate::read::problem::Problem;

#[derive(Debug, Clone)]
pub struct Layout {
    pub time: usize,
    /// Where `time` holds only the time of day.
    pub date: Option<usize>,
    pub times: Times,
    /// One column is both if it holds points.
    pub latitude: usize,
    pub longitude: usize,
    pub accuracy: Option<usize>,
    pub id: Option<usize>,
    pub id_kind: Option<IdKind>,
    pub id_doubt: IdDoubt,
    /// What tells one person's devices apart.
    pub device: Option<usize>,
    pub visits: Option<VisitColumns>,
    /// The name of a column of starts besides `time` says so.
    pub start_is_utc: bool,
    pub hemispheres: Hemispheres,
    pub flags: RowFlags,
    /// The provider, and the time at which a reading that it calls reused was written again.
    pub reuse: Option<[usize; 2]>,
    /// A time of day in digits alone is `hhmmss`, even if it has lost its leading zeros.
    pub hhmmss: bool,
    /// Beiwe's `UTC time`.
    pub beiwe_time: Option<usize>,
    /// Columns that are not read, and might name people.
    pub unused: Vec<usize>,
    angle: Angle,
    metres_per_unit: f64,
}

/// The unit of the coordinates.
#[derive(Debug, Clone, Copy, PartialEq)]
enum Angle {
    Degrees,
    /// 1e-7 degrees, as Google's are.
    E7,
    /// 2^-31 of half a circle, as Garmin's are.
    Semicircles,
    /// Garmin's names are kept by tools that convert to degrees, and by tools that do not.
    DegreesOrSemicircles,
}

/// Unix time of 2010-01-01. FIT files are younger than that, and their own count reaches it in 2030.
const FIRST_FIT_FILE: f64 = 1_262_304_000.0;

/// What else the column of ids may turn out to be.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum IdDoubt {
    None,
    MayNumberRows,
    /// For these two there is another column to try.
    MayNameStudy,
    MayBeEmpty,
}

impl Layout {
    /// `None` unless there are columns of latitude and longitude.
    pub fn find(
        texts: &[String],
        columns: &Columns,
        attempt: Attempt,
    ) -> Result<Option<Self>, Problem> {
        type Found = (Vec<String>, Columns, Attempt, Layout);
        // A download has thousands of small files with one header.
        thread_local!(static LAST: RefCell<Option<Found>> = const { RefCell::new(None) });
        LAST.with_borrow_mut(|last| match last {
            Some(last) if (&*last.0, &last.1, last.2) == (texts, columns, attempt) => {
                Ok(Some(last.3.clone()))
            }
            _ => Ok(Self::search(texts, columns, attempt)?.inspect(|layout| {
                *last = Some((texts.into(), columns.clone(), attempt, layout.clone()));
            })),
        })
    }

    fn search(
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
            _ => match header.position("wktpoint") {
                Some(point) => (point, point),
                None => return Ok(None),
            },
        };
        let &(time, date) = header
            .times(columns)?
            .get(attempt.time)
            .ok_or(Problem::NoTime)?;
        let accuracy = header.one(&columns.accuracy, names::ACCURACY)?;
        let people = header.people(columns);
        let id = match (attempt.ignore_id, attempt.id) {
            (true, _) => None,
            (false, 0) => header.first(&people, &columns.id)?,
            (false, next) => people.get(next).copied(),
        };
        let name = |column: usize| &header.names[column];
        let movebank = name(longitude).is("locationlong") && name(latitude).is("locationlat");
        let columbus = name(latitude).is("latitudens") && header.position("tag").is_some();
        let mtk = header.position("rcr").is_some();
        let garmin = name(latitude).has("position")
            && name(latitude).has("lat")
            && name(longitude).has("long");
        let angle = match name(latitude) {
            name if name.has("e7") || name.is("latitudee7") => Angle::E7,
            name if name.has("semicircles") => Angle::Semicircles,
            _ if garmin => Angle::DegreesOrSemicircles,
            _ => Angle::Degrees,
        };
        let is_as_logged = columns.time == ColumnChoice::Usual && !name(time).has("local");
        let visits = VisitColumns::find(&header, columns, [time, latitude], !attempt.no_visits)?;
        let beiwe_time = header.position("timestamp").and(header.position("utctime"));
        let unit = |(word, metres)| name(accuracy?).has(word).then_some(metres);
        let units = [
            ("ft", 0.3048),
            ("feet", 0.3048),
            ("km", 1000.0),
            ("cm", 0.01),
            ("mm", 0.001),
        ];
        let id_doubt = match id
            .filter(|_| columns.id == ColumnChoice::Usual)
            .map(|id| &*name(id).key)
        {
            Some("studyid") if people.len() > attempt.id + 1 => IdDoubt::MayNameStudy,
            Some(key) if listed(names::ROW_LABEL, key).is_some() => IdDoubt::MayNumberRows,
            Some(_) if people.len() > attempt.id + 1 => IdDoubt::MayBeEmpty,
            _ => IdDoubt::None,
        };
        let id_kind = id.map(|id| {
            match name(id)
                .person_rank()
                .filter(|_| columns.id == ColumnChoice::Usual)
            {
                Some((2, _)) => IdKind::Vague,
                Some((3, _)) => IdKind::Devices,
                _ => IdKind::People,
            }
        });
        let devices = header.all(&ColumnChoice::Usual, names::DEVICE);
        let mut unused = Vec::new();
        if columns.id == ColumnChoice::Usual && !attempt.ignore_id {
            let readable = header.readable(columns);
            let is_unused = |at: usize| !readable[at] || (people.contains(&at) && id != Some(at));
            unused
                .extend((0..texts.len()).filter(|&at| is_unused(at) && name(at).may_name_people()));
        }
        Ok(Some(Self {
            time,
            date,
            times: Times {
                utc: name(time).says_utc()
                    || date.is_some_and(|date| name(date).says_utc())
                    || (movebank && name(time).is("timestamp")),
                of_logger: is_as_logged && (columbus || mtk || garmin),
                garmin_below: match is_as_logged && garmin {
                    true if name(time).is("recordtimestamps") => 1e11,
                    true => FIRST_FIT_FILE,
                    false => 0.0,
                },
                unpadded_millis: beiwe_time == Some(time),
                order: columbus.then_some(DateOrder::Ymd),
            },
            latitude,
            longitude,
            accuracy,
            id,
            id_kind,
            id_doubt,
            device: id
                .filter(|_| id_kind == Some(IdKind::Devices))
                .or(devices.first().copied()),
            start_is_utc: (visits.as_ref().and_then(VisitColumns::start))
                .is_some_and(|at| name(at).says_utc()),
            visits,
            hemispheres: Hemispheres::find(&header, [latitude, longitude]),
            flags: RowFlags::find(&header),
            reuse: header.reuse(columns),
            hhmmss: columbus || attempt.hhmmss,
            beiwe_time,
            unused,
            angle,
            metres_per_unit: units.into_iter().find_map(unit).unwrap_or(1.0),
        }))
    }

    /// From the table's units to degrees and metres.
    #[inline]
    pub fn in_units(&self, [latitude, longitude, accuracy]: [f64; 3]) -> [f64; 3] {
        let are_counts = || latitude.abs().max(longitude.abs()) > 360.0 && latitude.fract() == 0.0;
        let degrees = |value| match self.angle {
            Angle::Degrees => value,
            Angle::E7 => from_e7(value),
            Angle::DegreesOrSemicircles if !are_counts() => value,
            _ => value * 180.0 / 2_f64.powi(31),
        };
        [
            degrees(latitude),
            degrees(longitude),
            accuracy * self.metres_per_unit,
        ]
    }

    /// The last column that is read.
    pub fn last(&self) -> usize {
        let optional = [self.date, self.accuracy, self.id, self.device]
            .into_iter()
            .flatten();
        let optional = optional.chain(self.hemispheres.named());
        optional.fold(self.time.max(self.latitude).max(self.longitude), usize::max)
    }
}

//! A row with a start and an end is a visit, unless it says that it is a trip.

use super::edges::{Edge, Stamp};
use super::header::Header;
use super::names::{Name, listed};
use super::row::Row;
use crate::clock::{DAY, HOUR};
use crate::read::decode::cell::Cell;
use crate::read::options::{ColumnChoice, Columns};
use crate::read::parse::rows::Collector;
use crate::read::problem::Problem;

/// Columns that may say what kind of row it is, and what they say of trips.
const KIND: &str = "type kind segmenttype recordtype entrytype itemtype mode activitytype";
const TRIPS: &str = "activity activitysegment activity_segment trip move moving movement travel \
    path route transit transport walk walking run running bike cycling car driving bus train \
    flying in_vehicle in_passenger_vehicle in_bus in_train in_subway";
/// The units that the name of a duration may state, in seconds.
const UNITS: [(&str, f64); 4] = [
    ("ms millis milliseconds", 0.001),
    ("s sec secs seconds", 1.0),
    ("min mins minutes", 60.0),
    ("h hr hrs hours", HOUR),
];

#[derive(Debug, Clone, Copy)]
enum End {
    At(Stamp),
    /// A column of durations, and the seconds in its unit.
    After(usize, f64),
}

fn duration(header: &Header) -> Option<End> {
    header.names.iter().enumerate().find_map(|(at, name)| {
        name.key.contains("duration").then_some(())?;
        let text = header.texts[at].to_lowercase();
        let has = |word| name.has(word) || text.split(['(', ')', '[', ']']).any(|own| own == word);
        let states = |(words, _): &&(&'static str, f64)| words.split(' ').any(has);
        Some(End::After(at, UNITS.iter().find(states)?.1))
    })
}

pub fn has_end(header: &Header, columns: &Columns) -> bool {
    let ends = header.names.iter().any(|name| Edge::End.is_time(name));
    ends || duration(header).is_some() || columns.stay_until != ColumnChoice::Usual
}

/// The columns that could be read for visits.
pub fn useful(header: &Header, columns: &Columns) -> Vec<usize> {
    let mut useful = header.all(&columns.stay_until, "");
    if has_end(header, columns) {
        let is_useful = |name: &Name| {
            [Edge::Start, Edge::End]
                .iter()
                .any(|edge| edge.is_time(name) || edge.is_latitude(name))
                || name.key.contains("duration")
                || is_kind(name)
        };
        useful.extend((0..header.names.len()).filter(|&at| is_useful(&header.names[at])));
    }
    useful
}

fn is_kind(name: &Name) -> bool {
    listed(KIND, &name.key).is_some() || name.is("isvisit")
}

#[derive(Debug, Clone)]
pub struct VisitColumns {
    /// Where the row has a time besides, such as that at which the visit was reported.
    start: Option<Stamp>,
    end: End,
    /// A column is named for the start.
    has_start: bool,
    /// The user or `read_gps()` said that they are visits.
    is_certain: bool,
    kinds: Vec<usize>,
    /// The latitudes at the start and at the end, where a row has both.
    latitudes: Option<[usize; 2]>,
}

impl VisitColumns {
    /// For rows that are read by the columns `time` and `latitude`.
    pub fn find(
        header: &Header,
        columns: &Columns,
        [time, latitude]: [usize; 2],
        may_guess: bool,
    ) -> Result<Option<Self>, Problem> {
        let names = &header.names;
        let stated = header.one(&columns.stay_until, "stayuntil")?;
        let is_start = Edge::Start.is_time(&names[time]);
        let start = Edge::Start
            .stamp(header, time)
            .filter(|_| !is_start && stated.is_none());
        let is_of_trips =
            Edge::Start.is_latitude(&names[latitude]) || Edge::End.is_latitude(&names[latitude]);
        let is_overruled = columns.stay_until == ColumnChoice::Ignored
            || (start.is_some() && columns.time != ColumnChoice::Usual);
        let like = start.map_or(time, |start| start.time);
        let end = match stated {
            Some(time) => {
                let date = Edge::End.stamp(header, time).and_then(|end| end.date);
                Some(End::At(Stamp { time, date }))
            }
            None if !may_guess || is_of_trips || is_overruled => None,
            None => (Edge::End
                .stamp(header, like)
                .filter(|end| end.time != time)
                .map(End::At))
            .or(duration(header).filter(|_| is_start || start.is_some())),
        };
        let last = names.iter().position(|name| Edge::End.is_latitude(name));
        let kinds = (0..names.len()).filter(|&at| stated.is_none() && is_kind(&names[at]));
        Ok(end.map(|end| Self {
            start,
            end,
            has_start: is_start || start.is_some(),
            is_certain: stated.is_some(),
            kinds: kinds.collect(),
            latitudes: last
                .filter(|_| stated.is_none())
                .map(|last| [latitude, last]),
        }))
    }

    /// The column of starts, unless that is the row's time.
    pub fn start(&self) -> Option<usize> {
        self.start.map(|start| start.time)
    }

    fn is_trip<R: Row + ?Sized>(&self, row: &R) -> bool {
        let says_so = |&at: &usize| {
            let kind = row.cell(at).text().to_lowercase();
            kind == "false" || (!kind.is_empty() && listed(TRIPS, &kind).is_some())
        };
        let moves = |[first, last]: [usize; 2]| {
            !row.cell(last).is_missing() && row.cell(last).text() != row.cell(first).text()
        };
        self.kinds.iter().any(says_so) || self.latitudes.is_some_and(moves)
    }

    /// The time of the row's fix if that is not its `own`, and the end of its visit if it is one.
    /// `date` is the column of dates that goes with `own`.
    pub fn read<'a, R: Row + ?Sized>(
        &self,
        row: &'a R,
        (own, date): (Cell<'a>, Option<usize>),
        joined: &'a mut [Vec<u8>; 2],
        collector: &mut Collector,
    ) -> Result<(Option<Cell<'a>>, Option<f64>), Problem> {
        let [first, last] = joined;
        let start = self
            .start
            .map_or(Some(own), |start| start.cell(row, date, first));
        let start = start.filter(|start| self.is_certain || start.is_time());
        let from = start.map_or(f64::NAN, |start| collector.seconds(start));
        let until = match self.end {
            End::After(at, unit) => from + unit * row.cell(at).large_number().unwrap_or(f64::NAN),
            End::At(end) => match end.cell(row, date, last) {
                // Of a visit whose start is unknown, the end is still a fix.
                end if start.is_none() => {
                    return Ok((
                        end.filter(|_| self.start.is_some() || own.is_missing()),
                        None,
                    ));
                }
                None => f64::NAN,
                Some(cell) => {
                    let until = collector.seconds(cell);
                    let shares_date = end.date.is_none() && !row.cell(end.time).is_time();
                    until
                        + if shares_date && until < from {
                            DAY
                        } else {
                            0.0
                        }
                }
            },
        };
        let has_own = self.start.is_some() && own.is_time();
        if self.is_trip(row) {
            return Ok((start.filter(|_| self.start.is_some() && !has_own), None));
        } else if !self.is_certain && !from.is_nan() && (has_own || !until.is_nan()) {
            let stamped = if has_own {
                collector.seconds(own)
            } else {
                from
            };
            let is_deadline = !self.has_start && until % DAY == 0.0;
            collector.spans.note(stamped, from..until, is_deadline)?;
        }
        Ok((
            start.filter(|_| self.start.is_some()),
            (!until.is_nan()).then_some(until),
        ))
    }
}

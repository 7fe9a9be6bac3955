//! The track points of GPX 1.0 and 1.1, and of Garmin's TCX. Waypoints, routes, courses and points
//! without a time are places and plans, not fixes.

use quick_xml::events::BytesStart;

use super::xml::Elements;
use crate::clean::Reason;
use crate::read::decode::cell::Cell;
use crate::read::parse::rows::{Collector, position};
use crate::read::parse::times::Times;
use crate::read::problem::Problem;

/// The names of a format's elements.
pub struct Dialect {
    point: &'static [u8],
    time: &'static [u8],
    /// It holds points that were not recorded.
    plan: &'static [u8],
}

pub const GPX: Dialect = Dialect {
    point: b"trkpt",
    time: b"time",
    plan: b"rte",
};
pub const TCX: Dialect = Dialect {
    point: b"Trackpoint",
    time: b"Time",
    plan: b"Course",
};

pub struct Points {
    dialect: &'static Dialect,
    /// The depth of the open point.
    depth: Option<usize>,
    /// The text of its latitude, longitude, time, accuracy and kind of fix.
    fields: [Vec<u8>; 5],
    in_plan: bool,
    any: bool,
    any_timed: bool,
}

impl Points {
    pub fn new(dialect: &'static Dialect) -> Self {
        Self {
            dialect,
            depth: None,
            fields: Default::default(),
            in_plan: false,
            any: false,
            any_timed: false,
        }
    }
}

impl Elements for Points {
    fn open(&mut self, tag: &BytesStart, depth: usize) {
        self.in_plan |= tag.local_name().as_ref() == self.dialect.plan;
        if self.depth.is_some() || self.in_plan || tag.local_name().as_ref() != self.dialect.point {
            return;
        }
        self.depth = Some(depth);
        self.fields.iter_mut().for_each(Vec::clear);
        for attribute in tag.attributes().with_checks(false).map_while(Result::ok) {
            match attribute.key.as_ref() {
                b"lat" => self.fields[0] = attribute.value.into_owned(),
                b"lon" => self.fields[1] = attribute.value.into_owned(),
                _ => {}
            }
        }
    }

    fn close(
        &mut self,
        name: &[u8],
        depth: usize,
        text: &[u8],
        collector: &mut Collector,
    ) -> Result<(), Problem> {
        self.in_plan &= name != self.dialect.plan;
        let field = match (name, self.depth) {
            (_, None) => return Ok(()),
            (_, Some(own)) if own == depth => {
                let [latitude, longitude, time, accuracy, fix] =
                    self.fields.each_ref().map(Cell::of);
                (self.depth, self.any) = (None, true);
                if time.is_blank() {
                    collector.drop_row(Reason::NoTime);
                    return Ok(());
                }
                self.any_timed = true;
                if fix.is_any(&["none"]) && collector.options.rules.invalid {
                    collector.drop_row(Reason::MarkedInvalid);
                    return Ok(());
                }
                return collector.add(time, Times::UTC, position(latitude, longitude, accuracy));
            }
            (b"LatitudeDegrees", _) => 0,
            (b"LongitudeDegrees", _) => 1,
            (_, Some(own)) if name == self.dialect.time && depth == own + 1 => 2,
            // GPX has no accuracy in metres, but apps add one. HDOP is not a length.
            (b"accuracy" | b"hAcc" | b"hacc" | b"accuracy_horizontal", _) => 3,
            (b"fix", _) => 4,
            _ => return Ok(()),
        };
        if self.fields[field].is_empty() {
            self.fields[field].extend_from_slice(text);
        }
        Ok(())
    }

    fn finish(&mut self, _: &mut Collector) -> Result<(), Problem> {
        let lack = match (self.any, self.any_timed) {
            (false, _) => "it has no track points; waypoints, routes and courses are not fixes",
            (true, false) => "its track points have no time, as those of a planned track",
            (true, true) => return Ok(()),
        };
        Err(Problem::NotGps(lack.into()))
    }
}

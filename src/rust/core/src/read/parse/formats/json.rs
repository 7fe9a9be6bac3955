//! JSON and JSON Lines, streamed: each object in an array is built, read as a record and freed.

use std::cell::Cell;
use std::fmt;
use std::io::{BufReader, ErrorKind};

use serde::de::{self, DeserializeSeed, MapAccess, SeqAccess, Visitor};
use serde_json::{Deserializer, Map, Value};

use super::records::{Records, Standing};
use crate::memory;
use crate::read::decode::text::recoded;
use crate::read::limits;
use crate::read::parse::rows::Collector;
use crate::read::parse::table::names::Name;
use crate::read::problem::Problem;
use crate::read::unpack::stream::{ByteStream, Metered};

pub fn begins(text: &[u8]) -> bool {
    let next = text
        .get(1..)
        .and_then(|rest| rest.trim_ascii_start().first());
    matches!(
        (text.first(), next),
        (Some(b'{'), Some(b'"' | b'}') | None) | (Some(b'['), Some(b'{' | b'[' | b']') | None)
    )
}

pub fn read(mut stream: ByteStream, collector: &mut Collector) -> Result<(), Problem> {
    if std::str::from_utf8(stream.ahead()).is_err_and(|error| error.error_len().is_some()) {
        stream = recoded(stream, encoding_rs::WINDOWS_1252)?;
    }
    let taken = Cell::new(0);
    let mut json = Deserializer::from_reader(BufReader::new(Metered {
        source: stream,
        taken: &taken,
    }));
    let mut walk = JsonWalk {
        records: Records::new(collector),
        taken: &taken,
        problem: None,
    };
    while json.end().is_err() {
        let before = walk.records.collector.table_rows;
        walk.records.outer_id = None;
        let outcome = walk.at("").deserialize(&mut json).and_then(|rest| {
            let is_outer = walk.records.collector.table_rows > before;
            walk.records.outer_id = None;
            let standing = if is_outer {
                Standing::Outer
            } else {
                Standing::Listed
            };
            walk.take(rest, "", standing).map(drop)
        });
        let Err(error) = outcome else { continue };
        if let Some(problem) = walk.problem {
            return Err(problem);
        } else if error.io_error_kind() == Some(ErrorKind::OutOfMemory) {
            return Err(memory::shortage().into());
        } else if error.to_string().starts_with("recursion limit") {
            return Err(limits::exceeded("its JSON is nested 128 levels deep").into());
        } else if error.is_io() || !walk.records.may_be_unclosed() {
            return Err(Problem::Damaged(format!("its JSON is broken: {error}")));
        }
        let line = error.line();
        let remark =
            format!("its list is not closed properly; the records up to line {line} were read");
        walk.records.collector.remark(remark);
        break;
    }
    walk.records.finish()
}

struct JsonWalk<'a, 'b> {
    records: Records<'a, 'b>,
    taken: &'a Cell<u64>,
    /// Serde's errors carry only text.
    problem: Option<Problem>,
}

impl<'a, 'b> JsonWalk<'a, 'b> {
    fn at<'c>(&'c mut self, key: &'c str) -> Level<'a, 'b, 'c> {
        Level { walk: self, key }
    }

    /// Reads a record that was found under `key`, and gives back what is not one.
    fn take<E: de::Error>(
        &mut self,
        value: Value,
        key: &str,
        standing: Standing,
    ) -> Result<Option<Value>, E> {
        match value {
            Value::Object(record) => {
                self.taken.set(0);
                self.records.under(key);
                self.problem = self.records.add_as(&record, standing).err();
                self.problem
                    .as_ref()
                    .map_or(Ok(None), |problem| Err(E::custom(problem)))
            }
            Value::Array(items) if holds_records(&items) => {
                items
                    .into_iter()
                    .try_for_each(|item| self.take(item, key, standing).map(drop))?;
                Ok(None)
            }
            other => Ok(Some(other)),
        }
    }
}

fn holds_records(items: &[Value]) -> bool {
    items
        .iter()
        .any(|item| item.is_object() || item.as_array().is_some_and(|items| holds_records(items)))
}

/// Builds the value under `key`, less the records in its arrays.
struct Level<'a, 'b, 'c> {
    walk: &'c mut JsonWalk<'a, 'b>,
    key: &'c str,
}

impl<'de> DeserializeSeed<'de> for Level<'_, '_, '_> {
    type Value = Value;

    fn deserialize<D: de::Deserializer<'de>>(self, json: D) -> Result<Value, D::Error> {
        json.deserialize_any(self)
    }
}

macro_rules! visit_scalars {
    ($($method:ident: $kind:ty),*) => {$(
        fn $method<E>(self, value: $kind) -> Result<Value, E> {
            Ok(value.into())
        }
    )*};
}

impl<'de> Visitor<'de> for Level<'_, '_, '_> {
    type Value = Value;

    fn expecting(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str("JSON")
    }

    visit_scalars!(visit_bool: bool, visit_i64: i64, visit_u64: u64, visit_f64: f64, visit_str: &str);

    fn visit_unit<E>(self) -> Result<Value, E> {
        Ok(Value::Null)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<Value, A::Error> {
        let mut rest = Vec::new();
        while let Some(item) = items.next_element()? {
            rest.extend(self.walk.take(item, self.key, Standing::Listed)?);
        }
        Ok(rest.into())
    }

    fn visit_map<A: MapAccess<'de>>(self, mut members: A) -> Result<Value, A::Error> {
        let mut rest = Map::new();
        while let Some(key) = members.next_key::<String>()? {
            let outermost = if Records::is_plain_key(self.key) {
                &key
            } else {
                self.key
            };
            let value = members.next_value_seed(self.walk.at(outermost))?;
            let is_label = (value.is_string() || value.is_number()) && rest.len() < 32;
            if is_label && Name::new(&key).person_rank().is_some() {
                self.walk.records.outer_id = Some(value.clone());
            }
            rest.insert(key, value);
        }
        Ok(rest.into())
    }
}

//! OpenStreetMap XML as Overpass and JOSM write it, put into the order that GDAL needs: nodes, ways
//! and relations, each once and by id. GDAL would lose the areas of such a file without a word.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::fs::File;
use std::io::{BufReader, BufWriter, Write};
use std::path::Path;

use quick_xml::Reader;
use quick_xml::events::{BytesStart, Event};

use super::problem::Problem;
use crate::control::Control;
use crate::memory;

const KINDS: [&str; 3] = ["node", "way", "relation"];
/// Below this lie the ids of the nodes that are made for positions written inside a way.
const MADE_IDS: i64 = -(1 << 40);

struct MapElement {
    /// Its place in `KINDS`, and its id.
    key: (usize, i64),
    /// Its opening tag and its children.
    xml: String,
    /// JOSM keeps what was deleted until it is uploaded.
    deleted: bool,
}

fn attribute(tag: &BytesStart, name: &str) -> Option<String> {
    let value = tag.try_get_attribute(name).ok()??.value;
    Some(String::from_utf8_lossy(&value).into())
}

impl MapElement {
    fn new(kind: usize, id: i64, position: &str) -> Self {
        let xml = format!("<{} id=\"{id}\"{position}>", KINDS[kind]);
        Self {
            key: (kind, id),
            xml,
            deleted: false,
        }
    }
}

/// Passes on each element, and one for each position and member that `out geom` wrote inside another.
fn each_element(
    path: &Path,
    control: &Control,
    mut take: impl FnMut(MapElement) -> Result<(), Problem>,
) -> Result<(), Problem> {
    let mut reader = Reader::from_reader(BufReader::new(File::open(path)?));
    reader.config_mut().expand_empty_elements = true;
    let (mut buffer, mut made, mut depth) = (Vec::new(), HashMap::new(), 0);
    // The open element, and the open member of a relation with whether it has positions.
    let (mut open, mut member) = (None::<MapElement>, None::<(MapElement, bool)>);
    loop {
        control.check().map_err(Problem::damaged)?;
        buffer.clear();
        let tag = match reader
            .read_event_into(&mut buffer)
            .map_err(Problem::damaged)?
        {
            Event::Start(tag) => tag,
            Event::End(_) => {
                depth -= 1;
                let member = member.take_if(|_| depth == 2).filter(|member| member.1);
                let closed = open
                    .take_if(|_| depth == 1)
                    .or(member.map(|member| member.0));
                closed.into_iter().try_for_each(&mut take)?;
                continue;
            }
            Event::Text(text) if depth == 2 && text.trim_ascii().starts_with(b"runtime error") => {
                return Err(Problem::damaged(
                    "Overpass gave up before its end; ask for a smaller area",
                ));
            }
            Event::Eof if depth > 0 => return Err(Problem::damaged("its XML is cut off")),
            Event::Eof => return Ok(()),
            _ => continue,
        };
        depth += 1;
        let number = |name| attribute(&tag, name)?.parse::<i64>().ok();
        let degrees = |name| attribute(&tag, name)?.parse::<f64>().ok();
        let position = degrees("lat").zip(degrees("lon"));
        let position = position.map(|(y, x)| format!(" lat=\"{y}\" lon=\"{x}\""));
        let name = tag.name().into_inner();
        let kind = KINDS.iter().position(|kind| kind.as_bytes() == name);
        match (&mut open, name, position) {
            (None, _, position) => {
                let deleted = attribute(&tag, "action").is_some_and(|action| action == "delete")
                    || attribute(&tag, "visible").is_some_and(|visible| visible == "false");
                let element = |(kind, id)| MapElement::new(kind, id, &position.unwrap_or_default());
                open = kind.zip(number("id")).map(element);
                open.iter_mut().for_each(|open| open.deleted = deleted);
            }
            (Some(open), b"nd", Some(position)) => {
                memory::check_growth(made.len(), 128)?;
                let next = MADE_IDS - made.len() as i64;
                let id = *made.entry(position.clone()).or_insert(next);
                take(MapElement::new(0, id, &position))?;
                member.iter_mut().for_each(|member| member.1 = true);
                let way = member.as_mut().map_or(open, |member| &mut member.0);
                way.xml += &format!("<nd ref=\"{id}\"/>");
            }
            (Some(open), b"nd" | b"tag" | b"member", _) if depth == 3 => {
                open.xml += &format!("<{}/>", String::from_utf8_lossy(&tag));
                let id = number("ref").filter(|_| name == b"member");
                member = id.map(|id| (MapElement::new(1, id, ""), false));
            }
            _ => {}
        }
    }
}

/// Whether some way's first node is in the file.
fn has_outline(path: &Path, control: &Control) -> Result<bool, Problem> {
    let (mut nodes, mut firsts) = (HashSet::new(), HashSet::new());
    each_element(path, control, |MapElement { key, xml, .. }| {
        nodes.extend((key.0 == 0).then(|| key.1.to_string()));
        let first = xml
            .split_once("<nd ref=")
            .and_then(|(_, rest)| rest.split(['"', '\'']).nth(1));
        firsts.extend(first.map(String::from));
        Ok(())
    })?;
    Ok(!nodes.is_disjoint(&firsts))
}

/// Writes the map to `sorted` unless it is in order, and says whether it did.
pub fn sort_map(path: &Path, sorted: &Path, control: &Control) -> Result<bool, Problem> {
    let (mut last, mut in_order, mut untagged_nodes, mut ways) = ((0, 0), true, false, false);
    each_element(path, control, |element| {
        in_order &= element.key > last && element.key.1 > 0 && !element.deleted;
        untagged_nodes |= element.key.0 == 0 && !element.xml.contains("<tag");
        ways |= element.key.0 > 0;
        last = element.key;
        Ok(())
    })?;
    if ways && !untagged_nodes && !has_outline(path, control)? {
        return Err(Problem::damaged(
            "its areas have no outlines; end the Overpass query with `out geom;`, not `out center;`",
        ));
    } else if in_order {
        return Ok(false);
    }
    let mut elements = BTreeMap::<_, String>::new();
    each_element(path, control, |element| {
        memory::check_growth(elements.len(), 256)?;
        // Overpass may write an element again without its tags.
        let merit = |xml: &String| (xml.contains("<tag"), xml.len());
        if !element.deleted
            && elements
                .get(&element.key)
                .is_none_or(|known| merit(known) < merit(&element.xml))
        {
            elements.insert(element.key, element.xml);
        }
        Ok(())
    })?;
    let mut out = BufWriter::new(File::create(sorted)?);
    writeln!(out, "<osm version=\"0.6\">")?;
    for ((kind, _), xml) in elements {
        writeln!(out, "{xml}</{}>", KINDS[kind])?;
    }
    writeln!(out, "</osm>")?;
    out.flush()?;
    Ok(true)
}

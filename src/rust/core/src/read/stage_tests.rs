//! The contracts of finding, unpacking and parsing, each by itself.

use std::io::{Cursor, Read, Write};
use std::path::PathBuf;

use zip::write::SimpleFileOptions;

use super::entry::FoundFile;
use super::find::{Sought, find};
use super::id_pattern::IdPattern;
use super::options::Options;
use super::problem::Notice;
use super::{parse, unpack};
use crate::clean::{CleaningRules, Reason};
use crate::control::Control;

/// A folder that is removed afterwards.
struct TestFolder(PathBuf);

impl TestFolder {
    fn new(name: &str, files: &[(&str, &[u8])]) -> Self {
        let root = std::env::temp_dir().join(format!("{name} {}", std::process::id()));
        for (path, content) in files {
            std::fs::create_dir_all(root.join(path).parent().unwrap()).unwrap();
            std::fs::write(root.join(path), content).unwrap();
        }
        Self(root)
    }

    fn find(&self) -> Vec<FoundFile> {
        find(
            std::slice::from_ref(&self.0),
            Sought::Gps,
            &Control::default(),
        )
        .unwrap()
    }
}

impl Drop for TestFolder {
    fn drop(&mut self) {
        _ = std::fs::remove_dir_all(&self.0);
    }
}

fn zipped(files: &[(&str, &[u8])]) -> Vec<u8> {
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in files {
        let stored =
            SimpleFileOptions::default().compression_method(zip::CompressionMethod::Stored);
        zip.start_file(*name, stored).unwrap();
        zip.write_all(content).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

fn content(file: &FoundFile) -> std::io::Result<String> {
    let (mut text, control) = (String::new(), Control::default());
    let mut stream = unpack::open(file, &control).map_err(std::io::Error::other)?;
    stream.read_to_string(&mut text).map(|_| text)
}

#[test]
fn finding_lists_every_file_but_hidden_ones_in_order() {
    let (zip, kmz) = (
        zipped(&[("q/c.csv", b"")]),
        zipped(&[("files/doc.kml", b"")]),
    );
    let files: [(_, &[u8]); 7] = [
        ("z.xyz", b""),
        ("p/gyro/a.csv", b""),
        ("p/b.csv.gz", b""),
        ("p/.hidden", b""),
        ("notes.pdf", b""),
        ("more.zip", &zip),
        ("p/walk.kmz", &kmz),
    ];
    let found = TestFolder::new("finding", &files).find();
    let describe = |file: &FoundFile| {
        let folders = file.folder.names[file.folder.given..].join("/");
        (
            format!("{folders}:{}", file.stem()),
            file.file.left_out.as_ref().map(|cause| cause.0),
        )
    };
    let expected = [
        ("more/q:c", None),
        (":notes", Some(Notice::Quiet)),
        ("p:b", None),
        ("p:gyro", Some(Notice::Quiet)),
        ("p:walk", None),
        (":z", Some(Notice::Unread)),
    ];
    let found: Vec<_> = found.iter().map(describe).collect();
    assert_eq!(
        found,
        expected.map(|(path, notice)| (path.to_string(), notice))
    );
}

#[test]
fn unpacking_gives_each_members_bytes_even_under_one_name_or_fails_on_a_wrong_one() {
    let mut zip = zipped(&[
        ("a.csv", b"first"),
        ("b.csv", b"second"),
        ("c.csv", b"third"),
    ]);
    for (old, new) in [(b"b.csv", b"a.csv"), (b"third", b"thirt")] {
        let places: Vec<_> = memchr::memmem::find_iter(&zip, old).collect();
        places
            .into_iter()
            .for_each(|at| zip[at..at + 5].copy_from_slice(new));
    }
    let folder = TestFolder::new(
        "unpacking",
        &[("outer.zip", &zipped(&[("inner.zip", &zip)]))],
    );
    let mut texts: Vec<_> = folder
        .find()
        .iter()
        .map(|file| content(file).ok())
        .collect();
    texts.sort();
    assert_eq!(texts, [None, Some("first".into()), Some("second".into())]);
}

#[test]
fn a_pattern_is_tried_below_the_given_path_first() {
    let folder = TestFolder::new("p9", &[("north/p1_day3.csv", b"")]);
    let id = |pattern| IdPattern::new(pattern).unwrap().id(&folder.find()[0]);
    assert_eq!(id(r"p\d").as_deref(), Some("p1"));
    assert_eq!(id(r"^(\w+)/(p\d)").as_deref(), Some("north/p1"));
    assert_eq!(id(r"^(p\d) \d+/north").as_deref(), Some("p9"));
    assert_eq!(id("south-east"), None);
}

#[test]
fn parsing_keeps_or_counts_each_row_under_its_person_in_the_order_of_the_file() {
    let table = "user,time,lat,lon,valid\na,1700000002,50,8,SPS\nb,1700000001,0,0,SPS\n\
        a,1700000000,51,8,DGPS\na,1700000003,52,8,No fix\nb,,50,8,SPS\nb,1700000004,,,No fix\n";
    let rules = CleaningRules {
        invalid: true,
        ..CleaningRules::NONE
    };
    let options = Options {
        rules,
        ..Options::default()
    };
    let parsed = parse::bytes(table.as_bytes(), &options, &Control::default()).unwrap();
    let [a, b] = &parsed.parts[..] else {
        panic!("there are two people")
    };
    assert_eq!(
        (a.id.as_deref(), &a.fixes.latitude[..]),
        (Some("a"), &[50.0, 51.0][..])
    );
    assert_eq!(a.dropped, [(Reason::MarkedInvalid, 1)]);
    let reasons = [Reason::AtZero, Reason::NoTime, Reason::NoCoordinates];
    assert_eq!(b.dropped, reasons.map(|reason| (reason, 1)));
}

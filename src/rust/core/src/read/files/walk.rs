//! Lists the files that may hold fixes.

use std::collections::HashSet;
use std::fs::{self, File};
use std::io::{BufReader, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use zip::ZipArchive;

use super::labels::{extension, stem};
use super::owners::is_gps_folder;
use super::{Archive, Entry, Location};
use crate::control::Control;
use crate::read::{Problem, ReadError, limits};

/// Files in a folder that are looked into. The last few cannot be read, and the user is told.
const EXTENSIONS: [&str; 24] = [
    "csv", "gpx", "json", "plt", "rec", "tsv", "xlsx", "jsonl", "ndjson", "geojson", "txt", "dat",
    "tab", "log", "xml", "", "xls", "kml", "tcx", "fit", "parquet", "bz2", "xz", "zip",
];
/// Of those, the ones that must hold fixes when they lie in a `gps` folder.
const DATA_EXTENSIONS: usize = 7;
/// Beiwe's other streams, which can be far larger than its GPS.
const OTHER_STREAMS: [&str; 20] = [
    "accelerometer",
    "ambient_audio",
    "app_log",
    "audio_recordings",
    "bluetooth",
    "calls",
    "devicemotion",
    "gyro",
    "identifiers",
    "image_survey",
    "ios_log",
    "magnetometer",
    "power_state",
    "proximity",
    "reachability",
    "survey_answers",
    "survey_timings",
    "texts",
    "voice_recording",
    "wifi",
];

/// The files under `paths`, each path's in the order of their names. If `id` has a folder
/// `<id>/gps` right there, the other people's folders are not walked.
pub fn find(
    paths: &[PathBuf],
    id: Option<&str>,
    control: &Control,
) -> Result<Vec<Entry>, ReadError> {
    let mut entries = Vec::new();
    for path in paths {
        let failed = |problem| ReadError::File(path.display().to_string(), problem);
        let facts = fs::metadata(path).map_err(|error| failed(error.into()))?;
        let mut walk = Walk {
            found: Vec::new(),
            visited: HashSet::new(),
            control,
        };
        if facts.is_dir() {
            let own = id.filter(|id| Path::new(id).file_name() == Some(id.as_ref()));
            let own = own
                .map(|id| path.join(id))
                .filter(|own| own.join("gps").is_dir());
            walk.folder(own.as_ref().unwrap_or(path), 0);
        } else if !facts.is_file() {
            return Err(failed(Problem::damaged(
                "it is neither a file nor a folder",
            )));
        } else if !(is_zip(path) && walk.archive(path, &folders_above(path))) {
            entries.push(Entry {
                expected: true,
                ..on_disk(path, &folders_above(path))
            });
        }
        control.check()?;
        entries.extend(gps_folders_only(walk.found));
    }
    Ok(entries)
}

/// Where there are `gps` folders, what lies beside them is something else.
fn gps_folders_only(mut entries: Vec<Entry>) -> Vec<Entry> {
    if entries.iter().any(|entry| is_gps_folder(&entry.folders)) {
        let unreadable = |entry: &Entry| matches!(entry.location, Location::Unreadable(_));
        entries.retain(|entry| is_gps_folder(&entry.folders) || unreadable(entry));
        for entry in &mut entries {
            entry.expected = EXTENSIONS[..DATA_EXTENSIONS].contains(&&*extension(&entry.file_name));
        }
    }
    entries
}

struct Walk<'a> {
    found: Vec<Entry>,
    /// Links can lead in circles.
    visited: HashSet<PathBuf>,
    control: &'a Control,
}

impl Walk<'_> {
    fn folder(&mut self, path: &Path, depth: usize) {
        let real = fs::canonicalize(path).unwrap_or_else(|_| path.into());
        if self.control.check().is_err() || !self.visited.insert(real) {
            return;
        }
        let folders = components(path);
        let listing = match depth > limits::FOLDER_DEPTH {
            true => Err(limits::exceeded("it lies more than 32 folders deep")),
            false => fs::read_dir(path).and_then(Iterator::collect::<Result<Vec<_>, _>>),
        };
        let mut children = match listing {
            Ok(children) => children,
            Err(error) => return self.unreadable(path, &folders, error.into()),
        };
        children.sort_by_cached_key(fs::DirEntry::file_name);
        for child in children {
            let (name, path) = (child.file_name(), child.path());
            let name = name.to_string_lossy();
            let kind = child.file_type().ok().filter(|kind| !kind.is_symlink());
            match kind.or_else(|| Some(fs::metadata(&path).ok()?.file_type())) {
                Some(kind) if kind.is_dir() && is_searched(&name) => self.folder(&path, depth + 1),
                Some(kind) if !kind.is_file() => {}
                _ if !is_candidate(&name) => {}
                _ if extension(&name) == "zip" && self.archive(&path, &folders) => {}
                _ => self.found.push(on_disk(&path, &folders)),
            }
        }
    }

    /// Lists the members, unless the file is a workbook.
    fn archive(&mut self, path: &Path, folders: &Arc<[String]>) -> bool {
        let opened = File::open(path).map_err(Into::into);
        let zip = match opened.and_then(|file| ZipArchive::new(BufReader::new(file))) {
            Ok(zip) if zip.index_for_name("xl/workbook.xml").is_some() => return false,
            Ok(zip) => zip,
            Err(error) => {
                let cause = format!("the archive is damaged or incomplete: {error}");
                self.unreadable(path, folders, Problem::Damaged(cause));
                return true;
            }
        };
        let directory = zip.metadata();
        let archive = Arc::new(Archive {
            path: path.into(),
            directory,
        });
        let above = [folders, &[stem(&file_name(path)).to_owned()][..]].concat();
        let named = |index| Some((zip.name_for_index(index)?.replace('\\', "/"), index));
        let mut members: Vec<_> = (0..zip.len()).filter_map(named).collect();
        members.sort_unstable();
        for (name, index) in members {
            let mut inner: Vec<&str> = name.split('/').filter(|&part| part != ".").collect();
            let file_name = inner.pop().unwrap_or_default();
            if is_candidate(file_name) && inner.iter().all(|folder| is_searched(folder)) {
                self.found.push(Entry {
                    name: format!("{}/{name}", path.display()),
                    folders: above
                        .iter()
                        .cloned()
                        .chain(inner.into_iter().map(String::from))
                        .collect(),
                    file_name: file_name.into(),
                    location: Location::Member(Arc::clone(&archive), index),
                    owner: None,
                    expected: false,
                });
            }
        }
        true
    }

    fn unreadable(&mut self, path: &Path, folders: &Arc<[String]>, problem: Problem) {
        let location = Location::Unreadable(problem);
        self.found.push(Entry {
            location,
            ..on_disk(path, folders)
        });
    }
}

fn on_disk(path: &Path, folders: &Arc<[String]>) -> Entry {
    Entry {
        name: path.display().to_string(),
        folders: Arc::clone(folders),
        file_name: file_name(path),
        location: Location::Disk(path.into()),
        owner: None,
        expected: false,
    }
}

fn file_name(path: &Path) -> String {
    path.file_name()
        .unwrap_or_default()
        .to_string_lossy()
        .into_owned()
}

/// The names along the absolute path. Links keep their own names, which may be people's.
fn components(path: &Path) -> Arc<[String]> {
    let mut names = Vec::new();
    for part in std::path::absolute(path).unwrap_or_default().components() {
        match part {
            std::path::Component::Normal(name) => names.push(name.to_string_lossy().into_owned()),
            std::path::Component::ParentDir => drop(names.pop()),
            _ => {}
        }
    }
    names.into()
}

fn folders_above(path: &Path) -> Arc<[String]> {
    components(path)
        .split_last()
        .map_or(&[][..], |(_, above)| above)
        .into()
}

fn is_zip(path: &Path) -> bool {
    let mut start = [0; 4];
    let read = File::open(path).and_then(|mut file| file.read_exact(&mut start));
    read.is_ok() && matches!(start, [b'P', b'K', 3, 4] | [b'P', b'K', 5, 6])
}

fn is_hidden(name: &str) -> bool {
    name.starts_with('.') || name.starts_with("~$") || name == "__MACOSX"
}

fn is_searched(folder: &str) -> bool {
    !is_hidden(folder) && !OTHER_STREAMS.contains(&folder)
}

fn is_candidate(name: &str) -> bool {
    let wanted = !name.is_empty() && name != "registry" && !is_hidden(name);
    wanted && EXTENSIONS.contains(&&*extension(name))
}

//! Finds the files behind the user's paths, on disk or in zip archives.

use std::collections::HashMap;
use std::ffi::OsString;
use std::fs;
use std::path::{Component, Path, PathBuf, is_separator};
use std::sync::Arc;

use super::archive::is_zip;
use super::entry::{Container, File, Folder, FoundFile};
use super::file_names::{
    OTHER_STREAMS, extension, is_archive, is_hidden, is_in, reason_to_pass, stem,
};
use crate::control::Control;
use crate::read::limits;
use crate::read::problem::{Notice, Problem, ReadError};

#[derive(Clone, Copy, PartialEq)]
pub enum Sought {
    Gps,
    /// Beiwe's survey answers, and the identifiers that give the app's version.
    Surveys,
    /// The files of the folder itself.
    Shallow,
}

impl Sought {
    fn enters(self, folder: &str) -> bool {
        match self {
            Self::Surveys if is_in("survey_answers identifiers", folder) => true,
            Self::Surveys => !is_in(OTHER_STREAMS, folder) && folder != "gps",
            Self::Gps => !is_in(OTHER_STREAMS, folder),
            Self::Shallow => false,
        }
    }
}

/// The files under `paths`, each path's in the order of their names. All but hidden files are
/// there, if only with the reason why they are left out.
pub fn find(
    paths: &[PathBuf],
    sought: Sought,
    control: &Control,
) -> Result<Vec<FoundFile>, ReadError> {
    let mut walk = FolderWalk {
        sought,
        found: Vec::new(),
        above: Vec::new(),
        control,
    };
    let mut parents = HashMap::new();
    for (number, path) in paths.iter().enumerate() {
        let failed = |problem| ReadError::File(path.display().to_string(), problem);
        let facts = fs::metadata(path).map_err(|error| failed(error.into()))?;
        if facts.is_dir() {
            walk.folder(Folder::at(path, number), 0);
        } else if facts.is_file() {
            let (parent, name) = (
                path.parent().unwrap_or(path),
                path.file_name().unwrap_or_default(),
            );
            let folder = || {
                Arc::new(Folder {
                    of_given_file: true,
                    ..Folder::at(parent, number)
                })
            };
            let sibling = entry(parents.entry(parent).or_insert_with(folder), name.into());
            match is_zip(path) {
                true => walk.archive(sibling, 0, Some(number)),
                false => walk.found.push(sibling),
            }
        } else {
            return Err(failed(Problem::damaged(
                "it is neither a file nor a folder",
            )));
        }
        control.check()?;
    }
    Ok(walk.found)
}

impl Folder {
    /// Links keep their own names, which may be people's.
    fn at(path: &Path, number: usize) -> Self {
        let mut names = Vec::new();
        let absolute = std::path::absolute(Path::new(".").join(path));
        for part in absolute.unwrap_or_default().components() {
            match part {
                Component::Normal(name) => names.push(name.to_string_lossy().into_owned()),
                Component::ParentDir => drop(names.pop()),
                _ => {}
            }
        }
        let mut shown = path.display().to_string();
        if !shown.is_empty() && !shown.ends_with(is_separator) {
            shown.push('/');
        }
        Self {
            given_bytes: shown.len(),
            shown,
            document: None,
            given: names.len(),
            names,
            path: number,
            of_given_file: false,
            place: Container::Disk(path.into()),
        }
    }

    fn below(&self, shown: &str, names: &[&str], place: Container) -> Self {
        let above = self.names.iter().map(String::as_str);
        Self {
            shown: format!("{}{shown}/", self.shown),
            names: above
                .chain(names.iter().copied())
                .map(String::from)
                .collect(),
            given: self.given,
            given_bytes: self.given_bytes,
            document: None,
            path: self.path,
            of_given_file: false,
            place,
        }
    }
}

fn entry(folder: &Arc<Folder>, name: OsString) -> FoundFile {
    FoundFile {
        folder: Arc::clone(folder),
        file: File {
            name,
            member: None,
            left_out: None,
        },
    }
}

struct FolderWalk<'a> {
    sought: Sought,
    found: Vec<FoundFile>,
    /// The folders from the path down to the current one, since links can lead in circles.
    above: Vec<PathBuf>,
    control: &'a Control,
}

const OTHER_STREAM: &str = "it is another of Beiwe's streams";

impl FolderWalk<'_> {
    fn folder(&mut self, folder: Folder, depth: usize) {
        let folder = Arc::new(folder);
        let Container::Disk(path) = &folder.place else {
            return;
        };
        let real = fs::canonicalize(path).unwrap_or_else(|_| path.into());
        self.above.truncate(depth);
        if self.control.check().is_err() {
            return;
        } else if self.above.contains(&real) {
            let cause = "it is a link to a folder above it";
            return self.leave_out(entry(&folder, "".into()), Notice::Quiet, cause);
        }
        self.above.push(real);
        let listing = match depth > limits::FOLDER_DEPTH {
            true => Err(limits::exceeded("it lies more than 32 folders deep")),
            false => fs::read_dir(path).and_then(Iterator::collect::<Result<Vec<_>, _>>),
        };
        let mut children = match listing {
            Ok(children) => children,
            Err(error) => return self.leave_out(entry(&folder, "".into()), Notice::Damaged, error),
        };
        children.sort_by_cached_key(fs::DirEntry::file_name);
        for child in children {
            let entry = entry(&folder, child.file_name());
            let name = entry.file_name();
            let kind = child.file_type().ok().filter(|kind| !kind.is_symlink());
            match kind.or_else(|| Some(fs::metadata(child.path()).ok()?.file_type())) {
                _ if is_hidden(&name) => {}
                Some(kind) if kind.is_dir() && self.sought.enters(&name) => {
                    let place = Container::Disk(child.path().into());
                    self.folder(folder.below(&name, &[&name], place), depth + 1);
                }
                Some(kind) if kind.is_dir() => self.leave_out(entry, Notice::Quiet, OTHER_STREAM),
                Some(kind) if !kind.is_file() => {
                    self.leave_out(entry, Notice::Quiet, "it is not a file")
                }
                _ => self.file(entry, 0),
            }
        }
    }

    /// `depth` counts the archives around it.
    fn file(&mut self, entry: FoundFile, depth: usize) {
        let name = entry.file_name();
        match reason_to_pass(&name).filter(|_| self.sought == Sought::Gps) {
            Some((notice, cause)) => self.leave_out(entry, notice, cause),
            None if is_archive(&name) && self.sought != Sought::Shallow => {
                self.archive(entry, depth, None)
            }
            None => self.found.push(entry),
        }
    }

    /// `given` is its number among the user's paths, if it is one of them.
    fn archive(&mut self, zip: FoundFile, depth: usize, given: Option<usize>) {
        if depth >= limits::ARCHIVE_DEPTH {
            let cause = limits::exceeded("it lies within three other archives");
            return self.leave_out(zip, Notice::Damaged, cause);
        }
        let sought = self.sought;
        let archive = Arc::new(zip.archive());
        let opened = archive.hold().and_then(|held| {
            let wanted = |folder: &str| !is_hidden(folder) && sought.enters(folder);
            Ok((archive.members(wanted, self.control)?, held))
        });
        let (members, _held) = match opened {
            Ok((Some(members), held)) => (members, held),
            Ok((None, _)) => return self.found.push(zip),
            Err(error) => {
                let cause = format!("the archive is damaged or incomplete: {error}");
                return self.leave_out(zip, Notice::Damaged, cause);
            }
        };
        let zip_name = zip.file_name();
        for members in members.chunk_by(|a, b| a.folders == b.folders) {
            let inner: Vec<&str> = members[0].folders.split_terminator('/').collect();
            let mut folder = zip.folder.below(
                &[&[&*zip_name], &inner[..]].concat().join("/"),
                &[&[stem(&zip_name)], &inner[..]].concat(),
                Container::Archive(Arc::clone(&archive)),
            );
            if extension(&zip_name) == "kmz" {
                folder.names.truncate(zip.folder.names.len());
                folder.document = Some(zip.stem());
                folder.of_given_file = zip.folder.of_given_file;
            } else if let Some(number) = given {
                folder.path = number;
                folder.given += 1;
                folder.given_bytes += zip_name.len() + 1;
            }
            let folder = Arc::new(folder);
            for listed in members.iter().filter(|listed| !is_hidden(&listed.name)) {
                let mut entry = entry(&folder, listed.name.clone().into());
                match &listed.member {
                    None => self.leave_out(entry, Notice::Quiet, OTHER_STREAM),
                    Some(Err(cause)) => self.leave_out(entry, Notice::Damaged, cause),
                    Some(Ok(member)) => {
                        entry.file.member = Some(*member);
                        self.file(entry, depth + 1);
                    }
                }
            }
        }
    }

    fn leave_out(&mut self, mut entry: FoundFile, notice: Notice, cause: impl ToString) {
        entry.leave_out(notice, cause);
        self.found.push(entry);
    }
}

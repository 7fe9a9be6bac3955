//! A file that was found, and where it lies.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::UNIX_EPOCH;

use serde::{Deserialize, Serialize};

use super::archive::{Archive, Member};
use super::file_names::stem;
use super::problem::Notice;

/// A file, or a folder that was not entered.
#[derive(Clone)]
pub struct FoundFile {
    pub folder: Arc<Folder>,
    pub file: File,
}

#[derive(Serialize, Deserialize)]
pub struct Folder {
    /// Its path as the user would write it, with a final separator.
    pub shown: String,
    /// Its name and those above it, from the root of the disk. An archive counts as a folder,
    /// unless it is a document.
    pub names: Vec<String>,
    /// How many of those are in the path that the user gave.
    pub given: usize,
    /// The bytes of `shown` that are.
    pub given_bytes: usize,
    /// It is within an archive that is one document, such as a KMZ, which has this name.
    pub document: Option<String>,
    /// Which of the user's paths it is under. Files that were given from one folder count as one.
    pub path: usize,
    /// That path is the file itself.
    pub of_given_file: bool,
    pub place: Container,
}

#[derive(Serialize, Deserialize)]
pub enum Container {
    Disk(OsString),
    Archive(Arc<Archive>),
}

#[derive(Clone, Serialize, Deserialize)]
pub struct File {
    pub name: OsString,
    /// Where it is in its folder's archive.
    pub member: Option<Member>,
    /// Why it is not opened, and how loudly to say so.
    pub left_out: Option<Box<(Notice, String)>>,
}

/// What changes when a file does. NaN where it does not apply or cannot be had.
#[derive(Debug, Clone)]
pub struct Stamp {
    pub file: String,
    /// Bytes.
    pub size: f64,
    /// Unix seconds, for a file on disk.
    pub modified: f64,
    /// For a member of an archive.
    pub crc: f64,
}

impl FoundFile {
    /// The path as the user would write it; for a member, the archive's path and then its own.
    pub fn shown(&self) -> String {
        format!("{}{}", self.folder.shown, self.file_name())
    }

    pub fn file_name(&self) -> std::borrow::Cow<'_, str> {
        self.file.name.to_string_lossy()
    }

    /// Its name without endings, or that of the document that it is part of.
    pub fn stem(&self) -> String {
        let own = || stem(&self.file_name()).into();
        self.folder.document.clone().unwrap_or_else(own)
    }

    pub fn on_disk(&self) -> Option<PathBuf> {
        match &self.folder.place {
            Container::Disk(folder) => Some(Path::new(folder).join(&self.file.name)),
            Container::Archive(_) => None,
        }
    }

    /// The file as an archive.
    pub fn archive(&self) -> Archive {
        match (&self.folder.place, self.file.member) {
            (Container::Archive(outer), Some(member)) => Archive::Within {
                outer: Arc::clone(outer),
                member,
                unpacked: Default::default(),
            },
            _ => Archive::Disk(self.on_disk().unwrap_or_default().into()),
        }
    }

    pub fn leave_out(&mut self, notice: Notice, cause: impl ToString) {
        self.file.left_out = Some(Box::new((notice, cause.to_string())));
    }

    pub fn stamp(&self) -> Stamp {
        let facts = || match &self.file.member {
            Some(member) => Some([member.size as f64, f64::NAN, member.crc.into()]),
            None => {
                let facts = std::fs::metadata(self.on_disk()?).ok()?;
                let modified = facts.modified().ok()?.duration_since(UNIX_EPOCH);
                let modified = modified.map_or(0.0, |since| since.as_secs_f64());
                Some([facts.len() as f64, modified, f64::NAN])
            }
        };
        let [size, modified, crc] = facts().unwrap_or([f64::NAN; 3]);
        let file = self.shown();
        Stamp {
            file,
            size,
            modified,
            crc,
        }
    }
}

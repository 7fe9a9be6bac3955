//! Zip archives, also within each other. The directory is read once; after that a member is
//! reached by its offset, from any thread or process.

use std::ffi::OsString;
use std::fs::File;
use std::io::{self, BufReader, Cursor, Read, Seek, SeekFrom};
use std::path::Path;
use std::sync::{Arc, Mutex, Weak};

use flate2::CrcReader;
use flate2::read::DeflateDecoder;
use serde::{Deserialize, Serialize};
use zip::{CompressionMethod, ZipArchive};

use super::zip_directory::replaced_members;
use crate::control::Control;
use crate::memory;
use crate::read::limits;

#[derive(Serialize, Deserialize)]
pub enum Archive {
    Disk(OsString),
    /// It is unpacked into memory, and stays there while anyone holds it.
    Within {
        outer: Arc<Archive>,
        member: Member,
        #[serde(skip)]
        unpacked: Mutex<Weak<Vec<u8>>>,
    },
}

#[derive(Clone, Copy, Serialize, Deserialize)]
pub struct Member {
    /// The offset of its data.
    start: u64,
    /// Bytes, as stored and as unpacked.
    pub packed: u64,
    pub size: u64,
    pub crc: u32,
    deflated: bool,
}

/// A line of an archive's directory.
pub struct Listed {
    /// The folders above it, each followed by a slash.
    pub folders: String,
    pub name: String,
    /// `None` for a folder that is not wanted.
    pub member: Option<Result<Member, &'static str>>,
}

/// The bytes of an archive within another.
#[derive(Clone)]
pub struct Held(Arc<Vec<u8>>);

impl AsRef<[u8]> for Held {
    fn as_ref(&self) -> &[u8] {
        &self.0
    }
}

trait Source: Read + Seek {}
impl<T: Read + Seek> Source for T {}

pub fn is_zip(path: &Path) -> bool {
    let mut start = [0; 4];
    let read = File::open(path).and_then(|mut file| file.read_exact(&mut start));
    read.is_ok() && matches!(start, [b'P', b'K', 3, 4] | [b'P', b'K', 5, 6])
}

impl Archive {
    /// While the result lives, an archive within another is not unpacked again.
    pub fn hold(&self) -> io::Result<Option<Held>> {
        let Self::Within {
            outer,
            member,
            unpacked,
        } = self
        else {
            return Ok(None);
        };
        let mut unpacked = unpacked.lock().map_err(|_| io::ErrorKind::Other)?;
        if let Some(bytes) = unpacked.upgrade() {
            return Ok(Some(Held(bytes)));
        } else if member.size > limits::unpacked(member.packed) {
            return Err(limits::unpacks_too_far());
        }
        let mut bytes = Vec::new();
        memory::reserve(&mut bytes, member.size as usize)?;
        outer.open(member)?.read_to_end(&mut bytes)?;
        let bytes = Arc::new(bytes);
        *unpacked = Arc::downgrade(&bytes);
        Ok(Some(Held(bytes)))
    }

    fn source(&self) -> io::Result<Box<dyn Source>> {
        Ok(match (self, self.hold()?) {
            (Self::Disk(path), _) => Box::new(File::open(path)?),
            (_, held) => Box::new(Cursor::new(held.ok_or(io::ErrorKind::NotFound)?)),
        })
    }

    /// In the order of their paths, without what lies in folders that are not `wanted`. `None` if
    /// the archive is a workbook.
    pub fn members(
        &self,
        wanted: impl Fn(&str) -> bool,
        control: &Control,
    ) -> io::Result<Option<Vec<Listed>>> {
        let mut source = self.source()?;
        let length = source.seek(SeekFrom::End(0))?;
        // Each member's own header is visited, so a large buffer would be filled in vain.
        let mut zip = ZipArchive::new(BufReader::with_capacity(1024, source))?;
        if zip.index_for_name("xl/workbook.xml").is_some() {
            return Ok(None);
        }
        let mut members = Vec::new();
        for index in 0..zip.len() {
            control.check().map_err(io::Error::other)?;
            let (folders, name, entered) = split(zip.name_for_index(index).unwrap_or(""), &wanted);
            let mut listed = Listed {
                folders,
                name,
                member: None,
            };
            if listed.name.is_empty() {
                continue;
            } else if entered {
                listed.member = Some(Err("its header in the archive is damaged"));
                if let Ok(file) = zip.by_index_raw(index) {
                    // Many programs write UTF-8 without saying so.
                    if let Ok(path) = std::str::from_utf8(file.name_raw()) {
                        (listed.folders, listed.name, _) = split(path, &wanted);
                    }
                    let deflated = file.compression() == CompressionMethod::Deflated;
                    listed.member = Some(match file.data_start() {
                        _ if file.encrypted() => Err("it is encrypted; unpack the archive first"),
                        Some(start)
                            if deflated || file.compression() == CompressionMethod::Stored =>
                        {
                            Ok(Member {
                                start,
                                packed: file.compressed_size().min(length),
                                size: file.size(),
                                crc: file.crc32(),
                                deflated,
                            })
                        }
                        _ => Err("it is packed by a rare method; unpack the archive first"),
                    });
                }
            }
            members.push(listed);
        }
        let (directory, offset, listed) = (zip.central_directory_start(), zip.offset(), zip.len());
        let mut source = zip.into_inner();
        for (path, header) in replaced_members(&mut source, directory, listed)? {
            let (folders, name, entered) = split(&String::from_utf8_lossy(&path), &wanted);
            if entered && !name.is_empty() {
                let cause = "the archive has a later file of the same name, and only that was read";
                let member = header.extent(&mut source, offset).zip(header.is_deflated());
                let member = member.map(|([start, packed, size], deflated)| Member {
                    start,
                    packed: packed.min(length),
                    size,
                    crc: header.crc(),
                    deflated,
                });
                let member = Some(member.ok_or(cause));
                members.push(Listed {
                    folders,
                    name,
                    member,
                });
            }
        }
        members.sort_by(|a, b| (&a.folders, &a.name).cmp(&(&b.folders, &b.name)));
        members
            .dedup_by(|a, b| a.member.is_none() && (&a.folders, &a.name) == (&b.folders, &b.name));
        Ok(Some(members))
    }

    pub fn open(&self, member: &Member) -> io::Result<impl Read + use<>> {
        let mut source = self.source()?;
        source.seek(SeekFrom::Start(member.start))?;
        let packed = source.take(member.packed);
        let bytes: Box<dyn Read> = match member.deflated {
            true => Box::new(DeflateDecoder::new(packed)),
            false => Box::new(packed),
        };
        Ok(Checked(CrcReader::new(bytes.take(member.size)), member.crc))
    }
}

/// A member's folders and name. If a folder is not wanted, the path ends there and the flag is off.
/// Windows may separate them with backslashes.
fn split(path: &str, wanted: impl Fn(&str) -> bool) -> (String, String, bool) {
    let mut parts = path.split(['/', '\\']);
    let name = parts.next_back().unwrap_or_default();
    let mut folders = String::new();
    for folder in parts.filter(|part| !matches!(*part, "" | "." | "..")) {
        if !wanted(folder) {
            return (folders, folder.into(), false);
        }
        folders.extend([folder, "/"]);
    }
    (folders, name.into(), true)
}

/// Fails at the end unless the checksum is the stated one.
struct Checked<R>(CrcReader<R>, u32);

impl<R: Read> Read for Checked<R> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        match self.0.read(out)? {
            0 if !out.is_empty() && self.0.crc().sum() != self.1 => {
                Err(io::Error::other("its checksum is wrong"))
            }
            count => Ok(count),
        }
    }
}

//! The members of a zip archive that a later one of the same name hides, as after appending to it.
//! The `zip` crate keeps one member for each name, so the central directory is gone through again.

use std::collections::HashSet;
use std::io::{self, BufReader, Read, Seek, SeekFrom};

/// The fixed part of a member's record in the central directory.
pub struct CentralHeader([u8; 46]);

impl CentralHeader {
    fn short(&self, at: usize) -> u16 {
        u16::from_le_bytes([self.0[at], self.0[at + 1]])
    }

    fn long(&self, at: usize) -> u32 {
        u32::from(self.short(at)) | u32::from(self.short(at + 2)) << 16
    }

    pub fn crc(&self) -> u32 {
        self.long(16)
    }

    /// `None` if it is encrypted, or neither stored nor deflated.
    pub fn is_deflated(&self) -> Option<bool> {
        let method = self.short(10);
        (self.short(8) & 1 == 0 && matches!(method, 0 | 8)).then_some(method == 8)
    }

    /// The offset of its data, and its bytes as stored and as unpacked. `None` if they need Zip64.
    /// The archive begins at `offset`.
    pub fn extent(&self, source: &mut (impl Read + Seek), offset: u64) -> Option<[u64; 3]> {
        let field = |at| {
            Some(self.long(at))
                .filter(|&value| value != u32::MAX)
                .map(u64::from)
        };
        let (local, mut lengths) = (offset + field(42)?, [0; 4]);
        source.seek(SeekFrom::Start(local + 26)).ok()?;
        source.read_exact(&mut lengths).ok()?;
        let length = |at: usize| u64::from(u16::from_le_bytes([lengths[at], lengths[at + 1]]));
        Some([local + 30 + length(0) + length(2), field(20)?, field(24)?])
    }
}

/// Their paths and headers. The directory begins at `start`, and has `distinct` names.
pub fn replaced_members(
    source: &mut (impl Read + Seek),
    start: u64,
    distinct: usize,
) -> io::Result<Vec<(Vec<u8>, CentralHeader)>> {
    source.seek(SeekFrom::Start(start))?;
    let (mut source, mut members) = (BufReader::new(source), Vec::new());
    let mut bytes = [0; 46];
    while source.read_exact(&mut bytes).is_ok() && bytes.starts_with(b"PK\x01\x02") {
        let header = CentralHeader(bytes);
        let mut path = vec![0; header.short(28).into()];
        source.read_exact(&mut path)?;
        source.seek_relative(i64::from(header.short(30)) + i64::from(header.short(32)))?;
        members.push((path, header));
    }
    if members.len() <= distinct {
        return Ok(Vec::new());
    }
    let mut later = HashSet::new();
    let last_first = members.into_iter().rev();
    Ok(last_first
        .filter(|(path, _)| !later.insert(path.clone()))
        .collect())
}

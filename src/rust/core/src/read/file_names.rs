//! What the name of a file or folder says about its content.

use crate::read::problem::Notice;

/// Endings of the files that hold nothing but fixes when they lie in a `gps` folder.
const FIXES: &str = "csv gpx json plt rec tsv xlsx kml tcx nmea";
/// Other endings of files that are looked into. Some only so that the user learns how to read them.
const DATA: &str = "jsonl ndjson geojson txt dat tab log xml nma nmea0183 gps xls fit parquet sav \
    zsav dta db gpkg shp sqlite sqlite3 rds bz2 xz zip kmz tar tgz 7z rar";
/// Documents, pictures, sound and code, which nobody would expect to be read.
const NO_DATA: &str = "md rmd qmd pdf doc docx rtf odt ppt pptx htm html css js png jpg jpeg gif \
    svg heic tif tiff mp3 mp4 m4a wav mov r rproj py ipynb sh do sas yaml yml toml ini";
const NOTES: &str = "readme notes license licence registry thumbs";
/// Beiwe's streams besides GPS, which can be far larger.
pub const OTHER_STREAMS: &str = "accelerometer ambient_audio app_log audio_recordings bluetooth \
    calls devicemotion gyro identifiers image_survey ios_log magnetometer power_state proximity \
    reachability survey_answers survey_timings texts voice_recording wifi";

pub fn is_in(list: &str, word: &str) -> bool {
    list.split_ascii_whitespace()
        .any(|known| known.eq_ignore_ascii_case(word))
}

/// Without the endings of compression, encryption and name collisions, as in `.csv(2).zst`.
fn unwrapped(mut name: &str) -> &str {
    loop {
        let packed = |(_, end): &(&str, &str)| is_in("gz zst lock", end);
        let numbered = name
            .strip_suffix(')')
            .and_then(|rest| rest.rsplit_once('('));
        let numbered = numbered.filter(|(_, count)| count.parse::<u8>().is_ok());
        match name.rsplit_once('.').filter(packed).or(numbered) {
            Some((rest, _)) => name = rest.trim_end(),
            None => return name,
        }
    }
}

fn split_extension(name: &str) -> (&str, &str) {
    let name = unwrapped(name);
    name.rsplit_once('.').unwrap_or((name, ""))
}

pub fn stem(name: &str) -> &str {
    unwrapped(split_extension(name).0)
}

/// In lower case.
pub fn extension(name: &str) -> String {
    split_extension(name).1.to_ascii_lowercase()
}

pub fn is_hidden(name: &str) -> bool {
    name.starts_with('.') || name.starts_with("~$") || is_in("__MACOSX $RECYCLE.BIN", name)
}

pub fn is_archive(name: &str) -> bool {
    is_in("zip kmz", name.rsplit_once('.').map_or("", |(_, end)| end))
}

pub fn promises_fixes(name: &str) -> bool {
    is_in(FIXES, split_extension(name).1)
}

/// Why a file that was found in a folder is not looked into for fixes.
pub fn reason_to_pass(name: &str) -> Option<(Notice, &'static str)> {
    let (stem, ending) = split_extension(name);
    if is_in(FIXES, ending) {
        None
    } else if is_in(NO_DATA, ending) || is_in(NOTES, stem) {
        Some((Notice::Quiet, "by its name it holds no data"))
    } else if ending.is_empty() || is_in(DATA, ending) {
        None
    } else {
        let cause = "its name does not end as GPS files do; to have it read, give its own path";
        Some((Notice::Unread, cause))
    }
}

/// Whether it is a UUID or a hash.
pub fn is_random(name: &str) -> bool {
    let is_hex = name.chars().all(|c| c.is_ascii_hexdigit() || c == '-');
    name.len() >= 32 && is_hex && name.contains(char::is_alphabetic)
}

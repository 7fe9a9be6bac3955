//! Small files as text, for Beiwe's surveys. They are found, unpacked and decoded as GPS files are.

use std::io::Read;
use std::path::PathBuf;

use super::decode::text::{decode, narrowed};
use super::entry::FoundFile;
use super::file_names::{extension, is_in};
use super::find::{Sought, find};
use super::people::paths::{folder_names, ids, labels};
use super::unpack::{PROGRESS_PER_FILE, each_file, open};
use crate::control::Control;
use crate::memory;
use crate::read::limits;
use crate::read::problem::{Notice, Problem, ReadError};

pub struct Text {
    pub entry: FoundFile,
    pub content: Result<String, Problem>,
}

const SURVEY_FOLDERS: &str = "survey_answers identifiers";

/// The id of each text's participant: the folder above Beiwe's, with its site if it has a namesake.
/// Empty for a text that lies elsewhere.
pub fn survey_owners(texts: &[Text]) -> Vec<String> {
    let above_gps = |text: &Text| {
        let folders = &text.entry.folder.names;
        let end = folders.iter().rposition(|name| is_in(SURVEY_FOLDERS, name));
        let folders = &folders[..end.unwrap_or(0)];
        let mut names = folder_names(&[folders, &["gps".into()]].concat(), false);
        // The folder's name counts whole, even if it is a general word.
        names
            .last_mut()
            .zip(folders.last())
            .into_iter()
            .for_each(|(name, own)| own.clone_into(&mut name.label));
        names
    };
    let paths: Vec<_> = texts.iter().map(above_gps).collect();
    let ids = ids(paths.iter().map(Vec::as_slice));
    paths
        .iter()
        .map(|path| ids.get(&labels(path)).cloned().unwrap_or_default())
        .collect()
}

fn text(entry: &FoundFile, control: &Control) -> Result<String, Problem> {
    let mut bytes = Vec::new();
    narrowed(open(entry, control)?)?
        .take(limits::SURVEY + 1)
        .read_to_end(&mut bytes)?;
    if bytes.len() as u64 > limits::SURVEY {
        return Err(limits::exceeded("it is larger than 16 MB").into());
    } else if bytes.contains(&0) {
        return Err(Problem::damaged("it is not text"));
    }
    memory::check(3 * bytes.len())?;
    Ok(decode(&bytes).into_owned())
}

fn texts(entries: Vec<FoundFile>, control: &Control) -> Result<Vec<Text>, ReadError> {
    let files: Vec<&FoundFile> = entries.iter().collect();
    control.expect(files.len() * PROGRESS_PER_FILE);
    let (mut texts, mut total) = (Vec::new(), 0);
    let take = |number: usize, content: Result<String, Problem>| {
        let before = total;
        total += content.as_ref().map_or(0, String::len);
        // R copies the texts, and then cuts them up.
        if before >> 20 != total >> 20 {
            memory::check(4 * total)
                .map_err(|error| ReadError::File(String::new(), error.into()))?;
        }
        texts.push(Text {
            entry: files[number].clone(),
            content,
        });
        Ok(())
    };
    each_file(&files, control, |entry| text(entry, control), take)?;
    Ok(texts)
}

/// What lies in or below folders `survey_answers` and `identifiers`, and whatever could not be
/// searched for such.
pub fn read_survey_texts(paths: &[PathBuf], control: &Control) -> Result<Vec<Text>, ReadError> {
    let mut entries = find(paths, Sought::Surveys, control)?;
    entries.retain(|entry| match entry.file.left_out.as_deref() {
        Some((notice, _)) => *notice != Notice::Quiet,
        None => entry
            .folder
            .names
            .iter()
            .rev()
            .take(4)
            .any(|name| is_in(SURVEY_FOLDERS, name)),
    });
    texts(entries, control)
}

/// The CSV files of a folder itself, as GPSmobility's functions take them.
pub fn csv_files(folder: &[PathBuf], control: &Control) -> Result<Vec<FoundFile>, ReadError> {
    let mut entries = find(folder, Sought::Shallow, control)?;
    entries.retain(|entry| entry.file.left_out.is_none() && extension(&entry.file_name()) == "csv");
    Ok(entries)
}

pub fn read_csv_texts(folder: &[PathBuf], control: &Control) -> Result<Vec<Text>, ReadError> {
    texts(csv_files(folder, control)?, control)
}

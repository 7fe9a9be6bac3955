//! Survey files as text, and the CSV files of a folder.

use extendr_api::prelude::*;
use mobimpute_core::control::Control;
use mobimpute_core::read::{self, FoundFile, Text};

use crate::convert::{respond, strings};
use crate::job::start;
use crate::read_input::to_paths;
use crate::read_output::refusal;

// With `shallow`, the CSV files of one folder; otherwise those of a Beiwe download's surveys.
#[extendr]
fn rs_read_texts(paths: List, shallow: bool, threads: i32) -> Robj {
    respond(|| {
        let paths = to_paths(&paths)?;
        let read = if shallow {
            read::read_csv_texts
        } else {
            read::read_survey_texts
        };
        let work = move |control: &_| Ok(read(&paths, control));
        start(threads, work, |texts| texts.map_or_else(refusal, table))
    })
}

fn table(texts: Vec<Text>) -> Robj {
    let cause = |text: &Text| text.content.as_ref().err().map(ToString::to_string);
    list!(
        file = strings(texts.iter().map(|text| text.entry.shown())),
        folder = strings(texts.iter().map(|text| text.entry.folder.names.join("/"))),
        id = strings(read::survey_owners(&texts).iter()),
        name = strings(texts.iter().map(|text| text.entry.file_name())),
        text = strings(
            texts
                .iter()
                .map(|text| text.content.as_deref().unwrap_or(""))
        ),
        cause = strings(texts.iter().map(|text| cause(text).unwrap_or_default()))
    )
    .into()
}

#[extendr]
fn rs_csv_files(folder: List) -> Robj {
    respond(|| {
        let files = read::csv_files(&to_paths(&folder)?, &Control::default());
        Ok(files.map_or_else(refusal, |files| {
            list!(names = strings(files.iter().map(FoundFile::file_name))).into()
        }))
    })
}

extendr_module! {
    mod read_texts;
    fn rs_read_texts;
    fn rs_csv_files;
}

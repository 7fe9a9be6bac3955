//! Reading fixes.

use extendr_api::prelude::*;
use mobimpute_core::read;

use crate::convert::{respond, room_for, strings};
use crate::job::start;
use crate::read_input::{texts, to_frame, to_options, to_paths};
use crate::read_output::{reading, refusal};

#[extendr]
fn rs_read_paths(paths: List, options: List, threads: i32) -> Robj {
    respond(|| {
        let (paths, options) = (to_paths(&paths)?, to_options(&options)?);
        let work = move |control: &_| Ok(read::read_paths(&paths, &options, control));
        start(threads, work, |read| read.map_or_else(refusal, reading))
    })
}

#[extendr]
fn rs_read_frame(frame: List, options: List, threads: i32) -> Robj {
    respond(|| {
        let (frame, options) = (to_frame(&frame)?, to_options(&options)?);
        // A data frame has no path to match.
        let options = read::Options {
            id_pattern: None,
            ..options
        };
        let work = move |control: &_| Ok(read::read_frame(&frame, &options, control));
        start(threads, work, |read| read.map_or_else(refusal, reading))
    })
}

// `share` is what `rs_catalog_share()` gave, in this process or another.
#[extendr]
fn rs_read_share(share: Robj, options: List, threads: i32) -> Robj {
    respond(|| {
        room_for(share.len())?;
        let share = share.as_raw_slice().ok_or("a share must be raw")?.to_vec();
        let options = to_options(&options)?;
        let work = move |control: &_| Ok(read::read_share(&share, &options, control));
        start(threads, work, |read| read.map_or_else(refusal, reading))
    })
}

// For each column of a data frame, whether it could be read, and whether it is watched.
#[extendr]
fn rs_read_useful(frame: List, options: List) -> Robj {
    respond(|| {
        let useful = read::useful_columns(&texts(&frame, "names")?, &to_options(&options)?.columns);
        let (read, watched): (Vec<bool>, Vec<bool>) = useful.into_iter().unzip();
        Ok(list!(read = read, watched = watched))
    })
}

// Each id in one encoding of its accents, and whether it labels a row of totals.
#[extendr]
fn rs_read_ids(table: List) -> Robj {
    respond(|| {
        let mut ids = texts(&table, "id")?;
        read::unify_ids(ids.iter_mut());
        let summary: Vec<bool> = ids
            .iter()
            .map(|id| read::is_summary(id.as_bytes()))
            .collect();
        Ok(list!(id = strings(ids), summary = summary))
    })
}

// The second of `paths` gets the map at the first, if that is not in the order that GDAL needs.
#[extendr]
fn rs_sort_map(paths: List) -> Robj {
    respond(|| {
        let [map, sorted] =
            <[_; 2]>::try_from(to_paths(&paths)?).map_err(|_| "two paths are needed")?;
        let work = move |control: &_| Ok(read::sort_map(&map, &sorted, control));
        start(1, work, |outcome| match outcome {
            Ok(sorted) => list!(sorted = sorted).into(),
            Err(problem) => list!(cause = strings([problem.to_string()])).into(),
        })
    })
}

extendr_module! {
    mod read;
    fn rs_read_paths;
    fn rs_read_frame;
    fn rs_read_share;
    fn rs_read_useful;
    fn rs_read_ids;
    fn rs_sort_map;
}

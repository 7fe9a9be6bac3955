//! The catalog of a study's participants.

use extendr_api::prelude::*;
use mobimpute_core::read::{Catalog, Spool};

use crate::convert::{doubles, from_handle, respond, room_for, strings, to_handle};
use crate::job::start;
use crate::read_input::{to_options, to_paths};
use crate::read_output::{guesses, refusal, skipped};

// Rows of shared tables beyond `budget` bytes wait in a file at the one path of `spool`.
#[extendr]
fn rs_catalog(paths: List, options: List, spool: List, budget: f64, threads: i32) -> Robj {
    respond(|| {
        let (paths, options) = (to_paths(&paths)?, to_options(&options)?);
        let spool = to_paths(&spool)?.pop().ok_or("`spool` must be a path")?;
        let spool = Spool::new(spool, budget as usize);
        let work = move |control: &_| Ok(Catalog::new(&paths, &options, spool, control));
        let describe = |catalog: Catalog| {
            list!(
                ids = strings(catalog.ids()),
                skipped = skipped(&catalog.skipped),
                guesses = guesses(&catalog.guesses),
                handle = to_handle(catalog)
            )
            .into()
        };
        start(threads, work, move |catalog| {
            catalog.map_or_else(refusal, describe)
        })
    })
}

#[extendr]
fn rs_catalog_files(catalog: Robj, id: &str) -> Robj {
    respond(|| {
        let files = from_handle::<Catalog>(&catalog)?.stamps(id);
        Ok(list!(
            file = strings(files.iter().map(|stamp| &stamp.file)),
            size = doubles(files.iter().map(|stamp| stamp.size)),
            modified = doubles(files.iter().map(|stamp| stamp.modified)),
            crc = doubles(files.iter().map(|stamp| stamp.crc))
        ))
    })
}

// NULL in a process other than the catalog's own.
#[extendr]
fn rs_catalog_share(catalog: Robj, id: &str) -> Robj {
    respond(|| {
        let Ok(catalog) = from_handle::<Catalog>(&catalog) else {
            return Ok(Robj::from(()));
        };
        let share = catalog.share(id).map_err(|error| error.to_string())?;
        room_for(share.len())?;
        Ok(Raw::from_bytes(&share).into())
    })
}

extendr_module! {
    mod read_study;
    fn rs_catalog;
    fn rs_catalog_files;
    fn rs_catalog_share;
}

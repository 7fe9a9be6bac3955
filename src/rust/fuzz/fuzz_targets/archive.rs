//! Any zip archive, with any names in it, gives people in order or an error.

#![no_main]

use libfuzzer_sys::fuzz_target;
use mobimpute_core::control::Control;
use mobimpute_core::read::{Options, read_paths};

fuzz_target!(|bytes: &[u8]| {
    let path = std::env::temp_dir().join(format!("fuzz-{}.zip", std::process::id()));
    std::fs::write(&path, bytes).unwrap();
    let reading = read_paths(
        std::slice::from_ref(&path),
        &Options::default(),
        &Control::default(),
    );
    std::fs::remove_file(path).unwrap();
    let people = reading.unwrap_or_default().people;
    assert!(people.is_sorted_by(|a, b| a.id < b.id));
    assert!(people.len() < 2 || people.iter().all(|person| person.id.is_some()));
});

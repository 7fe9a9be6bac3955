//! Any OpenStreetMap XML is sorted or refused.

#![no_main]

use libfuzzer_sys::fuzz_target;
use mobimpute_core::control::Control;
use mobimpute_core::read::sort_map;

fuzz_target!(|bytes: &[u8]| {
    let path = |name| std::env::temp_dir().join(format!("fuzz-{}-{name}.osm", std::process::id()));
    let (map, sorted) = (path("map"), path("sorted"));
    std::fs::write(&map, bytes).unwrap();
    if sort_map(&map, &sorted, &Control::default()) == Ok(true) {
        std::fs::remove_file(sorted).unwrap();
    }
    std::fs::remove_file(map).unwrap();
});

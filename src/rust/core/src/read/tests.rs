//! Properties of reading as a whole, on a fixed seed.

use std::io::Write;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::*;
use crate::clean::CleaningRules;
use crate::fixes::Fixes;

/// Milliseconds into 2024-03-01, degrees times 1e7, and decimetres.
type Fix = (u32, i32, i32, u16);

const MIDNIGHT: u64 = 1_709_251_200_000;
const FORMATS: usize = 10;
const CLEANING: CleaningRules = CleaningRules {
    invalid: true,
    repeats: true,
    max_speed: 400.0,
    max_spike: 300.0,
    stray_gap: 3e7,
    devices: true,
};

fn any_fixes() -> impl Strategy<Value = Vec<Fix>> {
    let degrees = |most: i32| -most * 10_000_000..=most * 10_000_000;
    prop::collection::vec(
        (0..86_400_000_u32, degrees(90), degrees(180), any::<u16>()),
        1..40,
    )
}

/// Crowded in time and at a few places, so that every rule has work.
fn dirty_fixes() -> impl Strategy<Value = Vec<Fix>> {
    let time = (0..60_u32, 0..20_u32).prop_map(|(slot, millis)| slot * slot * 500 + millis);
    let latitude = prop::sample::select(vec![0, 0, 0, 0, 5_000, 12_000, 900_000, 90_000_000]);
    prop::collection::vec((time, latitude, Just(1), 0..3_u16), 1..80)
}

fn spell_time(millis: u32, spelling: usize) -> String {
    let clock = |millis: u32| {
        let (hour, minute, second) = (millis / 3_600_000, millis / 60_000 % 60, millis / 1000 % 60);
        format!("{hour:02}:{minute:02}:{second:02}.{:03}", millis % 1000)
    };
    let (count, in_india) = (MIDNIGHT + u64::from(millis), millis + 19_800_000);
    match spelling {
        0 => count.to_string(),
        1 => format!("{}.{:03}", count / 1000, count % 1000),
        2 => format!("{count}000"),
        3 => format!("{count}000000"),
        4 => format!("2024-03-01T{}Z", clock(millis)),
        5 => format!("1 Mar 2024 {} UTC", clock(millis)),
        _ => format!(
            "2024/03/0{} {}+0530",
            1 + in_india / 86_400_000,
            clock(in_india % 86_400_000)
        ),
    }
}

fn write(fixes: &[Fix], format: usize, spelling: usize) -> String {
    let row = |&(millis, north, east, error): &Fix| {
        let t = spell_time(millis, spelling);
        let (y, x, a) = (
            f64::from(north) / 1e7,
            f64::from(east) / 1e7,
            f64::from(error) / 10.0,
        );
        match format {
            0 => format!("{t},{y},{x},{a}\n"),
            1 => format!("{x};{a};{t};{y}\r\n").replace('.', ","),
            2 => format!("\"a\tb\"\t\"{t}\"\t{y:e}\t{x:e}\t{a}\r"),
            3 => format!(
                "<trkpt lat='{y}' lon='{x}'><time>{t}</time><accuracy>{a}</accuracy></trkpt>"
            ),
            4 => format!(
                r#"{{"timestamp":"{t}","latitudeE7":{north},"longitudeE7":{east},"accuracy":{a}}},"#
            ),
            5 => format!(r#"{{"time":"{t}","data":{{"lat":{y},"lng":{x},"acc":{a}}}}}"#) + "\n",
            6 => format!(
                "<Trackpoint><Time>{t}</Time><LatitudeDegrees>{y}</LatitudeDegrees>\
                <LongitudeDegrees>{x}</LongitudeDegrees><accuracy>{a}</accuracy></Trackpoint>"
            ),
            7 => {
                let (north, east) = (
                    if y < 0.0 { 'S' } else { 'N' },
                    if x < 0.0 { 'W' } else { 'E' },
                );
                format!("{t},{},{north},{},{east},{a}\n", y.abs(), x.abs())
            }
            8 => format!(
                r#"{{"carp_header":{{"data_format":"location"}},"time":"{t}","lat":{y},"lon":{x},"acc":{a}}},"#
            ),
            _ => format!("Z\t*\t{{\"tst\":\"{t}\",\"lat\":{y},\"lon\":{x},\"acc\":{a}}}\n"),
        }
    };
    let (before, after) = [
        ("timestamp,latitude,longitude,accuracy\n", ""),
        ("A title\r\n\r\nLON;Accuracy (m);Time;LAT\r\n", ""),
        ("note\ttime\tlat\tlong\taccu\r", ""),
        ("<gpx><trk><trkseg>", "</trkseg></trk></gpx>"),
        (r#"{"locations":["#, "{}]}"),
        ("", ""),
        ("<TrainingCenterDatabase>", "</TrainingCenterDatabase>"),
        ("time,lat,N/S,lon,E/W,acc\n", ""),
        ("[", ""),
        ("", ""),
    ][format];
    [before, &fixes.iter().map(row).collect::<String>(), after].concat()
}

fn pack(text: &str, packing: usize) -> Vec<u8> {
    match packing {
        0 => text.into(),
        1 => format!("\u{feff}{text}")
            .encode_utf16()
            .flat_map(u16::to_le_bytes)
            .collect(),
        2 => {
            let mut packer = flate2::write::GzEncoder::new(Vec::new(), Default::default());
            packer.write_all(text.as_bytes()).unwrap();
            packer.finish().unwrap()
        }
        _ => {
            let level = ruzstd::encoding::CompressionLevel::Fastest;
            ruzstd::encoding::compress_to_vec(text.as_bytes(), level)
        }
    }
}

fn read(bytes: &[u8], rules: CleaningRules) -> Result<Vec<PersonFixes>, ReadError> {
    let options = Options {
        rules,
        strict: true,
        ..Options::default()
    };
    Ok(read_bytes(bytes, &options)?.people)
}

fn cleaned(fixes: &[Fix]) -> Fixes {
    read(write(fixes, 0, 0).as_bytes(), CLEANING)
        .unwrap()
        .remove(0)
        .fixes
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 1500,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn any_spelling_reads_back_equal(
        mut fixes in any_fixes(), format in 0..FORMATS, spelling in 0..7_usize, packing in 0..4_usize,
    ) {
        let people = read(&pack(&write(&fixes, format, spelling), packing), CleaningRules::NONE)?;
        fixes.sort_by_key(|fix| fix.0);
        let mut expected = Fixes::default();
        for (millis, north, east, error) in fixes {
            let time = (MIDNIGHT + u64::from(millis)) as f64 / 1000.0;
            expected.push(time, f64::from(north) / 1e7, f64::from(east) / 1e7, f64::from(error) / 10.0);
        }
        prop_assert_eq!(people.len(), 1);
        prop_assert_eq!(&people[0].fixes, &expected);
    }

    #[test]
    fn any_damage_gives_valid_fixes_or_an_error(
        fixes in any_fixes(), format in 0..FORMATS, spelling in 0..7_usize, packing in 0..4_usize,
        edits in prop::collection::vec((any::<prop::sample::Index>(), 0..9_usize, any::<Vec<u8>>()), 1..4),
    ) {
        let mut bytes = pack(&write(&fixes, format, spelling), packing);
        for (at, length, new) in edits {
            let at = at.index(bytes.len() + 1);
            bytes.splice(at..bytes.len().min(at + length), new);
        }
        for PersonFixes { fixes, .. } in read(&bytes, CLEANING).unwrap_or_default() {
            prop_assert!(fixes.time.is_sorted() && fixes.time.iter().all(|time| time.is_finite()));
            prop_assert!(fixes.latitude.iter().all(|degrees| degrees.abs() <= 90.0));
            prop_assert!(fixes.longitude.iter().all(|degrees| degrees.abs() <= 180.0));
        }
    }

    #[test]
    fn cleaning_ignores_the_order_of_rows_and_leaves_nothing_to_clean(mut fixes in dirty_fixes()) {
        let once = cleaned(&fixes);
        fixes.reverse();
        prop_assert_eq!(&cleaned(&fixes), &once);
        let mut trace = crate::clean::SourcedFixes::of_file(0, once.clone(), &[]);
        crate::clean::clean(&mut trace, &CLEANING, &Control::default())?;
        prop_assert_eq!(trace.fixes, once);
    }
}

/// R's tests do far more of this, but only these run under Wine.
#[test]
fn a_study_is_read_from_the_disk() {
    let root = std::env::temp_dir().join(format!("étude {}", std::process::id()));
    let own = root.join("study/José/gps");
    std::fs::create_dir_all(&own).unwrap();
    let fix = |latitude| format!("time,lat,lon\r\n1700000000,{latitude},8\r\n");
    std::fs::write(own.join("2023-11-14 22_00_00+00_00.csv"), fix(50)).unwrap();
    let mut zip = zip::ZipWriter::new(std::fs::File::create(root.join("more.zip")).unwrap());
    let stored =
        zip::write::SimpleFileOptions::default().compression_method(zip::CompressionMethod::Stored);
    zip.start_file("李\\gps\\2023-11-14.csv", stored).unwrap();
    zip.write_all(fix(51).as_bytes()).unwrap();
    zip.finish().unwrap();
    let table = "user,time,lat,lon\nann,1700000000,52,8\nbob,1700000000,53,8\n";
    std::fs::write(root.join("table.csv"), table).unwrap();

    let control = crate::control::Control::default();
    let latitudes = |path: &str| {
        let spool = Spool::new(root.join("rows"), 0);
        let catalog = Catalog::new(&[root.join(path)], &Options::default(), spool, &control);
        let catalog = catalog.unwrap();
        let latitude = |id: &String| {
            let options = Options {
                id: Some(id.clone()),
                ..Options::default()
            };
            let reading = read_share(&catalog.share(id).unwrap(), &options, &control).unwrap();
            format!("{id} {:?}", reading.people[0].fixes.latitude)
        };
        catalog.ids().map(latitude).collect::<Vec<_>>()
    };
    assert_eq!(latitudes("study/"), ["José [50.0]"]);
    assert_eq!(latitudes("more.zip"), ["李 [51.0]"]);
    assert_eq!(latitudes("table.csv"), ["ann [52.0]", "bob [53.0]"]);
    assert!(!root.join("rows").exists());
    std::fs::remove_dir_all(root).unwrap();
}

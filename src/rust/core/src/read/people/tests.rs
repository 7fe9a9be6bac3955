//! The contract of the stage that assigns files and rows to people.

use proptest::prelude::*;

use super::labels::label;
use super::stated::{Authority, Claim, Owner, resolve};
use crate::read::file_names::stem;
use crate::read::parse::parsed::IdKind;

#[test]
fn dates_and_counters_name_nobody() {
    for name in [
        "2018-06-15 17_00_00.csv",
        "2018-06-15 17_00_00+00_00_2.csv.zst",
        "2018-06-15 17_00_00.csv(2)",
        "1444362737012.csv",
        "20081023025304.plt",
        "20170708-154835-Run.gpx.gz",
        "2024-03.rec",
        "gps_20240301T101500Z.json",
        "01.03.2024.csv",
        "day 2.csv",
        "route_2024-05-06_5.12pm.gpx",
        "8.00am.gpx",
        "walk_pm.gpx",
        "Monday.gpx",
        "2023_NOVEMBER.json",
        "6 May 2024.csv",
        "May 6, 2024.csv",
        "2024-03-01 17_00_00.123.csv",
        "takeout-20231114T090000Z-001.zip",
        "Morning_Run (1).gpx",
    ] {
        assert_eq!(label(stem(name), false).0, "", "{name}");
    }
}

#[test]
fn the_rest_of_a_name_may_be_a_person() {
    for (name, expected) in [
        ("gps_u00.csv.gz", "gps_u00"),
        ("007.csv", "007"),
        ("2001.csv", "2001"),
        ("U1234567890.json", "U1234567890"),
        ("ann_2024-03-01.csv", "ann"),
        ("2024-03-01_007.csv", "007"),
        ("p7_day2.csv", "p7"),
        ("AM.csv", "AM"),
        ("export_1001.csv", "export_1001"),
    ] {
        assert_eq!(label(stem(name), false).0, expected);
    }
}

#[test]
fn a_lone_number_after_a_date_may_be_an_id() {
    let number = Some("1001".to_string());
    assert_eq!(
        label("2024-06-30_1001", false),
        (String::new(), number.clone())
    );
    assert_eq!(
        label("gps_20240630_1001", true),
        ("gps_1001".into(), number)
    );
    for time in [
        "2024-06-30T1001",
        "2024-06-30 10_01_00+0200",
        "2024-06-30_2",
    ] {
        assert_eq!(label(time, true), (String::new(), None), "{time}");
    }
}

fn people(authority: Authority, kind: IdKind, rows: &[(&str, &str)]) -> String {
    let claim = |&(path, id): &(&str, &str)| {
        (
            Owner::new(Some(path), authority),
            (!id.is_empty()).then(|| (kind, id.into())),
        )
    };
    let claims: Vec<Claim> = rows.iter().map(claim).collect();
    let ids = resolve(claims.iter(), false).into_iter();
    ids.map(|id| id.unwrap_or("?".into()))
        .collect::<Vec<_>>()
        .join(" ")
}

#[test]
fn people_in_the_records_outrank_paths_but_devices_do_not() {
    let rows = [("p1", "a"), ("p1", ""), ("p2", "a"), ("p3", "")];
    assert_eq!(people(Authority::Path, IdKind::People, &rows), "a a a p3");
    assert_eq!(
        people(Authority::Path, IdKind::Devices, &rows),
        "p1 p1 p2 p3"
    );
    assert_eq!(
        people(Authority::Final, IdKind::People, &rows),
        "p1 p1 p2 p3"
    );
}

#[test]
fn a_few_devices_are_one_persons_and_more_are_several_peoples() {
    let rows = [
        ("p1", "a"),
        ("p1", "b"),
        ("p1", "c"),
        ("p1", "d"),
        ("p1", ""),
    ];
    assert_eq!(
        people(Authority::Path, IdKind::Devices, &rows[..3]),
        "p1 p1 p1"
    );
    assert_eq!(people(Authority::Path, IdKind::Devices, &rows), "a b c d ?");
}

proptest! {
    #[test]
    fn a_date_changes_nobodys_label(
        id in "p[0-9]{1,4}|[0-9]{3}|x[a-z]{3}", year in 2010..2030, month in 1..13, day in 1..29,
    ) {
        for date in [format!("{year}-{month:02}-{day:02}"), format!("{year}{month:02}{day:02}T101500Z")] {
            prop_assert_eq!(&label(&format!("{id}_{date}"), false).0, &id);
            prop_assert_eq!(&label(&format!("{date}_{id}"), false).0, &id);
        }
    }
}

//! Formats that are known by their first bytes, but left to other tools.

/// The format's name, and how to have it read.
pub fn advice(start: &[u8]) -> Option<String> {
    let has = |at: usize, mark: &[u8]| start.get(at..at + mark.len()) == Some(mark);
    let by_r = |format: &str, line: &str| {
        format!("it is {format}; read it into a data frame with `{line}`, and give that")
    };
    let unpack = |format: &str| format!("it is packed with {format}; unpack it first");
    Some(match start {
        _ if has(8, b".FIT") => by_r(
            "a Garmin FIT file",
            "dplyr::bind_rows(FITfileR::records(FITfileR::readFitFile(file)))",
        ),
        _ if has(0, b"SQLite format 3\0") && has(68, b"GP") => {
            by_r("a GeoPackage", "sf::st_read(file)")
        }
        [0, 0, 0x27, 0x0a, ..] => by_r("a shapefile", "sf::st_read(file)"),
        _ if has(0, b"SQLite format 3\0") => by_r(
            "an SQLite database",
            "DBI::dbReadTable(DBI::dbConnect(RSQLite::SQLite(), file), table_name)",
        ),
        [b'P', b'A', b'R', b'1', ..] => by_r("a Parquet file", "arrow::read_parquet(file)"),
        [b'$', b'F', b'L', b'2' | b'3', ..] => by_r("an SPSS .sav file", "haven::read_sav(file)"),
        _ if has(0, b"<stata_dta>") => by_r("a Stata .dta file", "haven::read_dta(file)"),
        [104..=115, 1 | 2, 1, ..] => by_r("a Stata .dta file", "haven::read_dta(file)"),
        [b'X', b'\n', 0, 0, 0, 2 | 3, ..] => by_r("an R .rds file", "readRDS(file)"),
        [b'R', b'D', b'X', b'2' | b'3', b'\n', ..] => by_r("an R workspace", "get(load(file))"),
        [0xd0, 0xcf, 0x11, 0xe0, ..] => {
            "it is an .xls or an encrypted workbook; save it as .xlsx or CSV".into()
        }
        _ if has(0, b"BZh") && has(4, b"1AY&SY") => unpack("bzip2"),
        _ if has(0, b"\xfd7zXZ") => unpack("xz"),
        _ if has(0, b"7z\xbc\xaf") => unpack("7-Zip"),
        _ if has(0, b"Rar!\x1a") => unpack("RAR"),
        _ if has(257, b"ustar") && has(99, b"\0") => unpack("tar"),
        _ => return None,
    })
}

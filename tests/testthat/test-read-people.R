walk <- walk_fixes()
other <- walk_fixes(4, latitude = 48.85, longitude = 2.35)
people <- function(fixes) c(table(fixes$id))

study <- function() {
  folder_of(list(
    "007/gps/2024-03-01 09_00_00+00_00.csv" = beiwe_lines(walk[1:2, ]),
    "007/gps/2024-03-01 09_00_00+00_00_2.csv.gz" = gzipped(beiwe_lines(walk[3:4, ])),
    "007/gps/2024-03-01 09_00_00+00_00.csv(2)" = beiwe_lines(walk[5:6, ]),
    "007/gps/2024-03-01 10_00_00.csv" = beiwe_lines()[1], "007/gps/2024-03-01 11_00_00.csv" = raw(),
    "007/gps/._2024-03-01 09_00_00.csv" = as.raw(0:9), "007/.backfill" = "1",
    "007/accelerometer/2024-03-01 09_00_00.csv" = "timestamp,accuracy,x,y,z",
    "ab12/gps/2024-03-01 09_00_00.csv" = beiwe_lines(other), "registry" = "{}", "notes.txt" = "Hi"
  ))
}

test_that("a Beiwe study is read from its folder or its zip", {
  folder <- study()
  for (path in c(folder, zip_of(folder), zip_of(folder, compression_level = 0))) {
    fixes <- expect_silent(read_gps(path))
    expect_fixes(fixes, rbind(walk, other))
    expect_equal(people(fixes), c("007" = 6, ab12 = 4))
    expect_fixes(read_gps(path, id = "ab12"), other)
    expect_identical(hold_fixes(path, id = "007")$id, "007")
    expect_error(hold_fixes(path), "2 people \\(007, ab12\\)", class = "mobimpute_several_people")
    expect_error(read_gps(path, id = "7"), "no person \"7\": they name 007, ab12")
    expect_equal(vapply(list_participants(path), nrow, 0L), c("007" = 5, ab12 = 1))
  }
  for (path in c("007", "007/gps", "007/gps/.")) {
    expect_equal(people(read_gps(file.path(folder, path))), c("007" = 6))
  }
  expect_output(print(fixes), "GPS fixes of 2 people: 10 rows")
})

test_that("a participant's listing changes with their files, and others' files are not opened", {
  folder <- study()
  before <- list(list_participants(folder), list_participants(zip_of(folder)))
  file <- file.path(folder, "ab12/gps/2024-03-01 09_00_00.csv")
  expect_equal(before[[1]]$ab12$size, file.size(file))
  writeBin(as.raw(rep(1, file.size(file))), file)
  Sys.setFileTime(file, "2030-01-01")
  after <- list(list_participants(folder), list_participants(zip_of(folder)))
  expect_gt(after[[1]]$ab12$modified, before[[1]]$ab12$modified)
  expect_true(after[[2]]$ab12$crc != before[[2]]$ab12$crc)
  expect_identical(after[[1]]$`007`, before[[1]]$`007`)
  expect_silent(read_gps(zip_of(folder), id = "007", strict = TRUE))
})

test_that("a damaged file is named and skipped, or an error if strict", {
  packed <- gzipped(beiwe_lines(other))
  for (damaged in list(
    list("gps/2024-03-02.csv" = as.raw(0:255)), list("gps/2024-03-02.csv.lock" = "secret"),
    list("gps/2024-03-02.csv.gz" = utils::head(packed, -12))
  )) {
    folder <- folder_of(list("gps/2024-03-01.csv" = beiwe_lines()), damaged)
    expect_warning(fixes <- read_gps(folder), "Skipped 1 file.*2024-03-02")
    expect_fixes(fixes)
    expect_identical(dropped_fixes(fixes)$file, file.path(folder, names(damaged)))
    expect_error(read_gps(folder, strict = TRUE), "Cannot read.*2024-03-02")
  }
  zip <- zip_of(study())
  writeBin(readBin(zip, "raw", 600), zip)
  expect_error(read_gps(zip), "archive is damaged or incomplete")
})

test_that("paths keep people apart and one person's files together", {
  ids <- function(a, b, ...) {
    folder <- folder_of(
      stats::setNames(list(beiwe_lines(), beiwe_lines(walk[1:2, ])), c(a, b)), ...
    )
    found <- unique(read_quietly(folder)$id)
    expect_identical(names(list_participants(folder)), found %||% character())
    found
  }
  expect_null(ids("20240301.csv", "20240302.csv", list("README.txt" = "Hi")))
  expect_null(ids("day1.csv", "day2.csv", list("$RECYCLE.BIN/p1.csv" = beiwe_lines())))
  expect_null(ids("2024/02/a.csv", "2024/03/a.csv"))
  expect_identical(ids("007/gps/a.csv", "007/gps/b.csv"), "007")
  expect_identical(ids("000/Trajectory/a.plt", "001/Trajectory/a.plt"), c("000", "001"))
  expect_identical(ids("ann.csv", "bob.csv", list("README.txt" = "Hi")), c("ann", "bob"))
  expect_identical(ids("ann_2024-03-01.csv", "bob_2024-03-01.csv"), c("ann", "bob"))
  expect_identical(
    ids("sensing/gps/gps_u00.csv", "sensing/gps/gps_u01.csv"), c("gps_u00", "gps_u01")
  )
  expect_identical(ids("p1/phone/a.csv", "p2/phone/a.csv"), c("p1", "p2"))
  expect_identical(ids("p1/raw/gps/a.csv", "p2/raw/gps/a.csv"), c("p1", "p2"))
  expect_identical(ids("x/p1/a.csv", "y/p1/a.csv"), c("x", "y"))
  expect_identical(ids("study/gps/001.csv", "study/gps/002.csv"), c("001", "002"))
  expect_identical(ids("gps/ann.csv", "gps/bob.csv"), c("ann", "bob"))
  expect_identical(ids("a/gps/2024-03-01.csv", "b/GPS data/2024-03-01.csv"), c("a", "b"))
  expect_identical(ids("a/gps/2024-03-01.csv", "b.csv"), c("a", "b"))
  expect_identical(ids("site1/ann.csv", "site2/bob.csv"), c("ann", "bob"))
  expect_identical(ids("site1/007/gps/a.csv", "site2/007/gps/a.csv"), c("site1/007", "site2/007"))
  expect_identical(ids("ann/commute.gpx", "bob/shop.gpx"), c("ann", "bob"))
  expect_identical(ids("p1/p1_phone.csv", "p2/p2_phone.csv"), c("p1", "p2"))
  expect_identical(ids("ann/garmin/01.csv", "bob/apple/02.csv"), c("ann", "bob"))
  expect_identical(ids("2024/gps/ann.csv", "2024/gps/bob.csv"), c("ann", "bob"))
  expect_identical(ids("2023/a.csv", "2024/a.csv"), c("2023", "2024"))
  expect_identical(ids("wave1/007/gps/a.csv", "wave2/007/gps/a.csv"), "007")
  expect_identical(ids("export_1001.csv", "export_1002.csv"), c("export_1001", "export_1002"))
  expect_identical(ids("1234567890/a.csv", "1234567891/a.csv"), c("1234567890", "1234567891"))
  expect_identical(ids("baseline/ann.csv", "follow-up/bob.csv"), c("ann", "bob"))
  expect_null(ids("walk_am.gpx", "walk_pm.gpx"))
  expect_null(ids("route_2024-05-06_8.00am.gpx", "route_2024-05-06_5.12pm.gpx"))
  expect_null(ids(
    "Takeout/Location History (Timeline)/Records.json",
    "Takeout/Location History (Timeline)/Semantic Location History/2023/2023_MAY.json",
    list("Takeout/Location History (Timeline)/Settings.json" = '{"a":1}')
  ))
})

test_that("a column keeps people apart, unless it numbers the rows", {
  table <- cbind(rbind(walk, other), device_id = rep(c("b", "a"), c(6, 4)), id = 1:10)
  expect_error(hold_fixes(table[-6]), class = "mobimpute_several_people")
  expect_error(hold_fixes(table), class = "mobimpute_several_people")
  expect_equal(people(read_gps(table)), c(a = 4, b = 6))
  expect_fixes(read_gps(table, id = "b"))
  expect_null(read_gps(table[1:6, -5])$id)
  phones <- cbind(walk, device_id = rep(c("old", "new"), each = 3))
  expect_fixes(read_gps(phones, one_person = TRUE))
  expect_fixes(read_gps(phones, columns = c(id = NA)))
  expect_equal(people(read_gps(cbind(phones, participant = "007"))), c("007" = 6))
  expect_equal(drops(read_quietly(cbind(walk, user = c(NA, 1, 1, 1, 2, 2)))), c("no id" = 1))
  file <- file_of(paste0(beiwe_lines(), c(",user", rep(c(",007", ",7"), 3))))
  expect_equal(people(read_gps(file)), c("007" = 3, "7" = 3))
  expect_named(list_participants(file), c("007", "7"))
})

test_that("people whom nothing names are still not merged", {
  ann <- walk_fixes(60, step = 600)
  bob <- walk_fixes(60, step = 600, latitude = 41.35, start = 1709283900)
  expect_error(read_gps(rbind(ann, bob)), "keeps switching", class = "mobimpute_several_people")
  expect_warning(read_gps(rbind(ann, bob), one_person = TRUE), "keeps switching")
  bursts <- function(fixes) beiwe_lines(transform(fixes[rep(1:60, each = 5), ], time = time + 0:4))
  folder <- folder_of(list("gps/part1.csv" = bursts(ann), "gps/part2.csv" = bursts(bob)))
  expect_message(fixes <- read_gps(folder), "part1, part2.*different places at once")
  expect_equal(people(fixes), c(part1 = 300, part2 = 300))
})

test_that("a second path renames nobody", {
  folder <- folder_of(list(
    "boston/ann.csv" = beiwe_lines(), "boston/bob.csv" = beiwe_lines(), "nyc/cy.csv" = beiwe_lines()
  ), list("p4/fitbit.csv" = beiwe_lines()))
  ids <- function(...) unique(read_gps(file.path(folder, c(...)))$id)
  expect_identical(ids("boston"), c("ann", "bob"))
  expect_identical(ids("boston", "nyc"), c("ann", "bob", "cy"))
  expect_identical(ids("boston", "p4"), c("ann", "bob", "p4"))
  expect_identical(ids("boston/ann.csv", "nyc/cy.csv", "boston/bob.csv"), c("ann", "bob", "cy"))
  with_id <- function(id) paste0(beiwe_lines(), c(",participant", rep(paste0(",", id), 6)))
  folder <- folder_of(list(first.csv = with_id("007"), second.csv = with_id("008")))
  expect_identical(ids("first.csv"), "007")
  expect_identical(ids("first.csv", "second.csv"), c("007", "008"))
})

test_that("a broken file is nobody, and every file is read or accounted for", {
  folder <- folder_of(list(
    "2024-03-01.csv" = beiwe_lines(), broken.json = '[{"lat":', notes.pdf = "%PDF",
    trace.xyz = beiwe_lines(), "wifi/2024-03-01.csv" = "a,b", ages.csv = c("name,age", "ann,30")
  ))
  expect_warning(expect_message(fixes <- read_gps(folder), "no GPS in 1 file"), "Skipped 2 files")
  expect_fixes(fixes)
  expect_null(fixes$id)
  expect_setequal(
    basename(dropped_fixes(fixes)$file),
    c("broken.json", "notes.pdf", "trace.xyz", "wifi", "ages.csv")
  )
  folder <- folder_of(list(
    "a/gps/1.csv" = beiwe_lines(), "b/gps/2024-03-01.csv" = beiwe_lines()[1]
  ))
  expect_warning(read_gps(folder), "no valid fixes for \"b\"")
  folder <- folder_of(list(ann.csv = beiwe_lines(), bob.csv = beiwe_lines()[1]))
  expect_message(expect_identical(unique(read_gps(folder)$id), "ann"), "1 file \\(bob.csv")
})

test_that("a zip within a zip is read", {
  inner <- zip_of(folder_of(list("b/gps/2024-03-01.csv" = beiwe_lines(other))))
  outer <- zip_of(folder_of(list(
    "a/gps/2024-03-01.csv" = beiwe_lines(), "more.zip" = readBin(inner, "raw", 1e4)
  )))
  expect_equal(people(read_gps(outer)), c(a = 6, b = 4))
})

test_that("columns of people are known by their words, and outrank the study's", {
  table <- rbind(walk, other)
  for (name in c("key.userId", "identifier", "participant_code", "PTID", "subj", "id_user")) {
    named <- stats::setNames(cbind(table, rep(c("a", "b"), c(6, 4))), c(names(table), name))
    expect_equal(people(read_gps(cbind(study_id = "trial", named))), c(a = 6, b = 4))
  }
  expect_equal(people(read_gps(cbind(table, study_id = rep(1:2, c(6, 4))))), c("1" = 6, "2" = 4))
})

test_that("people who may have been joined are told of, whatever the names", {
  ann <- walk_fixes(60, step = 600)
  later <- walk_fixes(60, step = 600, latitude = 41.5, start = 1709400000)
  table <- cbind(rbind(ann, later), kode = rep(c("x", "y"), each = 60), provider = c("gps", "wifi"))
  expect_warning(read_gps(table), "column \"kode\" splits the fixes")
  lines <- paste0(beiwe_lines(table), ",", c("kode", table$kode))
  expect_warning(read_gps(file_of(lines)), "column \"kode\" of")
  expect_warning(read_gps(cbind(table, user = "admin")), "column \"kode\" splits the fixes")
  expect_silent(read_gps(table, one_person = TRUE))
  expect_silent(read_gps(table[names(table) != "kode"]))
  long <- transform(walk_fixes(600, step = 600), latitude = 41.31, longitude = -72.95)
  bob <- walk_fixes(40, step = 600, latitude = 41.35, start = 1709283900)
  expect_warning(read_gps(rbind(long, bob)), "for a while from 2024-03-01 09:05")
  folder <- folder_of(list(
    "boston/ann.csv" = beiwe_lines(ann), "boston/bob.csv" = beiwe_lines(later),
    "nyc/cy.csv" = beiwe_lines()
  ))
  expect_message(read_gps(folder), "different names \\(ann, bob\\) as one person, \"boston\"")
})

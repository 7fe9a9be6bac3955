read_table <- function(name, table, people = c("007", "008")) {
  c(read_setting_tables(stats::setNames(list(table), name), people)[[name]])
}

table_file <- function(..., encoding = "UTF-8") {
  file <- tempfile(fileext = ".csv")
  writeBin(iconv(paste0(c(...), "\r\n", collapse = ""), "UTF-8", encoding, toRaw = TRUE)[[1]], file)
  file
}

test_that("a table is the same however a spreadsheet saved it", {
  expected <- list(
    id = c("007", "007"), latitude = c(42.5, 42.25), longitude = c(-71.5, -71.5),
    from = as.Date(c(NA, "2024-04-25"))
  )
  files <- list(
    table_file("id,latitude,longitude,from", "007,42.5,-71.5,", "007,42.25,-71.5,2024-04-25"),
    table_file(
      "\ufeffID;Lat;Lon;From;", "007;42,5;-71,5;;", "008;;;;", ";;;;", "007;42,25;-71,5;25.04.2024;"
    ),
    table_file(
      "\ufeffparticipant_id\tLatitude (deg)\tlng\tsince", " 007 \t42\u00b030'N\t71.5 W\tNA",
      "007\t42.25\t-71.5\t4/25/2024",
      encoding = "UTF-16LE"
    )
  )
  for (file in files) {
    expect_identical(expect_silent(read_table("home", file)), expected)
  }
})

test_that("what cannot be used is named", {
  home <- function(...) read_table("home", table_file("id,lat,lon,from", ...))
  expect_error(home("007,42,,"), "needs all of latitude, longitude in row 1")
  expect_error(home("007,42,-71,", "008,north,-71,"), "\"north\" in `home\\$latitude`; see row 2")
  expect_error(home("007,42,-71,01/02/2024"), "Write dates like 2024-04-01")
  expect_error(home("007,,,", ",42,-71,"), "no id in row 2")
  expect_error(read_table("home", "absent.csv"), "no file \"absent.csv\" for `home`")
  expect_error(read_table("home", table_file("id,lat", "007,42")), "no column `longitude`")
  expect_message(read_table("tz", data.frame(id = 1, tz = "UTC", form = NA)), "`form`.*mean `from`")
})

test_that("no spelling of `id` gives everyone everyone's rows", {
  zones <- data.frame(c("007", "008"), name = "work", latitude = 1, longitude = 2, radius = 3)
  named <- function(name) stats::setNames(zones, c(name, names(zones)[-1]))
  for (name in c("ID", "participant_id", "Subject")) {
    expect_identical(read_table("zones", named(name)), c(named("id")))
    expect_named(read_table("by", named(name)), names(named("id")))
  }
  expect_error(read_table("zones", named("Teilnehmer")), "`zones\\$Teilnehmer` seems to name")
  said <- capture_messages(shared <- read_table("zones", named("ID"), people = "a"))
  expect_match(said[1], "names no participant, so the table applies to everyone")
  expect_null(shared$id)
})

test_that("an empty time zone is not given, and the first of several needs no date", {
  zones <- table_file("ID,Time zone,from", "001,UTC,", "001,Asia/Tokyo,2030-01-01", "002,,")
  expect_warning(study <- run_study(id = c("001", "002"), tz = zones), "002: `tz` has no time zone")
  expect_identical(columns_of(study), columns_of(run_study(id = "001", tz = "UTC")))
})

test_that("a zone with swapped or unsigned coordinates is noticed, and a distant one is not", {
  notes <- function(latitude, longitude) {
    zones <- data.frame(name = "work", latitude, longitude, radius = 100)
    c(zones_notes(zones, list(latitude = 41.3, longitude = -73.4)), list(NULL))[[1]]$note
  }
  expect_match(notes(-73.4, 41.3), "\"work\", whose latitude and longitude seem to be swapped")
  expect_match(notes(41.3, 73.4), "minus sign")
  expect_null(notes(41.31, -73.4))
  expect_null(notes(34, -118))
})

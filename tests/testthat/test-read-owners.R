# Six hours at one place, from `hours` after the start.
stay <- function(hours, north = 0, ...) {
  fixes <- walk_fixes(36, step = 600, start = 1709283600 + 3600 * hours)
  fixes[c("latitude", "longitude")] <- list(41.3 + north, -72.9)
  lines <- beiwe_lines(fixes)
  for (name in names(list(...))) {
    lines <- paste0(lines, ",", c(name, rep(list(...)[[name]], 36)))
  }
  lines
}

# The ids, which a study must find too, and all that was said.
owners <- function(files, ...) {
  folder <- folder_of(files)
  said <- capture_messages(fixes <- read_gps(folder, ...))
  expect_identical(nrow(fixes), 36L * length(files))
  expect_identical(study_catalog(folder, list(...))$ids, unique(fixes$id) %||% character())
  list(ids = unique(fixes$id), said = paste(said, collapse = ""))
}

expect_owners <- function(files, ids, said = "^$", ...) {
  found <- owners(files, ...)
  expect_identical(found$ids, ids)
  expect_match(found$said, said)
}

test_that("an id in the records comes before folders and names", {
  expect_owners(list(a.csv = stay(0, user = 42), old_a.csv = stay(48, user = 42)), "42")
  expect_owners(list(a.csv = stay(0, user = 42), b.csv = stay(0, 1, user = 43)), c("42", "43"))
  files <- list(
    "p1/2024-03-01.csv" = stay(0, user = 42), "p1/2024-03-02.csv" = stay(24),
    "p2/2024-03-01.csv" = stay(0, 1, user = 43)
  )
  expect_owners(files, c("42", "43"), "not the names on their paths \\(p1, p2\\)")
  expect_owners(files, c("p1", "p2"), columns = c(id = NA))
  for (id in c("42", "p1")) {
    expect_identical(read_quietly(folder_of(files), id = id)$id, rep(id, 72))
  }
  swapped <- folder_of(list("1/a.csv" = stay(0, user = 2), "2/a.csv" = stay(0, 1, user = 1)))
  expect_identical(unique(read_gps(swapped, id = "1")$latitude), 42.3)
  expect_owners(list(a.csv = stay(0, user = NA), b.csv = stay(0, user = NA)), c("a", "b"))
})

test_that("one id for people in different places is not believed, or is told", {
  both <- function(names, hours) {
    stats::setNames(list(stay(0, user = 1), stay(hours, 1, user = 1)), names)
  }
  expect_owners(both(c("ann.csv", "bob.csv"), 1), c("ann", "bob"), "all have the id \"1\"")
  expect_owners(both(c("p1/a.csv", "p2/a.csv"), 99), c("p1", "p2"), "all have the id \"1\"")
  expect_owners(both(c("ann.csv", "bob.csv"), 99), "1", "\\(ann, bob\\) as one person, \"1\"")
})

test_that("uploads under random names belong to their phones", {
  upload <- function(number, device) {
    fixes <- walk_fixes(36, latitude = 41 + number, start = 1709283600 + 3e5 * number)
    records <- sprintf(
      '{"Id":"%032x","DeviceId":"%s","ParticipantId":null,"Timestamp":%s,"Lat":%s,"Lon":%s}',
      10 + 16 * 1:36, device, millis(fixes), fixes$latitude, fixes$longitude
    )
    c("[", paste(records, collapse = ","), "]")
  }
  files <- Map(upload, 1:3, c("x", "y", "x"))
  names(files) <- sprintf("%dabc4567-e89b-42d3-a456-426614174000.json", 1:3)
  expect_owners(files, c("x", "y"))
})

test_that("names of files are people only where the fixes allow", {
  expect_owners(list(a.csv = stay(0), b.csv = stay(6)), NULL, "\\(a, b\\) as one person")
  unsure <- "could be one person's"
  expect_owners(list(p1.csv = stay(0), p2.csv = stay(6)), c("p1", "p2"), unsure)
  expect_owners(list(a.csv = stay(0), b.csv = stay(48)), NULL, "\\(a, b\\) as one person")
  expect_owners(list(a.csv = stay(0), b.csv = stay(48, 1)), c("a", "b"), unsure)
  expect_owners(list(a.csv = stay(0), b.csv = stay(0, 1)), c("a", "b"))
  one_device <- function(north) {
    list(a.csv = stay(0, device_id = "x"), b.csv = stay(48, north, device_id = "x"))
  }
  expect_owners(one_device(0), "x", "as one person")
  expect_owners(one_device(1), c("a", "b"), unsure)
  in_turn <- lapply(24 * 0:3, stay, device_id = "x")
  names(in_turn) <- paste0(c("pilot_", ""), "2024-03-0", 1:4, ".csv")
  expect_owners(in_turn, "x", "as one person")
  numbered <- function(north) {
    list("ann/001.csv" = stay(0), "ann/002.csv" = stay(48, north), "bob/003.csv" = stay(0, 2))
  }
  expect_owners(numbered(0), c("ann", "bob"), "as one person")
  expect_owners(numbered(1), c("001", "002", "003"), unsure)
})

test_that("a number after a date is an id or a time, as the fixes show", {
  dated <- function(names, ...) stats::setNames(list(stay(0), stay(...)), paste0(names, ".csv"))
  same_day <- c("2024-03-01_1001", "2024-03-01_1600")
  expect_owners(dated(same_day, 7, 1), NULL)
  expect_owners(dated(same_day, 0, 1), c("1001", "1600"))
  expect_owners(dated(same_day, 99, 1), c("1001", "1600"), "could be one person's")
  expect_owners(dated(same_day, 99), NULL, "1001.*1600.* as one person")
  expect_owners(dated(c("20240301_1001", "20240305_1002"), 99, 1), NULL, "1001.*1002")
})

test_that("a KMZ is a file, not a folder", {
  kmz <- function(hours) {
    fixes <- walk_fixes(36, step = 600, start = 1709283600 + 3600 * hours)
    kml <- c(
      "<kml><Track>", sprintf("<when>%sZ</when><coord>8 50</coord>", iso_times(fixes)),
      "</Track></kml>"
    )
    readBin(zip_of(folder_of(list(doc.kml = kml))), "raw", 1e4)
  }
  files <- list("ann/work.kmz" = kmz(0), "ann/shop.kmz" = kmz(48), "bob/gym.kmz" = kmz(0))
  expect_owners(files, c("ann", "bob"), "as one person")
})

test_that("a pattern settles any layout, in every function", {
  files <- list(
    "x-A1-old.csv" = stay(0, user = 1), "y/A1.csv" = stay(48, user = 2),
    "x-B2.csv" = stay(0, 1, user = 1)
  )
  pattern <- "[A-Z][0-9]"
  expect_owners(files, c("A1", "B2"), id_pattern = pattern)
  folder <- folder_of(files)
  expect_identical(nrow(read_gps(zip_of(folder), id = "y", id_pattern = "^.")), 36L)
  expect_identical(nrow(quiet_measures(folder, id = "A1", id_pattern = pattern)), 3L)
  study <- suppressMessages(mobility_study(folder, "UTC", id_pattern = pattern, draws = 40))
  expect_identical(c(table(study$id)), c(A1 = 3L, B2 = 1L))
  coverage <- suppressMessages(gps_coverage(folder, "UTC", id_pattern = pattern))
  expect_identical(unique(coverage$id), c("A1", "B2"))
  expect_warning(read_gps(folder, id_pattern = "A1"), "B2.csv\": its path does not match")
  expect_error(read_gps(folder, id_pattern = "(a"), "`id_pattern` cannot be used")
  expect_error(read_gps(folder, id_pattern = 1), "`id_pattern`")
  expect_error(read_gps(folder, id_pattern = "a", one_person = TRUE), "only one of")
})

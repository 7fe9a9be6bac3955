# Two days at a home, from `day` on.
at_home <- function(day, latitude = 41.3) {
  fixes <- walk_fixes(96, step = 1800, start = 1709251200 + 86400 * day)
  fixes[c("latitude", "longitude")] <- list(latitude, -72.9)
  beiwe_lines(fixes)
}
# An hour's ride out from a home and back, each day another way.
ride <- function(day, latitude = 41.3) {
  fixes <- walk_fixes(61, step = 60, start = 1709283600 + 86400 * day)
  out <- 0.1 * sin(0:60 / 60 * pi)
  fixes[c("latitude", "longitude")] <- list(latitude + out * cos(day), -72.9 + out * sin(day))
  beiwe_lines(fixes)
}
ids_in <- function(folder, ...) unique(read_quietly(folder, ...)$id)
# The patterns that a message proposes.
advised <- function(folder) {
  said <- capture_messages(read_gps(folder))
  gsub("\"", "", regmatches(said, gregexpr("\"\\([^\"]*\"", said))[[1]])
}

test_that("one account's activities are one person's, with a holiday among them", {
  rides <- Map(ride, 1:12, rep(c(41.3, 48, 41.3), c(4, 3, 5)))
  names(rides) <- sprintf("activities/%.0f.csv", c(99999e4 + 4e3 * 1:6, 1134e7 + 1:6))
  expect_message(fixes <- read_gps(folder_of(rides)), "as one person.*id_pattern")
  expect_null(fixes$id)
  others <- stats::setNames(Map(ride, 1:12, 45), paste0("bob/", names(rides)))
  names(rides) <- paste0("ann/", names(rides))
  expect_identical(ids_in(folder_of(rides, others)), c("ann", "bob"))
})

test_that("folders, and the ends of names, are joined where they have one home", {
  folder <- folder_of(list("iphone/gps.csv" = at_home(0), "pixel/gps.csv" = at_home(9)))
  expect_null(ids_in(folder))
  expect_identical(ids_in(folder, id_pattern = advised(folder)[2]), c("iphone", "pixel"))
  expect_identical(ids_in(folder, id = "pixel"), "pixel")
  zones <- c(iphone = "UTC", pixel = "UTC")
  expect_identical(study_status(run_study(folder, tz = zones))$id, names(zones))
  expect_identical(ids_in(folder_of(list(
    p1_old.csv = at_home(0), p1_new.csv = at_home(9), p2_old.csv = at_home(0, 42),
    p2_new.csv = at_home(9, 42)
  ))), c("p1", "p2"))
  expect_silent(read_gps(folder_of(list(ann.csv = at_home(0), bob.csv = at_home(9, 42)))))
  housemates <- folder_of(list(ann.csv = at_home(0), bob.csv = at_home(0)))
  expect_identical(ids_in(housemates), c("ann", "bob"))
})

test_that("names like dates are checked, and the advice on them works", {
  for (form in c("%s.csv", "%s/gps.csv")) {
    for (ids in list(c("2023-01", "2023-02"), c("day1", "day2"))) {
      laid_out <- function(...) folder_of(stats::setNames(list(...), sprintf(form, ids)))
      expect_null(expect_silent(read_gps(laid_out(at_home(0), at_home(9))))$id)
      in_turn <- laid_out(at_home(0), at_home(9, 42))
      expect_message(read_gps(in_turn), "no home in common")
      expect_identical(ids_in(in_turn, id_pattern = advised(in_turn)[1 + grepl("/", form)]), ids)
      at_once <- laid_out(at_home(0), at_home(0, 42))
      expect_message(expect_identical(unique(read_gps(at_once)$id), ids), "places at once")
      expect_identical(study_catalog(at_once)$ids, ids)
    }
  }
})

test_that("one person's records rename nobody else", {
  with <- function(lines, ...) {
    paste0(lines, ",", c(...names(), rep_len(..1, length(lines) - 1)))
  }
  expect_identical(ids_in(folder_of(list(
    "p1/a.csv" = with(at_home(0), user = "x"), "p2/a.csv" = with(at_home(0, 42), user = "x"),
    "p3/a.csv" = with(at_home(0, 43), user = "z")
  ))), c("p1", "p2", "z"))
  expect_identical(ids_in(folder_of(list(
    "p1/a.csv" = with(at_home(0), device_id = "a"),
    "p2/a.csv" = with(at_home(0, 42), device_id = c("b", "c", "d", "e"))
  ))), c("b", "c", "d", "e", "p1"))
})

test_that("an accent's encoding and a row of totals make nobody", {
  fixes <- cbind(walk_fixes(), id = rep(c("Zo\u00eb", "Zoe\u0308"), each = 3))
  rows <- paste(millis(fixes), fixes$latitude, fixes$longitude, fixes$id, sep = ",")
  file <- file_of(enc2utf8(c("time,lat,lon,id", rows, ",41.3,-72.9,Average", "6,,,Grand Total")))
  expect_identical(read_quietly(file)$id, rep("Zo\u00eb", 6))
  expect_identical(nrow(read_quietly(file, id = "Zo\u00eb")), 6L)
  table <- rbind(fixes, transform(fixes[NA_integer_, ], id = "Total"))
  for (input in list(file, table)) {
    study <- run_study(input)
    expect_identical(study_status(study)$id, "Zo\u00eb")
    expect_identical(study$n_fixes, 6L)
  }
})

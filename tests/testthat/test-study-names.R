day <- function(number, latitude, user = NULL) {
  fixes <- walk_fixes(12, step = 600, latitude = latitude, start = 1709283600 + 86400 * number)
  paste0(beiwe_lines(fixes), if (!is.null(user)) paste0(",", c("user_id", rep(user, 12))))
}
ids_of <- function(...) study_status(run_study(..., draws = 2))$id

test_that("a store and a script keep a folder's name when its records gain an id", {
  folder <- folder_of(list("p01/gps/a.csv" = day(0, 41), "p02/gps/a.csv" = day(0, 42)))
  output <- withr::local_tempfile()
  before <- run_study(folder, output = output)
  writeLines(day(1, 41, "u1"), file.path(folder, "p01/gps/b.csv"))
  after <- run_study(folder, output = output)
  expect_identical(study_status(after)[c("id", "seed")], study_status(before)[c("id", "seed")])
  expect_identical(sum(after$n_fixes[after$id == "p01"]), 24L)
  expect_identical(ids_of(folder, tz = c(p01 = "UTC", p02 = "UTC")), c("p01", "p02"))
  expect_identical(ids_of(folder), c("p02", "u1"))
})

test_that("people known by their folders and by their records can share a store", {
  folder <- folder_of(list("ann/a.csv" = day(0, 41), "bob/a.csv" = day(0, 42, "u2")))
  output <- withr::local_tempfile()
  expect_identical(ids_of(folder, output = output), c("ann", "u2"))
  writeLines(day(1, 41, "u1"), file.path(folder, "ann/a_2024-03-02.csv"))
  writeLines(day(0, 41, "u1"), file.path(folder, "ann/a.csv"))
  study <- run_study(folder, output = output)
  expect_identical(c(tapply(study$n_fixes, study$id, sum)), c(ann = 24L, u2 = 12L))
  expect_setequal(names(quietly(result_inputs(study))), c("ann", "u2"))
})

test_that("a folder without GPS is enrolled however the others are named", {
  for (stream in c("gps/", "")) {
    files <- list(day(0, 41, "x"), day(0, 42, "y"))
    folder <- folder_of(stats::setNames(files, paste0(c("p01/", "p02/"), stream, "a.csv")))
    dir.create(file.path(folder, "p03"))
    dir.create(file.path(folder, "docs"))
    expect_identical(ids_of(folder), c("p03", "x", "y"))
  }
  folder <- folder_of(list("site1/01/gps/a.csv" = day(0, 41), "site2/02/gps/a.csv" = day(0, 42)))
  dir.create(file.path(folder, "site2/01"))
  expect_identical(ids_of(folder), c("01", "02", "site2/01"))
})

test_that("someone's id and numbers are the same alone as among others", {
  for (names in list(
    c("sl/sensing/gps/gps_u00.csv", "sl/sensing/gps/gps_u01.csv"), c("ann.csv", "bob.csv"),
    c("study/gps/001.csv", "study/gps/002.csv"), c("p1/2024-03-01.csv", "p2/2024-03-01.csv"),
    c("p1/gps/p1_phone.csv", "p2/gps/p2_phone.csv")
  )) {
    folder <- folder_of(stats::setNames(list(day(0, 41), day(0, 42)), names))
    whole <- run_study(folder)
    expect_identical(columns_of(run_study(file.path(folder, names[1]))), columns_of(whole, 1))
  }
  first <- folder_of(list("sl/sensing/gps/gps_u00.csv" = day(0, 41)))
  expect_identical(ids_of(first), "gps_u00")
})

test_that("each participant gets the rows of a run of their own", {
  study <- run_study(level = 0.8)
  status <- study_status(study)
  expect_s3_class(study, "mobility_study")
  expect_identical(study$id, rep(c("001", "002", "003"), each = 2))
  expect_identical(status$status, rep("done", 3))
  alone <- mobility_measures(
    file.path(small_study(), "002", "gps"), "America/New_York",
    draws = 4, seed = status$seed[2], level = 0.8
  )
  expect_identical(columns_of(study, 3:4)[-1], columns_of(alone))
  expect_identical(columns_of(run_study(id = "002", level = 0.8)), columns_of(study, 3:4))
})

test_that("a participant's seed is pinned", {
  # printf '1 007' | sha256sum
  expect_identical(participant_seed(1, "007"), 0x410b8bfc5bd76)
  expect_identical(
    participant_seed(1, iconv("\u00e9", "UTF-8", "latin1")), participant_seed(1, "\u00e9")
  )
})

test_that("set.seed() works, and a given seed leaves R's generator alone", {
  random <- function() columns_of(withr::with_seed(3, run_study(seed = NULL)))
  expect_identical(random(), random())
  withr::local_seed(1)
  before <- .Random.seed
  run_study()
  expect_identical(.Random.seed, before)
})

test_that("a folder, a zip, a data frame and a file give the same study", {
  expected <- columns_of(run_study())
  fixes <- read_gps(small_study())
  expect_identical(columns_of(run_study(fixes[rev(seq_len(nrow(fixes))), ])), expected)
  file <- withr::local_tempfile(fileext = ".csv")
  write_table(fixes, file)
  expect_equal(columns_of(run_study(file)), expected)
  skip_if_not_installed("zip")
  archive <- withr::local_tempfile(fileext = ".zip")
  zip::zip(archive, c("003", "001", "002"), root = small_study())
  expect_identical(columns_of(run_study(archive)), expected)
  expect_identical(read_surveys(archive), read_surveys(small_study()))
})

test_that("a participant who fails stops nobody", {
  folder <- copy_of_study()
  for (file in list.files(file.path(folder, "002", "gps"), full.names = TRUE)) {
    writeLines(readLines(file, 1), file)
  }
  expect_warning(study <- run_study(folder), "1 of 3 participants failed.*002")
  expect_identical(columns_of(study), columns_of(run_study(), -(3:4)))
  expect_match(study_status(study)$reason[2], "fixes")
  expect_warning(nobody <- run_study(id = "9"), "no GPS data")
  expect_identical(nrow(nobody), 0L)
})

test_that("zones can differ by participant and over time", {
  tokyo <- columns_of(run_study(id = "002", tz = "Asia/Tokyo"))
  zones <- c("002" = "Asia/Tokyo", "001" = "America/New_York")
  expect_warning(study <- run_study(tz = zones), "003: `tz` has no time zone")
  expect_identical(columns_of(study, study$id == "002"), tokyo)
  expect_identical(columns_of(study, study$id == "001"), columns_of(run_study(id = "001")))

  moves <- data.frame(
    id = "001", from = as.POSIXct(c("2024-01-01 00:00", "2024-04-01 18:00"), "UTC"),
    tz = c("America/New_York", "America/Chicago")
  )
  noon <- data.frame(id = "001", time = as.POSIXct("2024-04-02 04:30", "UTC"))
  moved <- run_study(id = "001", tz = moves)
  expect_identical(join_mobility(noon, moved)$mobility_date, as.Date("2024-04-01"))
  expect_error(run_study(tz = moves[-2]), "needs a column `from`")
})

test_that("windows and homes can differ by participant", {
  noon <- as.POSIXct("2024-04-01 16:00", "UTC")
  windows <- data.frame(id = c("003", "001", "003"), start = noon + c(7200, 0, 0), visit = 1:3)
  windows$end <- windows$start + 3600
  study <- run_study(by = windows)
  expect_identical(study$visit, c(2L, 1L, 3L))
  expect_identical(study_status(study)$status, c("done", "skipped", "done"))

  homes <- data.frame(id = "002", latitude = 10, longitude = 10)
  study <- run_study(home = homes)
  expect_identical(study$Hometime[3:4], c(0, 0))
  expect_identical(study$Hometime[-(3:4)], run_study()$Hometime[-(3:4)])
  expect_warning(run_study(home = transform(homes, id = 2)), "no GPS data here: 2")
})

test_that("the draws are those behind the measures, and follow a subset", {
  study <- run_study(keep_draws = TRUE, level = 0.5)
  expect_identical(columns_of(study), columns_of(run_study(level = 0.5)))
  draws <- study_draws(study[3, ])
  expect_identical(draws$.imp, 1:4)
  expect_equal(mean(draws$DistTravelled), study$DistTravelled[3])
  expect_error(study_draws(run_study()), "keep_draws")
})

test_that("a mistaken argument stops the study before anything is run or written", {
  output <- withr::local_tempfile()
  expect_error(run_study(method = "best", output = output), "`method`")
  expect_error(run_study(drwas = 3, output = output), "drwas")
  expect_error(run_study(small_study(), "hour"), "must be named")
  expect_error(run_study(tz = c("UTC", "UTC")), "named by id")
  expect_error(mobility_study(small_study()), "`tz` is needed")
  expect_error(run_study(simulate_gps(1, 1)), "id")
  expect_false(file.exists(output))
})

test_that("participants are found beside others at any depth, also those without GPS", {
  folder <- copy_of_study()
  unlink(file.path(folder, "002", "gps"), recursive = TRUE)
  expect_identical(study_status(run_study(folder))$id, c("001", "002", "003"))
  dir.create(file.path(folder, "site"))
  file.rename(file.path(folder, "003"), file.path(folder, "site", "003"))
  expect_identical(study_status(run_study(folder))$id, c("001", "002", "003"))
})

test_that("the status says how each phone sampled, and how sure each home is", {
  homes <- data.frame(
    id = "002", latitude = c(42.3, 10), longitude = -71.2, from = as.Date(c(NA, "2024-04-02"))
  )
  study <- run_study(home = homes)
  status <- study_status(study)
  expect_identical(status$sampling, rep("duty cycle", 3))
  expect_true(all(status$mins_movement > 0))
  expect_identical(status$homes, c(1L, 2L, 1L))
  expect_identical(status$home_status, c("clear", "not visited", "clear"))
  expect_identical(status$home_night_share[-2], c(1, 1))
  expect_identical(study$Hometime[study$id == "002"] > 0, c(TRUE, FALSE))
})

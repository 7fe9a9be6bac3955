statuses <- function(...) study_status(run_study(...))$status

test_that("a rerun reuses what is unchanged, and notices late data under an old name", {
  folder <- copy_of_study()
  output <- withr::local_tempfile()
  late <- list.files(file.path(folder, "002", "gps"), full.names = TRUE)[20]
  whole <- readLines(late)
  writeLines(whole[1:3], late)
  first <- run_study(folder, output = output, seed = NULL)
  again <- run_study(folder, output = output, seed = NULL)
  expect_identical(study_status(again)$status, rep("reused", 3))
  expect_identical(columns_of(again), columns_of(first))

  written <- file.mtime(late)
  writeLines(whole, late)
  Sys.setFileTime(late, written)
  updated <- run_study(folder, output = output, seed = NULL)
  expect_identical(study_status(updated)$status, c("reused", "done", "reused"))
  expect_identical(columns_of(updated), columns_of(run_study(seed = attr(first, "settings")$seed)))
  expect_identical(columns_of(read_study(output)), columns_of(updated))

  Sys.setFileTime(late, written + 60)
  expect_identical(statuses(folder, output = output, seed = NULL), c("reused", "done", "reused"))
})

test_that("other settings, another version or a damaged record mean doing it again", {
  output <- withr::local_tempfile()
  run_study(output = output)
  zones <- c("001" = "America/New_York", "002" = "America/New_York", "003" = "UTC")
  expect_identical(statuses(output = output, tz = zones, draws = 4L), c("reused", "reused", "done"))
  expect_identical(statuses(output = output, tz = zones, seed = 2), rep("done", 3))
  expect_identical(statuses(output = output, tz = zones, seed = 2, draws = 3), rep("done", 3))

  run_study(output = output)
  writeLines("half a file", record_file(output, "001"))
  expect_warning(read_study(output), "001: The saved result is missing")
  expect_identical(statuses(output = output), c("done", "reused", "reused"))

  task <- function() participant_task("a", NULL, list(seed = 1))
  later <- participant_task
  environment(later) <- list2env(
    list(package_release = function() "99.0"), parent = environment(later)
  )
  expect_false(later("a", NULL, list(seed = 1))$key == task()$key)
  expect_error(run_participant(later("a", NULL, list(seed = 1))), "study uses 99.0")
})

test_that("a store of format 1 opens whole", {
  # Written by hand from the help page of read_study(). Never change this to suit the code.
  output <- withr::local_tempdir()
  dir.create(file.path(output, "participants"))
  run <- list(
    format = 1L, version = "0.1.0", settings = list(keep_draws = TRUE, seed = 1, tz = "UTC"),
    path = "/study", participants = data.frame(
      id = c("007", "008"), seed = c(11, 12), key = c("k7", "k8"),
      status = c("done", "failed"), reason = c(NA, "No fixes.")
    )
  )
  day <- as.Date("2024-04-01")
  record <- list(
    format = 1L, id = "007", key = "k7", status = "done",
    measures = data.frame(date = day, RoG = 2),
    draws = data.frame(.imp = 1:2, date = day, RoG = c(1, 3)),
    dropped = data.frame(file = "a.csv", reason = "no coordinates", n = 4),
    settings = list(method = "GLC"), notes = "A note.", seconds = 0.5
  )
  saveRDS(run, file.path(output, "study.rds"))
  saveRDS(record, file.path(output, "participants", "629f4cf9337b0d0c76f305d860f98894.rds"))
  expect_warning(study <- read_study(output), "008: No fixes.") |> expect_message("notes on 1")
  expect_identical(columns_of(study), list(id = "007", date = day, RoG = 2))
  expect_identical(study_draws(study)$RoG, c(1, 3))
  expect_identical(dropped_fixes(study)$n, 4)
  expect_identical(study_status(study)$notes, c("A note.", NA))
  expect_identical(attr(study, "settings")[c("seed", "method")], list(seed = 1, method = "GLC"))

  fresh <- withr::local_tempfile()
  run_study(output = fresh, id = "001")
  expect_named(readRDS(file.path(fresh, "study.rds")), c(names(run), "time"))
  expect_named(
    readRDS(file.path(fresh, "study.rds"))$participants, c(names(run$participants), "earlier_key")
  )
  expect_named(readRDS(record_file(fresh, "001")), c(names(record), "spread", "note_table"))

  saveRDS(modifyList(run, list(format = 2L)), file.path(output, "study.rds"))
  expect_error(read_study(output), "newer format")
  expect_error(run_study(output = output), "newer format")
})

test_that("nothing of the user's is overwritten", {
  output <- withr::local_tempdir()
  writeLines("mine", file.path(output, "measures.csv"))
  expect_error(run_study(output = output), "would be replaced")
  expect_error(run_study(output = file.path(output, "measures.csv")), "Cannot make the folder")
  expect_error(run_study(output = file.path(small_study(), "new", "results")), "outside `path`")
  expect_error(read_study(output), "no saved study")
  half <- function(file) {
    writeLines("ha", file)
    stop("disk full")
  }
  expect_error(write_whole(file.path(output, "measures.csv"), half), "disk full")
  expect_identical(list.files(output, all.files = TRUE, no.. = TRUE), "measures.csv")
  expect_identical(readLines(file.path(output, "measures.csv")), "mine")
})

test_that("any id is safe as a file name and stays text in the CSV", {
  ids <- c("../up", "007", "=1+1", "A", "a", "say \"\u00e9\", twice")
  fixes <- thin_gps(simulate_gps(1, seed = 1), 60, 600)
  output <- withr::local_tempfile()
  study <- run_study(data.frame(id = rep(ids, each = nrow(fixes)), fixes), output = output)
  expect_identical(read_study(output)$id, ids)
  table <- read.csv(
    file.path(output, "measures.csv"), colClasses = c(id = "character"), encoding = "UTF-8"
  )
  expect_identical(table$id, replace(ids, 3, "'=1+1"))
  expect_equal(table$DistTravelled, study$DistTravelled)
  expect_identical(
    csv_text(c("-1", " @a", "'a", "a-b")), c("\"'-1\"", "\"' @a\"", "\"''a\"", "\"a-b\"")
  )
  expect_identical(
    csv_cells(.POSIXct(c(0, 1.001, NA), "Asia/Tokyo")),
    c("1970-01-01T00:00:00Z", "1970-01-01T00:00:01.001Z", "")
  )
})

test_that("a killed run loses only the work in progress", {
  skip_unless_installed()
  skip_if_not_installed("callr")
  expected <- columns_of(run_study())
  # The process is killed at its nth save, with half of that file written. The first is study.rds.
  die_at <- function(nth, folder, output) {
    saves <- 0
    suppressMessages(trace("saveRDS", print = FALSE, function() {
      if ((saves <<- saves + 1) == nth) {
        writeLines("half", get("file", parent.frame()))
        tools::pskill(Sys.getpid(), tools::SIGKILL)
      }
    }))
    mobimpute::mobility_study(folder, "America/New_York", draws = 4, seed = 1, output = output)
  }
  for (nth in c(1, 3, 5)) {
    output <- withr::local_tempfile()
    run_study(output = output, seed = 2)
    expect_error(callr::r(die_at, list(nth, small_study(), output)), "killed|crashed")
    saved <- max(nth - 2, 0)
    if (nth == 3) {
      expect_warning(partial <- read_study(output), "no result yet for 2 of 3")
      expect_identical(columns_of(partial), lapply(expected, `[`, 1:2))
    }
    resumed <- run_study(output = output)
    expect_identical(study_status(resumed)$status, rep(c("reused", "done"), c(saved, 3 - saved)))
    expect_identical(columns_of(resumed), expected)
  }
})

test_that("a study may have more participants than R has connections", {
  fixes <- stay_fixes("2024-01-05 00:00", "2024-01-05 00:10")
  people <- data.frame(id = rep(sprintf("p%03d", 1:130), each = nrow(fixes)), fixes)
  before <- nrow(showConnections(all = TRUE))
  study <- run_study(people, method = "LI", output = withr::local_tempdir())
  expect_identical(study_status(study)$status, rep("done", 130))
  expect_identical(nrow(showConnections(all = TRUE)), before)
})

test_that("a write that warns, as on a full disk, leaves the old file", {
  file <- withr::local_tempfile(lines = "old")
  write <- function(part) {
    writeLines("ne", part)
    warning("no space left")
  }
  expect_error(write_whole(file, write), "no space left")
  expect_identical(readLines(file), "old")
})

test_that("the dictionary is saved beside the tables", {
  output <- withr::local_tempfile()
  run_study(output = output, measures = "all")
  dictionary <- read.csv(file.path(output, "dictionary.csv"), na.strings = "")
  expect_identical(dictionary$name, names(read.csv(file.path(output, "measures.csv"))))
  expect_false(anyNA(dictionary))
})

test_that("zones are saved once, and are still among each participant's settings", {
  output <- withr::local_tempfile()
  shared <- data.frame(name = "park", latitude = 42.3, longitude = -71.2, radius = 500)
  for (zones in list(shared, cbind(id = "002", shared))) {
    run_study(output = output, zones = zones)
    expect_null(readRDS(record_file(output, "002"))$settings[["zones"]])
    saved <- suppressMessages(read_study(output))
    expect_identical(mobility_settings(saved, "002")$zones, shared)
  }
  expect_null(expect_silent(mobility_settings(saved, "001"))[["zones"]])
})

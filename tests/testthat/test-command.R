command <- function(...) {
  said <- capture_messages(printed <- capture.output(status <- mobility_command(c(...))))
  list(status = status, text = paste(c(said, printed), collapse = "\n"))
}

test_that("the command writes the study, and its status says how it went", {
  output <- withr::local_tempfile()
  done <- command(
    small_study(), "--tz=America/New_York", "--out", output, "--draws", "4", "--seed", "1"
  )
  expect_identical(done$status, 0L)
  expect_equal(read.csv(file.path(output, "measures.csv"))$RoG, run_study()$RoG)

  zones <- withr::local_tempfile(
    lines = c("id,tz,from", "001,America/New_York,", "002,UTC,2024-01-01")
  )
  partly <- command(small_study(), "--tz", zones, "--out", output, "--draws", "4")
  expect_identical(partly$status, 2L)
  expect_match(partly$text, "1 done, 1 failed, 1 reused")
})

test_that("a wrong command line names the mistake", {
  expect_refusal <- function(text, ...) {
    outcome <- command(...)
    expect_identical(outcome$status, 1L)
    expect_match(outcome$text, text, fixed = TRUE)
  }
  expect_refusal("Missing INPUT, --tz, --out", character())
  expect_refusal("no option --zone", "in", "--zone", "UTC")
  expect_refusal("--tz needs a value", "in", "--tz", "--out", "x")
  expect_refusal("--draws needs a number", "in", "--draws", "many")
  expect_refusal("only one INPUT", "in", "other")
  expect_refusal("absent", "absent", "--tz", "UTC", "--out", withr::local_tempfile())
})

test_that("the shipped script passes on help and the exit status", {
  skip_unless_installed()
  skip_if_not_installed("callr")
  script <- function(...) {
    file <- system.file("bin", "mobimpute", package = "mobimpute")
    callr::rscript(file, c(...), show = FALSE, fail_on_status = FALSE)
  }
  help <- script("--help")
  expect_identical(help$status, 0L)
  expect_match(help$stdout, "Usage: mobimpute INPUT")
  expect_identical(script("absent", "--tz", "UTC")$status, 1L)
})

test_that("the command knows its version, its near misses and the options of a paper", {
  expect_identical(command("--version")$text, paste("mobimpute", packageVersion("mobimpute")))
  expect_match(command("in", "--daystart", "4")$text, "Did you mean --day-start?", fixed = TRUE)
  expect_lte(max(nchar(command_help())), 100)
  skip_if_not(capabilities("png"))
  output <- withr::local_tempfile()
  page <- withr::local_tempfile()
  command(
    small_study(), "--tz", eastern, "--out", output, "--method", "LI", "--id", "001,003",
    "--by", "month", "--valid", "0.05", "--report", page
  )
  saved <- read.csv(file.path(output, "measures.csv"))
  expect_identical(as.list(saved[c("id", "valid")]), list(id = c(1L, 3L), valid = c(TRUE, TRUE)))
  expect_match(paste(readLines(page), collapse = ""), "each calendar month")
})

test_that("the command takes tables, and later runs keep them until they are reset", {
  output <- withr::local_tempfile()
  run <- function(...) command(small_study(), "--out", output, ...)
  saved <- function(name) read.csv(file.path(output, paste0(name, ".csv")))
  homes <- withr::local_tempfile(lines = c("ID;Lat;Lon", "001;;", "002;10,5;10,5"))
  zones <- withr::local_tempfile(lines = c("name,lat,lon,radius", "bed,42.3,-71.2,100"))
  periods <- withr::local_tempfile(lines = c("id,first,last", "003,2024-04-02,", "004,2024-04-01,"))
  run(
    "--tz", eastern, "--draws", "2", "--home", homes, "--zones", zones, "--keep-draws",
    "--periods", periods
  )
  again <- run()
  expect_identical(again$status, 0L)
  expect_match(again$text, "1 no data, 3 reused.*Needs attention: 004 [(]no data[)]")
  expect_identical(saved("status")$home_status[1:2], c("clear", "not visited"))
  expect_identical(saved("status")$rows, c(2L, 2L, 1L, 2L))
  expect_identical(saved("notes")$kind[1], "home")
  expect_true("TimeIn_bed" %in% names(study_draws(quietly(read_study(output)))))
  expect_match(run("--home", "default")$text, "changes the saved settings: `home` for 002")
  expect_identical(saved("status")$home_status[2], "clear")
})

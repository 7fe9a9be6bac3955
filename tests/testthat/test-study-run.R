test_that("workers give the rows of a plain run, with one thread each, and report progress", {
  skip_unless_installed()
  expected <- columns_of(run_study())
  local_plan(future::multisession, workers = 2)
  expect_identical(future::value(future::future(asNamespace("mobimpute")$worker_threads())), 1L)
  withr::local_options(progressr.enable = TRUE)
  steps <- 0
  count <- function(update) steps <<- steps + identical(update$type, "update")
  study <- withCallingHandlers(run_study(), progression = count)
  expect_identical(columns_of(study), expected)
  expect_identical(steps, 3)
})

test_that("a batchtools back end gives the same rows", {
  skip_unless_installed()
  skip_if_not_installed("future.batchtools")
  expected <- columns_of(run_study())
  withr::local_dir(withr::local_tempdir())
  local_plan(future.batchtools::batchtools_local)
  expect_identical(columns_of(run_study(output = "results", batch = 2)), expected)
  expect_identical(columns_of(read_study("results")), expected)
})

test_that("a worker is sent a path, not fixes", {
  source <- study_inputs(small_study(), list())[["002"]]$source
  expect_true(all(vapply(source, is.character, NA)))
})

test_that("a lost worker fails only those whom it had not saved", {
  output <- withr::local_tempfile()
  run_study(output = output, id = "001")
  tasks <- list(
    list(id = "001", key = stored_run(output)$participants$key), list(id = "002", key = "k")
  )
  records <- collect_batch(future::future(stop("out of memory")), tasks, output)
  expect_identical(records[[1]]$status, "done")
  expect_identical(records[[2]]$reason, "The worker was lost: out of memory")
})

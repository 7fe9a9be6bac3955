saved_study <- function(output) quietly(read_study(output))

test_that("a full disk at any file of the store is an error, and the old results still open", {
  skip_if_not(file.exists("/dev/full"))
  folder <- copy_of_study()
  first <- withr::local_tempfile()
  before <- columns_of(run_study(folder, output = first, seed = NULL))
  # Someone's files change, but not their fixes.
  Sys.setFileTime(dir(file.path(folder, "002", "gps"), full.names = TRUE)[1], Sys.time() - 99)
  writes <- full_at <- 0
  failed <- character()
  # The part is named by the second step of the function.
  package <- asNamespace("mobimpute")
  suppressMessages(trace("write_whole", at = 3, print = FALSE, where = package, function() {
    if ((writes <<- writes + 1) == full_at) {
      failed <<- c(failed, basename(parent.frame()$file))
      file.symlink("/dev/full", parent.frame()$part)
    }
  }))
  withr::defer(suppressMessages(untrace("write_whole", where = package)))
  for (full_at in 1:7) {
    output <- withr::local_tempdir()
    file.copy(list.files(first, full.names = TRUE), output, recursive = TRUE)
    writes <- 0
    expect_error(run_study(folder, output = output, seed = NULL), "Cannot write")
    expect_identical(columns_of(saved_study(output)), before)
    expect_equal(read.csv(file.path(output, "measures.csv"))$RoG, before$RoG)
    expect_true(all(file.size(list.files(output, "[.]", full.names = TRUE)) > 0))
    expect_identical(columns_of(run_study(folder, output = output, seed = NULL)), before)
  }
  expect_setequal(failed, basename(c(list.files(first, "[.]"), record_file(first, "002"))))
})

test_that("processes that run at once lose nobody, and agree on a seed", {
  skip_unless_installed()
  skip_if_not_installed("callr")
  output <- withr::local_tempfile()
  gate <- withr::local_tempdir()
  # None measures until both have begun.
  job <- function(id, folder, output, gate) {
    suppressMessages(trace("do_tasks", print = FALSE, where = asNamespace("mobimpute"), function() {
      file.create(file.path(gate, id[1]))
      for (wait in 1:1200) if (length(list.files(gate)) < 2) Sys.sleep(0.05)
    }))
    mobimpute::mobility_study(folder, "UTC", id = id, draws = 4, output = output, threads = 1)
  }
  jobs <- lapply(list("001", c("002", "003")), function(id) {
    callr::r_bg(job, list(id, small_study(), output, gate))
  })
  results <- lapply(jobs, function(job) job$wait()$get_result())
  expect_identical(columns_of(saved_study(output)), columns_of(do.call(rbind, results)))
  expect_identical(read.csv(file.path(output, "status.csv"))$rows, rep(3L, 3))
  expect_identical(mobility_settings(results[[1]])$seed, mobility_settings(results[[2]])$seed)
})

test_that("a run waits for the lock, and then says so", {
  skip_if_not_installed("callr")
  output <- withr::local_tempdir()
  holder <- callr::r_session$new()
  withr::defer(holder$close())
  hold <- function(file) !is.null(held <<- filelock::lock(file))
  holder$run(hold, list(file.path(output, ".lock")))
  withr::local_options(mobimpute.lock_wait = 0.1)
  expect_error(run_study(output = output), "held the lock")
})

test_that("a slow run does not undo a later one", {
  output <- withr::local_tempfile()
  later <- NULL
  withr::local_options(progressr.enable = TRUE)
  overtake <- function(progress) {
    if (is.null(later) && progress$type == "initiate") {
      later <<- NA
      later <<- run_study(output = output, draws = 2)
    }
  }
  expect_warning(
    withCallingHandlers(run_study(output = output), progression = overtake), "later run took over"
  )
  expect_identical(columns_of(saved_study(output)), columns_of(later))
})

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

without_locks <- function(envir = parent.frame()) {
  before <- filelock::lock
  refuse <- function(...) stop("Function not implemented")
  utils::assignInNamespace("lock", refuse, "filelock")
  withr::defer(utils::assignInNamespace("lock", before, "filelock"), envir)
}

leave_turn <- function(output, holder) {
  dir.create(file.path(output, ".turn"))
  writeLines(holder, file.path(output, ".turn", "holder"))
}

test_that("a file system that refuses locks still saves a study, and says so once", {
  without_locks()
  output <- withr::local_tempfile()
  said <- capture_messages(mobility_study(small_study(), "UTC", draws = 2, output = output))
  expect_length(grep("no lock.*not implemented", said), 1)
  expect_identical(unique(saved_study(output)$id), c("001", "002", "003"))
  expect_false(dir.exists(file.path(output, ".turn")))
})

test_that("a run with a lock waits for one without, unless that was killed", {
  withr::local_options(mobimpute.lock_wait = 0.1)
  output <- withr::local_tempdir()
  leave_turn(output, c("another node", "1", "FALSE"))
  expect_error(with_store_lock(output, 1), "held the lock")
  Sys.setFileTime(file.path(output, ".turn"), Sys.time() - 301)
  expect_identical(with_store_lock(output, 1), 1)
  leave_turn(output, c(Sys.info()[["nodename"]], Sys.getpid(), "TRUE"))
  expect_identical(with_store_lock(output, 2), 2)
  without_locks()
  expect_error(with_store_lock(output, with_store_lock(output, 3)), "held the lock")
})

test_that("a folder whose name is not ASCII is locked in the C locale", {
  skip_on_os(c("windows", "mac"))
  withr::local_locale(c(LC_CTYPE = "C"))
  output <- make_folder(file.path(withr::local_tempdir(), rawToChar(as.raw(c(0x4d, 0xc3, 0xbc)))))
  expect_true(with_store_lock(output, dir.exists(file.path(output, ".turn"))))
})

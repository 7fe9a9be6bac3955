test_that("a native failure is an R error whose text stays text", {
  failure <- list(native_failure = "100%s of {x}")
  expect_error(native(failure), "100%s of {x}.", fixed = TRUE, class = "mobimpute_error")
})

test_that("a handle that was freed or saved is refused", {
  held <- hold_trace(route_events(triangle_route), "UTC", 1L)
  saved <- unserialize(serialize(held$handle, NULL))
  expect_error(native(rs_trace_columns(saved)), "no longer valid")
  rs_trace_free(held$handle)
  expect_error(native(rs_trace_columns(held$handle)), "no longer valid")
})

test_that("forked workers give the parent's result, after the parent used threads", {
  skip_on_os("windows")
  fixes <- cycled_person()
  run <- function(method) quiet_measures(fixes, eastern, method = method, threads = 2)
  expected <- lapply(imputation_methods, run)
  expect_identical(parallel::mclapply(imputation_methods, run, mc.cores = 2), expected)
})

test_that("an interrupt stops a long job, and the session goes on", {
  skip_on_cran()
  skip_on_os("windows")
  skip_if_not_installed("callr")
  session <- callr::r_session$new(wait_timeout = 60000)
  withr::defer(session$kill())
  session$run(function(path) {
    if (dir.exists(file.path(path, "Meta"))) {
      library(mobimpute, lib.loc = dirname(path))
    } else {
      pkgload::load_all(path, compile = FALSE, helpers = FALSE, quiet = TRUE)
    }
    NULL
  }, list(getNamespaceInfo("mobimpute", "path")))
  for (method in setdiff(imputation_methods, c("LI", "GLR"))) {
    started <- withr::local_tempfile()
    # Left alone, this job would take many minutes.
    session$call(function(method, started) {
      fixes <- mobimpute::thin_gps(mobimpute::simulate_gps(30, seed = 1, interval = 20), 120, 600)
      all <- data.frame(start = min(fixes$time), end = max(fixes$time))
      run <- function(draws) {
        mobimpute::mobility_draws(fixes, "UTC", all, method, draws, threads = 1)
      }
      outcome <- tryCatch(
        {
          file.create(started)
          run(1e5)
        },
        interrupt = function(condition) "interrupted"
      )
      list(outcome, nrow(run(1)))
    }, list(method, started))
    while (!file.exists(started) && session$poll_process(50) == "timeout") next
    Sys.sleep(0.5)
    session$interrupt()
    expect_identical(session$poll_process(30000), "ready")
    expect_identical(session$read()$result, list("interrupted", 1L))
  }
})

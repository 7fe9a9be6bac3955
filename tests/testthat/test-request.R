test_that("the table of settings has the arguments and defaults of the steps", {
  defaults <- replace(stage_defaults(), "accuracy_limit", published_accuracy_limit)
  steps <- c("read_gps", "mobility_trace", "significant_places", "impute_gaps", "mobility_draws")
  stated <- lapply(stats::setNames(nm = steps), function(step) {
    arguments <- as.list(formals(step))
    arguments[setdiff(names(arguments), c("x", "path", "tz", "threads", "..."))]
  })
  stated$impute_gaps$draws <- NULL
  for (step in steps) {
    expect_identical(stated[[step]], defaults[names(stated[[step]])], label = step)
  }
  expect_setequal(unlist(lapply(stated, names)), setting_names())
})

test_that("the piped form equals the one call, whichever step is given a setting", {
  dense <- simulate_gps(4, seed = 2, interval = 30)
  home <- c(latitude = median(dense$latitude[1:50]), longitude = median(dense$longitude[1:50]))
  fixes <- thin_gps(dense, design = "significant")
  early <- list(tz = eastern, home = home, place_radius = 80, pause_radius = 70)
  later <- list(draws = 5, seed = 1, day_start = 4, breaks = "2024-04-03", stay_odds = 2)
  run <- function(step, x, ...) quietly(do.call(step, c(list(x), ...)))
  once <- run(mobility_measures, fixes, early, later, measures = "all")
  trace <- run(mobility_trace, fixes, early)
  for (done in list(run(impute_gaps, fixes, early, later), run(impute_gaps, trace, later))) {
    piped <- run(mobility_measures, done, measures = "all")
    expect_equal(bare_columns(piped), bare_columns(once), tolerance = 1e-6)
    expect_identical(mobility_settings(piped), mobility_settings(once))
  }
  expect_equal(
    bare_columns(run(mobility_diary, done)), bare_columns(run(mobility_diary, fixes, early, later)),
    tolerance = 1e-6
  )
  expect_identical(run(significant_places, trace), run(significant_places, fixes, early))
  expect_identical(run(impute_gaps, fixes, mobility_settings(done))$end, done$end)
  expect_false(mobility_settings(run(mobility_draws, done, place_radius = 90))$place_radius == 80)

  # As in another session.
  rm(list = names(session_positions), envir = session_positions)
  expect_error(mobility_draws(done), "Give that `home` again")
  expect_identical(run(mobility_measures, done, list(home = home))$Hometime, piped$Hometime)
})

test_that("equal calls give identical results in forked workers", {
  skip_on_os("windows")
  zones <- data.frame(name = "work", latitude = 42.31, longitude = -71.21, radius = 300)
  measure <- function(i) quiet_measures(cycled_person(), zones = zones, threads = 1)
  runs <- parallel::mclapply(1:2, measure, mc.cores = 2)
  expect_identical(runs[[1]], runs[[2]])
  expect_identical(runs[[1]], measure(3))
  expect_identical(mobility_settings(do.call(rbind, runs))$zones, zones)
})

test_that("a step refuses a setting that it does not have, or has twice", {
  fixes <- cycled_person()
  expect_error(significant_places(fixes, eastern, draws = 2), "Unknown argument `draws`")
  expect_error(impute_gaps(fixes, eastern, day_strat = 2), "Did you mean `day_start`")
  expect_error(mobility_diary(fixes, eastern, seed = 1, seed = 2), "`seed` is given twice")
})

test_that("`max_bounce = 0` keeps the spikes that reading would drop", {
  fixes <- displaced(stay_fixes("2024-01-05", "2024-01-06"), 1000, 50000)
  expect_identical(dropped_fixes(quiet_measures(fixes))$reason, "spike")
  kept <- quiet_measures(fixes, max_bounce = 0)
  expect_identical(c(nrow(dropped_fixes(kept)), kept$n_fixes), c(0L, 2880L))
  periods <- data.frame(first = "2024-01-05", last = "2024-01-05")
  study <- run_study(cbind(fixes, id = "a"), tz = "UTC", max_bounce = 0, periods = periods)
  expect_identical(study$n_fixes, 2880L)
})

two_days <- thin_gps(stay_fixes("2024-01-05", "2024-01-07", every = 10), 120, 600)

test_that("a duty cycle is found, and explains all that it hides", {
  cycle <- duty_cycle(gps_coverage(two_days, "UTC"))
  expect_equal(
    unlist(cycle[c("on", "off", "unexplained")]), c(on = 120, off = 600, unexplained = 0)
  )
  expect_near(cycle$observed, 110 / 720, 0.002)
})

test_that("lost hours are unexplained, and the minutes of an hour add up", {
  hour <- as.double(two_days$time - friday, units = "hours")
  coverage <- gps_coverage(two_days[hour < 10 | hour >= 16, ], "UTC")
  # The gap runs from the last bin at 09:49:55 to the next at 16:00:05, less one off-period.
  expect_near(sum(coverage$mins_unexplained), 360 + 10 / 60, 1e-3)
  expect_equal(coverage$mins_unexplained[12:16], rep(60, 5))
  expect_near(rowSums(coverage[1:47, coverage_minutes]), 60, 1e-4)
  expect_identical(sum(coverage$n_fixes), sum(hour < 10 | hour >= 16))
})

test_that("continuous data have no cycle, and a known one is taken as it is", {
  expect_identical(duty_cycle(gps_coverage(route_fixes(triangle_route), "UTC"))$off, NA_real_)
  expect_near(duty_cycle(gps_coverage(two_days, "UTC", off = 305))$unexplained, 0.5, 1e-3)
})

test_that("a study has each participant's own coverage", {
  study <- gps_coverage(small_study(), eastern)
  own <- gps_coverage(file.path(small_study(), "002"), eastern)
  expect_equal(columns_of(study[-1], study$id == "002"), columns_of(own))
  expect_equal(duty_cycle(study)[1:3], data.frame(id = sprintf("00%d", 1:3), on = 60, off = 600))
  expect_equal(gps_coverage(run_study()), study)
  expect_identical(unique(gps_coverage(small_study(), eastern, id = "003")$id), "003")
})

test_that("coarse fixes that come on schedule leave nothing unexplained", {
  fixes <- two_days
  fixes$accuracy[hours_in(fixes) > 10 & hours_in(fixes) < 16] <- 80
  coverage <- suppressMessages(gps_coverage(fixes, "UTC", accuracy_limit = 51))
  expect_identical(coverage$mins_observed[12:15], rep(0, 4))
  expect_lte(max(coverage$mins_unexplained), 1e-6)
})

test_that("a study's coverage keeps to its periods, and needs no GPS from everyone", {
  day <- as.Date("2024-04-02")
  periods <- data.frame(id = c("001", "009"), first = day, last = day)
  study <- run_study(periods = periods)
  coverage <- expect_silent(gps_coverage(study))
  expect_identical(unique(coverage$id), c("001", "002", "003"))
  expect_identical(coverage$date[coverage$id == "001"], rep(day, 24))
  expect_identical(sum(coverage$n_fixes[coverage$id == "001"]), study$n_fixes[study$id == "001"])
  expect_identical(gps_coverage(small_study(), "America/New_York", periods = periods), coverage)
  expect_warning(gps_coverage(study, id = c("001", "009")), "009. There are no GPS data")
})

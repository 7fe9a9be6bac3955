metres_from <- function(fixes, home = c(42.3, -71.2)) {
  degree <- 6371000 * pi / 180
  east <- ((fixes$longitude - home[2] + 180) %% 360 - 180) * cospi(home[1] / 180)
  complex(real = east, imaginary = fixes$latitude - home[1]) * degree
}

test_that("the trace covers whole local days, also when clocks change", {
  fixes <- simulate_gps(2, seed = 1, start = "2024-03-09", interval = 60)
  expect_s3_class(fixes, c("gps_fixes", "data.frame"), exact = TRUE)
  expect_named(fixes, c("time", "latitude", "longitude", "accuracy"))
  expect_equal(fixes$time, as.POSIXct("2024-03-09 05:00", "UTC") + 60 * (seq_len(47 * 60) - 1))
})

test_that("a seed fixes the person, whatever the days and the recording", {
  short <- simulate_gps(2, seed = 5)
  expect_identical(as.list(simulate_gps(4, seed = 5)[seq_len(nrow(short)), ]), as.list(short))
  expect_false(identical(simulate_gps(2, seed = 6)$latitude, short$latitude))
  dense <- simulate_gps(1, seed = 5, noise = 0, interval = 5)
  expect_identical(dense$latitude[c(TRUE, FALSE)], simulate_gps(1, seed = 5, noise = 0)$latitude)
  expect_identical(withr::with_seed(1, simulate_gps(1)), withr::with_seed(1, simulate_gps(1)))
})

test_that("the person is at work on weekdays and at home at night", {
  fixes <- simulate_gps(5, seed = 2, noise = 0, interval = 3600)
  away <- matrix(Mod(metres_from(fixes)), 24)
  expect_equal(max(away[1:6, ]), 0)
  expect_length(unique(away[11, ]), 1)
  expect_gt(away[11, 1], 2000)
})

test_that("activity sets each day's movement", {
  fixes <- simulate_gps(84, seed = 3, noise = 0, activity = rep(c(0, 0.5, 3), 28))
  steps <- matrix(c(0, Mod(diff(metres_from(fixes)))), ncol = 84)
  totals <- rowSums(matrix(colSums(steps), 3))
  expect_equal(totals[1], 0)
  expect_gt(totals[3], 2 * totals[2])
})

test_that("errors have the stated size and drift slowly", {
  error <- Re(metres_from(simulate_gps(20, seed = 4, noise = 5, activity = 0)))
  expect_equal(median(abs(error)), 5 * qnorm(0.75), tolerance = 0.05)
  expect_equal(cor(error[-1], error[-length(error)]), exp(-10 / 180), tolerance = 0.01)
})

test_that("the same town can stand on the 180th meridian", {
  home <- c(longitude = 180, latitude = -16.8)
  fiji <- simulate_gps(7, seed = 1, home = home, interval = 60, tz = "Pacific/Fiji")
  expect_true(all(abs(fiji$longitude) <= 180))
  expect_equal(
    Mod(metres_from(fiji, c(-16.8, 180))), Mod(metres_from(simulate_gps(7, 1, interval = 60))),
    tolerance = 0.001
  )
})

test_that("bad arguments are named", {
  expect_error(simulate_gps(0), "`days`")
  expect_error(simulate_gps(3, activity = 1:2), "`activity`")
  expect_error(simulate_gps(1, activity = NA_real_), "`activity`")
  expect_error(simulate_gps(1, home = c(100, 0)), "`home`")
  expect_error(simulate_gps(1, start = "01-04-2024"), "`start`")
  expect_error(simulate_gps(1, tz = "Mars"), "`tz`")
  expect_error(simulate_gps(5000, interval = 1), "100 million")
})

# Trips of 16 to 29 minutes, so that no design keeps meeting them at the same spot.
minutes <- 16 + (1:14 * 5) %% 14
route <- commute_route(14)
route[seq(3, by = 4, length.out = 14), 1] <- 1440 * 0:13 + 480 + minutes
route[seq(5, by = 4, length.out = 14), 1] <- 1440 * 0:13 + 1020 + rev(minutes)
commuter <- with_noise(route_fixes(route), 2)
home <- c(latitude = 0.5, longitude = 10)

test_that("a night is spent at home when the last fix falls short of the door", {
  for (design in c("moving", "significant", "outdoors")) {
    fixes <- thin_gps(commuter, design = design)
    days <- quiet_measures(fixes, home = home, draws = 40)[2:13, ]
    expect_near(mean(days$Hometime) / mean(900 - rev(minutes)[2:13]), 1, 0.12)
    expect_true(all(days$valid & days$sampling == "on movement" & days$mins_outage == 0))
  }
})

test_that("a phone that logs on movement but jitters at rest has no outages", {
  fixes <- thin_gps(with_noise(route_fixes(route, every = 60), 14), design = "moving")
  days <- quiet_measures(fixes)[2:13, ]
  expect_identical(unique(days$sampling), "on movement")
  expect_identical(sum(days$mins_outage), 0)
})

test_that("a filter that wakes the phone vouches for a weekend at home", {
  route[route[, 1] %/% 1440 %in% 5:6, 2] <- 0
  # A phone applies its filter to each of the receiver's fixes.
  fixes <- thin_gps(route_fixes(route, every = 2), design = "moving")
  days <- quiet_measures(fixes, home = home)
  expect_equal(days$Hometime[6:7], c(1440, 1440), tolerance = 0.005)
})

test_that("the interval widens smoothly with the time between fixes", {
  dense <- simulate_gps(4, seed = 1)
  width <- vapply(c(1, 3, 5, 6, 10), function(minutes) {
    days <- quiet_measures(thin_gps(dense, design = paste0("each", minutes)), eastern, draws = 40)
    sum(days$DistTravelled_upper - days$DistTravelled_lower)
  }, 0)
  expect_gt(width[1], 0)
  expect_true(all(diff(width[-4]) > 0))
  expect_near(width[4] / width[3], 1.1, 0.4)
})

test_that("an error that is the same every day does not average out", {
  fixes <- thin_gps(route_fixes(commute_route(28, minutes = 10)), design = "each20")
  draws <- suppressMessages(mobility_draws(fixes, "UTC", seed = 1, measures = "DistTravelled"))
  daily <- stats::sd(draws$DistTravelled)
  # Independent days would leave 1 / sqrt(28) = 0.19 of it.
  expect_gt(stats::sd(tapply(draws$DistTravelled, draws$.imp, mean)) / daily, 0.4)
})

test_that("each row says how it was sampled, and which measures that cannot support", {
  fixes <- rbind(
    thin_gps(commuter[hours_in(commuter) < 168, ], 60, 600),
    thin_gps(commuter[hours_in(commuter) >= 168, ], design = "each20")
  )
  expect_message(days <- mobility_measures(fixes, "UTC", seed = 1), "to support AvgFlightLen")
  expect_identical(days$sampling[c(3, 12)], c("duty cycle", "sparse"))
  by <- data.frame(start = friday, end = friday + 86400, sampling = "mine")
  expect_identical(quiet_measures(fixes, by = by)$sampling, "mine")
})

test_that("a wait beside a place is no visit to it", {
  day <- way_points(480, 0, 0, 489, 3000, 0, 490, 3000, 0, 499, 6000, 0, 1020, 6000, 0, 1038, 0, 0)
  shop <- way_points(2040, 0, 0, 2049, 3000, 0, 2109, 3000, 0, 2118, 0, 0, 2880, 0, 0)
  fixes <- route_fixes(rbind(0, day, shop))
  expect_identical(quiet_measures(fixes)$SigLocsVisited, c(2, 2))
  expect_identical(quiet_measures(fixes, method = "LI")$SigLocsVisited, c(3, 2))
})

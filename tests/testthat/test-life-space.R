life_space <- function(events, ..., zones = home_rings(near = 1500, town = 4000)) {
  measures <- c("Hometime", "TimeOutOfHome", "Destinations", "SigLocsVisited")
  quiet_measures(events, measures = measures, zones = zones, ...)
}

test_that("rings divide the time out of home, flights in proportion", {
  days <- life_space(route_events(triangle_route))
  expect_equal(days$TimeOutOfHome[1:2], c(615, 0))
  expect_identical(days$Destinations[1:2], c(2, 0))
  # Out at 300 m a minute and back at 5000 / 30. The second leg leaves the town after sqrt(7) km.
  beyond <- 20 * (1 - sqrt(7) / 4) + 325 + 6
  expect_equal(days$TimeIn_near[1:2], c(5 + 9, 0), tolerance = 1e-5)
  expect_equal(days$TimeIn_beyond[1:2], c(beyond, 0), tolerance = 1e-5)
  expect_equal(days$TimeIn_town[1:2], c(615 - 14 - beyond, 0), tolerance = 1e-5)
})

test_that("with Hometime the rings make up the known time, also of a day that is partly known", {
  fixes <- cycled_person(days = 4)
  hours <- as.double(fixes$time - fixes$time[1], units = "hours")
  fixes <- fixes[hours < 36 | hours > 64, ]
  for (method in c("matched", "GLC")) {
    days <- life_space(fixes, eastern, method = method, zones = home_rings(yard = 20, town = 4000))
    expect_lt(min(days$mins_known), 1000)
    expect_equal(with(days, Hometime + TimeIn_yard + TimeIn_town + TimeIn_beyond), days$mins_known)
    expect_equal(days$Hometime + days$TimeOutOfHome, days$mins_known)
  }
})

test_that("rings and destinations follow a move", {
  homes <- data.frame(bed_at(c(0, 20000)), from = as.Date(c("2024-01-05", "2024-01-08")))
  events <- living(c(0, 0, 0, 20000, 20000, 20000))
  days <- life_space(events, home = homes)
  expect_equal(days$TimeIn_beyond[2], 0)
  expect_near(days$TimeIn_beyond[5], 520 + 40 * (1 - 4000 / sqrt(20000^2 + 3000^2)), 0.01)
  # On the day of the move, the old home is a destination beside work.
  expect_identical(days$Destinations[1:6], c(1, 1, 1, 2, 1, 1))
})

test_that("without a home there is no life-space", {
  day <- life_space(route_events(way_points(600, 0, 0, 660, 9000, 0)))
  expect_true(all(is.na(day[c("TimeOutOfHome", "Destinations", "TimeIn_near", "TimeIn_beyond")])))
})

test_that("a study keeps its rings, which hold no position", {
  rings <- home_rings(town = 8000, near = 800)
  expect_output(print(rings), "near to 800 m, town to 8,000 m")
  output <- withr::local_tempfile()
  run_study(zones = rings, output = output)
  study <- read_study(output)
  expect_equal(with(study, Hometime + TimeIn_near + TimeIn_town + TimeIn_beyond), study$mins_known)
  expect_identical(unclass(attr(study, "settings"))$zones, rings)
  expect_identical(mobility_settings(study, "001")$zones, rings)
  expect_output(print(mobility_settings(study)), "home_rings\\(near = 800, town = 8000\\)")
})

test_that("bad rings are refused", {
  expect_error(home_rings(), "a name and its radius")
  expect_error(home_rings(800), "a name and its radius")
  expect_error(home_rings(beyond = 800), "another name")
  expect_error(home_rings(a = 800, b = 800), "of its own")
  expect_error(home_rings(a = 800, a = 900), "of its own")
  expect_error(home_rings(town = "8 km"), "`town` must be one positive number")
  expect_error(life_space(cycled_person(), zones = -home_rings(a = 1)), "`a` must be one positive")
})

at_home <- stay_fixes("2024-01-05", "2024-01-06", every = 30)
flown <- function(fixes, ...) {
  trace <- suppressMessages(mobility_trace(fixes, ...))
  sum(trace$distance[trace$type %in% c("flight", "gap")])
}

test_that("a bounce to a cell tower and back is no trip, and is reported", {
  fixes <- displaced(at_home, c(300, 900, 901, 902), 2500)
  expect_message(trace <- mobility_trace(fixes), "4 fixes as false positions")
  expect_identical(trace$type, "pause")
  expect_identical(dropped_fixes(trace)$n, 4)
  each <- dropped_fixes(trace, each = TRUE)
  expect_equal(each[1:4], fixes[c(300, 900, 901, 902), ], ignore_attr = TRUE)
  expect_identical(unique(each$reason), "false position")
  expect_near(flown(fixes, max_bounce = 0), 4 * 2500, 1)
  expect_near(flown(fixes, clean = FALSE), 4 * 2500, 1)
  expect_near(flown(read_gps(fixes, clean = FALSE)), 4 * 2500, 1)
  expect_error(dropped_fixes(quiet_measures(fixes), each = TRUE), "needs the fixes")
})

test_that("a cached first fix of each on-period makes no flight", {
  fixes <- thin_gps(route_fixes(way_points(0, 0, 0, 61, 36600, 0), every = 1), 60, 660)
  first <- which(diff(as.double(fixes$time)) > 1) + 1
  fixes[first, c("latitude", "longitude")] <- fixes[first - 1, c("latitude", "longitude")]
  trace <- suppressMessages(mobility_trace(fixes))
  expect_near(with(trace, distance / duration)[trace$type == "flight"], 10, 1)
  expect_identical(dropped_fixes(trace)$n, 5)
})

test_that("a short real trip and a plane are kept", {
  errand <- way_points(0, 0, 0, 60, 0, 0, 62, 600, 0, 63, 600, 0, 65, 0, 0, 120, 0, 0)
  expect_silent(mobility_trace(route_fixes(errand, every = 30)))
  expect_near(flown(route_fixes(errand, every = 30)), 1200, 60)
  plane <- way_points(0, 0, 0, 60, 0, 0, 120, 8e5, 0, 150, 8e5, 0, 210, 0, 0, 270, 0, 0)
  expect_near(flown(route_fixes(plane, every = 60)) / 16e5, 1, 0.001)
})

test_that("a walk down a straight road and back counts in full", {
  walk <- way_points(0, 0, 0, 30, 0, 0, 42, 1000, 0, 54, 0, 0, 90, 0, 0)
  expect_near(flown(route_fixes(walk)), 2000, 30)
})

test_that("a false position that lasts for hours leaves a stay, and no outage", {
  for (fixes in list(at_home, with_noise(at_home, 3))) {
    day <- quiet_measures(displaced(fixes, 1200:1560, 2500))
    expect_identical(c(day$DistTravelled_upper, day$mins_outage), c(0, 0))
    expect_near(day$Hometime, 1440, 1)
  }
})

test_that("a large share of false positions is said aloud", {
  expect_message(mobility_trace(displaced(at_home, 1200:1560, 2500)), "13%.*large share")
})

test_that("a far tower that keeps coming back is no trip, but a journey seen on the way is", {
  fixes <- stay_fixes("2024-01-05", "2024-01-15", every = 1200)
  rows <- which(hours_in(fixes) %% 24 >= 20 & hours_in(fixes) %% 24 < 21)
  fixes$accuracy[rows] <- 4000
  expect_lt(max(quiet_measures(displaced(fixes, rows, 20000))$MaxDiam), 100)
  route <- way_points(0, 0, 0, 480, 0, 0, 580, 14e4, 0, 1000, 14e4, 0, 1100, 0, 0, 1440, 0, 0)
  journey <- route_fixes(route, every = 600)
  journey$accuracy[journey$longitude > 10.001] <- 2000
  expect_near(quiet_measures(journey)$MaxDiam / 14e4, 1, 0.05)
})

test_that("a near tower of unstated accuracy is known by its frozen position", {
  fixes <- with_noise(stay_fixes("2024-01-05", "2024-01-09", every = 150), 3)
  fixes$accuracy <- NA
  rows <- which(floor(hours_in(fixes) %% 24) %in% c(1, 3, 4, 22))
  days <- quiet_measures(displaced(fixes, rows, 500))
  expect_equal(days$Hometime[2:3], c(1440, 1440))
  expect_equal(drops(days), c("false position" = length(rows)))
})

test_that("a workplace whose Wi-Fi position is frozen is kept, though no drive there is seen", {
  fixes <- with_noise(thin_gps(route_fixes(commute_route(7, far = 3000, minutes = 4)), 60, 600), 2)
  at_work <- which(hours_in(fixes) %% 24 > 8.07 & hours_in(fixes) %% 24 < 17)
  expect_near(quiet_measures(displaced(fixes, at_work, 3000))$Hometime[2:6], 896, 12)
})

test_that("a phone that wakes as the car pulls up loses no fix", {
  for (seed in c(9, 16)) {
    expect_silent(mobility_trace(thin_gps(simulate_gps(14, seed = seed), 60, 600)))
  }
})

test_that("a jump to a position that is set aside raises no warning in reading", {
  fixes <- with_noise(at_home, 3)
  expect_no_warning(read_gps(displaced(fixes, 1200:1215, 2e5)))
})

test_that("a position that is frozen in a tunnel is no stay", {
  fixes <- with_noise(route_fixes(commute_route(2, far = 9000, minutes = 30)), 2)
  below <- which(hours_in(fixes) > 8.05 & hours_in(fixes) < 8.45)
  fixes[below, 2:3] <- fixes[below[1] - 1, 2:3]
  day <- quiet_measures(fixes)[1, ]
  expect_identical(day$SigLocsVisited, 2)
  expect_equal(drops(quiet_measures(fixes)), c("stale position" = length(below)))
})

test_that("stray fixes at the workplace's position do not cost the days there", {
  fixes <- thin_gps(route_fixes(commute_route(7, far = 3000, minutes = 4)), 60, 600)
  strays <- findInterval(c(21, 45, 69, 93), hours_in(fixes)) - 2
  # 1440 minutes, less 9 hours and the 4 minutes home.
  expect_near(quiet_measures(displaced(fixes, strays, 3000))$Hometime[2:6], 896, 12)
})

test_that("the plot of a day shows what was set aside, at the day's own scale", {
  trace <- suppressMessages(mobility_trace(displaced(at_home, 300, 9000)))
  picture <- trace_picture(trace, "UTC")
  marks <- Find(function(layer) identical(layer$key, "Set aside"), picture$layers)$data
  expect_identical(nrow(marks), 1L)
  expect_lt(marks$x, 1000)
})

test_that("the rough phones' known days are within a tenth", {
  kilometres <- function(name) {
    path <- shared_path("data", "rough", paste0(name, ".csv.gz"))
    days <- suppressWarnings(quiet_measures(path, "America/Los_Angeles", draws = 20))
    stats::setNames(days$DistTravelled / 1000, days$date)
  }
  expect_near(kilometres("wifi-on-a-vehicle")[["2016-01-13"]] / 288, 1, 0.1)
  expect_near(utils::head(stats::na.omit(kilometres("stale-towers")), 6) / 172, 1, 0.1)
})

test_that("the measure functions give the values known by hand", {
  places <- data.frame(x = c(0, 300), y = c(0, 400), timepresent = c(3600, 3200), home = 1:0)
  expect_equal(Hometime(errand, places, 200), 60)
  expect_equal(Hometime(errand, places, 600), 6800 / 60)
  expect_equal(DistanceTravelled(errand), 1000)
  # Along the road: 3,600 s at 0 m, 600 s at 250 m and 3,200 s at 500 m.
  centre <- (600 * 250 + 3200 * 500) / 7400
  expect_equal(RadiusOfGyration(errand, 10), sqrt((600 * 250^2 + 3200 * 500^2) / 7400 - centre^2))
  expect_equal(RadiusOfGyration(rbind(pause_row(0, 0, 0, 10), point_row(8, 0, 20)), 10), 4)
  expect_equal(MaxDiam(errand), 500)
  expect_equal(MaxHomeDist(errand, -300, -400), 1000)
  expect_equal(SigLocsVisited(errand, places, 200), 2)
  expect_equal(c(AvgFlightLen(errand), StdFlightLen(errand)), c(500, 0))
  expect_equal(c(AvgFlightDur(errand), StdFlightDur(errand)), c(300, 100 * sqrt(2)))
  expect_equal(ProbPause(errand), 68 / 74)
  expect_equal(SigLocEntropy(errand, places, 200), -sum(9:8 / 17 * log(9:8 / 17)))
  expect_equal(MinsMissing(rbind(errand, gap_row(7400, 7490))), 1.5)
  expect_identical(Hometime(errand, NULL, 200), NA_real_)
})

test_that("a run is cut into flights and pauses", {
  run <- cbind(c(0, 50, 100, 100, 100, 100), c(0, 0, 0, 1, 50, 100), 0:5 * 10)
  expect_equal(ExtractFlights(run, 3, 20)[, "Code"], c(1, 2, 1))
  expect_true(IsFlight(run[1:3, ], 3, 20))
  expect_false(IsFlight(run[-4, ], 3, 20))
  expect_equal(MaxRadius(rbind(c(0, 0), c(6, 8))), 5)
  expect_equal(unname(Collapse2Pause(errand)), pause_row(150, 200, 0, 7400))
})

test_that("GuessPause() honours the least duration all along the trace", {
  stroll <- rbind(
    flight_row(-900, 0, 0, 0, 0, 100), pause_row(0, 0, 100, 150),
    flight_row(0, 0, 150, 20, 0, 170), pause_row(20, 0, 170, 200),
    flight_row(20, 0, 200, 900, 0, 300)
  )
  expect_equal(GuessPause(stroll, 300, 60)[, "Code"], c(1, 2, 1, 2, 1))
  expect_equal(GuessPause(stroll, 0, 60)[, "Code"], c(1, 2, 1))
})

test_that("gaps borrow from the `obj` that is given", {
  donors <- InitializeParams(rbind(flight_row(0, 0, 0, 7, 0, 10), flight_row(7, 0, 10, 14, 0, 20)))
  trace <- rbind(gap_row(-50, 0), errand, gap_row(7400, 7505), point_row(0, 90, 7505))
  filled <- SimulateMobilityGaps(trace, donors, "TL", c(10, 1))
  expect_equal(unname(filled[1:4, ]), errand)
  expect_equal(unname(filled[5:14, "t1"] - filled[5:14, "t0"]), c(rep(10, 9), 15))
  expect_equal(unname(filled[15, ]), point_row(0, 90, 7505))
})

test_that("RandomBridge() fills one gap from end to end, and obeys set.seed()", {
  obj <- InitializeParams(errand)
  gap <- list(x0 = 1, y0 = 2, x1 = 900, y1 = 0, t0 = 0, t1 = 9000, wtype = "GL", canpause = TRUE)
  bridge <- function() {
    fields <- obj[intersect(names(obj), names(formals(RandomBridge)))]
    withr::with_seed(1, do.call(RandomBridge, c(gap, fields, list(spread_pars = c(10, 1)))))
  }
  rows <- bridge()
  expect_identical(bridge(), rows)
  expect_equal(unname(rows[1, 2:4]), c(1, 2, 0))
  expect_equal(unname(c(rows[-1, "t0"], 9000)), unname(rows[, "t1"]))
  expect_equal(unname(rows[max(which(rows[, "Code"] == 1)), c("x1", "y1")]), c(900, 0))
})

test_that("times are looked up", {
  expect_equal(LocationAt(errand, 3700), list(x = 0, y = 0))
  expect_null(LocationAt(errand, 9000))
  period <- ExtractTimePeriod("1970-01-01 01:01:00", "1970-01-01 01:10:00", errand, tz = "UTC")
  expect_equal(unname(period), errand[2:3, ])
  expect_equal(MaxDistBetweenTrajectories(errand, pause_row(0, 0, 0, 3800)), 250)
  expect_equal(plotlimits(errand[1, ]), list(xrang = c(-50, 50), yrang = c(-50, 50)))
  expect_output(ProgressBar(4, 2), "2/4")
})

test_that("days are alike in the hours spent at one place", {
  mobmat <- rbind(pause_row(0, 0, 0, 42 * 3600), pause_row(900, 0, 42 * 3600, 72 * 3600))
  rows <- list(1, 1:2, 2)
  expect_equal(DayDist(1, 2, mobmat, rows, 0:2 * 86400, "UTC", 200), 0.75)
  weekdays <- c("Thursday", "Friday", "Saturday")
  expect_equal(
    DailyRoutineIndex(1, mobmat, rows, weekdays, 0:2 * 86400, "UTC", 200),
    list(cscore = 0.375, wscore = 0.75)
  )
})

test_that("the plane is true nearby in both hemispheres and across the 180th meridian", {
  for (origin in list(c(51.5, 0), c(-41.3, 174.8), c(-16.8, 180))) {
    corners <- route_degrees(c(0, 3000, -3000, 0), c(0, 4000, 4000, -5000), origin)
    plane <- LatLong2XY(corners$latitude, corners$longitude)
    expect_near(as.matrix(stats::dist(cbind(plane$x_v, plane$y_v)))[-1, 1], 5000, 5)
    back <- xy_to_degrees(plane$x_v, plane$y_v, plane)
    expect_near(c(back$latitude, cospi(back$longitude / 180)), c(
      corners$latitude, cospi(corners$longitude / 180)
    ), 1e-9)
  }
  expect_equal(c(LatLong2XY(5, 5)), list(x_v = 0, y_v = 0))
  expect_warning(wide <- LatLong2XY(c(22, 61, 40), c(116, -150, -74)), "wrong by up to")
  expect_true(all(is.finite(unlist(wide))))
})

test_that("a trace goes to a matrix and back", {
  trace <- mobility_trace(cycled_person())
  back <- as_mobility_trace(as_mobility_matrix(trace))
  expect_equal(bare_columns(back), bare_columns(trace), tolerance = 1e-9)
})

test_that("a matrix that is no trace is refused", {
  expect_error(DistanceTravelled(errand[, -1]), "7 columns")
  expect_error(GuessPause(rbind(errand, errand)), "one person's one trace")
  expect_error(MaxDiam(replace(errand, 1, 5)), "`Code`")
  expect_error(SimulateMobilityGaps(errand, list()), "InitializeParams")
  expect_match(MobmatQualityOK(errand[1, ]), "no flights")
})

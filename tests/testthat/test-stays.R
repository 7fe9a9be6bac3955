test_that("the diary and the measures count the same stays", {
  # An hour at a market, in halts of seven minutes 150 m apart.
  minutes <- c(0, 600, outer(c(0, 7), 610 + 9 * 0:7, "+"), 692, 1440)
  east <- c(0, 0, rep(3000 + 150 * (0:7 %% 2), each = 2), 0, 0)
  fixes <- route_fixes(cbind(minutes, east, 0))
  diary <- as.data.frame(quietly(mobility_diary(fixes, "UTC", draws = 5, seed = 1)))
  expect_identical(diary$place[diary$type == "stay"], c(1L, 2L, 1L))
  expect_identical(quiet_measures(fixes)$SigLocsVisited, 2)
  expect_identical(nrow(quietly(significant_places(fixes, "UTC"))), 2L)
})

test_that("someone who walks slowly still leaves home", {
  for (speed in c(0.4, 0.25)) {
    way <- 600 / speed / 60
    route <- way_points(
      0, 0, 0, 600, 0, 0, 600 + way, 600, 0, 780, 600, 0, 780 + way, 0, 0, 1440, 0, 0
    )
    day <- quiet_measures(with_noise(route_fixes(route), 2), measures = "all", draws = 5)
    expect_near(day$Hometime, 1260 - way, 10)
    expect_near(day$DistTravelled, 1200, 100)
    expect_identical(day$TripsFromHome, 1)
    expect_near(day$WalkTime / (2 * way), 1, 0.25)
  }
})

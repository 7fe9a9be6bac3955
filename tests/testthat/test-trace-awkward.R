# Traces on which other tools crash or mislead.

moving_measures <- setdiff(standard_measures, c("MinsMissing", "SigLocsVisited"))

test_each_method("one fix gives a row with what can be known", function(method) {
  fix <- route_fixes(triangle_route)[1, ]
  expect_message(result <- mobility_measures(fix, "UTC", method = method), "no home")
  expect_identical(c(nrow(result), result$n_fixes), c(1L, 1L))
  expect_identical(result$MinsMissing, 1440)
  expect_true(all(is.na(result[moving_measures])))
  expect_identical(impute_gaps(fix, "UTC", method, draws = 2)$type, c("point", "point"))
})

test_each_method("only coarse fixes give empty rows", methods = paper_methods, function(method) {
  fixes <- transform(stay_fixes("2024-01-05 23:00", "2024-01-06 01:00"), accuracy = 65)
  expect_message(result <- mobility_measures(fixes, "UTC", method = method), "`accuracy_limit`")
  expect_identical(result$MinsMissing, c(1440, 1440))
  expect_true(all(is.na(result[moving_measures])))
  expect_identical(quiet_measures(mobility_trace(fixes), method = method)$n_fixes, c(0L, 0L))
  expect_identical(nrow(suppressMessages(impute_gaps(fixes, "UTC", method))), 0L)
})

test_each_method("one flight, with no pause, gap or night, lacks only home", function(method) {
  fixes <- route_fixes(way_points(600, 0, 0, 610 + 1 / 6, 1220, 0))
  expect_message(result <- mobility_measures(fixes, "UTC", method = method), "no home")
  known <- c(
    DistTravelled = 1200, MaxDiam = 1200, SigLocsVisited = 0, AvgFlightLen = 1200, StdFlightLen = 0,
    AvgFlightDur = 600, StdFlightDur = 0, ProbPause = 0, SigLocEntropy = 0, MinsMissing = 1430
  )
  expect_equal(unlist(result[names(known)]), known, tolerance = 1e-6)
  expect_true(all(is.na(result[c("Hometime", "MaxHomeDist", "CircdnRtn", "WkEndDayRtn")])))
  expect_identical(result$DistTravelled_lower, result$DistTravelled_upper)
})

test_each_method("gaps are filled when no pause was ever seen", function(method) {
  fixes <- thin_gps(route_fixes(way_points(0, 0, 0, 62, 6200, 0)), 120, 600)
  result <- quiet_measures(fixes, method = method)
  expect_gte(result$DistTravelled, 6180)
  expect_near(result$mins_unfilled, 1440 - 62, 0.2)
})

test_each_method("a whole day at one place has no distance and no entropy", function(method) {
  fixes <- thin_gps(simulate_gps(3, seed = 2, activity = c(1, 0, 1)), 120, 600)
  day <- quiet_measures(fixes, eastern, method = method, draws = 10)[2, ]
  expect_identical(c(day$DistTravelled_upper, day$SigLocEntropy_upper, day$RoG_upper), c(0, 0, 0))
  expect_equal(c(day$Hometime_lower, day$ProbPause_lower), c(1440, 1))
})

test_each_method("a stay is split exactly at midnight", function(method) {
  centred <- route_events(way_points(1380, 0, 0, 1500, 0, 0))
  expect_equal(quiet_measures(centred, method = method)$Hometime, c(60, 60))
  fixes <- route_fixes(way_points(1380, 0, 0, 1500, 0, 0), start = friday + 0.123)
  expect_near(quiet_measures(fixes, method = method)$Hometime * 60, 3600 + c(-5.123, -4.877), 1e-3)
})

test_each_method("a last day with five minutes of data misses the rest", function(method) {
  fixes <- route_fixes(way_points(1200, 0, 0, 1445 + 1 / 6, 0, 0), start = friday - 5)
  expect_equal(quiet_measures(fixes, method = method)$MinsMissing, c(1200, 1435))
})

test_each_method("a lone last fix far away is reached by imputation", function(method) {
  route <- way_points(0, 0, 0, 60, 0, 0, 65, 500, 0, 125, 500, 0, 142, 8000, 0, 143, 8000, 0)
  fixes <- route_fixes(route)[c(1:751, 853), ]
  trace <- mobility_trace(fixes)
  expect_identical(utils::tail(trace$type, 3), c("pause", "gap", "point"))
  expect_equal(utils::tail(trace$duration, 3), c(3600, 17 * 60, 0))
  done <- impute_gaps(fixes, "UTC", method, draws = 1, seed = 1)
  expect_equal(done$end_longitude[nrow(done)], fixes$longitude[752])
  result <- quiet_measures(fixes, method = method)
  expect_gte(result$MaxHomeDist_lower, 7999)
  expect_gte(result$DistTravelled_lower, 7999)
})

test_each_method("a silence of days is left empty", function(method) {
  fixes <- rbind(stay_fixes("2024-01-05", "2024-01-06"), stay_fixes("2024-01-08", "2024-01-09"))
  result <- quiet_measures(fixes, method = method)
  expect_identical(result$date, as.Date("2024-01-05") + 0:3)
  expect_true(all(is.na(result[2:3, setdiff(standard_measures, "MinsMissing")])))
  expect_identical(c(result$MinsMissing[2:3], result$mins_unfilled[2:3]), rep(1440, 4))
  unlimited <- quiet_measures(fixes, method = method, max_gap = Inf)
  expect_identical(is.na(unlimited$Hometime), c(FALSE, TRUE, TRUE, FALSE))
})

sampled <- lapply(c(1, 15, 60), function(interval) {
  mobility_trace(simulate_gps(3, seed = 1, interval = interval))
})

test_each_method("a fix each second, 15 s or minute gives nearly the same", function(method) {
  totals <- vapply(sampled, function(trace) {
    colSums(quiet_measures(trace, eastern, method = method)[c("Hometime", "RoG", "DistTravelled")])
  }, double(3))
  expect_near(totals[1:2, 2:3] / totals[1:2, 1], 1, 0.01)
  # A fix a minute cuts the corners of a drive.
  expect_near(totals[3, 2:3] / totals[3, 1], 1, 0.1)
})

test_each_method("sparse fixes give straight moves", methods = paper_methods, function(method) {
  fixes <- route_fixes(triangle_route[-8, ], every = 1200)
  fixes <- rbind(fixes[-c(38, 55), ], route_fixes(way_points(1100, 0, 0, 1440, 0, 0), every = 1200))
  expect_message(done <- impute_gaps(fixes, "UTC", method, 5, seed = 1), "No movement was observed")
  flights <- done[done$type == "flight", ]
  expect_near(flights$distance, rep(c(3000, 4000, 5000), 5), 1)
  speed <- flights$distance / flights$duration
  expect_true(all(speed > 1 & speed < 30))
})

test_that("two people in one table are not merged", {
  fixes <- stay_fixes("2024-01-05 00:00", "2024-01-05 01:00")
  both <- rbind(cbind(id = "a", fixes), cbind(id = "b", transform(fixes, latitude = 1)))
  for (step in list(mobility_trace, mobility_measures, impute_gaps, significant_places)) {
    expect_error(step(both, "UTC"), "id", class = "mobimpute_error")
  }
})

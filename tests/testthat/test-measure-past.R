commuter <- thin_gps(with_noise(route_fixes(commute_route(12)), 2), 60, 600)
commuter <- without_hours(commuter, 156, 163)
past <- function(fixes, ...) {
  bare_columns(quiet_measures(fixes, past_only = TRUE, measures = "all", draws = 10, ...))
}
first_rows <- function(columns, rows) lapply(columns, `[`, rows)

test_that("a row from the past alone is the same whatever follows it", {
  later <- hours_in(commuter) > 8 * 24 + 0.5
  moved <- displaced(commuter, later, 3000)
  own <- first_rows(past(commuter), 1:8)
  expect_identical(first_rows(past(moved), 1:8), own)
  expect_identical(first_rows(past(commuter[!later, ], threads = 1), 1:8), own)
  expect_false(identical(quiet_measures(moved)$CircdnRtn[8], quiet_measures(commuter)$CircdnRtn[8]))
  # The seventh day's outage, from 12:00 to 19:00, borrows from the six days before it.
  expect_near(own$Hometime[7], 880, 60)
  expect_near(own$DistTravelled[2:8] / 12000, 1.05, 0.15)
  expect_identical(own$CircdnRtn[1], NA_real_)
  expect_near(own$CircdnRtn[2:6], 1, 0.05)
})

test_that("no fix over 18 hours after a window closes its last gap", {
  unfilled <- function(until) past(without_hours(commuter, 71, until))$mins_unfilled[3]
  expect_identical(unfilled(72 + 17), 0)
  expect_near(unfilled(72 + 19), 60, 11)
})

test_that("it works for any window and method, and days without a fix", {
  fixes <- without_hours(commuter, 60, 130)
  published <- past(fixes, method = "GLC")
  expect_identical(is.na(published$DistTravelled[3:6]), c(FALSE, TRUE, TRUE, FALSE))
  expect_near(past(commuter, by = "week")$DistTravelled[2] / 84000, 1, 0.15)
  early <- data.frame(start = friday - 86400 * 3, end = friday - 86400 * 2)
  expect_identical(past(commuter, by = early)$Hometime, NA_real_)
})

test_that("it is refused where the fixes are gone", {
  expect_error(past(route_events(triangle_route)), "needs the fixes")
  done <- suppressMessages(impute_gaps(commuter, "UTC", draws = 1))
  expect_error(mobility_draws(done, past_only = TRUE), "`past_only` has no use")
})

commuter <- thin_gps(route_fixes(commute_route(15)), 60, 600)
# The phone is off from 07:00 to 19:00 on the eighth day.
lost_workday <- without_hours(commuter, 7 * 24 + 7, 7 * 24 + 19)

test_that("a lost workday is filled from donor days, and said", {
  expect_message(day <- mobility_measures(lost_workday, "UTC", seed = 1)[8, ], "1 outage")
  expect_near(day$Hometime, 880, 100)
  expect_near(day$DistTravelled / 12000, 1, 0.2)
  expect_true(day$Hometime_lower < 880 && day$Hometime_upper > 880)
})

test_that("a lost night at home stays at home", {
  day <- quiet_measures(without_hours(commuter, 7 * 24, 7 * 24 + 5), draws = 50)[8, ]
  expect_near(day$Hometime, 880, 15)
})

test_that("the joins of a donor day are moves at believable speeds", {
  fixes <- without_hours(commuter, 7 * 24 + 6, 7 * 24 + 12)
  done <- suppressMessages(impute_gaps(fixes, "UTC", draws = 50, seed = 1))
  flights <- done[done$type == "flight" & done$distance > 100, ]
  expect_lt(max(flights$distance / flights$duration), 40)
})

test_that("with no donor day the interval is wide", {
  day <- quiet_measures(without_hours(commuter[hours_in(commuter) < 24, ], 7, 19), draws = 100)
  expect_gt(day$Hometime_upper - day$Hometime_lower, 120)
  expect_gt(day$DistTravelled_upper, 1000)
})

test_that("other days' outages are no evidence of staying at home", {
  fixes <- lost_workday
  for (day in c(2, 4, 6, 8, 10)) fixes <- without_hours(fixes, day * 24 + 7, day * 24 + 19)
  day <- quiet_measures(fixes, draws = 100, sampling = "duty cycle")[8, ]
  expect_near(day$Hometime, 880, 130)
})

test_that("stay_odds multiplies the odds of having stayed put", {
  # The person goes to work on every other day.
  route <- commute_route(15)
  route[route[, 1] %/% 1440 %% 2 == 0, 2] <- 0
  fixes <- without_hours(thin_gps(route_fixes(route), 60, 600), 7 * 24 + 7, 7 * 24 + 19)
  odds <- vapply(c(1 / 4, 1, 4), function(stay_odds) {
    draws <- suppressMessages(mobility_draws(
      fixes, "UTC",
      draws = 1500, seed = 1, measures = "MaxHomeDist", stay_odds = stay_odds
    ))
    stayed <- draws$MaxHomeDist[draws$date == as.Date(friday) + 7] < 200
    mean(stayed) / mean(!stayed)
  }, 0)
  expect_near(odds[-2] / odds[2] / c(1 / 4, 4), 1, 0.3)
  expect_error(mobility_draws(fixes, "UTC", method = "GLC", stay_odds = 4), "default method")
  expect_error(mobility_draws(fixes, "UTC", stay_odds = 0), "stay_odds", class = "mobimpute_error")
})

test_that("donor days come from a like spell of life, and never from across a break", {
  route <- commute_route(28)
  route[route[, 1] > 21 * 1440, 2] <- 0
  fixes <- without_hours(thin_gps(route_fixes(route), 60, 600), 24 * 24 + 7, 24 * 24 + 19)
  metres <- function(...) quiet_measures(fixes, draws = 100, ...)$DistTravelled[25]
  # Three days in four would lend 12 km.
  expect_lt(metres(), 2000)
  expect_lt(metres(breaks = as.Date(friday) + 21), 500)
  expect_identical(metres(breaks = "2024-01-26"), metres(breaks = as.Date(friday) + 21))
  expect_error(metres(breaks = 21), "must be Dates")
  expect_error(metres(breaks = "2024-01-26", method = "GLC"), "default method")
})

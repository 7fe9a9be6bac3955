test_that("measures can be named, and have the values that they have among all", {
  fixes <- cycled_person()
  draw <- function(names) mobility_draws(fixes, eastern, draws = 2, seed = 1, measures = names)
  all <- bare_columns(draw("all"))
  for (name in measure_table()$name) {
    expect_identical(bare_columns(draw(name))[1:3], all[c(".imp", "date", name)])
  }
  mixed <- draw(c("VarSpeed", "standard", "RoG"))
  expect_named(mixed, c(".imp", "date", "VarSpeed", standard_measures, "valid"))
  expect_error(draw(c("RoG", "hometime")), "Did you mean \"Hometime\"")
  for (wrong in list(character(), NA_character_, 1, NULL)) {
    expect_error(draw(wrong), "`measures` must be")
  }
})

test_that("circadian movement is the log of the variance that follows the day", {
  swinging <- function(hours, days = 4) {
    minutes <- seq(0, days * 1440, by = 10)
    events <- route_events(cbind(minutes, 1000 * sin(minutes / 60 / hours * 2 * pi), 0))
    by <- data.frame(start = friday, end = friday + days * 86400)
    quiet_measures(events, by = by, measures = "CircadianMovement")$CircadianMovement
  }
  # A wave of amplitude 1,000 m has a variance of 500,000 square metres.
  expect_near(c(swinging(24), swinging(24, days = 2)), log(5e5), 0.02)
  expect_lt(swinging(8), log(5e5 / 100))
  expect_identical(swinging(24, days = 1.5), NA_real_)
  still <- route_events(way_points(0, 0, 0, 4320, 0, 0))
  expect_identical(quiet_measures(still, by = "week", measures = "all")$CircadianMovement[1], 0)
})

test_that("moving about within a place does not end a stay", {
  route <- way_points(0, 0, 0, 100, 0, 0, 102, 90, 0, 202, 90, 0, 212, 900, 0, 272, 900, 0)
  day <- quiet_measures(route_events(route), measures = c("AvgStayDur", "MaxStayDur"))
  expect_equal(c(day$AvgStayDur, day$MaxStayDur), c(130, 200))
})

# Four weeks of commuting, of which the days from `from` to `to` are lost, from noon to noon.
term <- function(from, to, ...) {
  fixes <- without_hours(route_fixes(commute_route(28), every = 15), 24 * from + 12, 24 * to + 12)
  by <- data.frame(start = as.Date("2024-01-05"), end = as.Date("2024-02-01"))
  quiet_measures(fixes, by = by, measures = c("Hometime", "DistTravelled", "RoG"), ...)
}

test_that("totals per known day are those of a whole day, and keep a long window valid", {
  totals <- term(3, 10)
  expect_false(totals$valid)
  expect_near(totals$mins_known, 21 * 1440, 5)
  expect_match(mobility_notes(totals)$note, "1 long window incomplete", all = FALSE)
  rates <- term(3, 10, per_day = TRUE)
  expect_true(rates$valid)
  expect_identical(estimate_names(rates), c("Hometime_per_day", "DistTravelled_per_day", "RoG"))
  expect_near(rates$Hometime_per_day, 880, 3)
  expect_near(rates$DistTravelled_per_day, 12000, 100)
  expect_identical(rates$RoG, totals$RoG)
  expect_identical(mobility_dictionary("Hometime_per_day_upper")$unit, "min/day")
})

test_that("a long window needs half of its time, and a week, to be known", {
  expect_false(term(3, 18, per_day = TRUE)$valid)
  minutes <- list(length = 1440 * c(7, 10, 10, 28))
  expect_identical(is_long_enough(1440 * c(2, 3, 4, 14), minutes), c(FALSE, TRUE, FALSE, TRUE))
})

test_that("draws say which windows are valid", {
  fixes <- without_hours(route_fixes(commute_route(6), every = 60), 30, 80)
  draws <- suppressMessages(mobility_draws(fixes, "UTC", draws = 2, seed = 1))
  expect_identical(draws$valid, rep(c(TRUE, FALSE, FALSE, FALSE, TRUE, TRUE), 2))
  expect_identical(suppressMessages(mobility_measures(draws))$valid, draws$valid[1:6])
})

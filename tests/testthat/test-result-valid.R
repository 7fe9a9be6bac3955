test_that("under the strict rule a day may lose eight hours, each counted once", {
  # Outside the trace, in outages and unfilled: the first two days lose 480 and 481 minutes.
  outside <- c(0, 0, 240, 240, 0, 0)
  days <- data.frame(
    RoG = c(1, 1, 1, 1, 1, NA), mins_outage = c(480, 481, 240, 241, 0, 0),
    mins_unfilled = c(480, 0, 480, 240, 481, 0)
  )
  passed <- passes_rule(days, list(length = 1440, outside = outside), 2 / 3)
  expect_identical(passed, c(TRUE, FALSE, TRUE, FALSE, FALSE, FALSE))
})

test_that("the rule can be changed, and drops no row", {
  fixes <- stay_fixes("2024-01-05 09:00", "2024-01-07 17:00")
  expect_identical(quiet_measures(fixes)$valid, c(FALSE, TRUE, FALSE))
  expect_identical(quiet_measures(fixes, valid = 2 / 3)$valid, c(FALSE, TRUE, TRUE))
  expect_identical(quiet_measures(fixes, valid = 0.5)$valid, c(TRUE, TRUE, TRUE))
  expect_identical(quiet_measures(fixes, valid = 1)$valid, c(FALSE, TRUE, FALSE))
  by <- data.frame(start = friday, end = friday + 86400, valid = "mine")
  expect_identical(quiet_measures(fixes, by = by)$valid, "mine")
  expect_identical(run_study(valid = 1, keep_draws = TRUE)$valid[1], run_study(valid = 1)$valid[1])
})

test_that("the Beiwe month's first day of 7 minutes is not valid, and its second is", {
  expect_identical(quiet_measures(beiwe_month(), eastern)$valid[1:2], c(FALSE, TRUE))
})

test_that("exclusions add up from the study to what is analysed", {
  person <- function(id, from, to) cbind(id, stay_fixes(from, to))
  fixes <- rbind(
    person("a", "2024-01-05 09:00", "2024-01-08 23:59"),
    person("b", "2024-01-05 00:00", "2024-01-05 23:59"),
    person("b", "2024-01-07 00:00", "2024-01-07 01:00"),
    person("c", "2024-01-05 00:00", "2024-01-05 01:00")
  )
  study <- suppressWarnings(run_study(fixes, tz = c(a = "UTC", b = "UTC"), max_gap = 3600))
  expect_identical(study_status(study)$days, c(4L, 3L, 0L))
  expect_identical(study_status(study)$valid_days, c(3L, 1L, 0L))
  study$valid[2] <- FALSE
  steps <- mobility_exclusions(study, min_days = 2)
  expect_identical(steps$step[-1], c(
    "People: failed", "Days: no data", "Days: too much time lost", "Days: your own rule",
    "People: under 2 valid days"
  ))
  expect_equal(steps$days_left, c(7, 7, 6, 4, 3, 2))
  expect_equal(steps$participants_left, c(3, 2, 2, 2, 2, 1))
  expect_identical(steps$who, c("", "c", "b", "a, b", "a", "b"))
  expect_equal(mobility_exclusions(subset(study, valid))$days[1:3], c(0, 0, 4))
  expect_true("Days: marked as not valid" %in% mobility_exclusions(data.frame(c(study)))$step)
  expect_output(print(steps), "participants_left days_left")
})

test_that("a window is valid when it is filled, however long its outages", {
  # Ten hours of the second day are an outage. Nothing fills 18:00 on the fourth to the seventh.
  fixes <- thin_gps(route_fixes(commute_route(17)), 60, 600)
  fixes <- without_hours(without_hours(fixes, 36, 46), 90, 144)
  valid <- function(...) quiet_measures(fixes, measures = "Hometime", ...)$valid
  expect_identical(valid()[2:5], c(TRUE, TRUE, FALSE, FALSE))
  expect_identical(valid(valid = 2 / 3)[2:5], c(FALSE, TRUE, TRUE, FALSE))
  expect_identical(valid(method = "LI")[2:5], c(FALSE, TRUE, FALSE, FALSE))
  expect_identical(valid(by = "week"), c(FALSE, FALSE, TRUE))
  by <- data.frame(start = friday + 3600 * c(48, 80), end = friday + 3600 * c(80, 92))
  expect_identical(valid(by = by), c(TRUE, FALSE))
  expect_error(valid(valid = "strict"), "`valid` must be")
})

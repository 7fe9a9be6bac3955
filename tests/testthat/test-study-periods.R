day <- function(n) as.Date("2024-01-04") + n
stays <- rbind(
  cbind(id = "b", stay_fixes("2024-01-05 00:00", "2024-01-09 00:00", every = 120)),
  cbind(id = "c", stay_fixes("2024-01-05 00:00", "2024-01-07 00:00", every = 120))
)
in_periods <- function(periods, ...) {
  run_study(stays, tz = "UTC", periods = periods, measures = c("Hometime", "MinsMissing"), ...)
}

test_that("a period has a row for each of its days, and for no other", {
  periods <- data.frame(id = c("a", "b", "c"), first = day(c(1, 2, 0)), last = day(c(2, 3, NA)))
  output <- withr::local_tempfile()
  study <- in_periods(periods, keep_draws = TRUE, output = output)
  expect_identical(names(study), names(in_periods(NULL)))
  expect_identical(study$id, rep(c("a", "b", "c"), c(2, 2, 5)))
  expect_identical(study$date, day(c(1:2, 2:3, 0:4)))
  seen <- c(FALSE, FALSE, TRUE, TRUE, FALSE, TRUE, TRUE, FALSE, FALSE)
  expect_identical(study$valid, seen)
  expect_identical(study$n_fixes, 720L * seen)
  expect_identical(is.na(study$Hometime), !seen)
  expect_identical(study$MinsMissing[!seen], rep(1440, 5))
  expect_identical(study_status(study)$status, c("no data", "done", "done"))
  expect_identical(subset(dropped_fixes(study), id == "b")$n, 2 * 720 - 2)
  expect_identical(is.na(study_draws(study)$Hometime), !study_draws(study)$valid)
  expect_near(quietly(mobility_summary(study))$Hometime_upper[-1], c(1440, 1440), 2)
  steps <- mobility_exclusions(study)
  expect_identical(steps$step[c(2, 4)], c("People: no GPS data", "Days: no data"))
  expect_equal(steps$days_left, c(9, 7, 7, 4, 4, 4))
  expect_identical(columns_of(quietly(read_study(output))), columns_of(study))
  again <- quietly(do.call(mobility_study, c(list(stays), mobility_settings(study))))
  expect_identical(columns_of(again), columns_of(study))
})

test_that("a period holds for other windows, and has no rows in the future", {
  periods <- data.frame(id = "c", first = day(2), last = day(3))
  hours <- in_periods(periods, id = "c", by = "hour", day_start = 4)
  expect_identical(hours$start, friday + 3600 * (28:75))
  expect_identical(hours$valid[1:21], rep(c(TRUE, FALSE), c(19, 2)))
  by <- data.frame(start = friday + 3600 * c(20, 30), end = friday + 3600 * c(26, 36))
  expect_identical(in_periods(periods, id = "c", by = by)$start, by$start[2])
  today <- as.Date(Sys.time(), tz = "UTC")
  late <- in_periods(data.frame(id = "c", first = today - 2, last = today + 30), id = "c")
  expect_identical(late$date, today - 2:1)
  expect_match(study_status(late)$reason, "no fix within the study period")
})

test_that("fixes outside the period do not decide where home is", {
  moved <- route_fixes(way_points(0, 0, 0, 5760, 0, 0, 5800, 9000, 0, 8640, 9000, 0), every = 120)
  study <- run_study(cbind(id = "a", moved), tz = "UTC", periods = data.frame(first = day(6)))
  expect_near(study$Hometime, 1440, 3)
})

test_that("periods are checked", {
  expect_error(in_periods(data.frame(id = "b", first = day(2), last = day(1))), "before `first`")
  expect_error(in_periods(data.frame(id = "b", first = day(1:2))), "one row for each")
  expect_error(in_periods(data.frame(id = "b", first = 45000)), "must be dates")
  expect_error(in_periods(data.frame(id = "b")), "needs a column")
})

test_that("a few fixes with a wrong date neither silence others nor stretch their periods", {
  fixes <- cbind(walk_fixes(3 * 144, step = 600, start = 1709251200), id = "a")
  fixes$latitude <- 41
  late <- transform(fixes[1:3, ], time = time + 86400 * c(100, 100, 300))
  periods <- data.frame(id = c("a", "b"), first = as.Date("2024-03-01"))
  study <- run_study(rbind(fixes, late, transform(fixes, id = "b")), tz = "UTC", periods = periods)
  expect_identical(sum(study$id == "b"), 3L)
  expect_false("b" %in% study_attention(study)$id)
  status <- study_status(study)
  expect_equal(status$last_fix[1], late$time[3])
  expect_lt(abs(as.double(status$last_steady_fix[1]) - as.double(max(fixes$time))), 601)
})

test_that("agreement is in the measure's unit, and one journey does not decide the typical error", {
  cases <- data.frame(truth = c(10, 10, 20, 0, 1000, NA), estimate = c(11, 8, 26, 0, 1000, 5))
  found <- agreement(cases)
  expect_equal(found$typical_error, 15)
  expect_equal(found$mean_difference, 1)
  expect_equal(c(found$agreement_low, found$agreement_high), 1 + c(-3, 3) * 1.96, tolerance = 1e-4)
  expect_true(all(is.na(agreement(cases[0, ]))))
})

test_that("a duty cycle must suit the typical day, and poor coverage is said", {
  tried <- data.frame(
    method = "matched", measure = "MaxHomeDist", on = 60, off = c(600, 3600), n_failed = 0,
    error = c(1, 4), typical_error = c(2, 9), coverage = c(93, 52)
  )
  expect_identical(expect_silent(needed_duty_cycle(tried, max_error = 5))$off, 600)
  expect_warning(needed_duty_cycle(tried, max_error = 10), "MaxHomeDist \\(matched, 52%\\)")
  expect_identical(expect_silent(needed_duty_cycle(tried, 10, min_coverage = 50))$off, 3600)
})

test_that("a study is validated within its periods", {
  folder <- withr::local_tempfile()
  simulate_study(folder, participants = 2, days = 8, seed = 1, interval = 30)
  periods <- data.frame(
    id = c("001", "003"), first = as.Date("2024-04-03"), last = as.Date("2024-04-06")
  )
  study <- run_study(folder, periods = periods, measures = "Hometime")
  checked <- quietly(validate_imputation(
    study, outage_hours = 8, method = "matched", seed = 1, placements = 4, min_observed = 0
  ))
  cases <- attr(checked, "cases")
  expect_setequal(format(cases$date[cases$id == "001"]), sprintf("2024-04-0%d", 3:6))
  expect_gt(max(cases$date[cases$id == "002"]), periods$last[1])
})

test_that("scores are those worked out by hand", {
  cases <- data.frame(
    truth = c(100, 300, 50), estimate = c(110, 270, NA), lower = c(90, 260, NA),
    upper = c(120, 290, NA)
  )
  expect_equal(unlist(score_cases(cases)), c(
    n = 2, n_failed = 1, truth = 200, error = 10, bias = -5, coverage = 50,
    score = (30 + 30 + 40 * 10) / 4
  ))
})

test_that("LI's error is the corner that it cuts", {
  # The corner of a 3-4-5 triangle, with sides of 600 and 800 m, is hidden from 00:02 to 00:12.
  route <- way_points(0, -220, 0, 11 / 6, 0, 0, 6, 600, 0, 12, 600, 800, 14, 600, 1040)
  window <- data.frame(start = friday + 5, end = friday + 835)
  checked <- suppressMessages(validate_imputation(
    route_fixes(route), "UTC",
    on = 120, off = 600, method = "LI", by = window
  ))
  distance <- checked[checked$measure == "DistTravelled", ]
  expect_near(distance$truth, 220 + 1400 + 220, 1)
  expect_near(c(distance$error, -distance$bias), 100 * 400 / 1840, 0.1)
  expect_identical(distance$coverage, 0)
})

test_that("nothing hidden means no error, and blocks hide their hours", {
  dense <- simulate_gps(2, seed = 1)
  whole <- validate_imputation(dense, eastern, on = 60, off = 0, draws = 40, seed = 1)
  expect_identical(unique(stats::na.omit(whole$error)), 0)
  month <- stay_fixes("2024-01-01", "2024-03-01", every = 300)
  expect_near(nrow(kept_fixes(month, block_designs(3), 0)) / nrow(month), 21 / 24, 0.003)
  expect_error(validate_imputation(cycled_person(), eastern, draws = 40), "dense enough")
})

test_that("the cheapest cycle that meets the limits is picked", {
  scores <- data.frame(
    method = "LI", measure = "RoG", on = 60, off = c(300, 600, 1800), n_failed = 0,
    error = c(2, 6, 12), coverage = c(95, 80, 90)
  )
  expect_identical(needed_duty_cycle(scores, 10)$off, 600)
  expect_identical(needed_duty_cycle(scores, 10, min_coverage = 90)$off, 300)
  expect_identical(needed_duty_cycle(scores, 1)$off, NA_real_)
})

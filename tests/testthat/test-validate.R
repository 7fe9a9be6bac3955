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
  expect_lt(max(whole$error, na.rm = TRUE), 1e-9)
  month <- stay_fixes("2024-01-01", "2024-03-01", every = 300)
  expect_near(nrow(kept_fixes(month, block_designs(3), 0)) / nrow(month), 21 / 24, 0.003)
  expect_error(validate_imputation(cycled_person(), eastern, draws = 40), "dense enough")
})

test_that("other kinds of phone can be validated", {
  checked <- suppressMessages(validate_imputation(
    route_fixes(commute_route(4)), "UTC",
    design = c("each5", "moving", "on2-off10"), measures = "MaxDiam", draws = 10, seed = 1
  ))
  expect_identical(unique(checked$design), c("each5", "moving", "on2-off10"))
  expect_identical(checked$on, rep(c(NA, NA, 120), each = 2))
  expect_near(checked$truth, 6000, 1)
  expect_near(checked$error, 0, 5)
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

test_that("named measures, halves of days and `stay_odds` can be validated", {
  whole <- validate_imputation(
    simulate_gps(2, seed = 1), eastern,
    on = 60, off = 0, by = "half", draws = 40, seed = 1, measures = "RoG", stay_odds = 4,
    min_observed = 0.3
  )
  expect_identical(whole$measure, c("RoG", "RoG"))
  expect_near(whole$error, c(0, 0), 1e-9)
})

test_that("made outages come every second day, round the clock, and inside the trace", {
  spans <- simulated_outages(c(0, 400) * 86400, 6, 0)
  expect_equal(spans$end - spans$start, rep(6 * 3600, 199))
  expect_identical(unique(diff(spans$start %/% 86400)), 2)
  expect_near(tabulate(spans$start %% 86400 %/% 21600 + 1), rep(199 / 4, 4), 2)
  expect_equal(simulated_outages(c(0, 400) * 86400, 6, 0.5)$start[2:4], spans$start[1:3] + 86400)
})

test_that("an outage takes its fixes, and its part of a stated visit", {
  fixes <- data.frame(
    time = .POSIXct(c(0, 12, 25, 35, 70), "UTC"),
    stay_until = .POSIXct(c(NA, NA, 60, 45, NA), "UTC")
  )
  kept <- without_spans(fixes, list(start = c(10, 30, 50), end = c(20, 40, 55)))
  expect_identical(as.double(kept$time), c(0, 25, 40, 55, 40, 70))
  expect_identical(as.double(kept$stay_until), c(NA, 30, 50, 60, 45, NA))
})

test_that("an outage over a trip from home costs LI all of it, and the default borrows it back", {
  # Every day has the same 2 km out at 09:00 and back at 11:00, seen 2 minutes in 12.
  minutes <- outer(c(0, 540, 560, 660, 680, 1439), 1440 * 0:19, `+`)
  route <- do.call(way_points, as.list(rbind(c(minutes), c(0, 0, 2000, 2000, 0, 0), 0)))
  fixes <- thin_gps(route_fixes(route), 120, 600)
  checked <- validate_imputation(
    fixes, "UTC",
    outage_hours = 12, measures = "DistTravelled", draws = 40, seed = 1, placements = 2
  )
  cases <- attr(checked, "cases")
  spans <- simulated_outages(range(as.double(fixes$time)), 12, 0)
  inside <- spans$start %% 86400 < 8 * 3600 | spans$start %% 86400 > 23.9 * 3600
  days <- .Date(spans$end[inside] %/% 86400)
  lost <- cases[cases$placement == 1 & cases$date %in% days, ]
  expect_gt(length(days), 1)
  expect_near(lost$truth[lost$method == "LI"], rep(4000, length(days)), 20)
  expect_near(lost$estimate[lost$method == "LI"], rep(0, length(days)), 1)
  # The default also allows for detours in the scheduled gaps, with the outage and without.
  ours <- lost[lost$method == "matched", ]
  expect_near(ours$truth, rep(5000, length(days)), 1000)
  expect_near(ours$estimate, ours$truth, 600)
  expect_true(all(cases$hours_hidden >= 1 & cases$hours_hidden <= 12))
  expect_identical(checked$outage_hours, c(12, 12))
})

test_that("a window that has lost time of its own gives no truth", {
  fixes <- stay_fixes("2024-01-01", "2024-01-11", every = 300)
  holed <- fixes[as.double(fixes$time) %% 86400 %/% 3600 %in% c(0:7, 12:23), ]
  check <- function(x, ...) {
    validate_imputation(x, "UTC", outage_hours = 4, method = "LI", sampling = "sparse", ...)
  }
  expect_error(check(holed), "the best has 8[0-9]% observed")
  expect_gt(check(holed, min_observed = 0.8)$n[1], 3)
  expect_error(check(fixes, max_gap = 3600), "well below `max_gap`")
  expect_error(check(fixes[1:20, ]), "give a longer trace")
  expect_error(validate_imputation(fixes, "UTC", outage_hours = 24), "`outage_hours`")
})

test_that("a study is validated with each participant's own settings", {
  zones <- c("001" = eastern, "002" = "America/Chicago", "003" = eastern)
  study <- run_study(tz = zones, measures = "Hometime", day_start = 3)
  check <- function(...) {
    suppressMessages(validate_imputation(
      ..., outage_hours = 4, seed = 1, placements = 4, min_observed = 0.5
    ))
  }
  cases <- attr(check(study), "cases")
  alone <- check(
    read_gps(small_study(), id = "002"), "America/Chicago",
    draws = 4, measures = "Hometime", day_start = 3
  )
  expect_setequal(cases$id, names(zones))
  expect_identical(columns_of(cases, cases$id == "002"), columns_of(attr(alone, "cases")))
  expect_identical(c(check(subset(study, id == "002"))), c(alone))
  expect_error(check(study, eastern), "its own `tz`")
})

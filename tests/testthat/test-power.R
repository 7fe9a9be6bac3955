# Twelve people of three weeks, whose weeks differ as well as their days.
pilot_days <- withr::with_seed(1, {
  replicate(12, rnorm(1, 500, 100) + rep(rnorm(3, 0, 60), each = 7) + rnorm(21, 0, 40))
})
pilot <- daily_table(stats::setNames(asplit(pilot_days, 2), letters[1:12]))
weeks <- cbind(colMeans(pilot_days[1:7, ]), colMeans(pilot_days[15:21, ]))

test_that("with one pair a person the SD is the sample's, and n is the t test's", {
  plan <- expect_silent(mobility_power(pilot, "RoG", c(40, -80, 1e5), days = 7, lag = 14))
  sd <- stats::sd(weeks[, 2] - weeks[, 1])
  expect_equal(plan$sd_change, rep(sd, 3))
  t_test <- function(delta) stats::power.t.test(delta = delta, sd = sd, power = 0.8)$n
  expect_identical(plan$n, c(ceiling(c(t_test(40), t_test(80))), 2))
  # The interval is at least as wide as that of normal changes.
  expect_gte(plan$sd_change_upper[1], sd * sqrt(11 / stats::qchisq(0.025, 11)) - 1e-9)
  expect_true(plan$n_lower[1] < plan$n[1] && plan$n[1] < plan$n_upper[1])
  expect_named(mobility_deidentify(plan, TRUE, TRUE), names(plan))
})

test_that("windows are counted from the first and last valid day, and are means of valid days", {
  days <- daily_table(list(a = c(0, 2^(0:10))))
  days$valid[c(1, 3, 8)] <- FALSE
  pairs <- window_pairs(days, "RoG", 3, 4)
  before <- c(5 / 2, 56 / 3, 24, 6)
  after <- c(24, 896 / 3, 1792 / 3, 80)
  expect_equal(pairs$before, before)
  expect_equal(pairs$after, after)
  expect_identical(pairs$forward, c(TRUE, TRUE, FALSE, FALSE))
  expect_message(plan <- mobility_power(days, "RoG", 10, 3, 4), "rests on 1 person")
  expect_equal(plan$sd_change, sqrt(mean((after - before)^2)))
})

test_that("several pairs a person estimate the SD of a known process", {
  days <- withr::with_seed(1, matrix(stats::rnorm(150 * 200), 150))
  people <- daily_table(stats::setNames(asplit(days, 2), 1:200))
  plan <- mobility_power(people, "RoG", 1, days = c(1, 4, 9), lag = 10)
  expect_near(plan$sd_change / sqrt(2 / c(1, 4, 9)), 1, 0.05)
  expect_drawn(plan)
})

test_that("a pilot that cannot give the SD is refused, or its rows are NA", {
  plan <- function(...) mobility_power(pilot, ...)
  expect_error(plan("RoG", 40, 7, 28), "takes 35 days, and the longest record has 21")
  expect_warning(some <- plan("RoG", 40, c(7, 10), 14), "Such rows are NA")
  expect_identical(is.na(some$n), c(FALSE, TRUE))
  expect_error(plan("RoG", 40, 7, 3), "share days")
  expect_error(plan("RoG", 0, 7, 14), "`effect` of 0")
  expect_error(plan("RoG", 40, 7), "`lag` between")
  expect_error(plan("rog", 40, 7, 14), "Did you mean \"RoG\"")
  expect_error(plan("RoG", 40, 7, 14, power = 80), "give 0.8")
  expect_error(mobility_power(transform(pilot, RoG = 1), "RoG", 40, 7, 14), "does not vary")
})

test_that("the reliability of windows is that of an analysis of variance of their means", {
  squares <- stats::anova(stats::lm(c(weeks) ~ factor(row(weeks))))[["Mean Sq"]]
  found <- mobility_reliability(pilot, days = 7, lag = 14)
  expect_equal(found$icc, -diff(squares) / sum(squares))
  expect_equal(found$sdc, 1.96 * sqrt(2 * squares[2]), tolerance = 1e-4)
  daily <- stats::anova(stats::lm(RoG ~ id, pilot))[["Mean Sq"]]
  expect_equal(mobility_reliability(pilot)$sem, sqrt(daily[2]))
  expect_error(mobility_reliability(pilot, days = 14), "takes 28 days")
  expect_error(mobility_reliability(mobility_summary(pilot), days = 7), "the days themselves")
})

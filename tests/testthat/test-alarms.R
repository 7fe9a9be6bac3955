usual <- withr::with_seed(1, stats::rlnorm(60, 8))

alarms_of <- function(values, ...) {
  mobility_alarms(in_draws(daily_table(list(a = values))), ...)
}

test_that("scores and p-values are those of the day's rank among its reference", {
  days <- alarms_of(usual)
  expect_true(all(is.na(days$p_value[1:14])))
  for (day in c(15, 29, 30, 60)) {
    window <- usual[max(day - 28, 1):day]
    z <- stats::qnorm(rank(window) / (length(window) + 1))
    own <- z[length(z)]
    expect_equal(days$RoG_z[day], own)
    expect_equal(days$score[day], own / sqrt(mean(z^2)))
    expect_equal(days$distance[day], abs(own) / sqrt(mean(z^2) + 0.5))
    expect_equal(days$p_value[day], mean(abs(z) >= abs(own) - 1e-9))
  }
})

test_that("the CUSUM raises an alarm past its limit, and starts again", {
  sums <- two_sided_cusum(c(NA, 0.2, -2, NA, -2, -2, -2, 3, 3), 0.5, 4)
  expect_identical(sums$cusum, c(NA, 0, -1.5, NA, -3, -4.5, -1.5, 2.5, 5))
  expect_identical(sums$first, c(rep(NA, 5), 3, NA, NA, 8))
})

test_that("a withdrawal raises an alarm that says what moved, and one journey does not", {
  draws <- in_draws(daily_table(list(a = c(rep(1:7, 5) + 1000, rep(0, 5)))))
  draws$Hometime <- 1440 - draws$RoG
  days <- mobility_alarms(draws)
  first <- which(days$alarm)[1]
  expect_true(first %in% 38:39)
  expect_identical(days$changed[first], "Hometime up, RoG down")
  expect_identical(days$since[first], first_date + 35)
  expect_false(any(alarms_of(c(rep(c(1, 3, 2, 4), 8), 1e7, 1, 3))$alarm, na.rm = TRUE))
  expect_drawn(days)
  expect_output(print(days), "1 alarm in 26 judged days")
  expect_false(anyNA(mobility_dictionary(days)$unit))
  shared <- mobility_deidentify(days, TRUE, TRUE)
  expect_named(shared, names(days))
  expect_identical(shared$date - shared$since, days$date - days$since)
  expect_lt(shared$since[first], days$since[first])
})

test_that("days that are all alike are not unusual", {
  days <- alarms_of(rep(0, 20))
  expect_identical(c(days$p_value[20], days$score[20]), c(1, 0))
})

test_that("later rows, the order of rows and other people change nothing", {
  draws <- in_draws(daily_table(list(a = usual, b = rev(usual))))
  draws$RoG <- draws$RoG + withr::with_seed(2, stats::rnorm(nrow(draws), 0, 500))
  all <- mobility_alarms(draws)
  early <- draws[rev(which(draws$id == "a" & draws$date < first_date + 40)), ]
  expect_equal(columns_of(mobility_alarms(early)), columns_of(all, 1:40))
  expect_drawn(all)
})

test_that("a day on which the draws disagree counts for less, and an invalid one for nothing", {
  draws <- in_draws(daily_table(list(a = c(usual[1:28], 0))), 28)
  seen <- mobility_alarms(draws)[29, ]
  last <- draws$date == max(draws$date)
  draws$RoG[last] <- usual[1:28]
  imputed <- mobility_alarms(draws)[29, ]
  expect_lt(seen$p_value, 0.07)
  expect_near(imputed$p_value, 0.5, 0.1)
  expect_near(imputed$score, 0, 1e-9)
  draws$valid[last] <- FALSE
  expect_identical(mobility_alarms(draws)$alarm[29], NA)
})

test_that("a study's recent alarms are listed for attention", {
  study <- run_study(keep_draws = TRUE, draws = 5)
  expect_message(alarms <- mobility_alarms(study), "No day could be judged for 001, 002, 003")
  alarms[4, c("alarm", "changed", "since")] <- list(TRUE, "RoG down", as.Date("2024-04-01"))
  listed <- study_attention(study, alarms = alarms)
  expect_identical(c(listed$id, listed$problem), c("002", "alarm"))
  expect_match(listed$detail, "2024-04-02, for a change since 2024-04-01: RoG down")
  later <- study_attention(study, 100, as.Date("2024-04-20"), alarms)
  expect_identical(nrow(later), 0L)
  expect_error(study_attention(study, alarms = study), "`alarms` has no column `alarm`")
})

test_that("input that cannot give alarms is refused", {
  days <- daily_table(list(a = usual))
  expect_error(mobility_alarms(days), "has no draws")
  expect_error(mobility_alarms(run_study()), "keep_draws = TRUE")
  expect_error(mobility_alarms(in_draws(days)[-1, ]), "once in every draw")
  expect_error(mobility_alarms(in_draws(days)[-4]), "Name the columns")
  expect_error(alarms_of(usual, min_days = 30), "`min_days` must be")
  expect_message(mobility_alarms(in_draws(days, 1)), "under 5 draws")
  straight <- structure(in_draws(days), settings = list(method = "LI"))
  expect_message(mobility_alarms(straight), "paper's methods")
})

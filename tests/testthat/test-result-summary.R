# From Friday to Monday. The second day of "b" is not valid.
days <- data.frame(
  id = rep(c("a", "b"), each = 4), date = as.Date("2024-01-05") + 0:3,
  RoG = c(1, 2, 3, 6, 10, 1000, 20, NA), valid = seq_len(8) != 6
)

test_that("means are over valid days, by person and by period", {
  people <- mobility_summary(days, min_days = 4)
  expect_equal(bare_columns(people), list(
    id = c("a", "b"), days = c(4, 4), valid_days = c(4, 3), RoG = c(3, 15), valid = c(TRUE, FALSE),
    unsupported = c(NA_character_, NA)
  ))
  expect_equal(mobility_summary(days, "weekend")$RoG, c(3.5, 2.5, 10, 20))
  weeks <- mobility_summary(days, "week")
  expect_equal(weeks$RoG, c(2, 6, 15, NA))
  expect_identical(format(weeks$week[1:2]), c("2024-01-01", "2024-01-08"))
  expect_identical(mobility_summary(transform(days, valid = FALSE))$RoG, c(NA_real_, NA))
  expect_error(mobility_summary(rbind(days, days)), "one row for each")
  expect_error(mobility_summary(days[-4]), "no column `valid`")
})

test_that("an interval is taken over each draw's own mean", {
  # The draws' means are 2, 2 and 5, though each day ranges from 1 to 5.
  draws <- data.frame(
    .imp = rep(1:3, each = 2), date = days$date[1:2], RoG = c(1, 3, 3, 1, 5, 5), valid = TRUE
  )
  long <- tidy(mobility_summary(draws))
  expect_equal(
    unlist(long[c("estimate", "std.dev", "conf.low", "conf.high", "mc.error")], use.names = FALSE),
    c(3, sqrt(3), 2, 5, 1)
  )
})

test_that("a study and its draws give the same summary, but a changed column has no interval", {
  study <- run_study(keep_draws = TRUE, day_start = 4)
  people <- mobility_summary(study)
  expect_equal(bare_columns(mobility_summary(study_draws(study))), bare_columns(people))
  own <- subset(study_draws(study), id == "002" & valid)
  expect_equal(people$RoG_upper[2], max(tapply(own$RoG, own$.imp, mean)))
  expect_true(all(is.na(mobility_summary(transform(study, RoG = RoG / 1000))$RoG_upper)))
})

test_that("reliability is that of the analysis of variance", {
  # Mean squares of 16 between and 2 within: the ICC is 14 / 18.
  two <- data.frame(id = c(1, 1, 2, 2), date = days$date[1:2], RoG = c(0, 2, 4, 6), valid = TRUE)
  expect_equal(mobility_reliability(two)$icc, 7 / 9)
  expect_equal(mobility_reliability(mobility_summary(two))$days_needed, 2)
  expect_equal(mobility_reliability(two, target = 0.95)$days_needed, 6)
  expect_identical(mobility_reliability(two[1:2, ])$icc, NA_real_)
})

test_that("the long form has the spread of the draws, with or without keeping them", {
  long <- tidy(run_study()[6:1, ])
  draws <- subset(study_draws(run_study(keep_draws = TRUE)), id == "003" & date == max(date))
  row <- long[long$measure == "RoG", ][1, ]
  expect_named(long, c(
    "id", "date", "measure", "estimate", "std.dev", "conf.low", "conf.high", "mc.error", "valid"
  ))
  expect_equal(c(row$std.dev, row$mc.error), sd(draws$RoG) * c(1, 0.5))
  expect_true(all(long$conf.low <= long$estimate & long$estimate <= long$conf.high, na.rm = TRUE))
})

test_that("settings replay to the same numbers", {
  fixes <- cycled_person()
  first <- suppressMessages(mobility_measures(
    fixes, eastern, method = "GLC", draws = 5, day_start = 4, interval = 20, valid = 0.1
  ))
  again <- suppressMessages(do.call(mobility_measures, c(list(fixes), mobility_settings(first))))
  expect_identical(bare_columns(again), bare_columns(first))

  study <- run_study(seed = NULL, tz = c("001" = eastern, "002" = "UTC", "003" = eastern))
  replay <- function(f, ...) bare_columns(suppressMessages(do.call(f, c(...))))
  expect_identical(replay(mobility_study, small_study(), mobility_settings(study)), c(study))
  own <- replay(mobility_measures, file.path(small_study(), "002"), mobility_settings(study, "002"))
  expect_identical(own$RoG, study$RoG[study$id == "002"])
  expect_error(mobility_settings(data.frame(c(study))), "no settings")
})

test_that("a seed can be typed back", {
  study <- run_study()
  status <- study_status(study)
  seed <- sprintf("%.0f", participant_seed(1, "002"))
  for (shown in list(status[2, c("id", "seed")], status$seed[2], mobility_settings(study, "002"))) {
    expect_output(print(shown), seed)
  }
  expect_output(write.csv(status), seed)
})

test_that("medians have their intervals from each draw's own median", {
  expect_identical(mobility_summary(days, statistic = "median")$RoG, c(2.5, 15))
  # The days' means are 2, 4 and 100, and the draws' medians 3 and 5.
  draws <- data.frame(
    .imp = rep(1:2, each = 3), date = days$date[1:3], RoG = c(1, 3, 100, 3, 5, 100), valid = TRUE
  )
  middle <- suppressMessages(mobility_summary(draws, statistic = "median"))
  expect_identical(c(middle$RoG_lower, middle$RoG, middle$RoG_upper), c(3, 4, 5))
  expect_output(print(middle), "Medians over valid days")
  expect_match(mobility_dictionary(middle)$definition[3], "^The median over")
})

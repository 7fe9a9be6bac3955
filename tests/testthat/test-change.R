patients <- daily_table(list(
  a = c(rep(c(90, 110), 7), rep(0, 5), rep(85, 11)), b = c(rep(50, 16), rep(10, 14))
))
operations <- data.frame(id = c("a", "b"), date = first_date + c(14, 16))

test_that("days count from each person's event, and changes from their own baseline", {
  expect_message(change <- mobility_change(patients, operations), "no draws")
  expect_identical(change$day, c(-14:15, -16:13))
  expect_identical(change$RoG_baseline, rep(c(100, 50), each = 30))
  expect_identical(change$RoG_change[change$day == 5], c(-15, -40))
  as_text <- transform(operations, date = format(date))
  expect_identical(quietly(mobility_change(patients, as_text))$day, change$day)
  expect_identical(quietly(mobility_change(patients, first_date + 14))$day[31], -14L)
})

test_that("each draw has its own baseline, and days that are not valid count for nothing", {
  draws <- in_draws(patients, 2)
  draws$RoG <- draws$RoG * draws$.imp
  draws$valid[draws$date %in% (first_date + c(0, 2, 20))] <- FALSE
  change <- expect_silent(mobility_change(draws, operations))
  own <- change[change$id == "a" & change$day %in% 5:6, ]
  baseline <- (5 * 90 + 7 * 110) / 12
  expect_equal(own$RoG_change, c(85 - baseline, NA, 2 * (85 - baseline), NA))
  expect_identical(own$baseline_days, rep(12L, 4))
})

test_that("a short baseline, a missing event and a stranger are said, and kept", {
  events <- data.frame(id = c("a", "bb"), date = first_date + 6)
  change <- quietly(mobility_change(in_draws(patients), events))
  expect_true(all(is.na(change$RoG_change)))
  notes <- mobility_notes(structure(change, settings = list()))$note
  expect_match(notes, "under 7 valid days for a,", all = FALSE)
  expect_match(notes, "no date for b,", all = FALSE)
  expect_match(notes, "no rows, for bb", all = FALSE)
  expect_false(anyNA(quietly(mobility_change(patients, events, min_days = 6))$RoG_change[1:30]))
})

test_that("a study's changes have the intervals of their draws, which can be pooled", {
  events <- data.frame(id = c("001", "002", "003"), date = as.Date("2024-04-02"))
  study <- run_study(keep_draws = TRUE, draws = 39, measures = "RoG", breaks = events[1:2, ])
  expect_message(change <- mobility_change(study, events, -1), "`breaks` for 003, so")
  draws <- study_draws(study)
  own <- diff(matrix(draws$RoG[draws$id == "002"], 2))
  expect_equal(
    unlist(change[4, paste0("RoG_change", c("", "_lower", "_upper"))], use.names = FALSE),
    c(mean(own), range(own))
  )
  after <- study_draws(subset(change, day == 0))
  pooled <- pool_draws(after, function(data) stats::lm(RoG_change ~ 1, data))
  expect_equal(pooled$estimate, mean(change$RoG_change[change$day == 0]))
  expect_false(anyNA(mobility_dictionary(change)$unit))
  expect_drawn(change)
  expect_drawn(change, id = "001")
  shared <- mobility_deidentify(change, TRUE, TRUE)
  expect_named(shared, names(change))
  expect_setequal(names(attributes(shared)), c("names", "class", "row.names"))
  expect_true(all(shared$date < min(change$date)))
  # 02:00 UTC is still the evening before in New York.
  at_night <- as.POSIXct("2024-04-03 02:00", "UTC")
  expect_identical(quietly(mobility_change(study, at_night, -1))$day, change$day)
})

test_that("one person's changes are summarised as their measures are", {
  draws <- mobility_draws(cycled_person(days = 3), eastern, draws = 5, seed = 1, measures = "RoG")
  change <- quietly(mobility_change(draws, "2024-04-03", -2:-1))
  days <- quietly(mobility_measures(change))
  expect_identical(days$day, -2:0)
  expect_identical(estimate_names(days), c("RoG", "RoG_baseline", "RoG_change"))
  expect_equal(days$RoG_change[3], days$RoG[3] - mean(days$RoG[1:2]))
  expect_drawn(change)
})

test_that("recovery must last, and is censored where it is not seen", {
  recover <- function(x, ...) mobility_recovery(quietly(mobility_change(x, operations)), "RoG", ...)
  times <- recover(patients)
  expect_identical(times$days, c(5, 7))
  expect_identical(times$recovered, c(TRUE, FALSE))
  expect_identical(recover(patients, within = 0.1)$recovered, c(FALSE, FALSE))
  one_good_day <- transform(patients, RoG = replace(RoG, 16, 100))
  expect_identical(recover(one_good_day)$days[1], 5)
  expect_identical(recover(one_good_day, days = 1)$days[1], 1)
  expect_identical(recover(transform(patients, valid = seq_along(id) != 20))$days[1], 6)
  expect_message(higher <- recover(patients, worse = "higher"), "time to recovery is 0")
  expect_identical(higher$days, c(0, 0))
  expect_message(short <- recover(patients[-(19:30), ]), "No time to recovery for a:")
  expect_identical(short$recovered, c(NA, FALSE))
})

test_that("the time to recovery is the median of the draws, with their range", {
  draws <- in_draws(patients, 3)
  draws$RoG[draws$id == "a" & draws$date == first_date + 18 & draws$.imp == 1] <- 100
  draws$RoG[draws$id == "a" & draws$date > first_date + 18 & draws$.imp == 3] <- 0
  times <- mobility_recovery(mobility_change(draws, operations), "RoG")
  expect_identical(c(times$days_lower[1], times$days[1], times$days_upper[1]), c(4, 5, Inf))
})

test_that("bad events and baselines are refused", {
  change <- function(...) quietly(mobility_change(...))
  expect_error(change(patients), "`events` is needed")
  expect_error(change(patients, operations, 1:14), "`baseline` must be .* at most -1")
  expect_error(change(patients, operations$date), "must be one date")
  expect_error(change(patients, operations[1, "date", drop = FALSE]), "a column `id`")
  expect_error(change(patients, "05/06/2024"), "dates such as")
  expect_error(change(patients, 19000), "must be dates")
  expect_error(change(patients, transform(operations, id = "a")), "several dates for a")
  expect_error(change(patients, transform(operations, id = c("x", "y"))), "no date for anyone")
  expect_error(change(rbind(patients, patients), operations), "one row for each")
  expect_error(change(transform(patients, day = 1), operations), "already has a column `day`")
  expect_error(change(run_study(by = "half"), operations), "must be daily")
  expect_error(mobility_recovery(patients, "RoG"), "result of mobility_change")
})

phones <- local({
  fixes <- simulate_gps(4, seed = 1)
  sparse <- thin_gps(fixes, design = "each20")
  ids <- c("dense", "sparse", "sparse too")
  do.call(rbind, Map(cbind, id = ids, list(thin_gps(fixes, 120, 600), sparse, sparse)))
})
asked <- c("Hometime", "AvgFlightLen", "WalkTime")
both <- "AvgFlightLen, WalkTime"

test_that("a study says once which measures its phones cannot support, and keeps the mark", {
  output <- withr::local_tempfile()
  said <- capture_messages(study <- mobility_study(
    phones, eastern, draws = 40, seed = 1, measures = asked, keep_draws = TRUE, output = output
  ))
  expect_length(grep("2 of 3 participants .* to support AvgFlightLen, WalkTime", said), 1)
  expect_false(any(grepl("Look at those", said)))
  for (x in list(study, read_study(output), rbind(study[1:4, ], study[-(1:4), ]))) {
    expect_identical(mobility_notes(x)$id[mobility_notes(x)$kind == "unsupported"], NA_character_)
    expect_identical(study_status(x)$unsupported, c(NA, both, both))
  }
  for (x in list(study, study_draws(study), plain_frame(study))) {
    people <- expect_silent(mobility_summary(x))
    expect_output(print(people), "In 2 rows the fixes are too far apart")
    expect_identical(people$unsupported, c(NA, both, both))
    expect_identical(mobility_reliability(x)$unsupported, c(NA, asked[-1]))
  }
  expect_true(all(is.na(mobility_summary(study, measures = "Hometime")$unsupported)))
  change <- quietly(mobility_change(study, "2024-04-03", -2:-1))
  expect_identical(change$unsupported, rep(c(NA, both, both), each = 4))
  expect_warning(
    suppressMessages(mobility_recovery(change, "WalkTime", days = 1)), "to support WalkTime"
  )
  expect_warning(
    plan <- suppressMessages(mobility_power(study, "WalkTime", 5, 1, 1)), "to support WalkTime"
  )
  expect_identical(plan$unsupported, "WalkTime")
})

test_that("a phone that became sparse is marked only from then on", {
  fixes <- simulate_gps(21, seed = 1, interval = 20)
  later <- fixes$time >= as.POSIXct("2024-04-08 04:00", "UTC")
  fixes <- rbind(thin_gps(fixes[!later, ], 120, 600), thin_gps(fixes[later, ], design = "each20"))
  draws <- quietly(mobility_draws(fixes, eastern, draws = 5, seed = 1, measures = asked))
  weeks <- quietly(mobility_summary(mobility_measures(draws), "week"))
  expect_identical(weeks$unsupported, c(NA, both, both))
  expect_warning(alarms <- mobility_alarms(draws, "WalkTime"), "to support WalkTime")
  expect_identical(alarms$unsupported[20], "WalkTime")
})

test_that("a result with CycleTime says that it is unreliable", {
  fixes <- route_fixes(commute_route(2))
  expect_message(
    days <- mobility_measures(fixes, "UTC", measures = "CycleTime", draws = 40), "unreliable"
  )
  expect_identical(mobility_notes(days)$kind, "modes")
  expect_false("modes" %in% mobility_notes(quiet_measures(fixes))$kind)
})

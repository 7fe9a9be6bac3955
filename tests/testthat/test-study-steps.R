homes <- data.frame(id = "002", latitude = 42.3005, longitude = -71.2)
periods <- data.frame(id = "001", first = "2024-04-02", last = "2024-04-02")
zones <- data.frame(name = "town", latitude = 42.3, longitude = -71.2, radius = 5000)
study <- run_study(keep_draws = TRUE, home = homes, periods = periods, zones = zones, interval = 20)

test_that("each step takes a study, with each participant's own settings and seed", {
  own <- unclass(mobility_settings(study, "002"))
  for (step in c("mobility_trace", "significant_places", "impute_gaps")) {
    all <- expect_silent(do.call(step, list(study)))
    expect_identical(unique(all$id), c("001", "002", "003"))
    settings <- c(own["tz"], of_stages(own, step_stages[[step]]))
    alone <- quietly(do.call(step, c(list(file.path(small_study(), "002")), settings)))
    expect_identical(columns_of(all, all$id == "002")[-1], bare_columns(alone))
    expect_s3_class(all, class(alone)[1])
    expect_identical(mobility_settings(all, "002")$interval, 20)
    expect_error(plot(all), "several people")
  }
  expect_equal(attr(significant_places(study), "homes")$latitude[2], 42.3005)
  first <- all[all$id == "001", ]
  expect_identical(format(min(first$end), "%F"), "2024-04-02")
  expect_identical(format(max(first$start), "%F"), "2024-04-02")
  expect_error(mobility_measures(first), "Give the study")

  draws <- study_draws(study)
  expect_identical(bare_columns(mobility_draws(study)), bare_columns(draws))
  expect_identical(bare_columns(quietly(mobility_measures(study))), bare_columns(study))
})

test_that("a step on a study takes `id`, `fixes` and other settings, and says what it cannot", {
  two <- impute_gaps(study, id = "003", draws = 2)
  all <- impute_gaps(study, id = "003")
  expect_identical(bare_columns(two), columns_of(all, all$.imp <= 2))
  expect_error(impute_gaps(study, "UTC"), "its own `tz`")
  expect_error(impute_gaps(study, id = "nobody"), "among the ids")
  expect_error(impute_gaps(study, clean = FALSE), "reads as it did")
  expect_error(significant_places(study, draws = 2), "Unknown argument `draws`")

  fixes <- cbind(id = "a", cycled_person())
  of_table <- run_study(fixes)
  expect_error(significant_places(of_table), "Give `fixes`")
  expect_identical(significant_places(of_table, fixes = fixes)$home[1], TRUE)
  expect_identical(unique(mobility_diary(of_table, fixes = fixes)$id), "a")
})

test_that("a study's draws give its measures again, and an interval for the user's own", {
  draws <- study_draws(study)
  again <- quietly(mobility_measures(draws[rev(seq_len(nrow(draws))), ]))
  expect_equal(bare_columns(again), bare_columns(study))
  expect_identical(study_status(again), study_status(study))
  expect_equal(bare_columns(tidy(again)), bare_columns(tidy(study)))

  draws <- merge(draws, data.frame(id = c("001", "002", "003"), arm = c("a", "b", "a")))
  draws <- transform(draws, Away = 1440 - Hometime, first = .imp == 1, word = letters[.imp])
  expect_match(capture_messages(own <- mobility_measures(draws)), "Left out `word`", all = FALSE)
  expect_equal(own$Away_upper, 1440 - study$Hometime_lower)
  expect_identical(own$first, rep(1 / 4, nrow(study)))
  expect_identical(own$arm, ifelse(study$id == "002", "b", "a"))
  expect_equal(mobility_summary(own)$Away, 1440 - mobility_summary(study)$Hometime)
  expect_error(mobility_measures(draws, valid = 0.5), "has judged its windows")

  stacked <- rbind(draws[draws$id == "001", ], transform(draws[draws$id == "002", ], Away = 0))
  expect_identical(quietly(mobility_measures(stacked))$Away[-1], rep(0, sum(study$id == "002")))
})

test_that("a store has the draws as CSV, and tables by the hour have the local time", {
  output <- withr::local_tempfile()
  tz <- c("001" = eastern, "002" = "Asia/Kolkata", "003" = "UTC")
  hours <- run_study(tz = tz, by = "hour", keep_draws = TRUE, output = output)
  table <- function(name) utils::read.csv(file.path(output, name), colClasses = c(id = "character"))
  measures <- table("measures.csv")
  for (id in names(tz)) {
    local <- format(hours$end[hours$id == id], "%F %T", tz = tz[[id]])
    expect_identical(measures$local_end[measures$id == id], local)
  }
  long <- table("draws.csv")
  expect_identical(as.vector(base::table(long$imp)), rep(nrow(hours), 5))
  labels <- c("id", "start", "local_start")
  expect_identical(columns_of(long[labels]), columns_of(measures[labels], long$window))
  drawn <- long[long$imp > 0, ]
  expect_equal(drawn$DistTravelled, study_draws(hours)$DistTravelled)
  expect_identical(drawn$valid, as.integer(study_draws(hours)$valid))
  before <- long[long$imp == 0, ]
  expect_identical(before$window, seq_len(nrow(hours)))
  agree <- (hours$DistTravelled_lower == hours$DistTravelled_upper) %in% TRUE
  expect_setequal(agree, c(TRUE, FALSE))
  expect_equal(before$DistTravelled, replace(hours$DistTravelled, !agree, NA))

  run_study(tz = tz, keep_draws = FALSE, output = output, measures = "RoG")
  expect_false(file.exists(file.path(output, "draws.csv")))
})

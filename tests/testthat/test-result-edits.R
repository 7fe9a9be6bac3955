study <- suppressWarnings(run_study(tz = c("001" = eastern, "002" = "UTC"), keep_draws = TRUE))

test_that("the status, draws and settings follow recoded ids", {
  swap <- function(id) unname(c("001" = "002", "002" = "P1")[id])
  assigned <- study
  assigned$id <- swap(study$id)
  recoded <- list(assigned, transform(study, id = swap(id)), within(study, id <- swap(id)))
  if (requireNamespace("dplyr", quietly = TRUE)) {
    recoded <- c(recoded, list(dplyr::mutate(study, id = swap(id))))
  }
  for (x in recoded) {
    expect_identical(study_status(x)$id, c("002", "P1", "003"))
    expect_identical(study_draws(x)$id, swap(study_draws(study)$id))
    expect_identical(study_draws(x)$RoG, study_draws(study)$RoG)
    expect_identical(mobility_settings(x, "002")$tz, eastern)
    expect_identical(mobility_exclusions(x)[2:5], mobility_exclusions(study)[2:5])
    expect_identical(tidy(x)$std.dev, tidy(study)$std.dev)
  }
  sorted <- study
  sorted[] <- study[c(3, 4, 1, 2, 5), ]
  expect_identical(study_status(sorted), study_status(study))
})

test_that("ids that cannot be followed are named", {
  merged <- transform(study, id = paste0(id, date))
  expect_warning(mobility_exclusions(merged), "`id` was changed")
  expect_error(study_draws(merged), "`id` or its dates were changed")
})

test_that("a changed measure is never paired with its old draws or bounds", {
  km <- transform(study, DistTravelled = DistTravelled / 1000)
  expect_warning(draws <- study_draws(km), "`DistTravelled` was changed")
  expect_identical(c(draws), c(study_draws(study))[names(study_draws(study)) != "DistTravelled"])
  expect_warning(long <- tidy(km), "`DistTravelled` was changed")
  expect_true(all(is.na(long$conf.high[long$measure == "DistTravelled"])))
  people <- quietly(mobility_summary(study))
  expect_warning(mobility_reliability(transform(people, RoG = log(RoG))), "`RoG` was changed")

  study$RoG[1] <- NA
  draws <- expect_silent(study_draws(study))
  expect_identical(is.na(draws$RoG), window_keys(draws) == window_keys(study)[1])
})

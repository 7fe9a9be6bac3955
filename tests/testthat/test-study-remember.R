test_that("a run keeps the settings that it does not name, and says which it changes", {
  output <- withr::local_tempfile()
  said <- function(...) {
    paste(capture_messages(mobility_study(small_study(), ..., output = output)), collapse = "")
  }
  homes <- function() study_status(quietly(read_study(output)))$home_status
  run_study(output = output, day_start = 4, keep_draws = TRUE, measures = "Hometime")
  elsewhere <- c(latitude = 10.12345, longitude = 10)
  text <- said(id = "002", home = elsewhere)
  expect_match(text, "changes the saved settings: `home` for 002.", fixed = TRUE)
  expect_false(grepl("10.12", text, fixed = TRUE))
  said(id = "003", home = elsewhere)

  expect_false(grepl("changes", said(eastern)))
  expect_identical(homes(), c("clear", "not visited", "not visited"))
  again <- quietly(mobility_study(small_study(), output = output))
  expect_identical(study_status(again)$status, rep("reused", 3))
  expect_identical(nrow(study_draws(again)), 4L * nrow(again))

  expect_match(said(home = NULL, draws = 2), "`draws` from 4 to 2; `home` for 002, 003.")
  expect_identical(homes(), rep("clear", 3))
})

test_that("the stores of earlier releases can be continued from their own settings", {
  for (version in c("0.1.0", "0.2.0")) {
    output <- released_store(version)
    study <- quietly(mobility_study(small_study(), output = output))
    zones <- c("001" = eastern, "002" = "America/Chicago")
    fresh <- quietly(run_study(tz = zones, draws = 3, day_start = 4, keep_draws = TRUE))
    expect_identical(columns_of(study), columns_of(fresh))
    expect_identical(c(study_draws(quietly(read_study(output)))), c(study_draws(fresh)))
  }
})

test_that("each participant gets their own breaks", {
  dates <- as.Date(c("2024-04-09", "2024-04-02"))
  breaks <- check_study_breaks(data.frame(id = "a", date = dates))
  own <- own_settings(list(breaks = breaks), c("a", "b"))
  expect_identical(lapply(own, `[[`, "breaks"), list(rev(dates), NULL))
  expect_identical(c(setting_table(list(a = dates), "breaks")), c(breaks))
})

test_that("every result prints in one screen, and says what it leaves out", {
  withr::local_options(width = 80)
  fixes <- cycled_person()
  results <- list(
    mobility_trace(fixes), impute_gaps(fixes, eastern, draws = 2),
    significant_places(fixes, eastern),
    mobility_draws(fixes, eastern, draws = 20), quiet_measures(fixes, eastern, by = "hour")
  )
  for (result in results) {
    lines <- capture.output(expect_invisible(print(result)))
    expect_lte(length(lines), 24)
    expect_lte(max(nchar(lines)), 80)
    expect_output(print(result[0, ]), "0 rows")
    expect_output(print(result[0]), "rows")
  }
  expect_match(lines[1], "48 rows .*3 draws, 50% intervals")
  expect_match(paste(lines, collapse = " "), "34 more rows.*mins_unfilled")
  expect_gt(length(capture.output(print(result, n = Inf))), 48)
  expect_error(print(result, n = -1), "`n`")
})

test_that("printed values are the rounded values", {
  result <- quiet_measures(route_events(triangle_route))
  columns <- c("date", "DistTravelled", "ProbPause", "MinsMissing")
  expect_output(print(result[columns]), "2024-01-05 +12000 +0.96 +NA")
})

test_that("a result stays an ordinary data frame", {
  result <- quiet_measures(route_events(triangle_route))
  expect_identical(class(as.data.frame(result)), "data.frame")
  expect_equal(result[, "Hometime"], c(825, 1440, 1440, 1440, NA))
  expect_identical(dim(result[, "Hometime", drop = FALSE]), c(5L, 1L))
  joined <- merge(result, data.frame(date = result$date[1:2], mood = 1:2))
  expect_equal(unname(coef(lm(Hometime ~ mood, joined))[2]), 615)
})

test_that("the header gives the level that the draws can reach", {
  # The range of 20 draws holds a new one with probability 19 / 21.
  expect_match(describe_method(list(method = "GLR", draws = 20, level = 0.95)), "90% intervals")
  expect_match(describe_method(list(method = "GLR", draws = 39, level = 0.95)), "95% intervals")
})

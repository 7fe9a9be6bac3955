test_that("a time of day is one that some draw has", {
  fixes <- route_events(commute_route(1))
  names <- c("FirstLeaveHome", "Hometime")
  draws <- mobility_draws(fixes, "UTC", draws = 4, seed = 1, measures = names)
  draws <- draws[draws$date == as.Date(friday), ]
  draws$FirstLeaveHome <- draws$Hometime <- c(14, 2, 14.5, 15)
  daily <- suppressMessages(mobility_measures(draws))
  expect_identical(c(daily$FirstLeaveHome, daily$Hometime), c(14, 45.5 / 4))
  expect_equal(tidy(daily)$std.dev, rep(stats::sd(draws$Hometime), 2))
  summary <- mobility_summary(draws, measures = "FirstLeaveHome")
  expect_identical(c(summary$FirstLeaveHome, summary$FirstLeaveHome_upper), c(14, 15))
})

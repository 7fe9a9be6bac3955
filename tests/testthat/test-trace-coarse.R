coarse_at_work <- thin_gps(route_fixes(commute_route(3, far = 2000)), 60, 600)
coarse_at_work$accuracy[coarse_at_work$longitude > 10.001] <- 80

test_that("coarse fixes tell that the person left, and where to", {
  day <- quiet_measures(coarse_at_work, draws = 40)[2, ]
  expect_near(day$Hometime, 880, 25)
  expect_near(day$MaxHomeDist, 2000, 200)
})

test_that("fixes beyond a given limit make no flights, and each is accounted for", {
  expect_message(trace <- mobility_trace(coarse_at_work, accuracy_limit = 51), "tell only where")
  expect_true(all(trace$longitude[trace$type == "flight"] <= 10.001))
  expect_equal(sum(dropped_fixes(trace)$n), sum(coarse_at_work$accuracy == 80))
})

test_that("a phone with only coarse fixes gets a result, with wider intervals", {
  fine <- thin_gps(route_fixes(commute_route(5)), 60, 600)
  coarse <- with_noise(transform(fine, accuracy = 65), 30)
  days <- lapply(list(fine, coarse), function(fixes) quiet_measures(fixes, draws = 40)[2:4, ])
  expect_near(days[[2]]$Hometime, 880, 20)
  expect_near(days[[2]]$DistTravelled / 12000, 1, 0.2)
  width <- vapply(days, function(day) mean(day$DistTravelled_upper - day$DistTravelled_lower), 0)
  expect_gt(width[2], width[1])
})

test_that("coarse fixes scattered about home are no trips", {
  fixes <- stay_fixes("2024-01-05", "2024-01-06", every = 600)
  rows <- 40:100
  fixes <- displaced(fixes, rows, 150 * cos(rows), 150 * sin(rows))
  fixes$accuracy[rows] <- 120
  expect_identical(suppressMessages(mobility_trace(fixes))$type, "pause")
})

test_that("the paper's methods take no evidence from coarse fixes", {
  accurate <- coarse_at_work[coarse_at_work$accuracy < 51, ]
  columns <- c("Hometime", "DistTravelled")
  measured <- function(x) bare_columns(quiet_measures(x, method = "LI")[columns])
  expect_identical(measured(coarse_at_work), measured(accurate))
})

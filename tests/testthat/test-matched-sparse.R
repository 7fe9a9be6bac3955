sparse_week <- function(seed) {
  fixes <- simulate_gps(7, seed = seed, interval = 60)
  fixes[seq(1, nrow(fixes), 20), ]
}

test_that("without donors a move has a detour that varies, within what roads have", {
  fixes <- route_fixes(commute_route(3, minutes = 10), every = 1200)
  expect_message(day <- mobility_measures(fixes, "UTC", seed = 1)[2, ], "population prior")
  expect_near(day$DistTravelled / 12000, 1.3, 0.2)
  expect_gte(day$DistTravelled_lower, 12000)
  expect_gt(day$DistTravelled_upper - day$DistTravelled_lower, 1200)
})

test_that("deleting one fix, or adding a wild one, hardly moves a week's totals", {
  totals <- function(fixes) {
    colSums(quiet_measures(fixes, eastern, draws = 40)[c("DistTravelled", "Hometime")])
  }
  withr::local_seed(1)
  for (seed in 1:4) {
    for (fixes in list(sparse_week(seed), cycled_person(seed, 7))) {
      before <- totals(fixes)
      for (row in sample(nrow(fixes), 3)) {
        wild <- transform(fixes[row, ], time = time + 20, longitude = longitude + 0.011)
        expect_near(totals(fixes[-row, ]) / before, 1, 0.1)
        expect_near(totals(rbind(fixes, wild)) / before, 1, 0.1)
      }
    }
  }
})

test_that("the paper's methods warn when one flight lends nearly everything", {
  fixes <- route_fixes(commute_route(10, far = 1200, minutes = 15), every = 1200)
  fixes <- rbind(fixes, displaced(transform(fixes[100, ], time = time + 20), 1, 1000))
  run <- function(method) quiet_measures(fixes, method = method, max_bounce = 0)
  expect_warning(run("GLC"), "first draw, 1 of the 1 observed flight supplied 100% of the imputed")
  expect_near(mean(expect_no_warning(run("matched"))$DistTravelled) / 2400, 1.3, 0.3)
})

test_that("a round trip that fits between two sparse fixes is not ruled out", {
  fixes <- route_fixes(commute_route(7), every = 1200)
  done <- suppressMessages(impute_gaps(fixes, "UTC", draws = 50, seed = 1))
  hour <- as.double(done$start - friday, units = "hours") %% 24
  errands <- done[done$type == "flight" & hour > 8.5 & hour < 16.5, ]
  expect_gt(nrow(errands), 0)
  expect_lt(sum(errands$distance) / sum(done$distance), 0.05)
})

test_that("no StudentLife phone is far from its straight lines", {
  for (file in list.files(shared_path("data", "studentlife"), "u(08|46)", full.names = TRUE)) {
    fixes <- suppressWarnings(suppressMessages(read_gps(file)))
    total <- function(method) {
      sum(quiet_measures(fixes, eastern, method = method, draws = 10)$DistTravelled, na.rm = TRUE)
    }
    expect_near(total("matched") / total("LI"), 1.2, 0.4)
  }
})

test_that("sparse fixes cannot prove that a whole day was spent at home", {
  route <- commute_route(7)
  route[route[, 1] %/% 1440 == 3, 2] <- 0
  expect_gt(quiet_measures(route_fixes(route, every = 1200), draws = 200)$DistTravelled[4], 0)
})

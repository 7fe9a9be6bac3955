housebound <- thin_gps(stay_fixes("2024-01-05", "2024-01-12", every = 5), 60, 600)
turn_of <- function(fixes) as.double(fixes$time - friday, units = "secs") %/% 660 + 1
turn <- turn_of(housebound)

# Each on-period lies off in its own direction, by a log-normal distance.
drifting <- function(fixes, size) {
  turn <- turn_of(fixes)
  errors <- withr::with_seed(1, complex(
    modulus = size * stats::rlnorm(max(turn), 0, 0.6), argument = stats::runif(max(turn), 0, 2 * pi)
  ))
  shifted(fixes, Re(errors[turn]), Im(errors[turn]))
}

at_rest <- function(fixes) {
  quiet_measures(fixes, measures = c("DistTravelled", "TripsFromHome", "Hometime"), draws = 10)
}

test_that("drift at rest is no travel, however large, and its size is reported", {
  ten_weeks <- thin_gps(stay_fixes("2024-01-05", "2024-03-15", every = 10), 60, 600)
  for (size in c(10, 40)) {
    days <- at_rest(drifting(ten_weeks, size))
    # The model allows one false excursion in 20 days.
    expect_lte(sum(days$DistTravelled > 0), stats::qbinom(0.99, 70, 1 / 20))
    # The 90th percentile of the log-normal is exp(1.28 * 0.6) times its median.
    expect_near(attr(days, "settings")$about$noise_metres / size, 2.16, 0.3)
  }
})

test_that("short outings are kept amid that drift", {
  minute <- hours_in(housebound) %% 24 * 60
  out <- stats::approx(c(600, 605, 655, 660), c(0, 300, 300, 0), minute, rule = 2)$y
  days <- at_rest(shifted(drifting(housebound, 15), out))
  expect_near(days$TripsFromHome, 1, 0.2)
  expect_near(mean(days$DistTravelled) / 600, 1.1, 0.25)
})

test_that("two providers that disagree make no trips", {
  wifi <- withr::with_seed(1, stats::runif(max(turn)) < 0.1)[turn]
  fixes <- shifted(with_noise(housebound, 2), 180 * wifi)
  fixes$accuracy[wifi] <- 35
  expect_identical(max(at_rest(fixes)$DistTravelled), 0)
})

test_that("the stated accuracy does not change what a flight is", {
  flights <- function(accuracy) {
    fixes <- cycled_person(days = 5)
    fixes$accuracy <- accuracy
    colMeans(quiet_measures(fixes, eastern, draws = 20)[c("AvgFlightLen", "AvgFlightDur")])
  }
  expect_near(flights(30) / flights(5), 1, 0.07)
})

# A day has two trips of 6 km, which take 20 minutes each. Home has the other 880 minutes.
commuter <- function(days, every = 10) {
  with_noise(route_fixes(commute_route(days), every = every), 2)
}
daily <- function(fixes, ..., draws = 20) quiet_measures(fixes, ..., draws = draws)
hour_of <- function(fixes) hours_in(fixes) %% 24

test_that("the stated accuracy is a smooth weight", {
  fixes <- with_noise(thin_gps(route_fixes(commute_route(5, far = 1500)), 60, 600), 10)
  metres <- vapply(c(45, 50, 52, 65, 100), function(stated) {
    sum(daily(transform(fixes, accuracy = stated))$DistTravelled)
  }, 0)
  expect_near(metres[-1] / metres[-5], 1, 0.05)
})

test_that("measurement error is in the draws of a trace without gaps, and leaves their mean", {
  # A staircase of 20 legs of 200 m, walked without a break.
  leg <- 0:20
  fixes <- route_fixes(cbind(3 * leg, 200 * ceiling(leg / 2), 200 * floor(leg / 2)))
  spread <- function(stated) {
    draws <- quietly(mobility_draws(transform(fixes, accuracy = stated), "UTC", draws = 10))
    expect_near(mean(draws$DistTravelled) / draws$DistTravelled[1], 1, 0.04)
    stats::sd(draws$DistTravelled)
  }
  expect_gt(spread(3), 0)
  expect_gt(spread(15), 3 * spread(3))
})

test_that("a doubtful excursion is believed in some draws and not in others", {
  believed <- vapply(seq(500, 2500, 125), function(metres) {
    fixes <- with_noise(stay_fixes("2024-01-05", "2024-01-06", every = 120), 2)
    draws <- quietly(mobility_draws(displaced(fixes, 300, metres), "UTC", draws = 10, seed = 1))
    mean(draws$MaxDiam > metres / 2)
  }, 0)
  expect_identical(believed[c(1, 17)], c(1, 0))
  expect_gte(sum(believed > 0 & believed < 1), 3)
})

test_that("milliseconds do not decide how a five-minute phone samples", {
  fixes <- commuter(4, every = 300)
  jittered <- lapply(c(0, 0.01, 1), function(seconds) {
    fixes$time <- fixes$time + withr::with_seed(2, stats::runif(nrow(fixes), -seconds, seconds))
    daily(fixes, draws = 2)[2:3, ]
  })
  expect_length(unique(lapply(jittered, `[[`, "sampling")), 1)
  expect_near(vapply(jittered, function(days) mean(days$MinsMissing), 0), 0, 1)
})

test_that("data from much later leave the earlier trace as it is", {
  fixes <- with_noise(route_fixes(commute_route(40), every = 600), 15)
  later <- transform(fixes[1:144, ], time = time + 700 * 86400)
  trace <- function(x) as.data.frame(quietly(mobility_trace(x)))
  expect_equal(trace(rbind(fixes, later))[1:100, ], trace(fixes)[1:100, ], ignore_attr = TRUE)
})

test_that("a second provider's clock does not cost the nights", {
  fixes <- commuter(4, every = 20)
  behind <- withr::with_seed(2, stats::runif(nrow(fixes)) < 0.5)
  fixes$time[behind] <- fixes$time[behind] - 3599.7
  expect_warning(days <- daily(fixes, draws = 5), "keeps switching")
  expect_near(days$Hometime[3:4], 880, 70)
})

test_that("a heartbeat at rest adds no detour", {
  fixes <- commuter(4)
  moving <- findInterval(hour_of(fixes), c(8, 8.334, 17, 17.334)) %% 2 == 1
  days <- daily(fixes[moving | seq_along(moving) %% 90 == 1, ])[2:3, ]
  expect_near(days$DistTravelled, 12000, 400)
  expect_near(days$MaxHomeDist, 6000, 100)
})

test_that("one tower does not take a night of accurate fixes, nor do several make a journey", {
  fixes <- with_noise(route_fixes(commute_route(6, far = 900), every = 600), 2)
  tower <- which(hours_in(fixes) > 41.5)[1]
  far <- which(hours_in(fixes) > 91)[1:9]
  fixes <- displaced(fixes, tower, 5500)
  fixes <- displaced(fixes, far, 0, 1000 * c(35, 130, 130, 130, 55, 130, 130, 20, 130))
  fixes$accuracy[c(tower, far)] <- c(3450, 1800, 4000, 4000, 4000, 2200, 4000, 4000, 2200, 4000)
  days <- daily(fixes)
  expect_near(days$Hometime[2:3], 880, 45)
  expect_near(days$DistTravelled[4], 1800, 1000)
})

test_that("a stated visit leaves the outing that the fixes show", {
  route <- way_points(0, 0, 0, 240, 0, 0, 255, 1200, 0, 285, 1200, 0, 300, 0, 0, 540, 0, 0)
  fixes <- route_fixes(route, every = 30)
  fixes$stay_until <- replace(fixes$time[rep(NA_integer_, nrow(fixes))], 1, max(fixes$time))
  expect_near(daily(fixes)$DistTravelled, 2400, 100)
})

test_that("rounded coordinates are noisier than they state, and that is said", {
  fixes <- with_noise(route_fixes(commute_route(4, far = 2000), every = 20), 15)
  fixes[c("latitude", "longitude")] <- round(fixes[c("latitude", "longitude")] + 0.0004, 3)
  expect_message(days <- mobility_measures(fixes, "UTC", draws = 5, seed = 1), "rounded to about")
  expect_near(days$DistTravelled[2:3] / 4000, 1, 0.15)
})

test_that("a new fuzzing offset is undone, and a real move is not", {
  fixes <- thin_gps(commuter(8), 60, 600)
  fixes <- fixes[hours_in(fixes) < 92 | hours_in(fixes) > 102, ]
  after <- hours_in(fixes) > 92
  moved <- transform(fixes, latitude = latitude + 0.9 * after, longitude = longitude - 45 * after)
  expect_message(back <- read_gps(moved), "new offset")
  expect_near(back$longitude - fixes$longitude, 0, 1e-4)
  moved$longitude[after] <- 2 * (10 - 45) - moved$longitude[after]
  expect_equal(quietly(read_gps(moved))$longitude, moved$longitude)
})

test_that("a commuter with no signal indoors keeps their time at home", {
  dense <- simulate_gps(days = 21, seed = 9, interval = 10)
  truth <- quiet_measures(dense, eastern, measures = "Hometime", draws = 1)
  days <- daily(thin_gps(dense, design = "outdoors"), eastern, measures = "Hometime")
  days <- days[days$valid, ]
  expect_near(mean(days$Hometime) / mean(truth$Hometime[match(days$date, truth$date)]), 1, 0.12)
})

test_that("nobody walks at the speed of a car", {
  fixes <- stay_fixes("2024-01-05", "2024-01-12", every = 1200)
  east <- c(0, 350, 700, 300, 0)[findInterval(hour_of(fixes), c(0, 9, 12, 15, 18))]
  fixes <- with_noise(shifted(fixes, east), 5)
  days <- daily(fixes, measures = c("WalkDist", "WalkTime"))
  expect_near(sum(days$WalkDist) / sum(days$WalkTime) / 60, 1.3, 0.5)
  diary <- as.data.frame(quietly(mobility_diary(fixes, "UTC", draws = 20, seed = 1, each = TRUE)))
  walks <- diary[diary$mode %in% "walk", ]
  expect_lte(max(walks$distance / as.double(walks$end - walks$start, units = "secs")), 2.5)
})

test_that("a whole workday at a position that nobody could reach is still false", {
  fixes <- commuter(3, every = 30)
  at_work <- hour_of(fixes) > 8.4 & hour_of(fixes) < 16.95
  day <- suppressWarnings(daily(shifted(fixes, 4e4 * at_work), draws = 5))[2, ]
  expect_near(day$DistTravelled, 12000, 600)
})

test_each_method("every measure of a day worked out by hand", function(method) {
  minutes <- c(825, 230, 325, 10, 20, 30)
  east <- c(0, 3000, 3000, 1500, 3000, 1500)
  north <- c(0, 0, 4000, 0, 2000, 2000)
  spread <- function(i) {
    share <- minutes[i] / sum(minutes[i])
    sum(share * ((east[i] - sum(share * east[i]))^2 + (north[i] - sum(share * north[i]))^2))
  }
  # Time spread evenly along a side adds a twelfth of its square.
  sides <- rbind(c(3000, 0), c(0, 4000), c(3000, 4000)) * sqrt(minutes[4:6] / 1440 / 12)
  covariance <- stats::cov.wt(cbind(east, north), minutes, method = "ML")$cov + crossprod(sides)
  entropy <- -sum(minutes[1:3] / 1380 * log(minutes[1:3] / 1380))
  expected <- c(
    Hometime = 825, DistTravelled = 12000, RoG = sqrt(spread(1:6)), MaxDiam = 5000,
    MaxHomeDist = 5000, SigLocsVisited = 3, AvgFlightLen = 4000, StdFlightLen = 1000,
    AvgFlightDur = 1200, StdFlightDur = 600, ProbPause = 23 / 24, SigLocEntropy = entropy,
    MinsMissing = 0, CircdnRtn = 14 / 24, WkEndDayRtn = 14 / 24, FlightTime = 60, PauseTime = 1380,
    AvgPauseDur = 345 * 60, StdPauseDur = 60 * sd(c(485, 230, 325, 340)), AvgSpeed = 12000 / 3600,
    TripsFromHome = 1, FirstLeaveHome = 485 / 60, LastReturnHome = 1100 / 60, PlaceTransitions = 3,
    TimeAtTop1 = 825, TimeAtTop2 = 325, TimeAtTop3 = 230, NormEntropy = entropy / log(3),
    LocVariance = spread(1:3), MinsObservedDay = 720, MinsObservedNight = 720,
    VarSpeed = sum(c(10, 20, 30) * (c(3000 / 600, 4000 / 1200, 5000 / 1800) - 10 / 3)^2) / 60,
    AvgStayDur = 345, StdStayDur = sd(c(485, 230, 325, 340)), MaxStayDur = 485,
    AvgTimeAtPlace = 460, StdTimeAtPlace = sd(minutes[1:3]), TimeAtDayPlace = 325,
    CircadianMovement = NA, WalkTime = 0, CycleTime = NA, VehicleTime = NA, WalkDist = 0,
    HullArea = 3 * 4 / 2, EllipseArea = pi * sqrt(det(covariance)) / 1e6,
    TimeOutOfHome = 615, Destinations = 2
  )
  expect_named(expected, measure_table()$name)
  # Bins stand five seconds after their fixes, and the first lies just before Friday.
  fixes <- route_fixes(triangle_route, start = friday - 5)
  result <- quiet_measures(fixes, method = method, measures = "all")[-1, ]
  # At 10 to 18 km/h it could be either.
  expect_equal(result$CycleTime[1] + result$VehicleTime[1], 60)
  for (name in setdiff(names(expected), c("CycleTime", "VehicleTime"))) {
    found <- unlist(result[1, paste0(name, c("", "_lower", "_upper"))], use.names = FALSE)
    expect_equal(found, rep(expected[[name]], 3), tolerance = 1e-6, label = name)
  }
  # A day at home also matches Friday at 08:30, since a flight starts from home at 08:05.
  expect_equal(result$CircdnRtn[2:4], rep((15 / 24 + 2) / 3, 3))
  expect_equal(result$WkEndDayRtn[2:4], c(1, 1, 15 / 24))
  still <- c(
    TripsFromHome = 0, FirstLeaveHome = NA, LastReturnHome = NA, AvgSpeed = NA, TimeAtTop2 = 0,
    NormEntropy = 0, LocVariance = 0, AvgPauseDur = 86400, StdPauseDur = 0, PlaceTransitions = 0
  )
  expect_equal(unlist(result[2, names(still)]), still)
})

test_that("a return after midnight belongs to a day that starts later", {
  night_out <- way_points(0, 0, 0, 1200, 0, 0, 1210, 900, 0, 1520, 900, 0, 1530, 0, 0, 2000, 0, 0)
  result <- quiet_measures(route_events(night_out), measures = "all", day_start = 4)
  expect_equal(c(result$FirstLeaveHome[2], result$LastReturnHome[2]), c(20, 25.5))
})

test_that("missing time and data quality are counted before gaps become pauses", {
  seen <- function(from, to) route_fixes(way_points(from, 0, 0, to + 1 / 6, 0, 0), friday - 5)
  fixes <- rbind(seen(70, 100), seen(470, 500), seen(1150, 1160))
  result <- quiet_measures(fixes, measures = "all")
  expected <- c(
    Hometime = 1090, MinsMissing = 1370, MinsObservedDay = 30, MinsObservedNight = 40,
    n_fixes = 181 + 181 + 61, hours_with_fix = 4, longest_gap_mins = 650, mins_unfilled = 350
  )
  expect_equal(unlist(result[names(expected)]), expected)
})

person_draws <- mobility_draws(cycled_person(), eastern, draws = 40, seed = 1)

test_that("the estimate is the mean of the draws, and the bounds their quantiles", {
  result <- mobility_measures(person_draws, level = 0.8)
  bounds <- paste0(rep(standard_measures, each = 2), c("_lower", "_upper"))
  quality <- c("n_fixes", "hours_with_fix", "longest_gap_mins", "mins_unfilled", "mins_outage")
  later <- c("sampling", "mins_known", "home_number")
  expect_named(result, c("date", standard_measures, bounds, quality, "valid", later))
  over_draws <- function(...) as.vector(tapply(person_draws$DistTravelled, person_draws$date, ...))
  expect_equal(result$DistTravelled, over_draws(mean))
  expect_equal(result$DistTravelled_lower, over_draws(quantile, 0.1, type = 6))
  expect_equal(result$DistTravelled_upper, over_draws(quantile, 0.9, type = 6))
})

test_that("draws may be filtered, reordered and given columns before they are summarised", {
  whole <- mobility_measures(person_draws)
  expect_identical(mobility_measures(person_draws[80:1, ]), whole)
  expect_identical(mobility_measures(as.data.frame(person_draws)), whole)
  second <- mobility_measures(subset(person_draws, date > min(date)))
  expect_identical(bare_columns(second), bare_columns(whole[2, ]))
  expect_output(print(mobility_measures(subset(person_draws, .imp <= 39))), "39 draws")
  person_draws$km <- person_draws$DistTravelled / 1000
  expect_equal(mobility_measures(person_draws)$km_upper, whole$DistTravelled_upper / 1000)
})

test_that("windows that are alike keep their rows when draws are reordered", {
  twice <- data.frame(start = friday + c(0, 0, 60), end = friday + 86400)
  draws <- mobility_draws(route_events(triangle_route), "UTC", by = twice, "LI", draws = 2)
  expect_identical(mobility_measures(draws[6:1, ]), mobility_measures(draws))
})

test_that("one random draw gives no interval", {
  uneven <- mobility_measures(person_draws[c(1, 2, 4), ], level = 0.3)
  expect_identical(is.na(uneven$RoG_lower), c(TRUE, FALSE))
  straight <- quiet_measures(cycled_person(), eastern, method = "LI", draws = 1)
  expect_identical(straight$RoG_lower, straight$RoG)
})

test_that("an interval holds one more draw as often as its level says", {
  values <- withr::with_seed(1, stats::runif(39 * 4000))
  bounds <- rs_summarise(values, rep(1:4000, 39), 4000L, 0.95)
  expect_near(mean(bounds$upper - bounds$lower), 0.95, 0.002)
})

test_that("too few draws for the level get a message", {
  first <- function(n, ...) mobility_measures(subset(person_draws, .imp <= n), ...)
  expect_message(first(5), "only a 66% interval. For 95%, use at least 39 draws")
  expect_message(first(38), "at least 39")
  expect_silent(first(39))
  expect_silent(first(9, level = 0.8))
})

test_that("draws that cannot be summarised are refused", {
  other <- mobility_draws(cycled_person(2), eastern, draws = 2)
  expect_error(mobility_measures(rbind(person_draws, other)), "one call of mobility_draws")
  expect_error(mobility_measures(person_draws[0, ]), "no rows")
  expect_error(mobility_measures(person_draws[-2]), "lost columns")
  expect_error(mobility_measures(person_draws, by = "hour"), "only `level`")
  expect_error(mobility_measures(person_draws, "UTC"), "another time zone")
})

test_that("the Beiwe month agrees with GPSmobility", {
  reference <- utils::read.csv(shared_path("data", "gpsmobility-1.5", "features-LI.csv"))
  result <- quiet_measures(beiwe_month(), eastern, method = "LI")
  expect_identical(format(result$date), reference$Date)
  expect_identical(nrow(result), 28L)
  compared <- c(
    "Hometime", "DistTravelled", "RoG", "MaxDiam", "MaxHomeDist", "ProbPause", "MinsMissing",
    "CircdnRtn"
  )
  for (name in compared) {
    theirs <- reference[[name]][2:27]
    expect_lt(sum(abs(result[[name]][2:27] - theirs)) / sum(theirs), 0.03, label = name)
  }
  expect_lt(result$DistTravelled[28], 1000)
})

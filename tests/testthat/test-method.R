# These follow the formulas of vignette("method"), and take the constants from its appendix.
constants <- as.data.frame(rs_constants())
k <- as.list(stats::setNames(constants$value, constants$name))
kernel <- function(z) 1 / (1 + z^2)

test_that("every constant has one row, with its meaning and origin", {
  expect_identical(anyDuplicated(constants$name), 0L)
  expect_true(all(endsWith(constants$meaning, ".")))
  expect_setequal(constants$origin, c("fitted", "source", "chosen"))
  expect_lte(sum(constants$stage == "Imputation"), 60)
  defaults <- formals(mobility_trace)
  expect_identical(k$stay_radius, defaults$pause_radius)
  expect_identical(k$stay_duration, defaults$pause_duration)
  expect_identical(k$place_radius, formals(significant_places)$place_radius)
})

test_that("a direct move can be rebuilt from the manual", {
  z <- function(u) log((u + 0.005) / (1.005 - u)) / 1.7
  usual <- function(d) d / min(k$cruising, k$walking * max(1, d / k$walked)^k$speed_growth)
  least <- function(d) {
    min(d / max(k$in_town, k$quickest_km * (d / 1000)^(1 / 3)), k$boarding + d / k$airliner)
  }
  move <- function(d, time, u) {
    detour <- k$direct_detour * (min(time, k$shortest_outage) / k$usual_gap)^k$detour_growth /
      (1 + d / k$long_haul) * exp(k$detour_spread * z(u[3]))
    length <- d * (1 + min(detour, max(time / least(d) - 1, detour / 10)))
    corners <- round((d / k$stay_radius)^k$corner_growth * exp(k$direct_spread * z(u[1])))
    fits <- stats::plogis(1.7 * log(time / usual(length)) / k$direct_spread)
    floor <- if (u[4] < kernel(d / k$on_foot)) length / k$walking_pace else least(length)
    duration <- min(time, max(floor, usual(length) * exp(k$direct_spread * z(u[2] * fits))))
    list(length = length, legs = min(k$most_legs, 1 + max(1, corners)), duration = duration)
  }
  for (d in c(150, 900, 7000, 4e5)) {
    for (u in list(c(0.5, 0.5, 0.5, 0.9), c(0.1, 0.05, 0.95, 0.1))) {
      expect_equal(native(rs_direct_move(d, 1200, u)), move(d, 1200, u))
      expect_equal(native(rs_direct_move(d, 9000, u)), move(d, 9000, u))
    }
  }
})

test_that("the weights of donor days can be rebuilt from the manual", {
  # Six weeks from a Friday, the same every day. The fourth Wednesday loses 10:00 to 16:00, at work.
  route <- commute_route(42, far = 2000, minutes = 10)
  fixes <- without_hours(route_fixes(route, every = 60), 24 * 26 + 10, 24 * 26 + 16)
  held <- quietly(hold_trace(fixes, "UTC", 1L, list(sampling = "continuous")))
  withr::defer(rs_trace_free(held$handle))
  engine <- await(rs_donor_weights(held$handle, local_clock("UTC", held$range)), "Weighing")
  outage <- unlist(held$sampling$outages)

  # Days that are far from the outage, so that all around them have the same activity.
  donors <- expand.grid(s = -6:6, j = c(-14, -11, -9, 9))
  start <- outage[1] + 86400 * donors$j + donors$s * k$shift_scale / 2
  from_work <- function(time) {
    2000 - stats::approx(as.double(friday) + 60 * route[, 1], route[, 2], time - 5)$y
  }
  is_weekend <- format(.POSIXct(outage[1] + 86400 * donors$j, "UTC"), "%u") > "5"
  weight <- exp(-donors$s^2 / 8) / sum(exp(-(-6:6)^2 / 8)) *
    k$other_kind_factor^is_weekend * k$same_weekday_factor^(donors$j %% 7 == 0) *
    kernel(donors$j / k$date_scale) *
    sqrt(kernel(from_work(start) / k$end_scale)) *
    sqrt(kernel(from_work(start + diff(outage)) / k$end_scale))
  # The outage's own day counts its distance over the share of it that was seen.
  ratio <- engine$weight[match(round(start), round(engine$start))] / weight
  expect_near(ratio / ratio[1], 1, 0.02)
  expect_near(ratio[1], 1, 0.05)
})

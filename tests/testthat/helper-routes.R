# Traces whose measures can be worked out by hand. A route is a matrix of way points: minutes since
# `start`, and metres east and north of `origin`.

friday <- as.POSIXct("2024-01-05", "UTC")

way_points <- function(...) {
  matrix(c(...), ncol = 3, byrow = TRUE)
}

# The point reached along a great circle, so that distances from `origin` are exact anywhere.
route_degrees <- function(east, north, origin = c(0, 0)) {
  arc <- sqrt(east^2 + north^2) / 6371000
  bearing <- atan2(east, north)
  from <- origin[1] * pi / 180
  latitude <- asin(sin(from) * cos(arc) + cos(from) * sin(arc) * cos(bearing))
  turn <- atan2(sin(bearing) * sin(arc) * cos(from), cos(arc) - sin(from) * sin(latitude))
  longitude <- (origin[2] + turn * 180 / pi + 180) %% 360 - 180
  data.frame(latitude = latitude * 180 / pi, longitude)
}

route_fixes <- function(route, start = friday, origin = c(0.5, 10), every = 10) {
  seconds <- seq(60 * min(route[, 1]), 60 * max(route[, 1]) - every / 2, by = every)
  along <- function(column) stats::approx(60 * route[, 1], route[, column], seconds)$y
  data.frame(time = start + seconds, route_degrees(along(2), along(3), origin), accuracy = 5)
}

route_events <- function(route, start = friday, origin = c(0.5, 10)) {
  at <- route_degrees(route[, 2], route[, 3], origin)
  last <- nrow(route)
  data.frame(
    type = ifelse(diff(route[, 2]) == 0 & diff(route[, 3]) == 0, "pause", "flight"),
    start = start + 60 * route[-last, 1], end = start + 60 * route[-1, 1], at[-last, ],
    end_latitude = at$latitude[-1], end_longitude = at$longitude[-1]
  )
}

# A triangle of 3, 4 and 5 km on Friday, in 10, 20 and 30 minutes, with 230 minutes at work and 325
# at a cafe. Then at home until Monday ends.
triangle_route <- way_points(
  0, 0, 0, 485, 0, 0, 495, 3000, 0, 725, 3000, 0, 745, 3000, 4000, 1070, 3000, 4000, 1100, 0, 0,
  4 * 1440, 0, 0
)

stay_fixes <- function(from, to, tz = "UTC", every = 30) {
  from <- as.POSIXct(from, tz)
  minutes <- (as.double(as.POSIXct(to, tz)) - as.double(from)) / 60
  route_fixes(way_points(0, 0, 0, minutes, 0, 0), from, every = every)
}

cycled_person <- function(seed = 1, days = 2) {
  thin_gps(simulate_gps(days, seed = seed), on = 120, off = 600)
}

eastern <- "America/New_York"

paper_methods <- c("TL", "GL", "GLC", "LI")

quiet_measures <- function(x, tz = "UTC", ..., draws = 3) {
  suppressMessages(mobility_measures(x, tz, ..., draws = draws, seed = 1))
}

bare_columns <- function(x) {
  as.list(x)[names(x)]
}

# One test for each method, which `code` takes as its argument.
test_each_method <- function(description, code, methods = setdiff(imputation_methods, "GLR")) {
  for (method in methods) {
    test_that(paste0(description, " (", method, ")"), {
      code(method)
    })
  }
}

expect_near <- function(actual, expected, within) {
  expect_length(actual, max(length(expected), length(actual), 1))
  expect_lte(max(abs(actual - expected)), within, label = deparse1(substitute(actual)))
}

# From Friday, each day: to work `far` metres east at 08:00 in `minutes`, and home at 17:00.
commute_route <- function(days, far = 6000, minutes = 20) {
  day <- way_points(480, 0, 0, 480 + minutes, far, 0, 1020, far, 0, 1020 + minutes, 0, 0)
  days_on <- cbind(rep(1440 * (seq_len(days) - 1), each = 4), 0, 0)
  rbind(0, day[rep(1:4, days), ] + days_on, c(1440 * days, 0, 0))
}

hours_in <- function(fixes) {
  as.double(fixes$time - friday, units = "hours")
}

without_hours <- function(fixes, from, to) {
  fixes[hours_in(fixes) < from | hours_in(fixes) > to, ]
}

# Puts the fixes of `rows` so many metres east and north of the routes' origin.
displaced <- function(fixes, rows, east, north = 0) {
  fixes[rows, c("latitude", "longitude")] <- route_degrees(east, north, c(0.5, 10))
  fixes
}

# Adds metres east and north to fixes near the equator.
shifted <- function(fixes, east, north = 0) {
  fixes$latitude <- fixes$latitude + north / 111195
  fixes$longitude <- fixes$longitude + east / 111195
  fixes
}

with_noise <- function(fixes, sd) {
  errors <- withr::with_seed(1, matrix(stats::rnorm(2 * nrow(fixes), 0, sd), ncol = 2))
  shifted(fixes, errors[, 1], errors[, 2])
}

# On the second day, three fixes from 03:00 are false positions 5 km south.
with_false_positions <- function(fixes, turn = 1) {
  false <- which(hours_in(fixes) >= 27)[1:3]
  fixes[false, ] <- shifted(fixes[false, ], 0, -turn * 5000)
  fixes
}

fooled_commuter <- function() {
  with_false_positions(route_fixes(commute_route(3, far = 12000), every = 20))
}
